"""Type-checks moving windows, such as `trade over the last 5 minutes`.

A window is built as a filter that keeps the items whose time lies between a start and an end. A window that is
measured by a duration leaves out its start: at 10:05, the last 5 minutes do not include an item at exactly 10:00.
A window that is counted in days or months starts at the beginning of its first day, and includes that instant.

A history is the hidden list in which a timeline keeps its past events or actions of one name. See `histories.py`.
"""

from ....support.diagnostics import error, type_error
from ...ir.expressions import Expr, const, for_each, join_conditions, variable, without_wrappers
from ...ir.operations import Op
from ...ir.sites import Location
from ...ir.types import CLOCK, DAY, MOMENT, NUMERIC_KINDS, YES_NO, ListOf, Numeric, Record, Type
from ...lowering import arithmetic, dates
from ...lowering.conversions import convert, field_of, unify
from ...syntax.tree import Syntax
from ..expressions.distances import add_or_subtract, counts_days_or_months
from ..expressions.expressions import ExpressionChecker
from ..scope import Scope
from .histories import History
from .times import TimeChecker

# The kinds of field that can give an item's time, each with the built-in word for the current time of that kind.
_PRESENT_BY_KIND = {"date and time": "now", "date": "today", "time of day": "time_of_day"}

_ONE_DAY = const(1, NUMERIC_KINDS["days"])

# Times of day and durations are held in nanoseconds.
_MIDNIGHT = 0
_LAST_INSTANT_OF_DAY = DAY - 1
_SECOND = CLOCK.scale
_HOUR = DAY // 24
_LONGEST_DAY = DAY + _HOUR  # The day on which the clocks go back has 25 hours.


class WindowChecker:
    """Checks `list over the last LENGTH`, which may be followed by `ending END`."""

    def __init__(self, expressions: ExpressionChecker, times: TimeChecker) -> None:
        self.expressions = expressions
        self.times = times

    def find_history(self, syntax: Syntax, scope: Scope) -> Expr | None:
        """Return the list of past events or actions that a name such as `trade` stands for before a window.

        The history is created on first use. Return None if the syntax should be checked as an ordinary expression
        instead: either it is not the name of an event or action, or an input, parameter or the like has that name too.
        """
        name = syntax.text
        symbols = scope.symbols
        is_event = name in symbols.events
        is_action = name in symbols.actions
        if syntax.kind != "name" or not (is_event or is_action):
            return None

        # `declaring_keys` has the names of inputs, definitions, state, actions and so on, but not the names of events.
        # So a name in it that is not an action's belongs to something that only shares its name with the event.
        is_declared_as_something_else = name in symbols.declaring_keys and not is_action
        if name in scope.locals or is_declared_as_something_else:
            return None
        if is_event and is_action:
            message = f"`{name}` is both an event and an action"
            raise error("duplicate", message, scope.place(syntax), "rename one of them")

        declaration = symbols.actions[name] if is_action else symbols.events[name]
        return self.times.histories.get_or_create(name, declaration, is_action).state

    def check_window(self, source: Expr, syntax: Syntax, scope: Scope) -> Expr:
        """Check `over the last LENGTH ending END`, and build the list of the items of `source` that fall in it.

        If `source` is a history, also tell it how far back this window reads, so that it keeps enough entries.
        """
        assert isinstance(source.type, ListOf)
        length_syntax, end_syntax = syntax.parts
        location = scope.location(syntax)

        item = variable("item", "local", source.type.item)
        item_time = field_of(item, _find_time_field(item.type))
        time_kind = arithmetic.numeric_type(item_time).kind
        length = self._check_length(length_syntax, time_kind, scope)
        is_in_days_or_months = counts_days_or_months(arithmetic.numeric_type(length))
        if is_in_days_or_months:
            self.times.looks_back_days = True

        end = self._check_end(syntax, time_kind, scope)
        if is_in_days_or_months:
            start, end = _build_whole_day_bounds(end, length, time_kind, location, scope)
            start_op = Op.GE  # An item exactly at the start is inside the window.
        else:
            start = arithmetic.add(Op.SUB, end, length)
            start_op = Op.GT  # An item exactly at the start is outside the window.

        _, (item_time, start, end) = unify([(item_time, location), (start, location), (end, location)])
        tests = [Expr(start_op, YES_NO, (item_time, start))]

        history = self.times.histories.find_by_state(source)
        ends_at_present = end_syntax is None
        # No entry of a history is later than the present, so all of them would pass a test against that end.
        is_end_test_redundant = history is not None and ends_at_present
        if not is_end_test_redundant:
            tests.append(Expr(Op.LE, YES_NO, (item_time, end)))

        if history is not None:
            # A history's entries are stamped with `now`, so record that the rule uses that word.
            self.times.check_word("now", scope.span(syntax), scope)
            self._record_lookback(history, length, ends_at_present)
        return for_each(item, source, join_conditions(Op.AND, tests), item)

    def _check_length(self, syntax: Syntax, time_kind: str, scope: Scope) -> Expr:
        """Check a window's length, which must suit the kind of time that its items have.

        Dates need days or months, and times of day need a duration. Either will do for a date and time.
        """
        length = self.expressions.amount(syntax, scope)
        length_type = arithmetic.numeric_type(length)
        if counts_days_or_months(length_type) and time_kind != "time of day":
            return length
        if length_type.kind == "duration" and time_kind != "date":
            return length

        message = f"a window's length cannot be {length_type} when each item has a {time_kind}"
        sample = "20 trading days" if time_kind == "date" else "5 minutes"
        raise type_error(message, f"write a length such as `{sample}`", scope.place(syntax))

    def _check_end(self, window: Syntax, time_kind: str, scope: Scope) -> Expr:
        """Check and return the end of a window, which is the expression after `ending`.

        Without `ending`, the window ends at the current time. Only a rule with a timeline knows that time, so for
        any other rule this raises an error.
        """
        _length_syntax, end_syntax = window.parts
        if end_syntax is not None:
            return self.expressions.amount(end_syntax, scope)
        if scope.symbols.text.has_timeline:
            return self.times.check_word(_PRESENT_BY_KIND[time_kind], scope.span(window), scope)
        message = "this window needs an end, because the rule has no timeline to tell the time"
        raise error("missing", message, scope.place(window), f"add `ending`, followed by a {time_kind}")

    def _record_lookback(self, history: History, length: Expr, ends_at_present: bool) -> None:
        """Tell a history how far back one window reads it, so that it can drop the entries that no window needs.

        That distance is known only if the window ends at the present, and its length is a fixed duration or a
        fixed number of calendar days. For any other window, the history has to keep every entry.
        """
        length_type = arithmetic.numeric_type(length)
        # A constant is stored as an integer. Dividing it by its type's `scale` gives seconds, or days.
        fixed_length = _find_constant(length)
        if fixed_length is None or not ends_at_present:
            history.add_unbounded_window()
        elif length_type.kind == "duration":
            start = arithmetic.add(Op.SUB, self.times.now, fixed_length)
            nanoseconds = fixed_length.constant * _SECOND // length_type.scale
            history.add_bounded_window(start, nanoseconds)
        elif length_type.kind == "number of days":
            first_day = arithmetic.add(Op.SUB, self.times.today, fixed_length)
            nanoseconds = fixed_length.constant * _LONGEST_DAY // length_type.scale
            history.add_bounded_window(dates.moment_at(first_day, _MIDNIGHT), nanoseconds)
        else:  # Months and business days span a varying number of days.
            history.add_unbounded_window()


def _build_whole_day_bounds(
    end: Expr, length: Expr, time_kind: str, location: Location, scope: Scope
) -> tuple[Expr, Expr]:
    """Return the start and the end of a window that is counted in days or months. Both are inside the window.

    If the items have only a date, so do the bounds. If the items have a date and time, the window starts at
    midnight. It runs to the end of its last day, unless `end` gives an exact time.
    """
    items_have_time = time_kind == MOMENT.kind
    ends_at_exact_time = items_have_time and arithmetic.numeric_type(end).kind == MOMENT.kind
    last_day = dates.date_of(end) if ends_at_exact_time else convert(end, dates.DATE, location)

    if arithmetic.numeric_type(length).kind == "number of months":
        # Go back by the months, and then forward a day: one month ending on March 15 starts on February 16.
        day_before_window = add_or_subtract(last_day, length, location, scope, forward=False)
        first_day = arithmetic.add(Op.ADD, day_before_window, _ONE_DAY)
    else:
        # Count back from the day after the window: 3 days ending on March 15 start on March 16 - 3 = March 13.
        day_after_window = arithmetic.add(Op.ADD, last_day, _ONE_DAY)
        first_day = add_or_subtract(day_after_window, length, location, scope, forward=False)

    if not items_have_time:
        return first_day, end
    start = dates.moment_at(first_day, _MIDNIGHT)
    if ends_at_exact_time:
        return start, end
    return start, dates.moment_at(last_day, _LAST_INSTANT_OF_DAY)


def _find_time_field(item_type: Type) -> int:
    """Return the index of the field that gives an item's time, or raise an error if that is not clear.

    It is the date or time that is named `at`, or else the record's only date or time.
    """
    time_fields: dict[str, int] = {}
    if isinstance(item_type, Record):
        for index, field in enumerate(item_type.fields):
            if isinstance(field.type, Numeric) and field.type.kind in _PRESENT_BY_KIND:
                time_fields[field.name] = index

    if "at" in time_fields:
        return time_fields["at"]
    if len(time_fields) == 1:
        (only_index,) = time_fields.values()
        return only_index
    message = "cannot take a window of this list, because it is not clear which field is an item's time"
    help = "give its records one date or time; if they have several, name the one to use `at`"
    raise type_error(message, help)


def _find_constant(expr: Expr) -> Expr | None:
    """Return the constant that an expression stands for, or None if its value has to be computed.

    The constant may be reached through definitions and assumptions, as when `lookback` is defined as `5 minutes`.
    """
    expr = without_wrappers(expr)
    return expr if expr.op is Op.CONST else None
