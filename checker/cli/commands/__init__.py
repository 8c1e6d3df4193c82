"""This package has one module for each command of `ruleproof`.

Each module defines a Click command named `command`, which does the work, delivers the result and returns an exit
code. Its docstring is the text of `--help`, so it is written for the user. In that text, a line with only a
backspace escape tells Click not to rewrap the paragraph that follows.
"""
