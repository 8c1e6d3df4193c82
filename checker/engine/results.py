"""The results that the engine returns: a `Decision` for one case, and a `Run` for a sequence of events."""

import datetime
import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from ..language.ir.sites import Assumption
from ..language.values.display import ITEMS_SHOWN, Abridged, Value, abridged, format_fields, format_value

# Why a rule gives no answer.
UndecidedKind = Literal[
    "gap",  # no row of a table applies, or no handler of an event
    "conflict",  # rows of a table disagree, or several handlers apply
    "no_value",  # a value that is needed is none
    "silent",  # the rule does not cover this case
    "division_by_zero",
    "property",  # the result would break one of the rule's `always` properties
]

# Finds the names in a rule's text that an explanation can show values for.
_NAME_IN_FORMULA = re.compile(
    r"""
    "[^"]*"                    # quoted text is matched whole, so that the words in it are passed over
    |
    (?<![\w.$])                # not the rest of a word or an amount
    (?P<name>\w+)
    (?:\.(?P<field>\w+))?      # perhaps a field, as in `order.price`
    (?![\w(.]|[ ]=)            # not a call, a longer path, or the name of an argument
    """,
    re.VERBOSE,
)


def format_briefly(value: Value) -> str:
    """Format a value for display, showing only the first items of a long list."""
    # This tests the exact type, because a list that is already `Abridged` must not be cut again.
    if type(value) is list and len(value) > ITEMS_SHOWN:
        value = abridged(value, len(value))
    return format_value(value)


class Undecided(Exception):
    """The rule gives no answer for this case.

    `kind` says what sort of problem it is, such as "gap" or "conflict", and `reason` describes it in words.
    `cite` is the clause in which it arose. `rows` are the table rows or handlers concerned, if there are any.
    """

    def __init__(self, kind: UndecidedKind, reason: str, cite: str, rows: tuple[str, ...] = ()) -> None:
        super().__init__(kind, reason, cite, rows)
        self.kind = kind
        self.reason = reason
        self.cite = cite
        self.rows = rows

    def __str__(self) -> str:
        text = f"{self.cite}: {self.reason}"
        if self.rows:
            text += f" ({'; '.join(self.rows)})"
        return text


@dataclass(frozen=True)
class ExplanationLine:
    """One line of an explanation, with the clause that it cites. Its `kind` says what the line reports.

    - "value": the definition `name` was worked out to be `value`.
    - "set": the state or timer `name` was set to `value`.
    - "action": the action `name` was taken, and `value` holds its fields.
    - "applies": a clause handled an event or a timer, and `name` is what that clause says.
    - "assumes": a handler relied on `assumptions`, and `name` is what its clause says.
    """

    kind: Literal["value", "applies", "set", "action", "assumes"]
    cite: str
    name: str
    value: Value = None
    arguments: dict[str, Value] = field(default_factory=dict)  # what the definition was called with
    because: tuple[str, ...] = ()  # the conditions of the table rows, or of the handler, that applied
    formula: str | None = None  # the rule's text that gave the value
    values: dict[str, Value] = field(default_factory=dict)  # the values of the names that were used
    assumptions: tuple[Assumption, ...] = ()
    supporting: bool = False  # whether the line is bookkeeping, which a short explanation leaves out

    @property
    def headline(self) -> str:
        """What was worked out, set or done, such as "band = $0.75". `working` says how."""
        match self.kind:
            case "value":
                return f"{self._format_call()} = {format_briefly(self.value)}"
            case "set":
                return f"{self.name} becomes {format_briefly(self.value)}"
            case "action":
                # An action that has no fields is shown by its name alone.
                return f"{self.name}: {format_fields(self.value)}".removesuffix(": ")
        return self.name

    @property
    def working(self) -> str:
        """How the value was reached, such as "50% of contra [$1.50], as contra [$1.50] > $1.00"."""
        parts = []
        if self.formula:
            parts.append(self._insert_values(self.formula, show_yes_no=True))
        if self.because:
            # These conditions are known to hold, so the yes/no values in them would add little.
            conditions = [self._insert_values(condition, show_yes_no=False) for condition in self.because]
            parts.append("as " + ", and ".join(conditions))
        return ", ".join(parts)

    def _format_call(self) -> str:
        """Return the definition's name, followed by any arguments, such as "collar(bid = $1.45)"."""
        if not self.arguments:
            return self.name
        brief_arguments = {name: format_briefly(value) for name, value in self.arguments.items()}
        return f"{self.name}({format_fields(brief_arguments)})"

    def _insert_values(self, text: str, show_yes_no: bool) -> str:
        """Return a piece of the rule's text with each name's value after it, so "bid" becomes "bid [$1.45]".

        A value is left out where it is plain already: when the text goes on to state it, as in "side is buy",
        or when the name is the whole text. Yes/no values are added only with `show_yes_no`.
        """
        known_values = self.arguments | self.values

        def add_value(match: re.Match[str]) -> str:
            """Return one matched name, followed by its value if that is worth showing."""
            matched_text = match[0]
            if match["name"] not in known_values or matched_text == text:
                return matched_text
            value = known_values[match["name"]]
            if isinstance(value, bool) and not show_yes_no:
                return matched_text

            value_text = _format_inserted_value(value, match["field"])
            following_text = text[match.end() :]
            if re.match(rf" is {re.escape(value_text)}\b", following_text, re.IGNORECASE):
                return matched_text
            return f"{matched_text} [{value_text}]"

        return _NAME_IN_FORMULA.sub(add_value, text)

    def __str__(self) -> str:
        text = f"{self.cite}: {self.headline}"
        working = self.working
        if working:
            text += f" ({working})"
        for assumption in self.assumptions:
            text += f" [assumes {assumption.name}]"
        return text


def _format_inserted_value(value: Value, field_name: str | None) -> str:
    """Format a value, or the named field of a record, to go inside a formula. A long list gives only its length."""
    if isinstance(value, dict) and field_name in value:
        value = value[field_name]
    if isinstance(value, Abridged):
        return f"{value.length:,} items"
    return format_briefly(value)


@dataclass(frozen=True)
class Decision:
    """The outcome of one case, with its explanation.

    `rule` is the rule's id, and `version` is the date on which this version took effect. When `undecided` is set,
    `outputs` is empty, so that nothing can be mistaken for an answer. `output_names` lists the outputs either way.
    `readings` has the answer that was used for each question that the rule's text leaves open.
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
    """An action that a run took, with the clause that called for it. `at` is its time, in seconds."""

    at: Decimal
    action: str
    fields: dict[str, Value]
    cite: str


@dataclass(frozen=True)
class Moment:
    """One step of a run: an event or a timer's firing, with the explanation of what the rule did about it."""

    at: Decimal
    event: str
    fields: dict[str, Value]
    explanation: tuple[ExplanationLine, ...]


@dataclass(frozen=True)
class Run:
    """The outcome of playing events through a timeline, with its explanation.

    When `undecided` is set, the run stopped at the time `stopped_at`, and `actions` holds only the actions
    from before the event or timer that had no answer. A step is the handling of one event or timer.

    A very long run explains only its first steps and its last one. `unexplained` counts the steps in between.
    `readings` has the answer that was used for each question that the rule's text leaves open.
    """

    rule: str
    version: datetime.date | None
    readings: dict[str, str]
    actions: tuple[Action, ...]
    undecided: Undecided | None
    stopped_at: Decimal | None
    explanation: tuple[Moment, ...]
    assumptions: tuple[Assumption, ...]
    unexplained: int = 0
