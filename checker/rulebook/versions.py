"""Defines `Version`, a rule as it stood between two dates.

`Version` is part of the public API, so it has few methods. Operations for internal use are functions of this module.
One gives the *typed rule*: the type-checked form of a version, which the engine, the solver and audits run.
"""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

from ..language.ir.rule import TypedRule
from ..language.values.literals import read_date
from ..language.yaml.nodes import Scalar, YamlMapping, parse_yaml
from ..language.yaml.rule_text import DEFAULT_ZONE, Clause, RuleText, read_rule
from ..language.yaml_writer import format_document
from ..support.diagnostics import Problems, Source, error
from .periods import is_within

TODAY = "today"  # Users can write this word in place of a date, as in `sec-612@today`.
PENDING = "not yet in force"  # Listings show this beside a version whose first day is in the future.

_EXPRESSION_OUTPUT = "the_result"  # The only output of a rule that is made to hold one expression.


class Version:
    """One version of a rule, over a range of days in which neither it nor any rule that it uses changes.

    `effective` is the day when the version's text took effect, or None if that is not known. `first_day` is usually
    the same day. It is later when a rule that this one uses was amended afterward, because that starts a new
    version with the same text. `last_day` is None if no end is known.
    """

    def __init__(
        self,
        text: RuleText,
        first_day: datetime.date | None,
        last_day: datetime.date | None,
        type_check: Callable[["Version"], TypedRule],
    ) -> None:
        self.id = text.id
        self.cite = text.cite
        self.title = text.title
        self.venue = text.venue
        self.time_zone = text.time_zone or DEFAULT_ZONE
        self.source = str(text.filing)
        self.effective = text.effective
        self.first_day = first_day
        self.last_day = last_day
        self._text = text
        self._type_check = type_check

    @cached_property
    def _typed_rule(self) -> TypedRule:
        """Return the type-checked form of this version. Checking takes time, so it waits until the first use."""
        return self._type_check(self)

    def in_force(self, day: datetime.date | str) -> bool:
        """Return whether this version is in force on a day.

        The day can be a date, a datetime, or text such as "2014-12-17" or "today". A datetime that has a time zone
        is first converted to the rule's time zone.
        """
        return is_within(local_day(day, self), self.first_day, self.last_day)

    @property
    def period(self) -> str:
        """Describe when this version is in force, such as "2013-07-25 to 2014-12-16" or "from 2014-12-17"."""
        if self.first_day and self.last_day:
            return f"{self.first_day} to {self.last_day}"
        if self.first_day:
            return f"from {self.first_day}"
        if self.last_day:
            return f"until {self.last_day}"
        return "dates unknown"

    @property
    def is_pending(self) -> bool:
        """Return whether this version has been adopted, but is not yet in force today."""
        return self.first_day is not None and self.first_day > parse_day(TODAY, self)

    @property
    def name(self) -> str:
        """Return the rule's name as a lawyer would cite it, such as "NYSE MKT 967NY(a)"."""
        if self.venue and not self.cite.startswith(self.venue):
            return f"{self.venue} {self.cite}"
        return self.cite

    def __str__(self) -> str:
        return f"{self.id} ({self.period})"

    def __repr__(self) -> str:
        return f"<Version {self}>"


def local_day(when: datetime.date | str, version: Version) -> datetime.date:
    """Return the day that a date, a datetime or some text stands for in a version's time zone.

    A datetime with no time zone is taken to be in the version's time zone already.
    """
    if isinstance(when, str):
        return parse_day(when, version)
    if not isinstance(when, datetime.date):
        raise error(
            "usage", f"`{when}` is not a date", help="pass a date, a datetime or text such as `2014-12-17`"
        )
    if not isinstance(when, datetime.datetime):
        return when
    if when.tzinfo:
        import zoneinfo  # This is imported on demand, so that commands start quickly.

        when = when.astimezone(zoneinfo.ZoneInfo(version.time_zone))
    return when.date()


def parse_day(text: str, version: Version) -> datetime.date:
    """Parse a date, or the word `today`, which means the current day in the version's time zone."""
    if text.strip().lower() == TODAY:
        return local_day(datetime.datetime.now(datetime.UTC), version)
    return read_date(text)


def typed_rule(version: Version) -> TypedRule:
    """Return the type-checked form of a version, which the engine, the solver and audits run.

    Public functions pass their caller's argument straight here, so anything but a version gets a clear error.
    """
    if not isinstance(version, Version):
        help = "pass a version, such as the result of `ruleproof.load().version(NAME)`"
        raise error("usage", f"`{version}` is not a version of a rule", help=help)
    return version._typed_rule


def text_of_version(version: Version) -> RuleText:
    """Return the full text of a version, with its amendments applied. This is not part of the public API."""
    return version._text


def typed_rule_with_clause(version: Version, clause: Clause) -> TypedRule:
    """Type-check a version as if it had one more clause, and return the typed rule.

    The result can evaluate the extra clause's definitions. But that clause is left out of its `clauses` list, because
    it is not part of the real rule. `diff` uses this for the conversions that a user writes with `--same`.
    """
    text = version._text
    extended_text = replace(text, clauses=[*text.clauses, clause])
    extended_version = Version(extended_text, version.first_day, version.last_day, version._type_check)
    rule = extended_version._typed_rule
    return replace(rule, clauses=rule.clauses[:-1])


def typed_expression(version: Version, inputs: Mapping[str, str], expression: Scalar) -> TypedRule:
    """Type-check one expression, such as an audit's row filter, by making it the only output of a small rule.

    `inputs` maps each name that the expression can use to its type, as a rule file would write it. The small rule
    has the calendar and the time zone of `version`.
    """
    template = _placeholder_rule(expression.source.name, inputs)

    # The expression is swapped in after parsing, so that its errors point to where the user wrote it.
    clause = template.clauses[0]
    definition = replace(clause.definitions[_EXPRESSION_OUTPUT], value=expression)
    clause = replace(clause, definitions={_EXPRESSION_OUTPUT: definition})

    text = replace(template, clauses=[clause], calendar=version._text.calendar, time_zone=version.time_zone)
    temporary_version = Version(text, first_day=None, last_day=None, type_check=version._type_check)
    return temporary_version._typed_rule


def _placeholder_rule(source_name: str, inputs: Mapping[str, str]) -> RuleText:
    """Return a minimal rule that has these inputs and one output, defined as `yes` until the caller replaces it."""
    contents = {
        "format": 1,
        "rule": "expression",
        "cite": source_name,
        "title": "An expression",
        "effective": "unknown",
        "inputs": dict(inputs),
        "outputs": [_EXPRESSION_OUTPUT],
        "clauses": [{"cite": source_name, "says": "As given.", "define": {_EXPRESSION_OUTPUT: "yes"}}],
    }
    # Write the rule out as YAML, so that the ordinary reader of rule files can build it.
    source = Source(source_name, format_document(contents))
    problems = Problems()
    root = parse_yaml(source, problems)
    assert isinstance(root, YamlMapping)
    text = read_rule(root, problems)
    problems.raise_any()
    assert isinstance(text, RuleText)
    return text
