"""Type-checks what is built into the language: its functions, lists, dates, clock and windows."""
