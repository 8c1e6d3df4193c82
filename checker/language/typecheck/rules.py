"""Type-checks a whole version into the typed rule, noting every error in one pass."""

import math
import sys
from collections.abc import Iterable, Iterator
from typing import Literal

from ...support import limits
from ...support.diagnostics import Problems, error, type_error
from ...support.suggestions import quoted_list, suggest
from ..ir.expressions import Expr, ParameterNames, const, join_conditions
from ..ir.operations import Op
from ..ir.rule import FINDINGS, Acknowledgement, Claim, TypedRule
from ..ir.sites import Location, Site
from ..ir.types import YES_NO, Choice, Numeric, scalar_types
from ..lowering.arithmetic import numeric_type
from ..lowering.calendars import Calendars
from ..lowering.units import is_product
from ..syntax.tree import Span
from ..values.parsing import read_value
from ..yaml import schema
from ..yaml.nodes import Node, Scalar
from ..yaml.rule_text import RuleText
from ..yaml.schema import CheckedMapping, as_scalar
from .audit_keys import audit_settings, look_backs, must_hold
from .checker import TypeChecker
from .expressions import TooLarge
from .linker import Resolver
from .scope import InputBindings, Scope
from .symbols import SymbolTable
from .timelines import check_timeline

_FRAMES_PER_LEVEL = 25


def check_rule(
    text: RuleText, resolve: Resolver, calendars: Calendars, problems: Problems
) -> TypedRule | None:
    """Type-checks one version.

    None if checking had to stop. The result is sound only when no problem was noted.
    """
    sys.setrecursionlimit(max(sys.getrecursionlimit(), limits.RULE_DEPTH * _FRAMES_PER_LEVEL))
    try:
        checker = TypeChecker(text, resolve, calendars, problems)
        return checker.times.finished(_check(checker))
    except TooLarge as excess:
        problems.add(excess.problem)
        return None


def _check(checker: TypeChecker) -> TypedRule:
    names, text = checker.names, checker.names.text
    inputs = InputBindings(names, names.inputs)
    for alias in names.uses:
        with names.collecting_errors():
            checker.linker.used(alias, names)
    expanded = {}
    for name, written in names.definitions.items():
        if not written.parameters:
            with names.collecting_errors(written.site.clause.label):
                expanded[name] = checker.references.expand(written, inputs)
    requirements = tuple(_requirements(checker, inputs))
    properties = [claim for claim in _properties(checker, inputs) if not reads_state(claim.value)]
    timeline = None
    if text.has_timeline:
        running = InputBindings(names, names.inputs, _supplied(names))
        stated = [_on_each_side(checker, running, claim) for claim in _properties(checker, running)]
        decided = {claim.site.name for claim in properties}
        of_state = [claim for claim in stated if claim.site.name not in decided]
        timeline = check_timeline(checker, running, [*requirements, *properties], of_state)
        timeline.chart.update(_chart(checker, running))
    else:
        _refuse_timeline_parts(names)
    _check_unreached(checker, inputs)
    if (
        math.prod(len(reading.alternatives) for reading in checker.linker.readings.values())
        > limits.READING_COMBINATIONS
    ):
        message = f"the readings combine in more than {limits.READING_COMBINATIONS:,} ways"
        names.problems.add(error("limit", message, text.place_of("readings")))
    if not text.outputs and not timeline and not names.problems:
        help = "list the definitions that it decides, as `outputs: [name, ...]`"
        names.problems.add(
            error("missing", "a rule needs `outputs` or a `timeline`", text.place_of("rule"), help)
        )
    outputs = dict(_outputs(names, expanded))
    return TypedRule(
        id=text.id,
        effective=text.effective,
        clauses=tuple(names.citations.values()),
        fields=tuple(field for field in names.declarer.inputs.values() if field),
        inputs=names.inputs,
        readings=checker.linker.readings,
        reading_variables=checker.linker.reading_variables,
        definitions={name: expr for name, expr in expanded.items() if not reads_state(expr)},
        outputs=outputs,
        must_hold=tuple(must_hold(names, outputs)),
        look_back=dict(look_backs(names)),
        audit=dict(audit_settings(names, outputs)),
        requirements=requirements,
        properties=tuple(properties),
        assumptions=names.assumptions_of_version(),
        acknowledged=tuple(_acknowledgements(names)),
        declared=_declared(names),
        timeline=timeline,
        choices=tuple(
            dict.fromkeys(each for r in checker.linker.rules.values() for each in r.declarer.declared)
        ),
    )


def reads_state(expr: Expr) -> bool:
    """Whether an expression reads a timeline's state or clock."""
    return any(each.variable.role in ("state", "clock") for each in expr.free)


def _outputs(names: SymbolTable, expanded: dict[str, Expr]) -> Iterator[tuple[str, Expr]]:
    for output in names.text.outputs or ():
        with names.collecting_errors():
            name, written = output.text, names.definitions.get(output.text)
            if written is None or written.parameters:
                plain = [name for name, each in names.definitions.items() if not each.parameters]
                message = f"`{name}` is not a definition" + (" without parameters" if written else "")
                raise error("unknown-name", message, output.place, suggest(name, plain))
            if name not in expanded:
                continue
            if reads_state(expanded[name]):
                message = f"the output `{name}` depends on the timeline's state"
                raise error(
                    "out-of-reach", message, output.place, "an output is worked out from inputs alone"
                )
            for of in (each for each in scalar_types(expanded[name].type) if isinstance(each, Numeric)):
                place = written.entry.key.place
                if is_product(of):
                    raise type_error(
                        f"`{name}` is {of}", "divide it by one of the two, or add them instead", place
                    )
                if of.kind.startswith("quantity") and of.grain.denominator != 1 and not of.ratio:
                    help = "say how to round it: `round ... down to 1`"
                    raise error("inexact", f"the quantity `{name}` may not be whole", place, help)
            yield name, expanded[name]


def _claim(
    checker: TypeChecker,
    inputs: InputBindings,
    name: str,
    says: str,
    kind: Literal["requires", "always", "sometimes"],
    node: Node,
) -> Claim:
    scalar = as_scalar(node, f"`{name}`")
    site = Site(name, checker.names.whole)
    value = checker.expressions.condition(
        checker.names.parse(scalar, "expression"), Scope(inputs, site, scalar)
    )
    return Claim(
        site,
        says,
        kind,
        Expr(Op.NAMED, YES_NO, (value,), ParameterNames(())).at(Location(site, Span.whole(scalar))),
    )


def _requirements(checker: TypeChecker, inputs: InputBindings) -> Iterator[Claim]:
    for says, entry in checker.names.text.sections["requires"].items():
        with checker.names.collecting_errors():
            claim = _claim(checker, inputs, says, says, "requires", entry.value)
            if reads_state(claim.value):
                raise error("out-of-reach", "a requirement can use inputs alone", entry.value.place)
            yield claim


def _properties(checker: TypeChecker, inputs: InputBindings) -> Iterator[Claim]:
    names = checker.names
    for name, entry in names.text.sections["properties"].items():
        with names.collecting_errors():
            part = CheckedMapping(entry.value, schema.PROPERTY, names.problems)
            if ("always" in part) == ("sometimes" in part):
                raise error("missing", "a property needs either `always` or `sometimes`", entry.key.place)
            kind: Literal["always", "sometimes"] = "always" if "always" in part else "sometimes"
            yield _claim(checker, inputs, name, part.text("says") or name, kind, part[kind])


def _acknowledgements(names: SymbolTable) -> Iterator[Acknowledgement]:
    for entry in names.text.sections["acknowledged"].values():
        with names.collecting_errors():
            part = CheckedMapping(entry.value, schema.ACKNOWLEDGEMENT, names.problems)
            if "finding" in part:
                kind = read_value(Choice((*FINDINGS, *schema.TEXT_FINDINGS)), part["finding"], "finding")
                about = part.text("in") or "", part.text("range"), part.text("because") or ""
                files = names.text.files
                later = files[files.index(entry.key.source.name) + 1 :]
                if kind in FINDINGS:
                    yield Acknowledgement(kind, *about, Span.whole(entry.key), later)


def _declared(names: SymbolTable) -> dict[tuple[str, str], Span]:
    tables: dict[str, Iterable[str]] = {
        "input": names.inputs,
        "definition": names.definitions,
        "procedure": names.procedures,
        "reading": names.readings,
    }
    keys = {(kind, name): names.keys[name] for kind, table in tables.items() for name in table}
    for kind, section in (("assumption", "assumptions"), ("property", "properties")):
        keys |= {(kind, name): entry.key for name, entry in names.text.sections[section].items()}
    for clause, citation in names.citations.items():
        keys["clause", citation.label] = Scalar(clause.node.source, clause.node.start, clause.node.start, "")
    return {each: Span.whole(key) for each, key in keys.items()}


def _per_choice(
    names: SymbolTable, inputs: InputBindings, expr: Expr
) -> dict[tuple[str, ...], InputBindings]:
    """Each way of choosing the inputs that the expression's state is kept for."""
    cases: dict[tuple[str, ...], InputBindings] = {(): inputs}
    for name, each in names.inputs.items():
        if (
            name in {state.per for state in names.state.values()}
            and each in expr.free
            and isinstance(each.type, Choice)
        ):
            cases = {
                (*chosen, option): case.overriding({name: const(option, each.type)})
                for chosen, case in cases.items()
                for option in each.type.options
            }
    return cases


def _chart(checker: TypeChecker, inputs: InputBindings) -> Iterator[tuple[str, Expr]]:
    names = checker.names
    for label, entry in names.text.sections["timeline.chart"].items():
        with names.collecting_errors():
            scalar, site = as_scalar(entry.value, f"`{label}`"), Site(label, names.whole)
            syntax = names.parse(scalar, "expression")
            general = checker.expressions.amount(syntax, Scope(inputs, site, scalar))
            for chosen, case in _per_choice(names, inputs, general).items():
                line = checker.expressions.amount(syntax, Scope(case, site, scalar))
                if numeric_type(line).kind != "price" or any(
                    each.variable.role == "input" for each in line.free
                ):
                    help = "name a price that the state keeps, or delete the line"
                    raise type_error(
                        "a chart's line is a price that is worked out from the state", help, scalar.place
                    )
                yield " ".join((*chosen, label)), line


def _on_each_side(checker: TypeChecker, inputs: InputBindings, claim: Claim) -> Claim:
    """A property of state that is kept per choice is stated of every choice, or of some choice."""
    names, cases = checker.names, list(_per_choice(checker.names, inputs, claim.value).values())
    values = []
    for case in cases:
        with names.collecting_errors():
            values.append(
                _claim(checker, case, claim.site.name, claim.says, claim.kind, claim.value.span.scalar).value
            )
    value = join_conditions(Op.AND if claim.kind == "always" else Op.OR, values) if values else claim.value
    if reads_state(value) and (
        loose := sorted(e.variable.name for e in value.free if e.variable.role == "input")
    ):
        message = f"a property of the timeline's state cannot use {quoted_list(loose)}"
        names.problems.add(error("out-of-reach", message, claim.value.span.place))
    return Claim(claim.site, claim.says, claim.kind, value)


def _supplied(names: SymbolTable) -> dict[str, Scalar]:
    supplied = {}
    for name, entry in names.text.sections["timeline.inputs"].items():
        with names.collecting_errors():
            if name not in names.declarer.inputs:
                raise schema.unknown_key(entry.key, "an input", names.inputs)
            if name in names.inputs:
                supplied[name] = as_scalar(entry.value, f"`{name}`")
    return supplied


def _refuse_timeline_parts(names: SymbolTable) -> None:
    for clause, citation in names.citations.items():
        for entry in (*clause.handlers.values(), *clause.procedures.values()):
            help = "declare its state, events and actions under `timeline`"
            names.problems.add(
                error("missing", "this needs a timeline", entry.key.place, help), citation.label
            )


def _check_unreached(checker: TypeChecker, inputs: InputBindings) -> None:
    """What is never called has no argument types, but the names in it can still be checked."""
    names = checker.names
    for written in names.definitions.values():
        if written not in checker.references.reached:
            with names.collecting_errors(written.site.clause.label):
                checker.references.expand(written, inputs, (None,) * len(written.parameters))
