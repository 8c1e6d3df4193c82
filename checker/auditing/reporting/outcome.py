"""Turns what a pass has found about one rule into its result."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...language.ir.expressions import walk
from ...language.ir.operations import Op
from ...language.ir.rule import expressions_of
from ...language.ir.types import CLOCK, Choice, without_none
from ...language.values.display import to_user_value
from ..job import Job
from ..request import ChosenRule
from ..results import Audit, FilesRead, RowStatus
from ..sources.logs import Log, has_column
from ..verdicts import Plan, plan_of
from .explanations import Explainer, LineNumbers, counts_by_day, counts_of
from .findings import Findings
from .violations_file import SpilledViolations, violation_headers


class RuleOutcome(NamedTuple):
    """A rule's result, and where its violations are."""

    audit: Audit
    violations: SpilledViolations


def outcome_of(
    job: Job,
    place: int,
    chosen: ChosenRule,
    logs: Sequence[Log],
    found: Findings,
    places: LineNumbers,
    sources: tuple[FilesRead, ...],
    notes: Sequence[str],
) -> RuleOutcome:
    """Returns the outcome for the rule at this place in the job."""
    audited, tally, (kind,), totals = (
        job.rules[place],
        found.tallies[place],
        chosen.kinds,
        Counter[RowStatus](),
    )
    for key, count in tally.counts.items():
        totals[key.status] += count
    days = {key.day for key, count in tally.counts.items() if count and key.day is not None}
    used = [each for each in audited.periods if any(each.first <= day <= each.last for day in days)]
    plans = [] if kind == "timelines" else [plan_of(audited, each) for each in used]
    roots = [stage.value for plan in plans for stage in plan.stages]
    roots += [expr for each in used if kind == "timelines" for expr in expressions_of(each.rule)]
    assumed = [
        *(assumption for each in used for assumption in each.rule.assumptions),
        *(expr.assumption for expr in walk(roots) if expr.op is Op.ASSUMED),
    ]
    if kind == "groups" and job.filter and found.left_out:
        notes = [
            *notes,
            "The filter leaves out rows before they are grouped, so a group is judged without them.",
        ]
    is_timed = kind == "timelines" or (audited.takes_quotes and job.options.tolerance)
    audit = Audit(
        **vars(counts_of(totals)),
        rule=chosen.versions[-1].id,
        title=chosen.versions[used[-1].number if used else -1].title,
        kind=kind,
        pinned=chosen.pinned,
        compared=audited.observed,
        must_hold=tuple(
            {
                "not " * (not value) + name: None
                for plan in plans
                for name, value in plan.required.items()
                if value is not None
            }
        ),
        tolerance=to_user_value(CLOCK, job.options.tolerance) if is_timed else None,
        files=tuple(name for each in sources if each.role == "log" for name in each.files),
        sources=sources,
        where=job.filter.names[0] if job.filter else None,
        left_out=found.left_out,
        quoted=found.quoted if audited.takes_quotes else None,
        per=job.options.per if kind == "groups" else None,
        versions=tuple(chosen.versions[each.number] for each in used),
        readings={name: value for each in used for name, value in each.readings.items()},
        groups=counts_of(tally.groups) if kind == "groups" else None,
        days=counts_by_day(tally),
        causes=Explainer(job, audited, chosen.versions, places).causes(tally),
        assumptions=tuple({(each.rule, each.name): each for each in assumed}.values()),
        notes=tuple(
            dict.fromkeys([*(each.rule.audit["note"] for each in used if "note" in each.rule.audit), *notes])
        ),
        counted_by=next((plan.counted for plan in reversed(plans) if plan.counted), None),
        outcomes={value: tally.outcomes[value] for value in (*_outcomes(plans), *sorted(tally.outcomes))},
    )
    present = [name for name in job.log.columns if any(has_column(log, job.log, name) for log in logs)]
    headers = violation_headers(job, audited, kind, [*present, *(each.name for each in job.references)])
    return RuleOutcome(audit, SpilledViolations(audit.rule, headers, tally.violations, places, job.log.zones))


def _outcomes(plans: Sequence[Plan]) -> Iterator[str]:
    """Each value that the counted output can have, in the rule's order, so that one with no row is shown too."""
    for plan in plans:
        if plan.counted:
            of = without_none(plan.rule.outputs[plan.counted].type)
            yield from of.options if isinstance(of, Choice) else ("yes", "no")
