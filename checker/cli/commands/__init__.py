"""The commands of `ruleproof`, with one module for each.

Each module defines a Click command named `command`, which does the work, prints or saves the result, and returns
an exit code. Its docstring is the text of `--help`, so it is written for the user. In that text, a line with only
a backslash and a `b` tells Click not to rewrap the paragraph that follows.
"""
