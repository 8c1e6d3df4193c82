"""The typed rule, or intermediate representation: the types, expressions and steps that every back end reads."""
