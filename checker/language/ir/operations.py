"""The operations that typed expressions are made of. Each is defined here once, with its traits.

Code that treats a whole group of operations alike asks for a trait, and keeps no list of its own. Code that
gives each operation its own meaning must cover them all: it either ends a `match` with `assert_never`, which
mypy checks, or passes its table through `require_every_operation`.

docs/development/operations.md says how to add an operation.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import TypeVar

Meaning = TypeVar("Meaning")


@dataclass(frozen=True, kw_only=True)
class Traits:
    """What the rest of the program needs to know about an operation, apart from what it computes.

    Most of these decide how far a proof searches, so leaving one out would weaken proofs. To prevent that,
    tests/language/test_operations.py runs each operation and checks its traits against what it really does.
    """

    # It can halt, which means to leave a case undecided, even though none of its arguments is undecided.
    halts: bool = False
    # It divides its first argument by its second, and so is undecided when the second is zero.
    divides: bool = False
    # It evaluates some arguments only if a condition among the others allows it.
    branches: bool = False
    # It compares two values, and gives yes or no.
    compares: bool = False
    # It tests which of two numbers is larger, so there is a boundary at which they are equal.
    has_boundary: bool = False
    # It makes a test that the rule's author did not write out. For example, `min` tests which amount is smaller.
    hides_test: bool = False
    # Its value is made from the amounts in its arguments, so a number in one of them can act as a threshold.
    carries_amounts: bool = False
    # When one argument rises and the other stays fixed, its value moves in one direction only.
    monotone: bool = False
    # Its value depends on how often an item repeats, so a proof must also try very long lists.
    counts_items: bool = False
    # It gives numbers that keep growing as its list gets longer.
    grows_with_list: bool = False
    # It takes only as much of a list as its last argument allows.
    cuts_list: bool = False
    # It merges equal items, so a proof must also try lists with many different items.
    merges_items: bool = False
    # It gathers items into inner lists, which get longer as its own list does.
    gathers_items: bool = False
    # It looks a date up in a calendar, so a proof can search only a limited range of dates.
    reads_calendar: bool = False
    # It is simple enough for `lint` to look inside when it asks whether a condition contradicts itself. This
    # trait is a matter of choice, so no test checks it.
    elementary: bool = False


_ARITHMETIC = Traits(carries_amounts=True, monotone=True, elementary=True)
_DIVISION = Traits(carries_amounts=True, divides=True)
_ORDERING = Traits(compares=True, has_boundary=True, monotone=True, elementary=True)


class Op(Enum):
    """One kind of operation. The comment on each gives its arguments, and then its value.

    An operation is undecided if an argument that it evaluates is undecided. Some operations also have a
    detail, such as a constant's value. `expressions.py` has a function that builds each of those.
    """

    traits: Traits

    def __new__(cls, label: str, traits: Traits) -> "Op":
        """Create a member whose value is its label."""
        member = object.__new__(cls)
        member._value_ = label
        member.traits = traits
        return member

    # Operations are dictionary keys in the back ends' inner loops, and Enum's own hash is slow.
    __hash__ = object.__hash__

    def __str__(self) -> str:
        return str(self.value)

    # No arguments: a fixed value.
    CONST = "const", Traits(elementary=True)
    # No arguments: the value of an input, a reading, state, a timer, the clock or a local name.
    VAR = "var", Traits()
    # A definition's arguments, then its body: the body's value. An explanation shows it under its name.
    NAMED = "named", Traits()
    # A value: the same value, and the result is marked as resting on an assumption.
    ASSUMED = "assumed", Traits(carries_amounts=True)
    # No arguments: always undecided, because the rule is silent here.
    UNDECIDED = "undecided", Traits(halts=True)
    # An optional value: the same value. It is undecided if that is none.
    NEED = "need", Traits(halts=True, carries_amounts=True, elementary=True)
    # An optional value: whether it is none.
    IS_NONE = "is_none", Traits(hides_test=True, elementary=True)

    # Two numbers: their sum, difference or product.
    ADD = "add", _ARITHMETIC
    SUB = "sub", _ARITHMETIC
    MUL = "mul", _ARITHMETIC
    # Two numbers: the first divided by the second, rounded down.
    DIV = "div", _DIVISION
    # Two numbers: the first divided by the second, as an exact ratio.
    QUOTIENT = "quotient", _DIVISION
    # Two numbers: the smaller, or the larger.
    MIN = "min", Traits(carries_amounts=True, hides_test=True)
    MAX = "max", Traits(carries_amounts=True, hides_test=True)
    # An integer: how many entries of a sorted table are at most that integer. Calendars use it to count holidays.
    RANK = "rank", Traits(reads_calendar=True)

    # Two numbers: whether the first is below, at most, above or at least the second.
    LT = "lt", _ORDERING
    LE = "le", _ORDERING
    GT = "gt", _ORDERING
    GE = "ge", _ORDERING
    # Two values, either of which may be none: whether they are equal.
    EQ = "eq", Traits(compares=True, elementary=True)

    # A condition: its opposite.
    NOT = "not", Traits(elementary=True)
    # Any number of conditions: whether all, or any, of them hold. Evaluation stops once that is known.
    AND = "and", Traits(branches=True, elementary=True)
    OR = "or", Traits(branches=True, elementary=True)
    # A condition and two values: the first value if the condition holds, and the second if it does not.
    IF = "if", Traits(branches=True)
    # Each row's condition and value, then perhaps a value for `otherwise`: the value of the row that applies.
    # It is undecided if no row applies, or if two rows apply and disagree.
    TABLE = "table", Traits(branches=True, halts=True)

    # The fields: a record of them.
    RECORD = "record", Traits()
    # A record: one of its fields.
    FIELD = "field", Traits()

    # A list, a condition and a value: a list of that value for each item that meets the condition.
    EACH = "each", Traits(branches=True)
    # A list of numbers: their total.
    SUM = "sum", Traits(counts_items=True, grows_with_list=True)
    # A list of numbers: the smallest or the largest, or none if the list is empty.
    LEAST = "least", Traits()
    GREATEST = "greatest", Traits()
    # A list: its first or last item, or none if it is empty.
    FIRST = "first", Traits()
    LAST = "last", Traits()
    # A list: the list with only the first of any items that are equal.
    DISTINCT = "distinct", Traits(merges_items=True)
    # A list and an item: the list with the item added at the end.
    APPEND = "append", Traits()
    # Two lists: the first, followed by the second.
    CONCAT = "concat", Traits()
    # A list and a count: that many items from the start, or from the end.
    HEAD = "head", Traits(counts_items=True, cuts_list=True, hides_test=True)
    TAIL = "tail", Traits(counts_items=True, cuts_list=True, hides_test=True)
    # A list: a list of (position, item) records. Positions count from 1.
    NUMBERED = "numbered", Traits(counts_items=True, grows_with_list=True)
    # A list of (keys..., item) records: the items, with the lowest keys first. Ties keep their order.
    SORTED = "sorted", Traits()
    # A list of (keys..., item) records: a (keys..., items) record for each group, in order of first appearance.
    GROUPED = "grouped", Traits(merges_items=True, gathers_items=True)
    # A list, a condition and an amount. The amount is taken from the sizes of the items that meet the
    # condition, in order. FILL gives the parts that were taken, and UNFILLED gives what is left of the list.
    FILL = "fill", Traits(cuts_list=True)
    UNFILLED = "unfilled", Traits(cuts_list=True)


def require_every_operation(meanings: Mapping[Op, Meaning]) -> dict[Op, Meaning]:
    """Return a back end's table of operations, or raise an error if it leaves one out. Tables are built at import."""
    missing = [op.name for op in Op if op not in meanings]
    if missing:
        raise NotImplementedError(f"no meaning is given for these operations: {', '.join(missing)}")
    return dict(meanings)
