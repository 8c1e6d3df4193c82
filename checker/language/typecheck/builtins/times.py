"""Type-checks what tells the time in a timeline: `clock`, `now`, `today`, `time_of_day` and moving windows.

A window over an event or an action reads a history: a list in the state, which the rule does not declare.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import reduce

from ....support.diagnostics import error, type_error
from ...ir.expressions import HISTORY, Expr, ItemBinding, const, for_each, join_conditions, named, variable
from ...ir.operations import Op
from ...ir.rewriting import Rewriter
from ...ir.rule import Trigger, TypedRule, reads_date
from ...ir.sites import Location, Site
from ...ir.steps import Assign, Block, Emit, Step
from ...ir.types import CLOCK, DAY, MOMENT, NUMERIC_KINDS, YES_NO, Field, ListOf, Numeric, Record
from ...lowering import arithmetic, dates
from ...lowering.conversions import convert, field_of, unify
from ...syntax.tree import Span, Syntax
from ..expressions import ExpressionChecker, counts_dates, moved
from ..scope import Scope

WORDS = ("clock", "now", "today", "time_of_day")
_ONE_DAY = const(1, NUMERIC_KINDS["days"])
_TIMES = ("date and time", "date", "time of day")


@dataclass
class _History:
    """`starts` has where each window starts, or None for one that may reach back any distance.

    `span` is the longest of the others, in nanoseconds.
    """

    state: Expr
    of_action: bool
    starts: list[Expr | None] = field(default_factory=list)
    span: int = 0

    @property
    def record(self) -> Record:
        assert isinstance(self.state.type, ListOf)
        assert isinstance(self.state.type.item, Record)
        return self.state.type.item


class TimeChecker:
    """Type-checks the words for the time, and windows. Timers count from `clock`, until `finished` says otherwise."""

    def __init__(self, expressions: ExpressionChecker) -> None:
        self.expressions = expressions
        self.clock = variable("clock", "clock", CLOCK)
        self.now = variable("now", "clock", MOMENT)
        self._today = dates.date_of(self.now)
        self._used: dict[Expr, Span] = {}
        self._looks_back_days = False
        self._histories: dict[str, _History] = {}

    def word(self, word: str, span: Span, scope: Scope) -> Expr:
        """Checks one of WORDS."""
        if word != "clock" and not scope.names.text.has_timeline:
            help = "declare it as an input; only a timeline knows the time"
            raise error("unknown-name", f"`{word}` is not an input or a definition", span.place, help)
        self._used.setdefault(self.clock if word == "clock" else self.now, span)
        if len(self._used) > 1:
            message = (
                "`clock` knows no date, and so cannot stand beside `now`, `today`, `time_of_day` or a window"
            )
            help = "write `now` or `time_of_day` in place of `clock`"
            raise type_error(message, help, self._used[self.clock].place, self._used[self.now].place)
        if word in ("clock", "now"):
            return self.clock if word == "clock" else self.now
        value = self._today if word == "today" else dates.time_of(self.now)
        # Named, so that an explanation shows its value.
        return named(value, Location(Site(word, scope.names.whole), span))

    def history(self, syntax: Syntax, scope: Scope) -> Expr | None:
        """Returns the list of every event or action so far of this name, or None if the syntax names neither."""
        name, names = syntax.text, scope.names
        found = [table[name] for table in (names.events, names.actions) if name in table]
        has_value = name in scope.locals or (name in names.keys and name not in names.actions)
        if syntax.kind != "name" or has_value or not found:
            return None
        if len(found) > 1:
            raise error(
                "duplicate", f"`{name}` is both an event and an action", scope.place(syntax), "rename one"
            )
        if name not in self._histories:
            record = Record(name, (*(Field(f.name, f.type) for f in found[0].fields), Field("at", MOMENT)))
            state = variable(name, "state", ListOf(record), HISTORY)
            self._histories[name] = _History(state, name in names.actions)
        return self._histories[name].state

    def window(self, source: Expr, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `over the last length ending end`. A duration leaves out its first instant; days are whole."""
        assert isinstance(source.type, ListOf)
        (written, ending), where = syntax.parts, scope.where(syntax)
        item = variable("item", "local", source.type.item)
        time = field_of(item, _time_field(item))
        kind, length = arithmetic.numeric_type(time).kind, self.expressions.amount(written, scope)
        unit = arithmetic.numeric_type(length)
        in_days = counts_dates(unit)
        self._looks_back_days |= in_days
        if kind == ("time of day" if in_days else "date") or not (in_days or unit.kind == "duration"):
            help = (
                "write a length such as `20 trading days`"
                if kind == "date"
                else "write a length such as `5 minutes`"
            )
            raise type_error(f"this is {unit}, and each item has a {kind}", help, scope.place(written))
        if ending:
            end = self.expressions.amount(ending, scope)
        elif scope.names.text.has_timeline:
            word = {"date and time": "now", "date": "today", "time of day": "time_of_day"}[kind]
            end = self.word(word, scope.span(syntax), scope)
        else:
            raise error(
                "missing", "this window has no end", scope.place(syntax), f"add `ending` and a {kind}"
            )
        if in_days:
            is_exact = kind == arithmetic.numeric_type(end).kind == MOMENT.kind
            last = dates.date_of(end) if is_exact else convert(end, dates.DATE, where)
            if unit.kind == "number of months":
                start = arithmetic.add(Op.ADD, moved(last, length, False, where, scope), _ONE_DAY)
            else:
                start = moved(arithmetic.add(Op.ADD, last, _ONE_DAY), length, False, where, scope)
            if kind == MOMENT.kind:
                start = dates.moment_at(start, 0)
                end = end if is_exact else dates.moment_at(last, DAY - 1)
        else:
            start = arithmetic.add(Op.SUB, end, length)
        _, (time, start, end) = unify([(each, where) for each in (time, start, end)])
        tests = [Expr(Op.GE if in_days else Op.GT, YES_NO, (time, start)), Expr(Op.LE, YES_NO, (time, end))]
        if history := next((each for each in self._histories.values() if each.state is source), None):
            self.word("now", scope.span(syntax), scope)
            figure = (
                None if ending or unit.kind not in ("duration", "number of days") else _written_figure(length)
            )
            earliest = figure and arithmetic.add(Op.SUB, self._today if in_days else self.now, figure)
            history.starts.append(
                (dates.moment_at(earliest, 0) if in_days else earliest) if earliest else None
            )
            if figure:  # a day may have an hour more
                longest = figure.constant * (DAY + DAY // 24 if in_days else CLOCK.scale) // unit.scale
                history.span = max(history.span, longest)
            tests = tests if ending else tests[:1]
        return for_each(item, source, join_conditions(Op.AND, tests), item)

    def finished(self, rule: TypedRule) -> TypedRule:
        """Returns the rule with its timers counted from `now` if it uses that, and with its histories kept up."""
        rule = replace(rule, looks_back_days=self._looks_back_days)
        if self.now not in self._used or rule.timeline is None:
            return rule
        rule = Rewriter(lambda e: self.now if e is self.clock else e, steps=self._with_action_kept).rule(rule)
        assert rule.timeline is not None
        states = tuple(each.state for each in self._histories.values())
        timeline = replace(
            rule.timeline,
            clock=self.now,
            state=rule.timeline.state | dict.fromkeys(states, ()),
            events={name: self._with_event_kept(each) for name, each in rule.timeline.events.items()},
            histories=states,
            history_spans=tuple(
                each.span if all(each.starts) and each.starts else None for each in self._histories.values()
            ),
        )
        needs_dates = reads_date(replace(rule, timeline=timeline))
        return replace(rule, timeline=replace(timeline, needs_dates=needs_dates))

    def _appended(self, history: _History, fields: tuple[Expr, ...]) -> Expr:
        entry = Expr(Op.RECORD, history.record, (*fields, self.now))
        return Expr(Op.APPEND, history.state.type, (history.state, entry))

    def _kept(self, history: _History, appended: Expr) -> Step:
        """The step that stores a history, less what no window can reach any more."""
        if starts := [each for each in history.starts if each] if all(history.starts) else []:
            item = variable("item", "local", history.record)
            earliest = reduce(lambda a, b: Expr(Op.MIN, MOMENT, (a, b)), starts)
            is_recent = Expr(Op.GE, YES_NO, (field_of(item, len(history.record.fields) - 1), earliest))
            appended = Expr(Op.EACH, appended.type, (appended, is_recent, item), ItemBinding(item))
        return Assign(history.state, appended)

    def _with_action_kept(self, step: Step) -> Iterator[Step]:
        yield step
        if (
            isinstance(step, Emit)
            and (history := self._histories.get(step.action.name))
            and history.of_action
        ):
            yield self._kept(history, self._appended(history, step.value.args))

    def _with_event_kept(self, trigger: Trigger) -> Trigger:
        """An event is in its own window: its claims and conditions read the history with it added."""
        if not (history := self._histories.get(trigger.record.name)) or history.of_action:
            return trigger
        appended = self._appended(history, trigger.variables)
        rewriter, kept = (
            Rewriter(lambda e: appended if e is history.state else e),
            self._kept(history, appended),
        )
        handlers = tuple(
            replace(
                h, condition=h.condition and rewriter.expr(h.condition), body=Block([kept, *h.body.steps])
            )
            for h in trigger.handlers
        )
        return replace(trigger, claims=rewriter.claims(trigger.claims), handlers=handlers)


def _time_field(item: Expr) -> int:
    """The position of the field `at`, or else of the only one that is a date or a time."""
    fields = item.type.fields if isinstance(item.type, Record) else ()
    found = {
        f.name: at for at, f in enumerate(fields) if isinstance(f.type, Numeric) and f.type.kind in _TIMES
    }
    if "at" not in found and len(found) != 1:
        help = "give its records one date or time, or call the one that counts `at`"
        raise type_error("a window needs the time of each item", help)
    return found.get("at", next(iter(found.values())))


def _written_figure(expr: Expr) -> Expr | None:
    """The constant that an expression is, through any definitions."""
    while expr.op in (Op.NAMED, Op.ASSUMED):
        expr = expr.args[-1]
    return expr if expr.op is Op.CONST else None
