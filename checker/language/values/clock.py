"""Represents numbers that are calculated from `clock`, so that they remember which day they belong to.

In a rule, `clock` is the time since midnight. A log can span several days, and a plain number would make 9:00 on
Tuesday come before 15:00 on Monday. A `ClockTime` orders those two correctly, and still compares with a fixed
time such as 9:30 by its time of day alone.
"""

from fractions import Fraction

Rate = Fraction | int


class ClockTime(int):
    """A time since midnight, or an amount that is calculated from one, such as `clock + 5 minutes`.

    It remembers the day on which the clock was read. Compared with a plain number, it is just its integer value.
    Compared with another `ClockTime` of the same rate, the two days count as well. Use `clock_time` to make one.

    Attributes:
        rate: How much the value grows when the clock advances by one. It is 1 for `clock`, and 2 for `2 * clock`.
        origin: What must be added to the value to count it from 1970 instead of from midnight.
    """

    rate: Rate
    origin: int

    def __add__(self, other: int) -> int:
        if isinstance(other, ClockTime):
            return clock_time(int(self) + int(other), self.rate + other.rate, self.origin + other.origin)
        if type(other) is int:
            return clock_time(int(self) + other, self.rate, self.origin)
        # A sum with another type of number, such as a Fraction, forgets the day.
        return int(self) + other

    def __sub__(self, other: int) -> int:
        # Multiplying by -1 keeps a clock time's rate and origin. Unary minus would give a plain int.
        return self + other * -1

    def __rsub__(self, other: int) -> int:
        return self * -1 + other

    def __mul__(self, other: int) -> int:
        if type(other) is int:  # a plain int; `isinstance` would accept a clock time too
            return clock_time(int(self) * other, self.rate * other, self.origin * other)
        # A product with another clock time, or with a Fraction, forgets the days of both factors.
        return int(self) * _forget_day(other)

    def __floordiv__(self, other: int) -> int:
        if type(other) is int:
            return clock_time(int(self) // other, Fraction(self.rate, other), self.origin // other)
        return int(self) // other

    __radd__ = __add__
    __rmul__ = __mul__

    def _to_compare_with(self, number: int) -> int:
        """Return this clock time as a plain int that can be compared with `number`.

        If `number` is a clock time with the same rate, the result counts from that time's midnight. So 9:00 on
        Tuesday becomes 33:00 when it is compared with a time on Monday.
        """
        if isinstance(number, ClockTime) and number.rate == self.rate:
            return int(self) + self.origin - number.origin
        return int(self)

    def __lt__(self, other: int) -> bool:
        return self._to_compare_with(other) < _forget_day(other)

    def __le__(self, other: int) -> bool:
        return self._to_compare_with(other) <= _forget_day(other)

    def __gt__(self, other: int) -> bool:
        return self._to_compare_with(other) > _forget_day(other)

    def __ge__(self, other: int) -> bool:
        return self._to_compare_with(other) >= _forget_day(other)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, int):
            return self._to_compare_with(other) == int(other)
        return int(self) == other

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = int.__hash__


def _forget_day(number: int) -> int:
    """Return a clock time as a plain int, and any other number (even a Fraction) unchanged."""
    return int(number) if isinstance(number, ClockTime) else number


def clock_time(value: int, rate: Rate = 1, origin: int = 0) -> int:
    """Return a `ClockTime` with this value, rate and origin, or a plain int if the rate is zero.

    A rate of zero means that the value does not move with the clock. That happens when one clock time is subtracted
    from another. The origin is then the time between their midnights, so it is part of the difference.
    """
    if not rate:
        return value + origin
    time = ClockTime(value)
    time.rate = rate
    time.origin = origin
    return time


def counted_from(value: int, midnight: int) -> int:
    """Return a time as a count from the given midnight. Counted from Monday's, 9:00 on Tuesday is 33:00.

    `midnight` is itself counted from 1970. A plain number belongs to no particular day, so it is returned unchanged.
    """
    if not isinstance(value, ClockTime):
        return value
    since_1970 = int(value) + value.origin
    # A value such as `2 * clock` has a rate of 2, and its count from 1970 includes the midnight twice.
    return since_1970 - round(value.rate * midnight)
