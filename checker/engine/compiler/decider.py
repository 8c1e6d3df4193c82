"""Compiles a version of a rule to one function that decides cases, for callers who have many cases."""

import ast
from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from ...language.ir.outcomes import stages_of
from ...language.ir.rule import TypedRule
from ...language.ir.types import (
    NO_DEFAULT,
    TEXT,
    Field,
    ListOf,
    Maybe,
    Numeric,
    Record,
    Type,
    is_count,
    without_none,
)
from ...language.values.display import Value, to_user_value
from ...language.values.parsing import read_value
from ...rulebook.versions import Version, typed_rule
from ...support.diagnostics import RuleproofError
from ..decisions import decide, read_inputs, require_outputs
from ..readings import Readings, choose_readings, reading_values
from .expressions import ExpressionCompiler
from .module_builder import (
    FALLBACK_ERRORS,
    TooLongToCompile,
    assign,
    call,
    compare,
    compare_is_none,
    compare_is_not_none,
    index,
    load,
    try_except,
    variables_as_constants,
)

# A function that takes one case's inputs by name, and returns the rule's outputs by name.
Decider = Callable[[Mapping[str, object]], dict[str, Value]]

# A decider gives a case to its fallback on any of these. RuleproofError comes from a bad input or an exceeded limit.
# TypeError comes from an input that cannot be hashed, such as a list where a price belongs.
_DECIDER_FALLBACK_ERRORS = (*FALLBACK_ERRORS, RuleproofError, TypeError)

# For inputs of these kinds, equal Python numbers mean the same thing whatever their types. That is not so for a
# percentage, where Decimal(2) is read as 200% but the integer 2 is refused.
_PLAIN_NUMBER_KINDS = ("price", "quantity", "number", "duration")

# How many conversions a `_ConversionCache` keeps in its dict, and how many in the slower cache behind that.
_MAX_KNOWN_CONVERSIONS = 100_000
_MAX_TYPED_CONVERSIONS = 10_000


def decider(version: Version, *, readings: Readings = None) -> Decider:
    """Return a function that takes one case's inputs by name, and returns this version's outputs by name.

    The function is as exact as `evaluate` and many times faster, but it gives no explanation. It raises Undecided
    for an undecided case, and RuleproofError for a bad input. `readings` answers the questions that the rule's text
    leaves open.
    """
    rule = typed_rule(version)
    require_outputs(rule)
    chosen_readings = choose_readings(rule, readings)

    def decide_with_interpreter(inputs: Mapping[str, object]) -> dict[str, Value]:
        """Return a case's outputs without using compiled code, or raise the error that says why it has none."""
        decision = decide(rule, read_inputs(rule, inputs), chosen_readings)
        if decision.undecided:
            raise decision.undecided
        return decision.outputs

    try:
        return compile_decider(rule, chosen_readings, fallback=decide_with_interpreter)
    except TooLongToCompile:
        return decide_with_interpreter


def compile_decider(rule: TypedRule, chosen_readings: Mapping[str, str], fallback: Decider) -> Decider:
    """Compile a rule to a function that decides one case, and that calls `fallback` for any case it cannot decide.

    The generated function has this outline:

        def decide(case):
            try:
                <read each input from `case` into a variable>
                <work out the outputs, and test the requirements and properties>
                return {"fee": <the fee, converted to a Decimal>, ...}
            except _DECIDER_FALLBACK_ERRORS:
                pass
            return fallback(case)
    """
    compiler = _DeciderCompiler(rule, chosen_readings)
    function_name = compiler.define_decider(fallback)
    function: Decider = compiler.finish()[function_name]
    return function


class _ConversionCache:
    """Remembers the results of converting values, as from the text "1.25" to the engine's integer 12500.

    Prices repeat from case to case, and converting one takes longer than deciding the whole case. To save even a
    call, compiled code looks in the dict `known` itself, and calls `learn` only for a value that is not there.

    Pass `caches_numbers=True` only if equal numbers, such as 2 and Decimal("2.00"), convert to the same result.
    """

    def __init__(self, convert: Callable[[Any], Any], caches_numbers: bool) -> None:
        self.known: dict[object, Any] = {}
        # A dict treats True and 1 as the same key, so some values are not safe to put in `known`. This slower
        # cache compares types too, so it can hold them.
        self._convert = lru_cache(_MAX_TYPED_CONVERSIONS, typed=True)(convert)
        self._caches_numbers = caches_numbers

    def learn(self, value: object) -> Any:
        """Convert a value that is not in `known` and return the result. Add it to `known` too, if that is safe.

        It is safe for text and None. With `caches_numbers`, it is also safe for an int or a Decimal other than 0 and 1.

        Text and Decimal keys are stored as copies. The copies lie close together in memory, which makes looking
        them up faster than if they were scattered among the caller's data.
        """
        converted = self._convert(value)
        if len(self.known) >= _MAX_KNOWN_CONVERSIONS:
            self.known.clear()

        if type(value) is str:
            text_copy = "".join([value, ""])  # `str(value)` and `value[:]` would return the same object
            self.known[text_copy] = converted
        elif value is None:
            self.known[None] = converted
        # To a dict, True is the same key as 1 and False as 0. If those were stored, a bool could pass for a number.
        elif self._caches_numbers and type(value) in (int, Decimal) and value not in (0, 1):
            # Going through `str` makes a copy. `Decimal(value)` would return the same object.
            key = Decimal(str(value)) if type(value) is Decimal else value
            self.known[key] = converted
        return converted


class _DeciderCompiler(ExpressionCompiler):
    """Generates the function that `compile_decider` returns.

    The engine holds a price as an integer, but a caller gives and expects text or a Decimal. So besides compiling
    the rule itself, this class generates the code that converts and checks the inputs, and converts the outputs.
    """

    def __init__(self, rule: TypedRule, chosen_readings: Mapping[str, str]) -> None:
        super().__init__(variables_as_constants(reading_values(rule, chosen_readings)))
        self._rule = rule
        self._number_caches: dict[Type, _ConversionCache] = {}

    def define_decider(self, fallback: Decider) -> str:
        """Add the function that is outlined in `compile_decider` to the module, and return its name."""
        parameter = self.fresh_name()
        case = load(parameter)
        with self.block() as body:
            self._read_inputs(case)
            raw_outputs = self.compile_stages(stages_of(self._rule))
            self._return_outputs(raw_outputs)

        attempt = try_except(body, self.constant(_DECIDER_FALLBACK_ERRORS), ast.Pass())
        fall_back = ast.Return(call(self.constant(fallback), case))
        return self.define_function([parameter], [attempt, fall_back])

    def _read_inputs(self, case: ast.expr) -> None:
        """Add code that reads each of the rule's inputs from the mapping `case` into a variable of its own.

        If an input is left out and has no default, its variable is never assigned. Reading it then raises NameError,
        which sends the case to the interpreter. The case also goes there if it has a key that is not an input. The
        code detects that by comparing the number of keys with the number of inputs that it found:

            given_count = 3  # the number of inputs that the rule has
            if "size" in case:  # and so on for each input
                size = <case["size"], converted and checked>
            else:
                given_count = given_count - 1
                size = 100  # only if the input has a default
            if len(case) != given_count:
                raise NeedsInterpreter
        """
        count_name = self.store_in_new_variable(ast.Constant(len(self._rule.fields)))
        given_count = load(count_name)
        for field in self._rule.fields:
            input_name = self.fresh_name()
            self.variable_lookups[self._rule.inputs[field.name]] = load(input_name)

            one_fewer = ast.BinOp(given_count, ast.Sub(), ast.Constant(1))
            if_left_out = [assign(count_name, one_fewer)]
            if field.default is not NO_DEFAULT:
                if_left_out.append(assign(input_name, self.constant(field.default)))

            with self.block() as if_given:
                self._convert_input(field, index(case, field.name), input_name)

            is_given = compare(ast.Constant(field.name), ast.In(), case)
            self.statements.append(ast.If(is_given, if_given, if_left_out))

        key_count = call(self.constant(len), case)
        self.fall_back_to_interpreter_if(compare(key_count, ast.NotEq(), given_count))

    def _convert_input(self, field: Field, given_value: ast.expr, result_name: str) -> None:
        """Add code that checks the value given for one input, and assigns the engine's form of it to `result_name`.

        Numbers, dates, choices and yes/no values go through a cache. A list, a record or a text is converted afresh
        each time, with `result = read_value(input_type, given_value)`.
        """
        value_type = without_none(field.type)
        if isinstance(value_type, ListOf | Record) or value_type == TEXT:
            converted = call(self.constant(read_value), self.constant(field.type), given_value)
            self.statements.append(assign(result_name, converted))
        elif isinstance(value_type, Numeric):
            number = self._convert_with_cache(self._shared_cache_for(value_type), given_value, result_name)
            self._check_number(number, value_type, is_optional=isinstance(field.type, Maybe))
        else:
            cache = _ConversionCache(partial(read_value, field.type), caches_numbers=False)
            self._convert_with_cache(cache, given_value, result_name)

    def _shared_cache_for(self, number_type: Numeric) -> _ConversionCache:
        """Return the cache that converts every numeric input like this one, such as all prices in whole cents.

        A bid, an offer and a limit price take much the same values, so one cache serves them all. But their lowest
        and highest allowed values may differ, and only some of them may be optional. So the cache lets through None
        and numbers of any size, and `_check_number` then applies each input's own limits.
        """
        shared_type = Maybe(replace(number_type, low=None, high=None))
        if shared_type not in self._number_caches:
            convert = partial(read_value, shared_type)
            caches_numbers = number_type.kind in _PLAIN_NUMBER_KINDS
            self._number_caches[shared_type] = _ConversionCache(convert, caches_numbers)
        return self._number_caches[shared_type]

    def _check_number(self, number: ast.expr, number_type: Numeric, is_optional: bool) -> None:
        """Add code that sends the case to the interpreter if a numeric input is invalid, so that it can report why.

        The input is invalid if it is outside its bounds, or if it is none and is not optional. For an input
        that is declared as `quantity, at least 1`, the code is:

            if size is None:
                raise NeedsInterpreter
            if size < 1:
                raise NeedsInterpreter

        If the input is optional, the first test is left out, and the second is `size is not None and size < 1`.
        """
        if not is_optional:
            self.fall_back_to_interpreter_if(compare_is_none(number))

        bound_violations = []
        if number_type.low is not None:
            bound_violations.append(compare(number, ast.Lt(), ast.Constant(number_type.low)))
        if number_type.high is not None:
            bound_violations.append(compare(number, ast.Gt(), ast.Constant(number_type.high)))

        for violation in bound_violations:
            if is_optional:
                self.fall_back_to_interpreter_if(
                    ast.BoolOp(ast.And(), [compare_is_not_none(number), violation])
                )
            else:
                self.fall_back_to_interpreter_if(violation)

    def _return_outputs(self, raw_outputs: dict[str, ast.expr]) -> None:
        """Add the statement `return {"fee": fee, ...}`, with each output converted to the form that callers see.

        `raw_outputs` has the Python expression for each output in the engine's own form, by name.
        """
        keys: list[ast.expr | None] = []
        values = []
        for name, output in self._rule.outputs.items():
            keys.append(ast.Constant(name))
            values.append(self._convert_output(raw_outputs[name], output.type))
        self.statements.append(ast.Return(ast.Dict(keys, values)))

    def _convert_output(self, raw_value: ast.expr, output_type: Type) -> ast.expr:
        """Return an expression that converts an output from the engine's form to the form that callers see.

        For example, a price that is stored as 12500 becomes the Decimal 1.25. A text, a choice, a yes/no value and a
        whole count are the same in both forms, so they are returned unchanged.
        """
        value_type = without_none(output_type)
        if isinstance(value_type, ListOf | Record):
            return call(self.constant(to_user_value), self.constant(output_type), raw_value)
        if not isinstance(value_type, Numeric):
            return raw_value

        is_whole_count = is_count(value_type.kind) and value_type.places == 0 and not value_type.ratio
        if is_whole_count:
            return raw_value
        cache = _ConversionCache(partial(to_user_value, value_type), caches_numbers=True)
        return self._convert_with_cache(cache, raw_value, result_name=self.fresh_name())

    def _convert_with_cache(self, cache: _ConversionCache, value: ast.expr, result_name: str) -> ast.expr:
        """Add code that converts a value through a cache into the variable `result_name`, and return that variable.

        A value that has been converted before costs only one look in a dict:

            try:
                result = cache.known[value]
            except KeyError:
                result = cache.learn(value)
        """
        key_error = self.constant(KeyError)
        learn = assign(result_name, call(self.constant(cache.learn), value))
        look_up = assign(result_name, index(self.constant(cache.known), value))
        self.statements.append(try_except([look_up], key_error, learn))
        return load(result_name)
