"""What the engine returns."""

import datetime
import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from ..language.ir.sites import Assumption
from ..language.values.display import ITEMS_SHOWN, Abridged, Value, abridged, format_fields, format_value

_NAME = re.compile(r"""["][^"]*"|(?<![\w.$])(\w+)(?:\.(\w+))?(?![\w(.]| =)""")
UndecidedKind = Literal["gap", "conflict", "no_value", "silent", "division_by_zero", "property"]


def format_briefly(value: Value) -> str:
    """Writes a value, cutting a long list short."""
    if type(value) is list and len(value) > ITEMS_SHOWN:
        value = abridged(value, len(value))
    return format_value(value)


def format_fields_briefly(values: dict[str, Value]) -> str:
    """Writes values as `name = value`, cutting long lists short."""
    return format_fields({name: format_briefly(value) for name, value in values.items()})


class Undecided(Exception):
    """The rule gives no answer for this case. `rows` are the table rows or handlers concerned."""

    def __init__(self, kind: UndecidedKind, reason: str, cite: str, rows: tuple[str, ...] = ()) -> None:
        super().__init__(kind, reason, cite, rows)
        self.kind, self.reason, self.cite, self.rows = kind, reason, cite, rows

    def __str__(self) -> str:
        return f"{self.cite}: {self.reason}" + (f" ({'; '.join(self.rows)})" if self.rows else "")


@dataclass(frozen=True)
class ExplanationLine:
    """One line of an explanation. `values` are those put in; `supporting` marks bookkeeping."""

    kind: Literal["value", "applies", "set", "action", "assumes"]
    cite: str
    name: str
    value: Value = None
    arguments: dict[str, Value] = field(default_factory=dict)
    because: tuple[str, ...] = ()
    formula: str | None = None
    values: dict[str, Value] = field(default_factory=dict)
    assumptions: tuple[Assumption, ...] = ()
    supporting: bool = False

    @property
    def headline(self) -> str:
        """What was worked out, set or done, without how."""
        match self.kind:
            case "value":
                called = f"({format_fields_briefly(self.arguments)})" if self.arguments else ""
                return f"{self.name}{called} = {format_briefly(self.value)}"
            case "set":
                return f"{self.name} becomes {format_briefly(self.value)}"
            case "action":
                return f"{self.name}: {format_fields(self.value)}".removesuffix(": ")
        return self.name

    @property
    def working(self) -> str:
        """How the value was reached, as one phrase with the values put in."""
        parts = [self._with_values(self.formula, True)] if self.formula else []
        if self.because:
            parts.append("as " + ", and ".join(self._with_values(each, False) for each in self.because))
        return ", ".join(parts)

    def _with_values(self, text: str, answers: bool) -> str:
        """Each name is followed by its value, unless the text around it says as much."""
        known = self.arguments | self.values

        def annotated(match: re.Match[str]) -> str:
            name, member = match[1], match[2]
            if name not in known or (isinstance(known[name], bool) and not answers):
                return match[0]
            value = known[name]
            value = value.get(member, value) if isinstance(value, dict) else value
            value = f"{value.length:,} items" if isinstance(value, Abridged) else format_briefly(value)
            evident = re.match(rf" is {re.escape(value)}\b", text[match.end() :], re.IGNORECASE)
            return match[0] if evident or match[0] == text else f"{match[0]} [{value}]"

        return _NAME.sub(annotated, text)

    def __str__(self) -> str:
        assumed = "".join(f" [assumes {each.name}]" for each in self.assumptions)
        return f"{self.cite}: {self.headline}" + (f" ({self.working})" if self.working else "") + assumed


@dataclass(frozen=True)
class Decision:
    """The outcome of one case, with its explanation.

    When `undecided` is set there are no `outputs`, so that none can be mistaken for an answer.
    """

    rule: str
    version: datetime.date | None
    readings: dict[str, str]
    inputs: dict[str, Value]
    output_names: tuple[str, ...]
    outputs: dict[str, Value]
    undecided: Undecided | None
    explanation: tuple[ExplanationLine, ...]
    assumptions: tuple[Assumption, ...]


@dataclass(frozen=True)
class Action:
    """An action that a run took. `at` is in seconds."""

    at: Decimal
    action: str
    fields: dict[str, Value]
    cite: str


@dataclass(frozen=True)
class Moment:
    """An event, or a timer's firing, and what the rule made of it."""

    at: Decimal
    event: str
    fields: dict[str, Value]
    explanation: tuple[ExplanationLine, ...]


@dataclass(frozen=True)
class Run:
    """The outcome of playing events through a timeline, with its explanation.

    When `undecided` is set the run stopped at `stopped_at`, and `actions` are those from before.
    """

    rule: str
    version: datetime.date | None
    readings: dict[str, str]
    actions: tuple[Action, ...]
    undecided: Undecided | None
    stopped_at: Decimal | None
    explanation: tuple[Moment, ...]
    assumptions: tuple[Assumption, ...]
    unexplained: int = 0  # steps that a long run's explanation leaves out, before its last
