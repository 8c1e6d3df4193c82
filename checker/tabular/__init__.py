"""Reads CSV files in the forms that spreadsheets and people write them.

The commands `eval`, `run` and `audit` all use it, so that they read the same file in the same way.
"""
