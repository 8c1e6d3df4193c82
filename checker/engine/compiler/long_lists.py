"""Evaluates an `each` expression over a long list, using the list's indexes where it can.

A timeline may ask about the same long list at every event, so visiting every item each time would be too slow. Take
`t.size for each t in trades where t.side is side and t.time > cutoff`. The condition is split into its two tests:

- `t.side is side` is a test of equality, so the matching items are looked up in an index by side.
- `t.time > cutoff` compares a field that rises along the list, so a binary search finds where the matches start.

The value `t.size` depends on the item alone, so it is worked out once for each item, however often the list is asked
about. Whatever cannot be done in one of these ways is done by an ordinary loop over the items that remain.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cached_property, partial
from typing import NamedTuple

from ...language.ir.expressions import TRUE, Expr, for_each, join_conditions, negated, variable, walk
from ...language.ir.operations import Op
from ...language.ir.outcomes import can_halt
from ...language.ir.sites import Assumption
from ...language.ir.types import Numeric, Raw, scalar_types
from ...language.values.lists import Items, LongList, held_list
from ...support.diagnostics import RuleproofError
from .module_builder import FALLBACK_ERRORS

# The value that is passed to a `ListQuery` for an input that the case does not give.
LEFT_OUT = object()

_CompiledFunction = Callable[..., Raw]
# A function that compiles an expression to a function of the listed variables.
_FunctionCompiler = Callable[[Expr, Sequence[Expr]], _CompiledFunction]
# The values of a `ListQuery`'s `variables`, in the same order.
_VariableValues = tuple[Raw, ...]
# A function that returns the items which pass one test without looping over the list, or None if it cannot.
_FastFilter = Callable[[LongList, _VariableValues], Items | None]

# The errors that evaluating a part of a rule can raise. RuleproofError is for an exceeded limit.
_EVALUATION_ERRORS = (*FALLBACK_ERRORS, RuleproofError)

# The dict that the innermost `noting_assumptions` block is filling, if there is such a block.
_NOTED_ASSUMPTIONS = ContextVar[dict[Assumption, None] | None]("assumptions", default=None)


def note_assumption(assumption: Assumption) -> None:
    """Record that compiled code has relied on an assumption. This does nothing outside `noting_assumptions`."""
    noted = _NOTED_ASSUMPTIONS.get()
    if noted is not None:
        noted[assumption] = None


@contextmanager
def noting_assumptions(noted: dict[Assumption, None]) -> Iterator[None]:
    """Collect in `noted` the assumptions that compiled code relies on inside the `with` block.

    The assumptions are the dict's keys. It serves as a set that keeps them in the order in which they were met.
    """
    token = _NOTED_ASSUMPTIONS.set(noted)
    try:
        yield
    finally:
        _NOTED_ASSUMPTIONS.reset(token)


class _ItemTest(NamedTuple):
    """One of the tests that an item must pass, such as `a` or `b` in the condition `a and b`."""

    test: Expr
    fast_filter: _FastFilter | None  # None if the test can only be made in a loop
    # Whether it is safe to apply later tests before this one. That skips this test for the items that they reject,
    # which is harmless as long as this test always has an answer and relies on no assumption.
    can_be_postponed: bool


class ListQuery:
    """Evaluates one `each` expression over long lists.

    Call it with a list and with the values of `variables`, which are the variables that the expression's condition
    and value read, apart from the item itself. Its functions are compiled only when they are first needed.
    """

    def __init__(self, each_expr: Expr, compile_function: _FunctionCompiler) -> None:
        source, condition, value = each_expr.args
        self._list_type = source.type
        self._condition = condition
        self._value = value
        self._item = each_expr.item
        self._compile = compile_function
        self._loops_by_tests: dict[tuple[Expr, ...], _CompiledFunction] = {}
        self.variables = tuple((condition.free | value.free) - {self._item})

    def __call__(self, items: LongList, variable_values: _VariableValues) -> Items:
        """Return the list that the `each` gives for these items. Raise one of FALLBACK_ERRORS if it is undecided.

        An `each` inside another loop is often evaluated many times with the same values. So the list remembers the
        last result, and returns it again if the variables are unchanged. The assumptions that the result relied on
        are remembered with it, and are reported again each time.
        """
        if not self._contains_assumptions:
            return items.cached(self, variable_values, lambda: self._evaluate(items, variable_values))

        def evaluate_with_assumptions() -> tuple[Items, dict[Assumption, None]]:
            """Return the result of the `each`, together with the assumptions that it relied on."""
            noted: dict[Assumption, None] = {}
            with noting_assumptions(noted):
                return self._evaluate(items, variable_values), noted

        result, assumptions = items.cached(self, variable_values, evaluate_with_assumptions)
        for assumption in assumptions:
            note_assumption(assumption)
        return result

    def _evaluate(self, all_items: LongList, variable_values: _VariableValues) -> Items:
        """Return the value for each item that meets the condition, looping only where no faster way applies."""
        items, remaining_tests = self._apply_fast_filters(all_items, variable_values)

        if not remaining_tests:
            if self._value is self._item:
                return items
            if self._item_to_value and type(items) is LongList:
                try:
                    return items.mapped(self._item_to_value)
                except _EVALUATION_ERRORS:
                    # A long list shares its storage with other lists, and `mapped` works on all the stored items. So
                    # the error might come from an item outside this list. The loop below visits only this list's
                    # items, and raises the error again if one of them caused it.
                    pass

        loop = self._loops_by_tests.get(remaining_tests)
        if loop is None:
            loop = self._compile_loop(remaining_tests)
            self._loops_by_tests[remaining_tests] = loop
        return held_list(loop(tuple(items), *variable_values))

    def _apply_fast_filters(
        self, items: Items, variable_values: _VariableValues
    ) -> tuple[Items, tuple[Expr, ...]]:
        """Narrow a list by each test that can be applied without a loop, such as by a look-up in an index.

        Return the items that are left, and the tests that a loop must still apply to them.
        """
        remaining_tests: list[Expr] = []
        can_use_fast_filters = True
        for test, fast_filter, can_be_postponed in self._item_tests:
            passing_items = None
            if fast_filter and can_use_fast_filters and type(items) is LongList:
                try:
                    passing_items = fast_filter(items, variable_values)
                except _EVALUATION_ERRORS:
                    # The error may come from an item that the rule would never test, so leave this test to the loop.
                    passing_items = None

            if passing_items is not None:
                items = passing_items
                continue

            # This test is left to the loop, which runs after all the fast filters. A later fast filter would then
            # drop items before this test sees them. That is safe only if this test cannot be undecided, rely on an
            # assumption or read a missing input, because dropping the items could hide that.
            remaining_tests.append(test)
            if can_use_fast_filters:
                can_use_fast_filters = can_be_postponed and not _has_missing_input(variable_values)
        return items, tuple(remaining_tests)

    def _compile_loop(self, tests: tuple[Expr, ...]) -> _CompiledFunction:
        """Compile this `each` as an ordinary loop that applies only these tests, in place of its whole condition.

        The function takes a tuple of items, followed by the values of `variables`.
        """
        items = variable("items", "local", self._list_type)
        condition = join_conditions(Op.AND, list(tests)) if tests else TRUE
        loop = for_each(self._item, items, condition, self._value)
        return self._compile(loop, (items, *self.variables))

    @cached_property
    def _contains_assumptions(self) -> bool:
        """Whether an assumption appears anywhere in the condition or the value."""
        return _has_assumption(self._condition) or _has_assumption(self._value)

    @cached_property
    def _item_to_value(self) -> _CompiledFunction | None:
        """The function that works out the value from an item. None if it reads other variables or has an assumption."""
        return self._compile_for_item_alone(self._value)

    @cached_property
    def _item_tests(self) -> list[_ItemTest]:
        """The tests that make up the condition, in the order in which the rule applies them."""
        item_tests = []
        for test in _split_into_tests(self._condition):
            can_be_postponed = not can_halt(test) and not _has_assumption(test)
            item_tests.append(_ItemTest(test, self._find_fast_filter(test), can_be_postponed))
        return item_tests

    def _compile_for_item_alone(self, expr: Expr) -> _CompiledFunction | None:
        """Compile an expression to a function of the list's item alone, whose results a long list can cache.

        Return None if the expression reads any other variable. Also return None if it has an assumption: a cached
        function runs only once for each item, but an assumption must be reported every time that it is relied on.
        """
        if not self._depends_only_on_item(expr) or _has_assumption(expr):
            return None
        return self._compile(expr, [self._item])

    def _depends_only_on_item(self, expr: Expr) -> bool:
        """Return whether an expression reads no variable other than the list's item."""
        return expr.free <= {self._item}

    def _find_fast_filter(self, test: Expr) -> _FastFilter | None:
        """Return a function that finds the items which pass a test without a loop, or None if there is no such way."""
        if _has_assumption(test):
            return None
        if self._item not in test.free:
            return self._build_all_or_nothing_filter(test)

        # A test such as `t.size > 100` always has the same answer for one item. So the list can index its items by
        # that answer, and the filter looks up those whose answer is True.
        item_passes = self._compile_for_item_alone(test)
        if item_passes:
            return lambda items, _: items.look_up(key=item_passes, wanted=True)

        if test.op is Op.EQ:
            return self._build_look_up_filter(test)
        return self._build_binary_search_filter(test)

    def _build_all_or_nothing_filter(self, test: Expr) -> _FastFilter:
        """Build the filter for a test that does not read the item, and so passes either every item or none."""
        test_holds = self._compile(test, self.variables)

        def keep_all_or_nothing(items: LongList, variable_values: _VariableValues) -> Items:
            if test_holds(*variable_values):
                return items
            return ()

        return keep_all_or_nothing

    def _build_look_up_filter(self, equality: Expr) -> _FastFilter | None:
        """Build a filter that looks up the items which pass a test such as `t.side is side` in an index.

        One side of the test is the index's key, and must depend on the item alone. The other side is the value to
        look up, and must not depend on the item. Return None if the test does not have that form, or if
        the key is not one that can be indexed.
        """
        left, right = equality.args
        if self._item not in right.free:
            key = left
            wanted = right
        elif self._item not in left.free:
            key = right
            wanted = left
        else:
            return None

        if _might_contain_clock_time(key):
            return None
        key_of_item = self._compile_for_item_alone(key)
        if key_of_item is None:
            return None
        compute_wanted = self._compile(wanted, self.variables)

        def look_up(items: LongList, variable_values: _VariableValues) -> Items:
            return items.look_up(key_of_item, compute_wanted(*variable_values))

        return look_up

    def _build_binary_search_filter(self, test: Expr) -> _FastFilter | None:
        """Build a filter that uses a binary search to find the items which pass a test such as `t.time > cutoff`.

        The search needs a key, here `t.time`, such that the test's answer changes at most once as the key rises.
        Return None if the test has no such key. The filter itself returns None for a list that is not in key order.
        """
        comparison = test.args[0] if test.op is Op.NOT else test
        if not comparison.op.traits.has_boundary:
            return None
        key = self._find_search_key(comparison)
        if key is None:
            return None
        key_of_item = self._compile_for_item_alone(key)
        if key_of_item is None:
            return None
        test_holds = self._compile(test, (*self.variables, self._item))

        def search(items: LongList, variable_values: _VariableValues) -> Items | None:
            item_passes = partial(test_holds, *variable_values)
            return items.filter_sorted(key_of_item, item_passes)

        return search

    def _find_search_key(self, expr: Expr) -> Expr | None:
        """Return the part of a comparison that a binary search can use as its key, or None if there is no such part.

        The key depends on the item alone, and the comparison's answer must change at most once as the key rises.
        In `now - t.time < window` the key is `t.time`. There is no key in `t.high - limit < t.low`, because it reads
        the item in two places.
        """
        # Step down into the one argument that reads the item, until what is left reads nothing else.
        while not self._depends_only_on_item(expr):
            unwrapped = _unwrap_definitions(expr)
            if unwrapped is not expr:
                expr = unwrapped
                continue
            arguments_reading_item = [argument for argument in expr.args if self._item in argument.free]
            if not expr.op.traits.monotone or len(arguments_reading_item) != 1:
                return None
            expr = arguments_reading_item[0]
        return expr


def _has_missing_input(variable_values: _VariableValues) -> bool:
    """Return whether any of these values stands for an input that the case leaves out."""
    return any(value is LEFT_OUT for value in variable_values)


def _has_assumption(expr: Expr) -> bool:
    """Return whether any part of an expression is marked as resting on an assumption."""
    return any(part.op is Op.ASSUMED for part in walk([expr]))


def _might_contain_clock_time(expr: Expr) -> bool:
    """Return whether an expression's value might contain a time of day that was read from the rule's `clock`.

    Such a time has the type of a duration, so any duration counts. It cannot be the key of an index, because it
    remembers its day: 9:30 on Monday and 9:30 on Tuesday are not equal to each other, yet both are equal to the
    constant 9:30. A dict could not find both under that one key.
    """
    for scalar_type in scalar_types(expr.type):
        if isinstance(scalar_type, Numeric) and scalar_type.kind == "duration":
            return True
    return False


def _unwrap_definitions(expr: Expr) -> Expr:
    """Replace a use of a definition with the definition's body, so that the caller can see which test it makes.

    This repeats if the body is itself a use of a definition. Any other expression is returned unchanged.

    A use of a definition evaluates each argument before the body, and unwrapping it skips that. So a definition
    stays wrapped if an argument could be undecided, rest on an assumption or read a missing input.
    """
    while expr.op is Op.NAMED:
        if any(_must_be_evaluated(argument) for argument in expr.arguments):
            break
        expr = expr.body
    return expr


def _must_be_evaluated(expr: Expr) -> bool:
    """Return whether evaluating an expression could affect the case even if its value is not used.

    It could if the expression can be undecided, rests on an assumption, or reads an input that a case might leave out.
    """
    if can_halt(expr) or _has_assumption(expr):
        return True
    return any(free_variable.variable.role == "input" for free_variable in expr.free)


def _split_into_tests(condition: Expr, wanted: bool = True) -> Iterator[Expr]:
    """Split a condition into simpler tests that are joined by `and`, and yield them in the order of evaluation.

    For example, `a and not (b or c)` gives `a`, `not b` and `not c`. A constant that always passes is left out.
    With `wanted=False`, it is the opposite of the condition that is split.
    """
    condition = _unwrap_definitions(condition)
    # `a and b` is true only if both are true, and `a or b` is false only if both are false.
    splittable_op = Op.AND if wanted else Op.OR

    if condition.op is Op.NOT:
        yield from _split_into_tests(condition.args[0], not wanted)
    elif condition.op is splittable_op:
        for part in condition.args:
            yield from _split_into_tests(part, wanted)
    elif condition.op is Op.CONST and condition.constant == wanted:
        return
    elif wanted:
        yield condition
    else:
        yield negated(condition)
