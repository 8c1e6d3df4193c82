"""What several rules have in common to be compared on, and an account of what they do not."""

import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product

from ..language.ir.expressions import Expr
from ..language.ir.rule import Timeline, TypedRule, reads_clock
from ..language.ir.types import (
    NEVER,
    NO_DEFAULT,
    Choice,
    Field,
    ListOf,
    Maybe,
    Numeric,
    Record,
    SortOrder,
    Type,
    option_key,
    without_none,
)
from ..language.lowering.common_types import can_stand_for
from ..language.values.display import Value, format_value, to_user_value
from ..support.diagnostics import error
from ..support.suggestions import quoted_list

SIDES = ("left", "right")


def comparable(a: Type, b: Type) -> Type | None:
    """A type that holds the values of both; None if they are unlike."""
    x, y = without_none(a), without_none(b)
    if NEVER in (x, y):
        return y if x == NEVER else x
    if isinstance(x, Numeric) and isinstance(y, Numeric):
        kind = y.kind if can_stand_for(x, y.kind) else x.kind
        return (
            Numeric(kind, max(x.places, y.places), ratio=x.ratio or y.ratio)
            if can_stand_for(y, kind)
            else None
        )
    if isinstance(x, ListOf) and isinstance(y, ListOf):
        return ListOf(item) if (item := comparable(x.item, y.item)) else None
    if isinstance(x, Record) and isinstance(y, Record) and sorted(x.names) == sorted(y.names):
        types = [comparable(f.type, y.fields[y.names.index(f.name)].type) for f in x.fields]
        fields = tuple(Field(name, each) for name, each in zip(x.names, types, strict=True) if each)
        return Record(x.name, fields) if len(fields) == len(types) else None
    return x if x == y or (isinstance(x, Choice) and isinstance(y, Choice)) else None


def accepted_by_both(a: Type, b: Type) -> Type | None:
    """Returns the type of the values that both types accept, or None if they have none in common."""
    if isinstance(a, Maybe) or isinstance(b, Maybe):
        inner = accepted_by_both(without_none(a), without_none(b))
        return Maybe(inner) if inner and isinstance(a, Maybe) and isinstance(b, Maybe) else inner
    if isinstance(a, Numeric) and isinstance(b, Numeric) and a.kind == b.kind:
        places = max(a.places, b.places)
        scaled = [
            [None if n is None else n * 10**places // t.scale for n in (t.step, t.low, t.high)]
            for t in (a, b)
        ]
        steps, lows, highs = ([n for n in pair if n is not None] for pair in zip(*scaled, strict=True))
        return Numeric(
            a.kind, places, math.lcm(*steps), False, max(lows, default=None), min(highs, default=None)
        )
    if isinstance(a, Choice) and isinstance(b, Choice):
        return Choice(options) if (options := tuple(filter(b.find, a.options))) else None
    if isinstance(a, ListOf) and isinstance(b, ListOf) and isinstance(a.item, Record):
        item, orders = accepted_by_both(a.item, b.item), {_order(a), _order(b)} - {None}
        if not item or len(orders) > 1:
            return None
        return ListOf(item, next((SortOrder(a.item.names.index(o[0]), o[1]) for o in orders if o), None))
    if isinstance(a, Record) and isinstance(b, Record) and sorted(a.names) == sorted(b.names):
        types = [accepted_by_both(f.type, b.fields[b.names.index(f.name)].type) for f in a.fields]
        fields = tuple(Field(name, each) for name, each in zip(a.names, types, strict=True) if each)
        return Record(a.name, fields) if len(fields) == len(types) else None
    return a if a == b else None


def _order(of: ListOf) -> tuple[str, bool] | None:
    """The field that a list is in order of, and whether the highest is first."""
    return (
        (of.item.names[of.order.position], of.order.descending)
        if of.order and isinstance(of.item, Record)
        else None
    )


def accepted_values(of: Type) -> Hashable:
    """Returns a key that is equal for types which accept the same values."""
    match of:
        case Maybe(inner):
            return "optional", accepted_values(inner)
        case ListOf(item):
            return "list", accepted_values(item), _order(of)
        case Record(_, fields):
            return frozenset((f.name, accepted_values(f.type), _default(f)) for f in fields)
        case Choice(options):
            return frozenset(map(option_key, options))
        case Numeric(kind):
            return kind, *(None if n is None else Fraction(n, of.scale) for n in (of.step, of.low, of.high))
    return of


def _default(of: Field) -> Hashable:
    return (
        NO_DEFAULT if of.default is NO_DEFAULT else plain_value(of.type, to_user_value(of.type, of.default))
    )


def plain_value(of: Type, value: Value) -> Hashable:
    """Returns a key that is equal for equal values, whatever their fields' order and their choices' case."""
    match without_none(of) if value is not None else None:
        case Record(_, fields):
            return frozenset((f.name, plain_value(f.type, value[f.name])) for f in fields)
        case ListOf(item):
            return tuple(plain_value(item, each) for each in value)
        case Choice():
            return option_key(str(value))
    found: Hashable = value
    return found


@dataclass
class Interface:
    """The inputs, outputs, events and actions that rules are compared on.

    `left_out` is what could not be compared. `notes` tell of inputs that one side alone takes.
    """

    inputs: tuple[Field, ...] = ()
    outputs: dict[str, Type] = field(default_factory=dict)
    events: dict[str, Record] = field(default_factory=dict)
    actions: dict[str, Record] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def shared(self, kind: str, names: Sequence[Iterable[str]]) -> list[str]:
        """Returns the names that every rule has, and notes the others as not compared."""
        sides = [list(each) for each in names]
        for side, own in zip(SIDES, sides, strict=False):
            if alone := [name for name in own if not all(name in other for other in sides)]:
                self.left_out.append(f"only the {side} rule has the {kind} {quoted_list(alone)}")
        return [name for name in sides[0] if all(name in other for other in sides)]

    def fields(self, sides: Sequence[Sequence[Field]], of: str) -> tuple[Field, ...]:
        """Merges the rules' inputs, or one event's fields, into the values that all accept."""
        merged = {each.name: each for each in sides[0]}
        for other in sides[1] if sides[1:] else ():
            own = merged.setdefault(other.name, other)
            if not (both := accepted_by_both(own.type, other.type)):
                unlike = f"is {own.type} on the left, and {other.type} on the right"
                if str(own.type) == str(other.type):
                    unlike = "has other fields, or another order, on each side"
                raise error("usage", f"the rules cannot be compared: `{own.name}`{of} {unlike}")
            if accepted_values(own.type) != accepted_values(other.type):
                self.left_out.append(
                    f"values of `{own.name}`{of} that only one rule accepts, or that leave out a field"
                    if isinstance(without_none(both), ListOf | Record)
                    else f"values of `{own.name}`{of} that only one rule accepts"
                )
                merged[own.name] = Field(own.name, both)
            if _default(own) != _default(other):
                one_sided = NO_DEFAULT in (own.default, other.default)
                why = "only one rule has a default" if one_sided else "its defaults differ"
                self.left_out.append(f"cases that leave out `{own.name}`{of}: {why}")
        for side, own_fields, others in zip(SIDES, sides, sides[::-1], strict=False):
            if alone := [f.name for f in own_fields if f.name not in {each.name for each in others}]:
                self.notes.append(
                    f"only the {side} rule takes {quoted_list(alone)}{of}; every value was tried"
                )
        return tuple(merged.values())


def interface_of(rules: Sequence[TypedRule]) -> Interface:
    """Returns the interface of one rule, or what two have in common."""
    found = Interface()
    for name in found.shared("output", [rule.outputs for rule in rules]):
        if of := comparable(rules[0].outputs[name].type, rules[-1].outputs[name].type):
            found.outputs[name] = of
        else:
            found.left_out.append(f"the output `{name}`, which is of unlike types")
    if found.outputs or len(rules) == 1:
        found.inputs = found.fields([rule.fields for rule in rules], "")
    for name in found.shared("event", [rule.timeline.events if rule.timeline else () for rule in rules]):
        records = [rule.timeline.events[name].record for rule in rules if rule.timeline]
        found.events[name] = Record(name, found.fields([each.fields for each in records], f" of `{name}`"))
    if not found.outputs and not found.events:
        help = "; ".join(found.left_out)
        raise error("nothing-to-check", "the rules have no output or event in common", help=help)
    timelines = [rule.timeline for rule in rules if rule.timeline and found.events]
    if any(each.needs_dates for each in timelines) and any(
        rule.timeline and not rule.timeline.spans_days and reads_clock(rule) for rule in rules
    ):
        help = "write `now` or `time_of_day` in place of `clock`"
        raise error(
            "usage", "the rules cannot be compared: one reads dates, and the other `clock`", help=help
        )
    starts = [
        {each.variable.name: to_user_value(each.type, raw) for each, raw in own.state.items()}
        for own in timelines
    ]
    for name, value in starts[0].items() if starts else ():
        if (other := starts[-1].get(name, value)) != value:
            found.notes.append(
                f"`{name}` starts as {format_value(value)} on the left, and {format_value(other)} on the right"
            )
    for name in dict.fromkeys(name for timeline in timelines for name in timeline.actions):
        a, *_, b = [timeline.actions[name] for timeline in timelines if name in timeline.actions] * 2
        pairs = [(x.name, comparable(x.type, y.type)) for x in a.fields for y in b.fields if x.name == y.name]
        found.actions[name] = Record(name, tuple(Field(field_name, of) for field_name, of in pairs if of))
        if unlike := sorted({*a.names, *b.names} - {*found.actions[name].names}):
            found.left_out.append(
                f"{quoted_list(unlike)} of the action `{name}`, which the rules do not have alike"
            )
    return found


def paired_state(left: Timeline, right: Timeline) -> dict[Expr, Expr] | None:
    """Each piece of the left's state with one of the right's that has its type and starts alike, if all have.

    Those of one name are paired, and the rest in the order that they are declared.
    """

    def form(timeline: Timeline, variable: Expr) -> Hashable:
        start = plain_value(variable.type, to_user_value(variable.type, timeline.state[variable]))
        return variable.variable.role, variable.variable.key, accepted_values(variable.type), start

    pairs: dict[Expr, Expr] = {}
    for by_name in (True, False):
        for a, b in product(left.state, right.state):
            free = a not in pairs and b not in pairs.values()
            if free and (a.variable == b.variable or not by_name) and form(left, a) == form(right, b):
                pairs[a] = b
    return pairs if len(pairs) == len(left.state) == len(right.state) else None
