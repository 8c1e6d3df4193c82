"""Applies pairs such as `ask=nbo` to two rules. The right rule takes the left one's names.

One side of a pair may be an expression over its rule's names. That is a conversion: it gives the other rule's
input its value, or is what the other rule's output is compared with.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...language.ir.rule import TypedRule
from ...language.ir.types import Record, option_key
from ...language.yaml.nodes import Entry, Scalar
from ...language.yaml.rule_text import Clause
from ...language.yaml.schema import as_scalar
from ...rulebook.versions import Version, text_of_version, typed_rule, typed_rule_with_clause
from ...support.diagnostics import Source, error, located
from ...support.suggestions import suggest
from .converting import CONVERSIONS, value_never_given, with_input_converted, with_output
from .names import PublicNames
from .renaming import Renaming, record_key, renamed

Same = Mapping[str, str] | Iterable[tuple[str, str]] | None


class Pair(NamedTuple):
    """What one thing is called on the left and on the right. A blank side says that it has no counterpart."""

    left: Scalar
    right: Scalar

    def __str__(self) -> str:
        return f"{self.left.text}={self.right.text}"


@dataclass(frozen=True)
class PairedRules:
    """Two rules under one set of names. `unused` are the pairs that fit neither; `alone`, the names with no pair."""

    rules: tuple[TypedRule, TypedRule]
    used: tuple[Pair, ...]
    unused: tuple[Pair, ...]
    alone: frozenset[str]
    notes: tuple[str, ...]
    not_compared: tuple[str, ...] = ()
    converts_left: bool = False  # whether a conversion gives the left rule other inputs or outputs


def given_pairs(same: Same) -> list[Pair]:
    """Reads the pairs that a caller gives."""

    def scalar(text: str) -> Scalar:
        return Scalar(Source("--same", text), 0, len(text), text)

    listed = same.items() if isinstance(same, Mapping) else same or ()
    return [Pair(scalar(left.strip()), scalar(right.strip())) for left, right in listed]


def declared_pairs(left: Version, right: Version) -> list[Pair]:
    """Returns the pairs that the first of the two to have the other as its `counterpart` gives."""
    for own, other in ((left, right), (right, left)):
        text = text_of_version(own)
        if text.counterpart and text.same and text.counterpart.text.lower() == other.id.lower():
            pairs = [Pair(each.key, as_scalar(each.value, f"`{name}`")) for name, each in text.same.items()]
            return pairs if own is left else [Pair(*each[::-1]) for each in pairs]
    return []


def refuse_unused(pairs: Sequence[Pair], versions: Sequence[Version]) -> None:
    """Raises the error for the first of these pairs, which fit no rule."""
    known = [name for each in versions for name in PublicNames.of(typed_rule(each)).every_name]
    for pair in pairs:
        unknown = next(
            (each.text for each in pair if each.text and each.text.rpartition(".")[2] not in known), None
        )
        if unknown:
            raise error(
                "unknown-name",
                f"in `{pair}`, `{unknown}` is not a name of these rules",
                help=suggest(unknown, known),
            )
        help = "pair an input with an input, an output with an output, and so on, one from each rule"
        raise error("usage", f"`{pair}` does not pair two names of one kind", help=help)


class _Conversion(NamedTuple):
    owner: int  # the side whose input or output it is
    name: str
    formula: Scalar


def paired(left: Version, right: Version, pairs: Sequence[Pair]) -> PairedRules:
    """Returns the two rules with the pairs applied."""
    versions, rules = (left, right), [typed_rule(left), typed_rule(right)]
    names, renaming = [PublicNames.of(each) for each in rules], Renaming()
    alone, conversions, used = set[str](), list[_Conversion](), list[Pair]()
    # Events and actions first, since a field is paired by the event that it is in.
    for pair in sorted(
        pairs,
        key=lambda each: not any(each.right.text in table for table in (names[1].events, names[1].actions)),
    ):
        a, b = (each.text for each in pair)
        if not a or not b:
            alone.add(a or b)
            fits = any((a or b) in each.every_name for each in names)
        elif not (fits := _rename(renaming, a, b, *names) or _rename(renaming, b, a, *names)):
            found, known = (
                _conversions(pair, names, rules),
                [(c.owner, c.name, c.formula.text) for c in conversions],
            )
            conversions += [c for c in found if (c.owner, c.name, c.formula.text) not in known]
            fits = bool(found)
        used += [pair] if fits else []
    for side, version in enumerate(versions):
        if formulas := {_key(n): each.formula for n, each in enumerate(conversions) if each.owner != side}:
            rules[side] = typed_rule_with_clause(version, _clause_of(formulas))
    rules[1], notes, untried = renamed(rules[1], renaming), [], []
    for number, (owner, name, formula) in enumerate(conversions):
        with located(formula.place):
            if (value := rules[1 - owner].definitions.get(_key(number))) is None:
                raise error("out-of-reach", "a conversion cannot read a timeline's state")
            if name in names[owner].inputs:
                own = rules[owner]
                rules[owner] = with_input_converted(own, name, value, rules[1 - owner])
                if missed := value_never_given(own, name, value, rules[1 - owner]):
                    untried.append(f"values of `{name}` that `{formula.text}` never gives, such as {missed}")
                notes.append(f"`{name}` was tried only with the values that `{formula.text}` gives")
            else:
                rules[1 - owner] = with_output(rules[1 - owner], name, value, rules[owner])
    converts_left = any((each.name in names[each.owner].inputs) == (not each.owner) for each in conversions)
    unused = tuple(each for each in pairs if each not in used)
    return PairedRules(
        (rules[0], rules[1]),
        tuple(used),
        unused,
        frozenset(alone),
        tuple(notes),
        tuple(untried),
        converts_left,
    )


def _rename(renaming: Renaming, new: str, old: str, left: PublicNames, right: PublicNames) -> bool:
    """Notes the new name wherever the two are of one kind, and says whether there is such a place."""
    tables = [renaming.names[k] for k, own in right.kinds.items() if old in own and new in left.kinds[k]]
    (owner, _, field), new_field = old.rpartition("."), new.rpartition(".")[2]
    for record in right.records:
        if (
            field in record.names
            and owner in ("", record.name)
            and _has_field(record, new_field, renaming, left, right)
        ):
            _note(
                renaming.fields.setdefault(
                    record_key(record, [*right.events.values(), *right.actions.values()]), {}
                ),
                field,
                new_field,
            )
            tables.append({})
    if option_key(old) in right.options and option_key(new) in left.options:
        _note(renaming.options, option_key(old), left.options[option_key(new)])
        tables.append({})
    for table in tables:
        _note(table, old, new)
    return bool(tables)


def _note(table: dict[str, str], old: str, new: str) -> None:
    if table.setdefault(old, new) != new:
        raise error(
            "usage",
            f"`{old}` is paired with both `{table[old]}` and `{new}`",
            help="write `EVENT.field` for a field of one event",
        )


def _has_field(record: Record, name: str, renaming: Renaming, left: PublicNames, right: PublicNames) -> bool:
    """Whether the left rule has the field in the same event or action, or else in any record."""
    for kind, own, other in (("event", right.events, left.events), ("action", right.actions, left.actions)):
        if own.get(record.name) is record:
            twin = other.get(renaming.names[kind].get(record.name, record.name))
            return twin is not None and name in twin.names
    return any(name in each.names for each in left.records)


def _conversions(pair: Pair, names: Sequence[PublicNames], rules: Sequence[TypedRule]) -> list[_Conversion]:
    """One side must be an input or an output, and the other an expression or a definition."""
    for written, owner in ((0, 0), (1, 1), (0, 1), (1, 0)):
        name, formula = pair[written].text, pair[1 - written]
        is_formula = (
            not formula.text.isidentifier()
            or formula.text in rules[1 - owner].definitions.keys() - rules[1 - owner].outputs
        )
        other = rules[1 - owner]
        # Among several rules, one that has the name itself and none of the formula's needs no conversion.
        is_needless = name in (*other.inputs, *other.outputs) and {
            *other.inputs,
            *other.definitions,
        }.isdisjoint(re.findall(r"\w+", formula.text))
        if is_formula and not is_needless and name in (*names[owner].inputs, *names[owner].outputs):
            return [_Conversion(owner, name, formula)]
    return []


def _key(number: int) -> str:
    return f"conversion_{number + 1}"


def _clause_of(formulas: dict[str, Scalar]) -> Clause:
    definitions = {key: Entry(replace(each, text=key), each) for key, each in formulas.items()}
    node = next(iter(formulas.values()))
    return Clause(node, None, CONVERSIONS, "", None, [], definitions, {}, {})


def read_pair(written: str) -> tuple[str, str]:
    """Splits `LEFT=RIGHT`."""
    parts = re.split(r"(?<![<>])=", written, maxsplit=1)
    if len(parts) < 2 or not "".join(parts).strip():
        raise error("usage", f"`{written}` is not a pair of names", help="write it like `--same ask=nbo`")
    return parts[0], parts[1]
