"""The bundled rulebook: a folder per venue and rule, a file per version, examples beside them."""
