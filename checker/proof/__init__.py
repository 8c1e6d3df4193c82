"""Proof by Z3: where two rules differ, and where one gives no answer."""
