"""Reads YAML files into the text of a rule or a calendar, keeping the place of every value for error messages.

`nodes` parses YAML, `schema` checks the keys of a mapping, and `rule_text` and `calendar_text` read whole files.
"""
