"""Builds the expression that a definition, an input or a piece of state stands for where it is used.

A typed rule has no calls. Each use of a definition is replaced by the definition's body, which is checked with
the arguments and inputs of that use. This is called expanding it. Expansions are cached in
`InputBindings.expanded`, where None marks one that has failed, so that equal uses share one expression.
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
        """Mark something as being expanded during the `with` block, or raise an error if it already is."""
        if site in self._in_progress:
            raise self._loop_error(site, key)
        self._in_progress[site] = key
        try:
            yield
        finally:
            del self._in_progress[site]

    def _loop_error(self, site: Site, key: Scalar) -> RuleproofError:
        """Build the error for something that depends on itself, showing the path back to it: `a -> b -> a`."""
        open_sites = list(self._in_progress)
        loop = [*open_sites[open_sites.index(site) :], site]
        rule_ids = {member.clause.rule for member in loop}
        if len(rule_ids) > 1:
            path = " -> ".join(f"{member.name} of {member.clause.rule}" for member in loop)
        else:
            path = " -> ".join(member.name for member in loop)

        # If the loop goes through something else, the error also points at the place that closes it.
        last_site = open_sites[-1]
        closing_place = None
        if last_site != site:
            closing_place = self._in_progress[last_site].place
        help = "nothing can be worked out from itself, so remove one of the references in this loop"
        return error("loop", f"`{site.name}` depends on itself: {path}", key.place, help, closing_place)

    def expand_definition(
        self, definition: Definition, inputs: InputBindings, arguments: tuple[Expr | None, ...] = ()
    ) -> Expr:
        """Return a definition's typed body for these inputs and arguments, checking it only the first time.

        An argument that is None is unknown, and the parts of the body that use it are not checked.
        """
        cache_key = (definition, *arguments)
        if cache_key not in inputs.expanded:
            self.reached.add(definition)
            site = definition.site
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
        """Check a definition's body with its parameters bound to these arguments, and label it with its name."""
        scope = scope_of_body(definition, inputs, arguments)
        body = check_expression_or_table(self._expressions, definition.entry.value, scope)
        body = with_assumptions(body, definition.assuming)

        known_arguments = tuple(require_checked(argument) for argument in arguments)
        location = Location(definition.site, span_of_value(definition.entry))
        return named(body, location, definition.parameters, known_arguments)

    def expand_input(self, name: str, inputs: InputBindings) -> Expr:
        """Return what an input stands for.

        Usually that is its variable, or the value that a call such as `reach(side = sell)` gives it. But a
        timeline may work an input out from its state, by a formula under the timeline's `inputs`.
        """
        if name not in inputs.supplied:
            return inputs.values[name]

        # The formula always reads the timeline's own inputs, whatever a call has put in their place.
        timeline_inputs = inputs.origin or inputs
        cache_key = (name,)
        if cache_key not in timeline_inputs.expanded:
            formula = inputs.supplied[name]
            site = Site(name, inputs.symbols.rule_citation)
            input_type = inputs.values[name].type
            expansion = None
            with self.expanding(site, formula), inputs.symbols.collecting_errors():
                syntax = inputs.symbols.parse(formula, "expression")
                scope = Scope(timeline_inputs, site, formula)
                body = self._expressions.expression_of_type(syntax, input_type, scope)
                location = Location(site, Span.whole(formula))
                expansion = Expr(Op.NAMED, input_type, (body,), ParameterNames(())).at(location)
            timeline_inputs.expanded[cache_key] = expansion
        return require_checked(timeline_inputs.expanded[cache_key])

    def expand_state(self, state: StateDeclaration, inputs: InputBindings) -> Expr:
        """Return the expression that reads a piece of state.

        For state that is kept `per side`, this is `if side is buy then <buy's copy> else <sell's copy>`.
        """
        cache_key = (state,)
        if cache_key not in inputs.expanded:
            *earlier_options, last_option = state.copies
            value = state.copies[last_option]
            for option in reversed(earlier_options):
                is_selected = self.build_copy_test(state, option, inputs)
                value = Expr(Op.IF, state.type, (is_selected, state.copies[option], value))
            inputs.expanded[cache_key] = value
        return require_checked(inputs.expanded[cache_key])

    def build_copy_test(self, state: StateDeclaration, option: str | None, inputs: InputBindings) -> Expr:
        """Build the test that selects one copy of state that is kept `per` an input, such as `side is buy`."""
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
