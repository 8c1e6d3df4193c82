"""Parses the expressions, steps and type declarations that are written inside the YAML of a rule."""
