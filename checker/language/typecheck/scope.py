"""What names mean at the place being checked."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import TypeVar

from ...support.diagnostics import Place, RuleproofError, error
from ..ir.expressions import Expr
from ..ir.sites import Location, Site
from ..syntax.tree import Span, Syntax, span_of
from ..yaml.nodes import Scalar
from .declarations import RESERVED, AlreadyReported
from .symbols import SymbolTable

T = TypeVar("T")
U = TypeVar("U")


@dataclass(eq=False)
class InputBindings:
    """What a rule's inputs stand for, and its definitions as expanded for them.

    In a timeline, those in `supplied` are worked out from the state, in the `origin` that has no overrides.
    """

    names: SymbolTable
    values: dict[str, Expr]
    supplied: dict[str, Scalar] = field(default_factory=dict)
    origin: "InputBindings | None" = None
    expanded: dict[tuple[object, ...], Expr | None] = field(default_factory=dict)

    def overriding(self, values: dict[str, Expr]) -> "InputBindings":
        """Returns the bindings with some inputs given other values."""
        if not values:
            return self
        supplied = {name: scalar for name, scalar in self.supplied.items() if name not in values}
        return InputBindings(self.names, self.values | values, supplied, self.origin or self)


@dataclass(frozen=True)
class Scope:
    """The names that can be read at one place in a rule.

    A local that is None stands for something faulty or unknown: what uses it is not checked.
    """

    inputs: InputBindings
    site: Site
    scalar: Scalar
    locals: dict[str, Expr | None] = field(default_factory=dict)

    @property
    def names(self) -> SymbolTable:
        """The declarations of the rule that this place is in."""
        return self.inputs.names

    def span(self, syntax: Syntax) -> Span:
        """Returns the stretch of text that a piece of syntax came from."""
        return span_of(self.scalar, syntax)

    def place(self, syntax: Syntax) -> Place:
        """Returns where a piece of syntax stands in its file."""
        return self.span(syntax).place

    def where(self, syntax: Syntax) -> Location:
        """Returns the definition and the span that a piece of syntax is in."""
        return Location(self.site, self.span(syntax))

    def within(self, scalar: Scalar) -> "Scope":
        """Returns the same scope, for the text of another scalar."""
        return Scope(self.inputs, self.site, scalar, self.locals)

    def binding(self, name: str, value: Expr | None, span: Span) -> "Scope":
        """Returns the scope with one more local name, which must not hide another."""
        if name in self.names.keys or name in self.locals or name.lower() in RESERVED:
            first = self.names.keys[name].place if name in self.names.keys else None
            raise error("duplicate", f"`{name}` already means something", span.place, "rename it", first)
        return replace(self, locals=self.locals | {name: value})

    def each(self, check: Callable[[T], U], items: Iterable[T]) -> list[U]:
        """Check every item, so that the errors of all are noted."""
        results, failed = [], False
        for item in items:
            try:
                results.append(check(item))
            except RuleproofError as problem:
                self.names.problems.add(problem, self.site.clause.label)
                failed = True
            except AlreadyReported:
                failed = True
        if failed:
            raise AlreadyReported
        return results
