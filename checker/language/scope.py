"""What names mean at the place being checked."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import TypeVar

from .conversions import Where
from .declarations import RESERVED, Skipped
from .diagnostics import Place, RuleproofError, error
from .names import Names
from .nodes import Scalar
from .syntax import Span, Syntax, span_of
from .typed import Expr, Site

T = TypeVar("T")
U = TypeVar("U")


@dataclass(eq=False)
class Inputs:
    """What a rule's inputs stand for, and its definitions as expanded for them.

    In a timeline, those in `supplied` are worked out from the state, in the `origin` that has no overrides.
    """

    names: Names
    values: dict[str, Expr]
    supplied: dict[str, Scalar] = field(default_factory=dict)
    origin: "Inputs | None" = None
    expanded: dict[tuple[object, ...], Expr | None] = field(default_factory=dict)

    def overriding(self, values: dict[str, Expr]) -> "Inputs":
        if not values:
            return self
        supplied = {name: scalar for name, scalar in self.supplied.items() if name not in values}
        return Inputs(self.names, self.values | values, supplied, self.origin or self)


@dataclass(frozen=True)
class Scope:
    """A local that is None stands for something faulty or unknown: what uses it is not checked."""

    inputs: Inputs
    site: Site
    scalar: Scalar
    locals: dict[str, Expr | None] = field(default_factory=dict)

    @property
    def names(self) -> Names:
        return self.inputs.names

    def span(self, syntax: Syntax) -> Span:
        return span_of(self.scalar, syntax)

    def place(self, syntax: Syntax) -> Place:
        return self.span(syntax).place

    def where(self, syntax: Syntax) -> Where:
        return self.site, self.span(syntax)

    def within(self, scalar: Scalar) -> "Scope":
        return Scope(self.inputs, self.site, scalar, self.locals)

    def binding(self, name: str, value: Expr | None, span: Span) -> "Scope":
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
            except Skipped:
                failed = True
        if failed:
            raise Skipped
        return results
