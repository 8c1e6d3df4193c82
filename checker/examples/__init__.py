"""Worked examples: reading them, running them, and what they say of a rule's readings."""
