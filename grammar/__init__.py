"""This package holds the Lark grammars, and the JSON Schemas with which editors check rule and example files."""
