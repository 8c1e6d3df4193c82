"""Copies a typed rule under other names for its inputs, outputs, events, actions, fields and options."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, assert_never

from ...language.ir.expressions import (
    ConstantValue,
    Detail,
    Expr,
    FieldPosition,
    FillBinding,
    ItemBinding,
    ParameterNames,
    RankEntries,
    Silence,
    TableRows,
    Variable,
)
from ...language.ir.rule import Claim, Timeline, Timer, Trigger, TypedRule
from ...language.ir.sites import Assumption, Location
from ...language.ir.steps import Assign, Block, Branch, Emit, Evaluate, Handler, Loop, Perform, Procedure
from ...language.ir.types import (
    NO_DEFAULT,
    Choice,
    Field,
    ListOf,
    Maybe,
    Raw,
    Record,
    Type,
    option_key,
    without_none,
)
from ...support.diagnostics import error

_COPIED = (Assign, Branch, Claim, Emit, Evaluate, Handler, Loop, Perform, Procedure, Timeline, Timer, Trigger)


@dataclass
class Renaming:
    """The new names, by the old. `names` is by kind, `fields` by `record_key`, and `options` by key."""

    names: dict[str, dict[str, str]] = field(
        default_factory=lambda: {kind: {} for kind in ("input", "output", "event", "action")}
    )
    fields: dict[object, dict[str, str]] = field(default_factory=dict)
    options: dict[str, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return any([*self.names.values(), self.fields, self.options])


def record_key(record: Record, messages: Iterable[Record]) -> object:
    """Returns what tells a record from others. Those with the same fields are one, but no events or actions are."""
    return id(record) if any(record is each for each in messages) else record


def renamed(rule: TypedRule, renaming: Renaming) -> TypedRule:
    """Returns a rule that does the same under the new names."""
    return _Renamer(rule, renaming).rule() if renaming else rule


def _new_names(old: list[str] | tuple[str, ...], new: dict[str, str]) -> list[str]:
    found = [new.get(name, name) for name in old]
    if twice := next((name for name in found if found.count(name) > 1), None):
        raise error(
            "usage", f"the pairs give two names of one rule as `{twice}`", help="pair the other one too"
        )
    return found


class _Renamer:
    def __init__(self, rule: TypedRule, renaming: Renaming) -> None:
        self._rule, self._options, self._names = rule, renaming.options, renaming.names
        self._inputs, self._fields = dict(renaming.names["input"]), dict(renaming.fields)
        self._copies: dict[int, Any] = {}
        self._record_names: dict[int, str] = {}
        self._variable_names: dict[Expr, str] = {}
        if asked := self._options.keys() & {
            option_key(a) for r in rule.readings.values() for a in r.alternatives
        }:
            raise error(
                "usage", f"`{min(asked)}` is also an alternative of a reading, and so cannot be paired"
            )
        if timeline := rule.timeline:
            self._record_names |= {
                id(each): self._names["action"].get(n, n) for n, each in timeline.actions.items()
            }
            self._record_names |= {
                id(t.record): self._names["event"].get(n, n) for n, t in timeline.events.items()
            }
            self._follow_inputs(timeline)
        self._variable_names |= zip(
            rule.inputs.values(), _new_names(list(rule.inputs), self._inputs), strict=True
        )

    def _follow_inputs(self, timeline: Timeline) -> None:
        """A field that gives an input keeps the input's name, whichever of the two was paired."""
        fields = [
            (id(t.record), *each)
            for t in timeline.events.values()
            for each in zip(t.record.names, t.variables, strict=True)
        ]
        for record, name, variable in fields:
            new = self._fields.get(record, {}).get(name)
            if new and variable.variable.role == "input" and self._inputs.setdefault(name, new) != new:
                raise error("usage", f"`{name}` is paired with both `{new}` and `{self._inputs[name]}`")
        for record, name, variable in fields:
            if variable.variable.role == "input" and name in self._inputs:
                self._fields[record] = self._fields.get(record, {}) | {name: self._inputs[name]}
            self._variable_names[variable] = self._fields.get(record, {}).get(name, name)

    def rule(self) -> TypedRule:
        rule = self._rule
        inputs = _new_names(list(rule.inputs), self._inputs)
        timeline = self._copy(rule.timeline)
        if timeline and rule.timeline:
            timeline = replace(
                timeline,
                events=self._rekeyed(timeline.events, "event"),
                actions=self._rekeyed(timeline.actions, "action"),
                state={
                    self._copy(each): self._value(each.type, raw) for each, raw in rule.timeline.state.items()
                },
            )
        return replace(
            rule,
            fields=tuple(map(self._field, rule.fields, inputs)),
            inputs=dict(zip(inputs, map(self._copy, rule.inputs.values()), strict=True)),
            outputs=self._rekeyed(self._copy(rule.outputs), "output"),
            timeline=timeline,
            choices=self._copy(rule.choices),
            **{
                key: self._copy(getattr(rule, key))
                for key in ("reading_variables", "definitions", "requirements", "properties")
            },
        )

    def _rekeyed(self, table: dict[str, Any], kind: str) -> dict[str, Any]:
        return dict(zip(_new_names(list(table), self._names[kind]), table.values(), strict=True))

    def _option(self, word: str) -> str:
        return self._options.get(option_key(word), word)

    def _field(self, old: Field, name: str) -> Field:
        default = old.default if old.default is NO_DEFAULT else self._value(old.type, old.default)
        return Field(name, self._type(old.type), default)

    def _type(self, of: Type) -> Type:
        match of:
            case Maybe(inner):
                return Maybe(self._type(inner))
            case ListOf(item):
                return replace(of, item=self._type(item))
            case Choice(options):
                return Choice(tuple(_new_names(options, {each: self._option(each) for each in options})))
            case Record(name, fields):
                names = _new_names(
                    of.names, self._fields.get(id(of) if id(of) in self._record_names else of, {})
                )
                return Record(self._record_names.get(id(of), name), tuple(map(self._field, fields, names)))
        return of

    def _value(self, of: Type, raw: Raw) -> Raw:
        match without_none(of) if raw is not None else None:
            case Choice():
                return self._option(raw)
            case ListOf(item):
                return tuple(self._value(item, each) for each in raw)
            case Record(_, fields):
                return tuple(self._value(f.type, part) for f, part in zip(fields, raw, strict=True))
        return raw

    def _copy(self, old: Any) -> Any:
        """What is shared stays shared."""
        if isinstance(old, dict):
            return {key: self._copy(each) for key, each in old.items()}
        if type(old) is tuple:
            return tuple(map(self._copy, old))
        if isinstance(old, Record | Choice):
            return self._type(old)
        if not isinstance(old, (Expr, Block, *_COPIED)):
            return old
        if id(old) not in self._copies:
            self._copies[id(old)] = self._expr(old) if isinstance(old, Expr) else self._part(old)
        return self._copies[id(old)]

    def _part(self, old: Any) -> Any:
        if isinstance(old, Block):
            return Block(self._copy(old.steps))
        new = replace(
            old, **{each.name: self._copy(getattr(old, each.name)) for each in dataclasses.fields(old)}
        )
        if isinstance(old, Timer):
            return replace(new, values=tuple(map(self._option, old.values)))
        if isinstance(old, Handler):
            return replace(
                new, site=replace(old.site, name=self._names["event"].get(old.site.name, old.site.name))
            )
        return new

    def _expr(self, old: Expr) -> Expr:
        """Copy an operation, with the new names in its detail, type, arguments and location."""
        detail = self._detail(old)
        new = Expr(old.op, self._type(old.type), self._copy(old.args), detail)
        if old.location is None:
            return new
        # An output's definition takes its new name too, so that a difference can be traced to it.
        name = self._names["output"].get(old.site.name, old.site.name)
        is_free = old.site.clause.rule == self._rule.id and ("definition", name) not in self._rule.declared
        site = replace(old.site, name=name) if is_free else old.site
        return new.at(Location(site, old.span))

    def _detail(self, old: Expr) -> Detail | None:
        """Return an operation's detail with the new names in it."""
        detail = old.detail
        match detail:
            case Variable(name, role, key):
                return Variable(self._variable_names.get(old, name), role, key and self._option(key))
            case ConstantValue(value):
                return ConstantValue(self._value(old.type, value))
            case ItemBinding() | FillBinding():
                return detail._replace(item=self._copy(detail.item))
            case (
                None
                | ParameterNames()
                | Assumption()
                | Silence()
                | TableRows()
                | FieldPosition()
                | RankEntries()
            ):
                return detail
            case _:
                assert_never(detail)
