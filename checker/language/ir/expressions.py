"""Typed expressions, and the functions that build and walk them.

Definitions are expanded where they are used, so an expression has no calls in it. It is a graph: a part that
is used twice is one object. `operations.py` lists the operations, with the arguments of each.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ..syntax.tree import Span
from .operations import Op
from .sites import Assumption, Location, Site
from .types import NEVER, YES_NO, ListOf, Raw, Type

Role = Literal["input", "reading", "state", "timer", "clock", "local"]

# The `Variable.key` of the hidden state that keeps past events or actions for windows such as "the last 5 minutes".
HISTORY = "so far"


class ConstantValue(NamedTuple):
    """The detail of a CONST operation: its value."""

    value: Raw


@dataclass(frozen=True)
class Variable:
    """The detail of a VAR operation: the name that it reads, and what kind of thing that is.

    State that is kept `per side` has one variable for each side. `key` says which side this one is for.
    """

    name: str
    role: Role
    key: str | None = None


class ParameterNames(NamedTuple):
    """The detail of a NAMED operation: the names of the definition's parameters."""

    names: tuple[str, ...]


class Silence(NamedTuple):
    """The detail of an UNDECIDED operation: why the rule gives no answer."""

    reason: str


@dataclass(frozen=True)
class TableRow:
    """Where a table row's condition and value are written."""

    condition: Span
    value: Span


class TableRows(NamedTuple):
    """The detail of a TABLE operation: where each row is written, `otherwise` included."""

    rows: tuple[TableRow, ...]


class FieldPosition(NamedTuple):
    """The detail of a FIELD operation: which field of the record it reads, counted from 0."""

    position: int


class RankEntries(NamedTuple):
    """The detail of a RANK operation: its table of integers, in rising order."""

    entries: tuple[int, ...]


class ItemBinding(NamedTuple):
    """The detail of an EACH operation: the variable that stands for each item of the list in turn."""

    item: "Expr"


class FillBinding(NamedTuple):
    """The detail of a FILL or UNFILLED operation: the item's variable, and which of its fields is the size."""

    item: "Expr"
    position: int


Detail = (
    ConstantValue
    | Variable
    | ParameterNames
    | Assumption
    | Silence
    | TableRows
    | FieldPosition
    | RankEntries
    | ItemBinding
    | FillBinding
)

_NO_VARIABLES: "frozenset[Expr]" = frozenset()


class Expr:
    """One operation with its arguments. Two expressions are equal only if they are the same object.

    Read `detail` through the property for the operation, such as `constant` or `variable`.

    `location` is where the operation is written, or None if the type checker made it up. Definitions have
    a location, and so do operations that can leave a case undecided, and the numbers and comparisons that an
    author wrote.

    `free` holds the variables that the expression reads, apart from the item variables of its own loops. `size`
    counts its operations as if none were shared, `depth` is how deeply they nest, and `loops` is how deeply its
    loops nest.
    """

    __slots__ = ("args", "depth", "detail", "free", "location", "loops", "op", "size", "type")

    def __init__(
        self, op: Op, type: Type, args: "tuple[Expr, ...]" = (), detail: Detail | None = None
    ) -> None:
        self.op = op
        self.type = type
        self.args = args
        self.detail = detail
        self.location: Location | None = None

        # A rule has many thousands of operations, so one pass over the arguments works out all four measures.
        size = 1
        deepest = 0
        loops = 0
        free = frozenset((self,)) if isinstance(detail, Variable) else _NO_VARIABLES
        for arg in args:
            size += arg.size
            if arg.depth > deepest:
                deepest = arg.depth
            if arg.loops > loops:
                loops = arg.loops
            # Where nothing is added, the argument's own set is shared, to save memory.
            if not free:
                free = arg.free
            elif not arg.free <= free:
                free = free | arg.free
        self.size: int = size
        self.depth: int = deepest + 1
        self.loops: int = loops
        self.free: frozenset[Expr] = free

        # An operation with one of these details is a loop over a list, and sets its item variable itself.
        if isinstance(detail, (ItemBinding, FillBinding)):
            self.free -= {detail.item}
            for arg in self.args_per_item:
                self.loops = max(self.loops, arg.loops + 1)

    def at(self, location: Location | None) -> "Expr":
        """Record where the operation is written, and return it."""
        self.location = location
        return self

    def is_written_at(self, span: Span) -> bool:
        """Return whether the operation stands for this stretch of the rule's text."""
        return self.location is not None and self.location.span == span

    @property
    def site(self) -> Site:
        """The part of the rule that the operation is written in. Check `location` first if it may have none."""
        assert self.location is not None, f"this {self.op} operation is not written in the rule"
        return self.location.site

    @property
    def span(self) -> Span:
        """The text that the operation stands for. Check `location` first if it may have none."""
        assert self.location is not None, f"this {self.op} operation is not written in the rule"
        return self.location.span

    @property
    def constant(self) -> Raw:
        """The value of a CONST operation."""
        assert isinstance(self.detail, ConstantValue)
        return self.detail.value

    @property
    def variable(self) -> Variable:
        """What a VAR operation reads."""
        assert isinstance(self.detail, Variable)
        return self.detail

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of a NAMED operation's parameters."""
        assert isinstance(self.detail, ParameterNames)
        return self.detail.names

    @property
    def arguments(self) -> "tuple[Expr, ...]":
        """The values that a NAMED operation passes to its definition. These are all of `args` except the body."""
        assert isinstance(self.detail, ParameterNames)
        return self.args[:-1]

    @property
    def body(self) -> "Expr":
        """The expression that a NAMED or ASSUMED operation wraps, and whose value it gives."""
        assert isinstance(self.detail, (ParameterNames, Assumption))
        return self.args[-1]

    @property
    def assumption(self) -> Assumption:
        """What an ASSUMED operation rests on."""
        assert isinstance(self.detail, Assumption)
        return self.detail

    @property
    def reason(self) -> str:
        """Why an UNDECIDED operation gives no answer."""
        assert isinstance(self.detail, Silence)
        return self.detail.reason

    @property
    def rows(self) -> tuple[TableRow, ...]:
        """The rows of a TABLE operation, as they are written."""
        assert isinstance(self.detail, TableRows)
        return self.detail.rows

    @property
    def position(self) -> int:
        """Which field a FIELD operation reads, or which field holds the size in a FILL or UNFILLED operation."""
        assert isinstance(self.detail, (FieldPosition, FillBinding))
        return self.detail.position

    @property
    def entries(self) -> tuple[int, ...]:
        """The sorted table of a RANK operation."""
        assert isinstance(self.detail, RankEntries)
        return self.detail.entries

    @property
    def item(self) -> "Expr":
        """The variable that stands for each item in an EACH, FILL or UNFILLED operation."""
        assert isinstance(self.detail, (ItemBinding, FillBinding))
        return self.detail.item

    @property
    def args_per_item(self) -> "tuple[Expr, ...]":
        """The arguments that an EACH, FILL or UNFILLED operation evaluates again for each item."""
        if isinstance(self.detail, ItemBinding):
            _source, condition, value = self.args
            return (condition, value)
        assert isinstance(self.detail, FillBinding)
        _source, condition, _amount = self.args
        return (condition,)


def const(value: Raw, value_type: Type) -> Expr:
    """Build a constant."""
    return Expr(Op.CONST, value_type, (), ConstantValue(value))


TRUE = const(True, YES_NO)


def variable(name: str, role: Role, value_type: Type, key: str | None = None) -> Expr:
    """Build a new variable. It differs from every other variable, even one with the same name."""
    return Expr(Op.VAR, value_type, (), Variable(name, role, key))


def named(
    body: Expr, location: Location, parameters: tuple[str, ...] = (), arguments: tuple[Expr, ...] = ()
) -> Expr:
    """Build one use of a definition. It gives the value of `body`, which already has the arguments filled in.

    The rest is kept for explanations, which show the name in `location` and each parameter with its argument.
    """
    return Expr(Op.NAMED, body.type, (*arguments, body), ParameterNames(parameters)).at(location)


def assumed(value: Expr, assumption: Assumption) -> Expr:
    """Build a value that rests on an assumption."""
    return Expr(Op.ASSUMED, value.type, (value,), assumption)


def undecided(reason: str, location: Location) -> Expr:
    """Build an operation that leaves the case undecided, for this reason."""
    return Expr(Op.UNDECIDED, NEVER, (), Silence(reason)).at(location)


def for_each(item: Expr, source: Expr, condition: Expr, value: Expr) -> Expr:
    """Build the list that holds `value` for each `item` of `source` that meets the condition."""
    return Expr(Op.EACH, ListOf(value.type), (source, condition, value), ItemBinding(item))


def is_none(value: Expr) -> Expr:
    """Build the condition that a value is none."""
    return Expr(Op.IS_NONE, YES_NO, (value,))


def negated(condition: Expr) -> Expr:
    """Build the opposite of a condition."""
    return Expr(Op.NOT, YES_NO, (condition,))


def join_conditions(op: Literal[Op.AND, Op.OR], conditions: list[Expr]) -> Expr:
    """Join one or more conditions with `and`, or with `or`."""
    if len(conditions) == 1:
        return conditions[0]
    return Expr(op, YES_NO, tuple(conditions))


def rows_of(table: Expr) -> tuple[tuple[Expr, ...], tuple[Expr, ...]]:
    """Return a table's conditions and its values. A table with `otherwise` has one more value than conditions."""
    # The arguments alternate between conditions and values. An odd one at the end is the `otherwise` value.
    conditions = table.args[:-1:2]
    values = table.args[1::2]
    has_otherwise = len(table.args) % 2 == 1
    if has_otherwise:
        values += (table.args[-1],)
    return conditions, values


def result_positions(expr: Expr) -> list[int]:
    """Return the positions of the arguments that can be the operation's result, such as the branches of an `if`.

    The list is empty for anything but a definition, an assumed value, an `if` or a table.
    """
    last = len(expr.args) - 1
    match expr.op:
        case Op.NAMED | Op.ASSUMED:
            return [last]
        case Op.IF:
            return [1, 2]  # position 0 is the condition
        case Op.TABLE:
            # Every second argument is a row's value. The last one is a value too, with or without `otherwise`.
            return [*range(1, last, 2), last]
    return []


def without_wrappers(expr: Expr) -> Expr:
    """Return the expression inside any definitions and assumptions that wrap it. It has the same value."""
    while expr.op in (Op.NAMED, Op.ASSUMED):
        expr = expr.body
    return expr


def walk(roots: Iterable[Expr]) -> Iterator[Expr]:
    """Yield every operation in these expressions once, depth first and from left to right.

    An operation comes before its arguments, except for a shared argument that has been reached already.
    """
    seen: set[Expr] = set()
    # This is a stack, so operations go on it in reverse in order to come off it in their own order.
    pending = list(roots)
    pending.reverse()
    while pending:
        expr = pending.pop()
        if expr not in seen:
            seen.add(expr)
            yield expr
            pending.extend(reversed(expr.args))
