"""A version -> one compiled function that decides cases, for callers who have many."""

import ast
from collections.abc import Callable, Mapping
from typing import Any

from ..language.diagnostics import RuleproofError
from ..language.reading import read_value
from ..language.typed import Expr, TypedRule
from ..language.types import NO_DEFAULT, TEXT, ListOf, Numeric, Record, Type, required
from ..language.values import Value, publish
from ..rulebook.versions import Version, typed
from .codegen import HALTS, Code, TooLong, assign, call, compare, fixed, index, load, negate
from .decisions import decide, read_inputs, require_outputs
from .readings import Readings, choose_readings, reading_values

Decider = Callable[[Mapping[str, object]], dict[str, Value]]
_REMEMBERED = 100_000


class _Remembered(dict[Any, Any]):
    """Converts a value once. Prices repeat, and converting one costs more than deciding a case."""

    def __init__(self, convert: Callable[[Any], Any], keeps: Callable[[Any], bool]) -> None:
        self.convert, self.keeps = convert, keeps

    def __missing__(self, key: Any) -> Any:
        value = self.convert(key)
        if self.keeps(key):
            if len(self) >= _REMEMBERED:
                self.clear()
            self[key] = value
        return value


def _reader(of: Type) -> _Remembered:
    """Python takes True, 1 and 1.0 for one key. A key is kept only where all its equals read alike."""
    inner = required(of)
    amounts = isinstance(inner, Numeric) and inner.kind in ("price", "quantity", "number", "duration")

    def keeps(key: Any) -> bool:
        return (
            key is None
            or isinstance(key, str)
            or (amounts and not isinstance(key, float) and key not in (0, 1))
        )

    return _Remembered(lambda given: read_value(of, given), keeps)


def decider(version: Version, *, readings: Readings = None) -> Decider:
    """A function from inputs to outputs: as exact as `evaluate`, many times faster, with no explanation.

    The function raises Undecided for an undecided case, and RuleproofError for a bad input.
    """
    rule = typed(version)
    require_outputs(rule)
    chosen = choose_readings(rule, readings)

    def interpreted(inputs: Mapping[str, object]) -> dict[str, Value]:
        decision = decide(rule, read_inputs(rule, inputs), chosen)
        if decision.undecided:
            raise decision.undecided
        return decision.outputs

    try:
        return compile_decider(rule, chosen, interpreted)
    except TooLong:
        return interpreted


def compile_decider(rule: TypedRule, chosen: Mapping[str, str], fallback: Decider) -> Decider:
    """An input that is left out is a local that is never bound, so reading it halts."""
    code = Code(fixed(reading_values(rule, chosen)))
    given = load(parameter := code.fresh())
    with code.block() as body:
        code.halt_if(negate(call(code.constant(frozenset(rule.inputs).issuperset), given)))
        for field in rule.fields:
            code.places[rule.inputs[field.name]] = load(name := code.fresh())
            read = assign(name, _converted(code, field.type, index(given, field.name)))
            default = [] if field.default is NO_DEFAULT else [assign(name, code.constant(field.default))]
            code.out.append(ast.If(compare(ast.Constant(field.name), ast.In(), given), [read], default))
        claims = [
            claim.value for claim in (*rule.requirements, *rule.properties) if claim.kind != "sometimes"
        ]
        code.begin([*claims, *rule.outputs.values()])
        values = [_published(code, expr) for expr in rule.outputs.values()]
        for claim in claims:
            code.halt_if(negate(code.value(claim)))
        code.out.append(ast.Return(ast.Dict([ast.Constant(name) for name in rule.outputs], values)))
    # TypeError is from an input that cannot be hashed, such as a list where a price belongs.
    handler = ast.ExceptHandler(code.constant((*HALTS, RuleproofError, TypeError)), None, [ast.Pass()])
    retry = ast.Return(call(code.constant(fallback), given))
    function = code.define([parameter], [ast.Try(body, [handler], [], []), retry])
    compiled: Decider = code.finish()[function]
    return compiled


def _converted(code: Code, of: Type, given: ast.expr) -> ast.expr:
    if isinstance(required(of), ListOf | Record) or required(of) == TEXT:
        return call(code.constant(read_value), code.constant(of), given)
    return index(code.constant(_reader(of)), given)


def _published(code: Code, expr: Expr) -> ast.expr:
    value, of = code.value(expr), required(expr.type)
    if isinstance(of, ListOf | Record):
        return call(code.constant(publish), code.constant(expr.type), value)
    if not isinstance(of, Numeric) or (of.kind, of.places) == ("quantity", 0):
        return value
    return index(code.constant(_Remembered(lambda raw: publish(of, raw), lambda _: True)), value)
