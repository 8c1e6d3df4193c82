"""From the text of a rule file to the typed rule. See docs/architecture.md for the passes."""
