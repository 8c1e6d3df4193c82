"""What the user asks of an audit, and the rules that it names."""

import datetime
import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise

from ..engine.readings import Readings, choose_readings
from ..language.ir.rule import TypedRule
from ..language.ir.types import CLOCK, DAY, YES_NO
from ..language.values.parsing import read_value
from ..rulebook.rulebook import Rulebook, require_rulebook
from ..rulebook.versions import Version, parse_day, typed_rule
from ..support.diagnostics import RuleproofError, error
from ..support.files import PathLike
from ..support.suggestions import suggest
from ..tabular.headers import column_key
from .cells.times import EPOCH, Zones
from .decisions.groups import list_inputs
from .execution.local import AuditProgress
from .job import ALL_DAYS, AuditOptions, Period
from .results import AuditKind

Paths = PathLike | Iterable[PathLike]
Duration = str | float | Decimal | datetime.timedelta
NO_QUOTES = "a timeline of {} takes its market from the log's events, and not from --quotes"
PERIODS = ("day", "week", "month")


@dataclass(frozen=True, kw_only=True)
class AuditRequest:
    """The files and options of an audit, as `ruleproof.audit` takes them."""

    logs: Sequence[Paths]
    quotes: Paths | None = None
    reference: Paths | None = None
    map: PathLike | None = None
    layout: str | Iterable[str] = ()
    where: str | None = None
    must_hold: str | Iterable[str] = ()
    by: str | Iterable[str] = ()
    per: str = "day"
    tolerance: Duration = 0
    same_time_quotes: bool | None = None
    max_quote_age: Duration | None = None
    readings: Readings = None
    violations: PathLike | None = None
    show: int = 5
    cluster: str | None = None
    scratch: PathLike | None = None
    progress: AuditProgress | None = None

    def options(self) -> AuditOptions:
        """Returns the choices that tasks need. Raises an error for a bad one."""
        by = tuple(dict.fromkeys(map(column_key, words(self.by))))
        if self.show < 0:
            raise error("usage", "`show` cannot be negative")
        if self.per not in PERIODS:
            raise error(
                "usage", f"a group cannot be for a `{self.per}`", help="give `day`, `week` or `month`"
            )
        if self.per != "day" and not by:
            raise error(
                "usage", f"--per {self.per} needs --by", help="name the columns that a group's rows share"
            )
        tolerance = duration(self.tolerance, "tolerance")
        return AuditOptions(by, self.per, tolerance, self.show, keep_violations=self.violations is not None)


def words(given: str | Iterable[str]) -> list[str]:
    """Returns the names in some texts that part them with commas."""
    texts = [given] if isinstance(given, str) else given
    return [each.strip() for text in texts for each in text.split(",") if each.strip()]


def flat(given: Iterable[Paths | None]) -> list[PathLike]:
    """Returns the paths among some paths and lists of them."""
    return [
        path
        for each in given
        if each is not None
        for path in ([each] if isinstance(each, str | os.PathLike) else each)
    ]


def duration(given: Duration, what: str) -> int:
    """Reads an option that is a length of time, as nanoseconds."""
    if not str(given).strip():
        raise error("usage", f"the {what} is blank", help="write it like `50ms`")
    found: int = read_value(replace(CLOCK, low=0, high=DAY), given, what)
    if found > CLOCK.scale and str(given).strip()[-1].isdigit() and not isinstance(given, datetime.timedelta):
        raise error("usage", f"the {what} `{given}` needs a unit", help=f"write `{given}ms` or `{given}s`")
    return found


@dataclass(frozen=True, eq=False)
class ChosenRule:
    """A rule that is to be audited. `kinds` are those that it and the options allow: the logs decide among them."""

    versions: tuple[Version, ...]
    pinned: bool  # whether one version judges every row
    day: datetime.date | None  # that of rows with no date
    kinds: tuple[AuditKind, ...] = ()
    periods: tuple[Period, ...] = ()
    required: tuple[tuple[str, bool], ...] = ()  # the outputs that the user says must be yes, or no

    @property
    def rules(self) -> list[TypedRule]:
        """The typed rule of each version."""
        return [typed_rule(each) for each in self.versions]

    @property
    def zones(self) -> Zones:
        """Each version's time zone, which holds from its first day."""
        changes = [
            ((later.first_day - EPOCH).days, later.time_zone)
            for earlier, later in pairwise(self.versions)
            if later.first_day and later.time_zone != earlier.time_zone
        ]
        return Zones(self.versions[0].time_zone, tuple(changes))

    def only(self, kind: AuditKind) -> "ChosenRule":
        """Returns the rule with just the versions that this kind of audit can use."""
        kept = [p for p in self.periods if (p.rule.timeline if kind == "timelines" else p.rule.outputs)]
        periods = tuple(replace(each, number=number) for number, each in enumerate(kept))
        return replace(
            self, kinds=(kind,), versions=tuple(self.versions[p.number] for p in kept), periods=periods
        )


def choose_rules(rulebook: Rulebook, names: str | Version, request: AuditRequest) -> list[ChosenRule]:
    """Returns the rules that a name, or several parted by commas, stand for."""
    rules, options = _named(rulebook, names), request.options()
    quoted, readings = bool(flat([request.quotes])), dict(request.readings or {})
    known = {name for each in rules for rule in each.rules for name in rule.readings}
    required = _required(words(request.must_hold), [rule for each in rules for rule in each.rules])
    if options.by and not any(map(_takes_a_list, rules)):
        who = "none of the rules takes" if rules[1:] else f"{rules[0].versions[0].id} does not take"
        raise error("usage", f"--by gathers rows into a rule's one list, and {who} one list")
    if options.by and quoted and all(map(_takes_a_list, rules)):
        raise error("usage", "--by and --quotes do not go together")
    if quoted and not any(rule.outputs for each in rules for rule in each.rules):
        raise error("usage", NO_QUOTES.format(rules[0].versions[0].id))
    return [
        replace(
            each,
            kinds=_kinds(each, bool(options.by), quoted and not rules[1:]),
            periods=tuple(
                _period(at, version, each.pinned, readings, known) for at, version in enumerate(each.versions)
            ),
            required=tuple(
                (n, v) for n, v in required.items() if any(n in rule.outputs for rule in each.rules)
            ),
        )
        for each in rules
    ]


def _named(rulebook: Rulebook, names: str | Version) -> list[ChosenRule]:
    if isinstance(names, Version):
        return [ChosenRule((names,), True, names.first_day)]
    try:
        versions, pinned = require_rulebook(rulebook).versions(names), "@" in names
    except RuleproofError:
        # A citation or a date may have a comma of its own, so the whole is tried first.
        if len(several := dict.fromkeys(words(names))) <= (0 if "," in names else 1):
            raise
        return [each for name in several for each in _named(rulebook, name)]
    return [
        ChosenRule(
            tuple(versions), pinned, parse_day(names.rpartition("@")[2], versions[0]) if pinned else None
        )
    ]


def _required(given: Sequence[str], rules: Sequence[TypedRule]) -> dict[str, bool]:
    found = {}
    for each in given:
        name = each.removeprefix("not ").strip()
        if not (types := [rule.outputs[name].type for rule in rules if name in rule.outputs]):
            outputs = [name for rule in rules for name, expr in rule.outputs.items() if expr.type == YES_NO]
            help = suggest(name, dict.fromkeys(outputs)) if outputs else "it has no yes/no output"
            raise error("unknown-name", f"`{name}` is not an output of the rule", help=help)
        if other := next((of for of in types if of != YES_NO), None):
            raise error("usage", f"`{name}` is {other}, and only a yes/no output can hold")
        found[name] = name == each
    return found


def _takes_a_list(chosen: ChosenRule) -> bool:
    return all(len(list_inputs(rule)) == 1 and rule.outputs for rule in chosen.rules)


def _kinds(chosen: ChosenRule, grouped: bool, quoted: bool) -> tuple[AuditKind, ...]:
    if grouped and _takes_a_list(chosen):
        return ("groups",)
    decides: tuple[AuditKind, ...] = ("decisions",) if any(rule.outputs for rule in chosen.rules) else ()
    return (*decides, "timelines") if any(rule.timeline for rule in chosen.rules) and not quoted else decides


def _period(number: int, version: Version, pinned: bool, readings: dict[str, str], known: set[str]) -> Period:
    """A reading need be known to one version only."""

    def day(date: datetime.date | None, otherwise: int) -> int:
        return otherwise if pinned or date is None else (date - EPOCH).days

    rule = typed_rule(version)
    own = choose_readings(rule, {k: v for k, v in readings.items() if k in rule.readings or k not in known})
    return Period(
        number,
        day(version.first_day, -ALL_DAYS),
        day(version.last_day, ALL_DAYS),
        rule,
        own,
        version.time_zone,
    )
