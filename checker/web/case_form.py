"""A case as its form holds it, and what the rule makes of it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..engine.decisions import evaluate
from ..engine.events import WAIT, check_events, event_to_user_value, read_event_time
from ..engine.price_series import PriceSeries, price_series_of
from ..engine.readings import choose_readings
from ..engine.results import Decision, Run
from ..engine.timelines import Machine, play, timeline_of
from ..language.ir.types import Field
from ..language.values.parsing import read_value
from ..proof.results import Witness
from ..rulebook.rulebook import Rulebook, warning_for_other_version
from ..rulebook.versions import Version, typed_rule
from ..support import limits
from ..support.diagnostics import RuleproofError, error
from .case_cells import read_cell_text, row_record
from .forms import Form


class CaseRow(NamedTuple):
    """An event, or an item of a list. Its cells are named `prefix.FIELD`."""

    prefix: str
    fields: tuple[Field, ...]
    cells: dict[str, str]


@dataclass
class TriedCase:
    """The result of a case, or else its `faults` by cell, or the `problem` that has no one cell."""

    result: Decision | Run | None = None
    case: Witness = field(default_factory=Witness)
    course: PriceSeries | None = None
    faults: dict[str, RuleproofError] = field(default_factory=dict)
    problem: RuleproofError | None = None
    caution: str | None = None

    @property
    def applied(self) -> set[str]:
        """The clauses that the working passed through."""
        if isinstance(self.result, Run):
            return {line.cite for moment in self.result.explanation for line in moment.explanation}
        return {line.cite for line in self.result.explanation} if self.result else set()


class CaseForm:
    """The cells of one case under one version: a decision's inputs, or a timeline's events."""

    def __init__(self, rulebook: Rulebook, version: Version, form: Form) -> None:
        self._rulebook = rulebook
        self.version, self.rule = version, typed_rule(version)
        timeline = self.rule.timeline
        self.is_timeline = bool(timeline) and (form["kind"] == "timeline" or not self.rule.outputs)
        self.cells, self.readings = form.under("input"), form.under("reading")
        self.scalars = [each for each in self.rule.fields if not row_record(each.type)]
        self.lists = {
            each.name: [
                CaseRow(f"list.{each.name}.{at}", record.fields, row)
                for at, row in enumerate(form.rows(f"list.{each.name}"))
            ]
            for each in self.rule.fields
            if (record := row_record(each.type))
        }
        records = {name: each.record for name, each in timeline.events.items()} if timeline else {}
        self.event_names = [*records, WAIT.name]
        self.events: list[CaseRow] = []
        for at, row in enumerate(form.rows("event")):
            row = row or {
                "at": self.events[-1].cells.get("at", "") if self.events else "0",
                "event": self.event_names[0],
            }
            self.events.append(CaseRow(f"event.{at}", records.get(row.get("event", ""), WAIT).fields, row))

    def tried(self) -> TriedCase:
        """Decides the case, or plays its events."""
        found = TriedCase()
        try:
            (self._play if self.is_timeline else self._decide)(found)
        except RuleproofError as problem:
            found.problem = problem
        return found

    def _values(self, row: CaseRow, found: TriedCase) -> dict[str, object]:
        """A blank cell is left out, so that it takes its default."""
        values = {}
        for each in row.fields:
            if (text := row.cells.get(each.name, "")).strip():
                try:
                    values[each.name] = read_cell_text(each.type, text)
                    read_value(each.type, values[each.name], each.name)
                except RuleproofError as problem:
                    found.faults[f"{row.prefix}.{each.name}"] = problem
        return values

    def _decide(self, found: TriedCase) -> None:
        inputs = self._values(CaseRow("input", tuple(self.scalars), self.cells), found)
        inputs |= {name: [self._values(row, found) for row in rows] for name, rows in self.lists.items()}
        if not found.faults:
            found.result = evaluate(self.version, inputs, readings=self.readings)
            found.case = Witness(found.result.inputs)
            found.caution = warning_for_other_version(self._rulebook, self.version, found.result.inputs)

    def _play(self, found: TriedCase) -> None:
        timeline, given = timeline_of(self.rule), []
        if not self.events:
            raise error("missing", "there is no event yet", help="add one, or start from an example")
        for row in self.events:
            at = row.cells.get("at", "").strip()
            try:
                read_event_time(at, timeline.zone)
            except RuleproofError as problem:
                found.faults[f"{row.prefix}.at"] = problem
            given.append(self._values(row, found) | {"at": at, "event": row.cells.get("event", "")})
        if not found.faults:
            events, machine = (
                check_events(timeline, given),
                Machine(self.rule, choose_readings(self.rule, self.readings)),
            )
            machine.max_explained_steps = limits.EXPLAINED_STEPS
            found.result = play(machine, events)
            found.case = Witness(events=tuple(event_to_user_value(timeline, each) for each in events))
            found.course = None if found.result.unexplained else price_series_of(machine)
