"""Turns the text of a rule file into a typed rule, which is the form that the rest of ruleproof works on.

The passes are `yaml`, `syntax`, `typecheck` and `lowering`, and `ir` defines their result. `values` reads and writes
single values, such as prices and dates. docs/development/architecture.md has a diagram.
"""
