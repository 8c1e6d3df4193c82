"""Finding rules: files, dated versions, amendments, and references between rules."""
