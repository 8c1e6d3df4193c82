"""The bundled rules and their examples, by venue. See docs/rulebook.md."""
