"""Type-checks the words that tell the time in a timeline: `clock`, `now`, `today` and `time_of_day`.

A rule tells the time in one of two ways. `clock` is the time since midnight, and has no date. `now` is a date
and time, and `today` and `time_of_day` are its two parts. One rule cannot use both ways.
"""

from dataclasses import replace

from ....support.diagnostics import error, type_error
from ...ir.expressions import Expr, named, variable
from ...ir.rewriting import Rewriter
from ...ir.rule import TypedRule, reads_date
from ...ir.sites import Location, Site
from ...ir.types import CLOCK, MOMENT
from ...lowering import dates
from ...syntax.tree import Span
from ..scope import Scope
from .histories import Histories

TIME_WORDS = ("clock", "now", "today", "time_of_day")


class TimeChecker:
    """Checks the words that tell the time, and remembers what a rule needs from its clock."""

    def __init__(self) -> None:
        self.clock = variable("clock", "clock", CLOCK)
        self.now = variable("now", "clock", MOMENT)
        self.today = dates.date_of(self.now)
        # The past events and actions that the rule's windows read.
        self.histories = Histories(self.now)
        # Whether the rule has a window that is counted in days or months.
        self.looks_back_days = False
        # Where the rule first uses `clock`, and where it first uses `now` or something that depends on `now`.
        self._first_uses: dict[Expr, Span] = {}

    def check_word(self, word: str, span: Span, scope: Scope) -> Expr:
        """Check a use of one of the `TIME_WORDS` at `span`, and return the time that it stands for.

        The use is recorded. Raise an error if the rule mixes `clock` with the other words, or if it uses one of
        the other words and has no timeline.
        """
        if word == "clock":
            self._record_use(self.clock, span)
            return self.clock

        if not scope.symbols.text.has_timeline:
            help = "only a rule with a timeline knows the time, so declare it as an input"
            raise error("unknown-name", f"`{word}` is not an input or a definition", span.place, help)
        self._record_use(self.now, span)
        if word == "now":
            return self.now

        value = self.today if word == "today" else dates.time_of(self.now)
        # Wrap the value as if the word were a definition, so that an explanation shows it under that word.
        return named(value, Location(Site(word, scope.symbols.rule_citation), span))

    def _record_use(self, clock_or_now: Expr, span: Span) -> None:
        """Record that the rule reads `clock` or `now`, and raise an error if it now reads both."""
        self._first_uses.setdefault(clock_or_now, span)
        if self.clock in self._first_uses and self.now in self._first_uses:
            raise type_error(
                "`clock` has no date, so a rule cannot use it with `now`, `today`, `time_of_day` or a window",
                "write `now` or `time_of_day` in place of `clock`",
                place=self._first_uses[self.clock].place,
                other=self._first_uses[self.now].place,
            )

    def finish_rule(self, rule: TypedRule) -> TypedRule:
        """Return the rule with its handling of time completed. Call this after the whole rule has been checked.

        Only then do we know whether the rule uses `now`. If it does, its timers, which were built to count from
        `clock`, are switched to count from `now`. The timeline also gets the state and steps that keep past events
        and actions for windows, and a flag that says whether its events must have dates.
        """
        rule = replace(rule, looks_back_days=self.looks_back_days)
        # A window over past events or actions counts as a use of `now`, so a rule without `now` has no histories.
        uses_now = self.now in self._first_uses
        if not uses_now or rule.timeline is None:
            return rule

        rewriter = Rewriter(change=self._replace_clock_with_now, steps=self.histories.record_action)
        rule = rewriter.rule(rule)
        assert rule.timeline is not None
        timeline = replace(rule.timeline, clock=self.now)
        timeline = self.histories.add_to_timeline(timeline)

        needs_dates = reads_date(replace(rule, timeline=timeline))
        timeline = replace(timeline, needs_dates=needs_dates)
        return replace(rule, timeline=timeline)

    def _replace_clock_with_now(self, expr: Expr) -> Expr:
        """Return `now` if the expression is the variable `clock`, and otherwise the expression itself."""
        return self.now if expr is self.clock else expr
