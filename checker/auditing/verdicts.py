"""How a case's outcome is filed. Polars and the engine both go by this, so that their counts agree."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from ..engine.results import UndecidedKind
from ..language.ir.expressions import Expr
from ..language.ir.outcomes import Stage, first_read, stages_of
from ..language.ir.rule import TypedRule
from ..language.ir.types import NO_DEFAULT, Field, Maybe, Raw
from .cells.values import observed_type
from .job import AuditedRule, Period
from .results import RowStatus


class Verdict(NamedTuple):
    """What a row that does not conform is counted as. `topic` is a clause, or a kind of fault."""

    status: RowStatus
    topic: str


REQUIREMENT = Verdict("unreadable", "a requirement of the rule is not met")
_UNDECIDED: dict[UndecidedKind, str] = {
    "gap": "no row applies",
    "conflict": "rows disagree",
    "no_value": "a value is needed, and is none",
    "silent": "the text is silent",
    "division_by_zero": "division by zero",
    "property": "a stated property is broken",
}


class LoggedCase(NamedTuple):
    """One decision: its inputs as held, and each observed output as the log has it."""

    inputs: dict[str, Raw]
    observed: dict[str, str | None]


def undecided_verdict(kind: UndecidedKind, cite: str) -> Verdict:
    """Returns the verdict for a case that the rule gives no answer for."""
    return Verdict("undecided", f"{cite}: {_UNDECIDED[kind]}")


def violation_verdict(output: Expr) -> Verdict:
    """Returns the verdict for a case in which this output differs."""
    return Verdict("violation", output.site.clause.label)


def unobserved_verdict(name: str) -> Verdict:
    """Returns the verdict for a case whose output is blank in the log."""
    return Verdict("undecided", f"`{name}` was not observed")


def untested_verdict(name: str) -> Verdict:
    """Returns the verdict for a case in which an output that must hold is none."""
    return Verdict("undecided", f"the row does not show whether `{name}` holds")


@dataclass(frozen=True, eq=False)
class Plan:
    """How a version's cases are judged, given the columns that the log has.

    A blank cell is `none` for an output in `optional`. For any other, it means that nothing was observed.
    The outputs in `required` are among `observed`, and are taken to have been seen with that value.
    One whose value there is None is only worked out. Rows are counted by the output `counted`.
    """

    rule: TypedRule
    readings: dict[str, str]
    inputs: tuple[Field, ...]
    stages: tuple[Stage, ...]
    observed: tuple[Field, ...]
    optional: frozenset[str]
    required: dict[str, bool | None]
    sources: dict[str, str]  # the column of each input that quotes supply

    @property
    def counted(self) -> str | None:
        """The output that rows are counted by."""
        name = self.rule.audit.get("count_by")
        return name if any(each.name == name for each in self.observed) else None

    def is_compared(self, name: str) -> bool:
        """Whether one of the `observed` outputs is held against anything."""
        return self.required.get(name, True) is not None

    @property
    def has_logged(self) -> bool:
        """Whether the log shows any output. If not, a prohibition that comes out as none leaves nothing checked."""
        return any(each.name not in self.required for each in self.observed)


def _inputs(expr: Expr) -> set[str]:
    return {each.variable.name for each in expr.free if each.variable.role == "input"}


def plan_of(audited: AuditedRule, period: Period) -> Plan:
    """Returns how a version's cases are judged. Raises an error if an observed output needs a missing column."""
    rule = period.rule
    absent = frozenset(
        each.name for each in rule.fields if each.name in audited.lacking and each.default is NO_DEFAULT
    )
    required: dict[str, bool | None] = {**dict.fromkeys(rule.must_hold, True), **audited.required}
    counted = rule.audit.get("count_by")
    if counted and counted not in audited.observed and not _inputs(rule.outputs[counted]) & absent:
        required |= {counted: None} if counted not in required and (required or audited.observed) else {}
    asked = (*audited.observed, *required)
    for name in asked:
        if name in rule.outputs and (needed := sorted(_inputs(rule.outputs[name]) & absent)):
            raise audited.lacking[needed[0]]
    return _plan(period, absent, asked, tuple(required.items()), tuple(audited.quoted.items()))


@lru_cache(maxsize=64)
def _plan(
    period: Period,
    absent: frozenset[str],
    observed: tuple[str, ...],
    required: tuple[tuple[str, bool | None], ...],
    sources: tuple[tuple[str, str], ...],
) -> Plan:
    rule = period.rule
    left_out = {rule.inputs[name] for name in absent}
    return Plan(
        rule,
        period.readings,
        tuple(each for each in rule.fields if each.name not in absent),
        tuple(each for each in stages_of(rule, observed) if first_read(each.value) not in left_out),
        tuple(
            Field(name, observed_type(expr.type, rule.choices))
            for name, expr in rule.outputs.items()
            if name in observed
        ),
        frozenset(name for name, expr in rule.outputs.items() if isinstance(expr.type, Maybe))
        - dict(required).keys(),
        {name: value for name, value in required if name in rule.outputs},
        dict(sources),
    )
