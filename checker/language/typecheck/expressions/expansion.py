"""Builds the expression that a definition, an input or a piece of state stands for where it is used.

A typed rule has no calls. Each use of a definition is replaced by the definition's body, which is checked with
the arguments and inputs of that use. This is called expanding it.

Expansions are cached in the dictionary `InputBindings.expanded`, so that equal uses share one expression. Its keys
are tuples: a definition followed by its arguments, or an input's name alone, or a piece of state alone. A cached
None means that the expansion failed, and `require_checked` then abandons the check that needed it.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from ....support.diagnostics import RuleproofError, error
from ...ir.expressions import Expr, ParameterNames, assumed, const, named
from ...ir.operations import Op
from ...ir.sites import Assumption, Location, Site
from ...ir.types import YES_NO
from ...syntax.tree import Span
from ...yaml.nodes import Scalar
from ..declarations.symbols import Definition, StateDeclaration
from ..scope import InputBindings, Scope
from .calls import require_checked
from .expressions import ExpressionChecker
from .tables import check_expression_or_table, span_of_value


class DefinitionExpander:
    """Expands definitions, inputs and state, and refuses anything that depends on itself."""

    def __init__(self, expressions: ExpressionChecker) -> None:
        self._expressions = expressions
        # What is being expanded right now, outermost first, with the text that an error should point at.
        self._in_progress: dict[Site, Scalar] = {}
        # The definitions and procedures that have been expanded at least once.
        self.reached: set[Definition] = set()

    @contextmanager
    def expanding(self, site: Site, key: Scalar) -> Iterator[None]:
        """Mark a definition, procedure or input as being expanded during the `with` block.

        If it is already being expanded, then it depends on itself, so raise an error that points at `key`.
        """
        if site in self._in_progress:
            raise self._loop_error(site, key)
        self._in_progress[site] = key
        try:
            yield
        finally:
            del self._in_progress[site]

    def _loop_error(self, site: Site, key: Scalar) -> RuleproofError:
        """Build the error for something that depends on itself, showing the path back to it: `a -> b -> a`."""
        sites_in_progress = list(self._in_progress.keys())  # The outermost comes first.
        loop_start = sites_in_progress.index(site)
        loop = [*sites_in_progress[loop_start:], site]
        rule_ids = {member.clause.rule for member in loop}
        if len(rule_ids) > 1:
            path = " -> ".join(f"{member.name} of {member.clause.rule}" for member in loop)
        else:
            path = " -> ".join(member.name for member in loop)

        # For `a -> b -> a`, the error points at `b` as well as at `a`. For `a -> a`, there is only one place.
        last_site = sites_in_progress[-1]
        closing_place = None
        if last_site != site:
            closing_place = self._in_progress[last_site].place
        help = "nothing can be worked out from itself, so remove one of the references in this loop"
        return error("loop", f"`{site.name}` depends on itself: {path}", key.place, help, closing_place)

    def expand_definition(
        self, definition: Definition, inputs: InputBindings, arguments: tuple[Expr | None, ...] = ()
    ) -> Expr:
        """Return a definition's typed body for these inputs and arguments, checking it only the first time.

        If the body has an error, record it and raise `AlreadyReported`.

        A definition that nothing calls is checked with None for each argument. That finds the errors in the
        parts of the body that use no parameter, and then raises `AlreadyReported`, as there is no body to return.
        """
        cache_key = (definition, *arguments)
        if cache_key not in inputs.expanded:
            self.reached.add(definition)
            site = definition.site
            # This stays None if the check fails, because `collecting_errors` catches the error.
            expansion = None
            with (
                self.expanding(site, definition.entry.key),
                inputs.symbols.collecting_errors(site.clause.label),
            ):
                expansion = self._check_definition(definition, inputs, arguments)
            inputs.expanded[cache_key] = expansion
        return require_checked(inputs.expanded[cache_key])

    def _check_definition(
        self, definition: Definition, inputs: InputBindings, arguments: tuple[Expr | None, ...]
    ) -> Expr:
        """Check a definition's body, with its parameters bound to these arguments.

        The result is wrapped in a NAMED operation, so that an explanation shows it under the definition's name.
        """
        scope = scope_of_body(definition, inputs, arguments)
        body = check_expression_or_table(self._expressions, definition.entry.value, scope)
        body = with_assumptions(body, definition.assuming)

        known_arguments = tuple(require_checked(argument) for argument in arguments)
        location = Location(definition.site, span_of_value(definition.entry))
        return named(body, location, definition.parameters, known_arguments)

    def expand_input(self, name: str, inputs: InputBindings) -> Expr:
        """Return the expression that an input stands for.

        Usually that is the input's variable, or the value that a call such as `reach(side = sell)` gives it.
        But a timeline can work an input out from its state, by a formula under the timeline's `inputs`. Those
        formulas are in `inputs.supplied`. Each is checked on first use, and the result is cached.
        """
        if name not in inputs.supplied:
            return inputs.values[name]

        # The formula ignores the values that calls give to other inputs. `origin` holds the bindings from before
        # any such call, and is None if there has been no such call.
        timeline_inputs = inputs.origin or inputs
        cache_key = (name,)
        if cache_key not in timeline_inputs.expanded:
            formula = inputs.supplied[name]
            site = Site(name, inputs.symbols.rule_citation)
            input_type = inputs.values[name].type
            # This stays None if the check fails, because `collecting_errors` catches the error.
            expansion = None
            with self.expanding(site, formula), inputs.symbols.collecting_errors():
                syntax = inputs.symbols.parse(formula, "expression")
                scope = Scope(timeline_inputs, site, formula)
                body = self._expressions.expression_of_type(syntax, input_type, scope)
                # The NAMED operation makes an explanation show the value under the input's name.
                location = Location(site, Span.whole(formula))
                expansion = Expr(Op.NAMED, input_type, (body,), ParameterNames(())).at(location)
            timeline_inputs.expanded[cache_key] = expansion
        return require_checked(timeline_inputs.expanded[cache_key])

    def expand_state(self, state: StateDeclaration, inputs: InputBindings) -> Expr:
        """Return the expression that reads a piece of state.

        Ordinary state is a single variable. State that is declared `per side` has one variable, or copy, for each
        option of the input `side`. It is read as `if side is buy then <buy's copy> else <sell's copy>`.
        """
        if state.per is None:
            return state.copies[None]  # Ordinary state keeps its only variable under the key None.

        # Every key of this cache is a tuple, as a definition's key includes its arguments.
        cache_key = (state,)
        if cache_key not in inputs.expanded:
            # Build the chain of `if`s backward. The last option is the final `else`, so it needs no test.
            options = list(state.copies.keys())
            value = state.copies[options[-1]]
            for option in reversed(options[:-1]):
                is_selected = self.build_option_condition(state, option, inputs)
                value = Expr(Op.IF, state.type, (is_selected, state.copies[option], value))
            inputs.expanded[cache_key] = value
        return require_checked(inputs.expanded[cache_key])

    def build_option_condition(
        self, state: StateDeclaration, option: str | None, inputs: InputBindings
    ) -> Expr:
        """Build a condition such as `side is buy`, where `buy` is the option.

        State that is declared `per side` has one copy for each side. This condition picks the copy for `option`.
        """
        assert state.per is not None, "state without `per` has only one copy"
        selector = self.expand_input(state.per, inputs)
        return Expr(Op.EQ, YES_NO, (selector, const(option, selector.type)))


def scope_of_body(definition: Definition, inputs: InputBindings, arguments: tuple[Expr | None, ...]) -> Scope:
    """Return the scope for the body of a definition or a procedure, with each parameter bound to its argument."""
    key = definition.entry.key
    scope = Scope(inputs, definition.site, key)
    for parameter, argument in zip(definition.parameters, arguments, strict=True):
        scope = scope.with_local(parameter, argument, Span.whole(key))
    return scope


def with_assumptions(expr: Expr, assumptions: tuple[Assumption, ...]) -> Expr:
    """Wrap an expression so that any result which evaluates it lists these assumptions."""
    for assumption in assumptions:
        expr = assumed(expr, assumption)
    return expr
