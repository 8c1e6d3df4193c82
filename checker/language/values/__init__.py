"""Converts between values as people write them and values as ruleproof holds them.

A value has up to three forms. Take a price whose type has four decimal places:

- Its *text* is "$1.50". `literals` and `parsing` read text.
- Its *held* form (`Raw`) is the integer 15000. All calculation is done on held values, so that it is exact.
- Its *user* form (`Value`) is `Decimal("1.50")`, which results contain. `display` makes it, and formats it as text.

An exact amount that has no type yet is a `Fraction` in the *base unit* of its kind: dollars for a price, seconds for
a time or a duration, days for a date, and months for a month.
"""
