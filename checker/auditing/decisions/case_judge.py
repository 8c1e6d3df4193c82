"""Judges cases one at a time with the compiled engine: those with lists, and those too large for Polars."""

import ast
from collections.abc import Callable, Sequence
from functools import lru_cache

import polars as pl

from ...engine.compiler.expressions import ExpressionCompiler
from ...engine.compiler.module_builder import FALLBACK_ERRORS, TooLongToCompile, load, variables_as_constants
from ...engine.decisions import interpreter_for
from ...engine.interpreter.stages import run_stages
from ...engine.readings import reading_values
from ...engine.results import Undecided
from ...language.ir.types import Raw, Type
from ...language.values.display import format_cell, to_user_value
from ...support.diagnostics import RuleproofError
from ..cells.rows import STATUS, TOPIC
from ..verdicts import (
    REQUIREMENT,
    Plan,
    Verdict,
    undecided_verdict,
    unobserved_verdict,
    untested_verdict,
    violation_verdict,
)

Outputs = tuple[Raw, ...]  # those that are observed, in order


@lru_cache(maxsize=64)
def _compiled(plan: Plan) -> Callable[..., Outputs] | None:
    compiler = ExpressionCompiler(variables_as_constants(reading_values(plan.rule, plan.readings)))
    parameters = {plan.rule.inputs[each.name]: compiler.fresh_name() for each in plan.inputs}
    compiler.variable_lookups |= {variable: load(name) for variable, name in parameters.items()}
    try:
        with compiler.block() as body:
            held = compiler.compile_stages(plan.stages)
            compiler.statements.append(
                ast.Return(ast.Tuple([held[each.name] for each in plan.observed], ast.Load()))
            )
        name = compiler.define_function(list(parameters.values()), body)
        function: Callable[..., Outputs] = compiler.finish()[name]
    except TooLongToCompile:
        return None
    return function


class CaseJudge:
    """Judges one version's cases in Python."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._function = plan, _compiled(plan)
        self._names = tuple(each.name for each in plan.inputs)
        self._observed = tuple(each.name for each in plan.observed)

    def _outputs(self, inputs: Sequence[Raw]) -> Outputs:
        if self._function:
            try:
                return self._function(*inputs)
            except FALLBACK_ERRORS:
                pass
        plan = self._plan
        interpreter = interpreter_for(plan.rule, dict(zip(self._names, inputs, strict=True)), plan.readings)
        held = run_stages(interpreter, plan.stages)
        return tuple(held[name] for name in self._observed)

    def verdict(
        self, inputs: Sequence[Raw], observed: Sequence[Sequence[Raw]]
    ) -> tuple[Verdict | None, Outputs]:
        """Returns a case's verdict, or None if it conforms, and the rule's outputs.

        `observed` holds, for each observed output, what each of the case's rows says, blanks aside.
        """
        try:
            outputs = self._outputs(inputs)
        except Undecided as halt:
            return undecided_verdict(halt.kind, halt.cite), ()
        except RuleproofError as problem:
            limit = problem.diagnostics[0].kind == "limit"
            return Verdict("undecided", "past a limit") if limit else REQUIREMENT, ()
        verdict = None
        for name, due, cells in zip(self._observed, outputs, observed, strict=True):
            if name in self._plan.required and (due is None or not self._plan.is_compared(name)):
                if self._plan.is_compared(name) and not self._plan.has_logged:
                    verdict = verdict or untested_verdict(name)
                continue
            stated = [each for each in cells if each is not None or name in self._plan.optional]
            if not stated and name not in self._plan.optional:
                verdict = verdict or unobserved_verdict(name)
            elif any(each != due for each in stated or [None]):
                return violation_verdict(self._plan.rule.outputs[name]), outputs
        return verdict, outputs


def with_verdicts(frame: pl.DataFrame, verdicts: Sequence[Verdict | None], index: pl.Series) -> pl.DataFrame:
    """Gives each row the verdict at its `index`. A row that has a verdict keeps it."""
    columns = (
        pl.Series([each and each[at] for each in verdicts], dtype=pl.String).gather(index) for at in (0, 1)
    )
    return frame.with_columns(
        column.alias(name) if frame[name].null_count() == frame.height else frame[name].fill_null(column)
        for name, column in zip((STATUS, TOPIC), columns, strict=True)
    )


def cell_text(of: Type, raw: Raw) -> str | None:
    """A held value as a cell of the violations file."""
    try:
        return format_cell(to_user_value(of, raw))
    except RuleproofError as problem:
        return problem.diagnostics[0].message
