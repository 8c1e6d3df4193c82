"""The grammar of the rule language, and JSON Schemas for editors."""
