"""Loads rule files, and works out which version of each rule is in force on a day.

Loading has three steps:

1. `files.py` finds the YAML files and parses them.
2. `texts.py` builds the full text of each version. It uses `amendments.py` to apply amendments, and `models.py`,
   `following.py` and `confirmations.py` for a rule that is based on another rule.
3. `rulebook.py` gives each version its dates, with `periods.py` and `uses.py`, and has it type-checked.

`selection.py` then turns a command's arguments into the versions and example files to work on.

Rule ids ignore letter case, so the dictionaries and sets in this package hold them in lowercase.
"""
