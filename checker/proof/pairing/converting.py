"""Gives a rule an output, or replaces one of its inputs, by an expression over the other rule's names."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from ...language.ir.expressions import Expr, const, is_none, join_conditions, named, walk
from ...language.ir.operations import Op
from ...language.ir.rewriting import Rewriter, copy_expr
from ...language.ir.rule import Claim, TypedRule, triggers_of
from ...language.ir.sites import Citation, Location, Site
from ...language.ir.types import YES_NO, Choice, Maybe, Numeric, Raw, without_none
from ...language.lowering.conversions import convert, unwrap, widened
from ...language.values.display import format_value, to_user_value
from ...support.diagnostics import error
from ..scenarios import Scenarios
from ..smt import symbolic_values
from ..smt.solver import OutOfTime, Solver

_STEPS_TRIED, _SECONDS = (0, 1, 2, 3, 101, 1_000_003), 5
CONVERSIONS = "conversions"  # the topic of the clause that holds them, which is no part of either rule


def is_conversion(clause: Citation) -> bool:
    """Whether this is the clause that holds the conversions."""
    return clause.label.endswith(f", {CONVERSIONS}") and not clause.says


def _called(value: Expr, name: str) -> Expr:
    return copy_expr(value).at(Location(replace(value.site, name=name), value.span))


def with_output(rule: TypedRule, name: str, value: Expr, other: TypedRule) -> TypedRule:
    """Returns the rule with one more output. Those that go into it are compared through it."""
    inside = {each.site.name for each in walk([value]) if each.op is Op.NAMED}
    kept = {key: each for key, each in rule.outputs.items() if key in other.outputs or key not in inside}
    is_taken = ("definition", name) in rule.declared
    return replace(rule, outputs=kept | {name: value if is_taken else _called(value, name)})


def with_input_converted(rule: TypedRule, name: str, value: Expr, other: TypedRule) -> TypedRule:
    """Returns the rule taking the inputs that the conversion reads, in place of its own."""
    old = rule.inputs.get(name)
    where = Location(value.site, value.span)
    if old is None or any(old in each.variables for each in triggers_of(rule)):
        raise error(
            "usage", f"`{name}` is a field of an event, or is paired already, and so cannot be converted"
        )
    if any(each.variable.role == "reading" for each in value.free):
        raise error("usage", "the conversion of an input cannot depend on a reading")
    inputs = {key: each for key, each in rule.inputs.items() if each is not old}
    added = [f for f in other.fields if other.inputs[f.name] in value.free and f.name not in inputs]
    shared = {
        theirs: widened(convert(inputs[key], theirs.type, where), theirs.type)
        for key, theirs in other.inputs.items()
        if theirs in value.free and key in inputs
    }
    given = convert(Rewriter(lambda each: shared.get(each, each)).expr(_called(value, name)), old.type, where)
    given = widened(given, old.type)
    rule = Rewriter(lambda each: given if each is old else each).rule(rule)
    return replace(
        rule,
        fields=(*(each for each in rule.fields if each.name != name), *added),
        inputs=inputs | {each.name: other.inputs[each.name] for each in added},
        requirements=(*_within_bounds(name, given, value), *rule.requirements),
    )


def _within_bounds(name: str, given: Expr, written: Expr) -> list[Claim]:
    of = without_none(given.type)
    number = unwrap(given, Location(written.site, written.span))
    ends = [(Op.GE, of.low), (Op.LE, of.high)] if isinstance(of, Numeric) else []
    if not (tests := [Expr(op, YES_NO, (number, const(end, of))) for op, end in ends if end is not None]):
        return []
    test = join_conditions(Op.AND, tests)
    test = join_conditions(Op.OR, [is_none(given), test]) if isinstance(given.type, Maybe) else test
    site = Site(says := f"{name} is within its bounds", written.site.clause)
    return [Claim(site, says, "requires", named(test, Location(site, written.span)))]


def value_never_given(own: TypedRule, name: str, value: Expr, other: TypedRule) -> str | None:
    """Returns a value of the input that its conversion never gives, if there is one among a few that are tried."""
    of, s = without_none(own.inputs[name].type), Solver(_SECONDS)
    tried: Iterable[Raw] = of.options if isinstance(of, Choice) else (True, False) if of == YES_NO else ()
    if isinstance(of, Numeric):
        start = -(-(of.low or 0) // of.step) * of.step
        tried = [n for k in _STEPS_TRIED if (n := start + k * of.step) <= (n if of.high is None else of.high)]
    whole = own.inputs[name].type
    tried = [*tried, *([None] if isinstance(whole, Maybe) else [])]
    given = convert(value, whole, Location(value.site, value.span))
    scenarios = Scenarios(s, [(replace(other, outputs={name: given}, requirements=(), properties=()), {})], 1)
    case = scenarios.decision()
    held = symbolic_values.rescaled(s, case.last[0].values[given], given.type, whole)
    with suppress(OutOfTime):
        for raw in () if scenarios.has_lists or scenarios.limits_dates else tried:
            if not s.find(
                case.possible, symbolic_values.same(s, held, symbolic_values.constant(s, whole, raw))
            ):
                return format_value(to_user_value(whole, raw))
    return None
