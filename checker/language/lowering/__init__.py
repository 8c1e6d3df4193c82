"""Lowering: turns decimals, rounding and calendars into operations on integers, which every back end supports."""
