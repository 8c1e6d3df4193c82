"""Converts between the time that a running timeline keeps and the time that its rule sees.

All times are in nanoseconds, and there are three kinds:

- *Machine time* is what a `Machine` keeps. It never goes backward, so events and timers can be ordered by it. For
  a log, or events that have dates, it counts from the start of 1970 in UTC. For other events it counts from the
  start of the run, or from midnight.
- *Wall time* is the date and time that the clocks show in one time zone. It is held as the date's ordinal times
  `DAY`, plus the time of day, and it jumps when daylight saving time starts or ends.
- *Rule time* is what the rule reads: either `clock`, which is the time since midnight, or `now`, which is wall time.

On a file of dated events, the machine keeps wall time itself if the rule reads `now`, or if it has no timers and does
not read `clock`. Nothing is converted then.
"""

import datetime
from functools import lru_cache
from typing import Protocol
from zoneinfo import ZoneInfo

from ..language.ir.types import CLOCK, DAY
from ..language.values.clock import clock_time, counted_from
from .results import Undecided

SECOND = CLOCK.scale  # in nanoseconds
_MINUTE = 60 * SECOND

# The wall time at which January 1, 1970 begins.
_START_OF_1970 = datetime.date(1970, 1, 1).toordinal() * DAY
# Offsets from UTC are looked up only from 1970 to 2999, because not every platform can convert other years.
_LAST_MINUTE = (datetime.date(2999, 1, 1).toordinal() * DAY - _START_OF_1970) // _MINUTE


@lru_cache(maxsize=10_000)
def _find_utc_offset(zone: str, minutes_since_1970: int) -> int:
    """Return how many nanoseconds a zone's clocks are ahead of UTC during one minute.

    The time is given in whole minutes so that events which are close together share a cached result. A time before
    1970 or after 2998 gets the offset at the nearer end of that range.
    """
    minute = max(0, min(minutes_since_1970, _LAST_MINUTE))
    local_time = datetime.datetime.fromtimestamp(minute * 60, ZoneInfo(zone))
    offset = local_time.utcoffset()
    assert offset is not None  # it is None only for a datetime that has no zone
    return offset // datetime.timedelta(seconds=1) * SECOND


def wall_time(at: int, zone: str) -> int:
    """Return the date and time that a zone's clocks show at `at`, which is in nanoseconds since 1970 in UTC."""
    return _START_OF_1970 + at + _find_utc_offset(zone, at // _MINUTE)


def from_wall_time(wall: int, zone: str) -> int:
    """Return the time, in nanoseconds since 1970 in UTC, at which a zone's clocks show this date and time.

    When the clocks are set back they show some times twice, and this gives the first. When they are set forward
    they skip some times, and a skipped time is read with the offset from before the change. So if the clocks jump
    from 2:00 to 3:00, then 2:30 gives the instant at which they show 3:30.
    """
    as_if_utc = wall - _START_OF_1970
    # The clocks may change near this time, so try the offsets from both the day before and the day after.
    by_earlier_offset = as_if_utc - _find_utc_offset(zone, (as_if_utc - DAY) // _MINUTE)
    if wall_time(by_earlier_offset, zone) == wall:
        return by_earlier_offset
    by_later_offset = as_if_utc - _find_utc_offset(zone, (as_if_utc + DAY) // _MINUTE)
    if wall_time(by_later_offset, zone) == wall:
        return by_later_offset
    return by_earlier_offset


class Clock(Protocol):
    """A way to convert between the time that a machine keeps and the time that its rule sees."""

    def to_rule_time(self, machine_time: int) -> int:
        """Return the time that the rule sees at this machine time."""

    def schedule_timer(self, due: int, started_at: int) -> int:
        """Return the machine time at which a timer fires. `due` is in rule time, and `started_at` in machine time."""


class SinceMidnight:
    """The clock for a rule that reads `clock`, which is the time since midnight.

    With a `zone`, machine time counts from 1970, and `clock` starts again at each midnight in that zone. With no
    zone, machine time already counts from midnight, and that one day never ends.
    """

    def __init__(self, zone: str | None = None) -> None:
        self._zone = zone

    def to_rule_time(self, machine_time: int) -> int:
        """Return the time since midnight, as a number that also remembers which midnight it counts from.

        That lets a rule keep a time in its state, and still subtract it correctly from `clock` on a later day.
        """
        midnight = self._find_midnight(machine_time)
        return clock_time(machine_time - midnight, rate=1, origin=midnight)

    def schedule_timer(self, due: int, started_at: int) -> int:
        """Return the machine time at which a timer fires, which may be on a later day than it started.

        `due` is a time since midnight, as the rule sees it. `started_at` is the machine time of the timer's start.
        """
        midnight = self._find_midnight(started_at)
        return midnight + counted_from(due, midnight)

    def _find_midnight(self, machine_time: int) -> int:
        """Return the machine time that the time of day counts from.

        This is the machine time minus the time of day that the clocks show. That is normally the latest midnight.
        After a change to or from daylight saving time, it is an hour off for the rest of that day, which keeps the
        rule's `clock` in step with the clocks on the wall.
        """
        if not self._zone:
            return 0
        time_of_day = wall_time(machine_time, self._zone) % DAY
        return machine_time - time_of_day


class WallClock:
    """The clock for a rule that reads `now`, which is the date and time in a zone. Machine time counts from 1970.

    `cite` is the clause to cite if the time itself leaves a step undecided.
    """

    def __init__(self, zone: str, cite: str) -> None:
        self._zone = zone
        self._cite = cite

    def to_rule_time(self, machine_time: int) -> int:
        """Return the date and time in the zone.

        Raise Undecided in the hour that repeats when the clocks are set back, because the rule would see time
        run backward.
        """
        wall = wall_time(machine_time, self._zone)
        is_repeated_time = from_wall_time(wall, self._zone) != machine_time
        if is_repeated_time:
            reason = "the clocks were set back, so `now` repeats a time that has already passed"
            raise Undecided("silent", reason, self._cite)
        return wall

    def schedule_timer(self, due: int, started_at: int) -> int:
        """Return the machine time at which the clocks show `due`, even if they change before then.

        The result is always later than `started_at`, so that machine time cannot go backward.
        """
        return max(from_wall_time(due, self._zone), started_at + 1)
