"""A scope says what each name means in the part of a rule that is being checked."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import TypeVar

from ...support.diagnostics import Place, RuleproofError, error
from ..ir.expressions import Expr
from ..ir.sites import Location, Site
from ..syntax.tree import Span, Syntax, span_of
from ..yaml.nodes import Scalar
from .declarations.declarations import RESERVED, AlreadyReported
from .declarations.symbols import SymbolTable

Unchecked = TypeVar("Unchecked")
Checked = TypeVar("Checked")


@dataclass(eq=False)
class InputBindings:
    """The expression that each of a rule's inputs stands for.

    Usually an input stands for its own variable. A call such as `band(side = buy)` overrides that, and the
    definition is then checked again with new bindings.
    """

    # The declarations of the rule that the inputs belong to.
    symbols: SymbolTable
    # The expression for each input, by name.
    values: dict[str, Expr]
    # The inputs that a timeline works out from its state, each with the text of its formula.
    supplied: dict[str, Scalar] = field(default_factory=dict)
    # The bindings as they were before any call overrode an input, or None if no call has. The formulas in
    # `supplied` are always checked with those original bindings.
    origin: "InputBindings | None" = None
    # A cache of the definitions, state and supplied inputs that have been checked with these bindings.
    # None marks one whose check failed.
    expanded: dict[tuple[object, ...], Expr | None] = field(default_factory=dict)

    def overriding(self, values: dict[str, Expr]) -> "InputBindings":
        """Return bindings in which the named inputs stand for these values, and the rest are unchanged.

        An input that a timeline normally works out from its state takes the new value too, in place of its formula.
        """
        if not values:
            # Returning the same object keeps its cache of checked definitions.
            return self
        still_supplied = {name: formula for name, formula in self.supplied.items() if name not in values}
        origin = self.origin or self
        return InputBindings(self.symbols, self.values | values, still_supplied, origin)


@dataclass(frozen=True)
class Scope:
    """The piece of a rule's text that is being checked, with the names that can be used in it."""

    inputs: InputBindings
    # The definition, procedure, handler or property that is being checked.
    site: Site
    # The piece of YAML text that is being checked. A `Syntax` node's offsets point into it.
    scalar: Scalar
    # Parameters, an event's fields, and the names that `let` and `each` introduce. A name maps to None if
    # its value is unknown or has an error. Expressions that use such a name are not checked.
    locals: dict[str, Expr | None] = field(default_factory=dict)

    @property
    def symbols(self) -> SymbolTable:
        """The declarations of the rule that the text belongs to."""
        return self.inputs.symbols

    def span(self, syntax: Syntax) -> Span:
        """Return the stretch of text that a piece of syntax was parsed from."""
        return span_of(self.scalar, syntax)

    def place(self, syntax: Syntax) -> Place:
        """Return the file, line and column of a piece of syntax, for an error to point at."""
        return self.span(syntax).place

    def location(self, syntax: Syntax) -> Location:
        """Return the part of the rule and the stretch of text that a piece of syntax is in.

        A typed expression keeps this, so that an explanation can quote the text and cite its clause.
        """
        return Location(self.site, self.span(syntax))

    def within(self, scalar: Scalar) -> "Scope":
        """Return a scope with the same names, for checking another piece of YAML text."""
        return Scope(self.inputs, self.site, scalar, self.locals)

    def with_local(self, name: str, value: Expr | None, span: Span) -> "Scope":
        """Return a scope with one more local name, which stands for `value`.

        Raise an error at `span` if the name is a reserved word, another local name, or a name that the rule declares.
        """
        declaration = self.symbols.declaring_keys.get(name)
        if declaration is not None or name in self.locals or name.lower() in RESERVED:
            declared_at = None if declaration is None else declaration.place
            message = f"the name `{name}` is already in use"
            raise error("duplicate", message, span.place, "choose another name", declared_at)
        return replace(self, locals=self.locals | {name: value})

    def check_each(self, check: Callable[[Unchecked], Checked], items: Iterable[Unchecked]) -> list[Checked]:
        """Call `check` on every item, and return the results.

        An error in one item does not stop the others from being checked, so the author sees all the errors in
        one run. Each error is recorded, and `AlreadyReported` is raised at the end if there were any.
        """
        results = []
        has_failed = False
        for item in items:
            try:
                results.append(check(item))
            except RuleproofError as problem:
                self.symbols.problems.add(problem, self.site.clause.label)
                has_failed = True
            except AlreadyReported:
                has_failed = True
        if has_failed:
            raise AlreadyReported
        return results
