"""Formulas over integers and booleans, shared and folded as they are built.

Building through Z3's Python objects is some fifty times slower, and most of a rule folds away. Parts that two
rules have in common become one term here, so that the solver never has to prove them equal.
"""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any


class Term:
    __slots__ = ("args", "boolean", "number", "op")

    def __init__(self, op: str, args: "tuple[Formula, ...]", boolean: bool, number: int) -> None:
        self.op, self.args, self.boolean, self.number = op, args, boolean, number


Formula = Term | int  # an int or bool is a constant


def _floor_divide(a: int, b: int) -> int:
    return a // b if b else 0


_MEANINGS: dict[str, Callable[..., Any]] = {
    "and": lambda *parts: all(parts),
    "or": lambda *parts: any(parts),
    "not": operator.not_,
    "ite": lambda test, a, b: a if test else b,
    "eq": operator.eq,
    "le": operator.le,
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "div": _floor_divide,
}
_BOOLEAN = ("and", "or", "not", "eq", "le")


class Terms:
    def __init__(self) -> None:
        self._made: dict[object, Term] = {}
        self.linear = True

    def _make(self, op: str, *args: Formula) -> Term:
        key = (op, *args)
        if (term := self._made.get(key)) is None:
            term = self._made[key] = Term(op, args, op in _BOOLEAN, len(self._made))
        return term

    def variable(self, key: object, boolean: bool = False) -> Term:
        return self._made.setdefault(("var", key, boolean), Term("var", (), boolean, len(self._made)))

    def negate(self, test: Formula) -> Formula:
        if not isinstance(test, Term):
            return not test
        return test.args[0] if test.op == "not" else self._make("not", test)

    def both(self, *tests: Formula) -> Formula:
        return self._join("and", False, tests)

    def either(self, *tests: Formula) -> Formula:
        return self._join("or", True, tests)

    def _join(self, op: str, decisive: bool, tests: Iterable[Formula]) -> Formula:
        parts: dict[Term, None] = {}
        for test in tests:
            if isinstance(test, Term):
                parts[test] = None
            elif test == decisive:
                return decisive
        if len(parts) < 2:
            return next(iter(parts), not decisive)
        for part in parts:
            if part.op == "not" and part.args[0] in parts:
                return decisive
        return self._make(op, *sorted(parts, key=_NUMBER))

    def choose(self, test: Formula, a: Formula, b: Formula) -> Formula:
        if not isinstance(test, Term):
            return a if test else b
        if test.op == "not":
            return self.choose(test.args[0], b, a)
        a = a.args[1] if isinstance(a, Term) and a.op == "ite" and a.args[0] is test else a
        b = b.args[2] if isinstance(b, Term) and b.op == "ite" and b.args[0] is test else b
        if a is b or a == b:
            return a
        if isinstance(a, bool) or (isinstance(a, Term) and a.boolean):
            return self.either(self.both(test, a), self.both(self.negate(test), b))
        return self._make("ite", test, a, b)

    def equal(self, a: Formula, b: Formula) -> Formula:
        if a is b or not (isinstance(a, Term) or isinstance(b, Term)):
            return a == b
        if isinstance(b, Term) and (not isinstance(a, Term) or b.number < a.number):
            a, b = b, a
        assert isinstance(a, Term)
        if isinstance(b, bool):
            return a if b else self.negate(a)
        if isinstance(b, int) and _is_pick(a):
            return self.choose(a.args[0], self.equal(a.args[1], b), self.equal(a.args[2], b))
        return self._make("eq", a, b)

    def at_most(self, a: Formula, b: Formula) -> Formula:
        if isinstance(a, int) and isinstance(b, int):
            return a <= b
        if isinstance(a, int):
            return self.negate(self._make("le", b, a - 1))
        return a is b or self._make("le", a, b)

    def below(self, a: Formula, b: Formula) -> Formula:
        return self.negate(self.at_most(b, a))

    def add(self, a: Formula, b: Formula) -> Formula:
        if isinstance(a, int) and isinstance(b, int):
            return a + b
        return b if a == 0 else a if b == 0 else self._make("add", a, b)

    def sub(self, a: Formula, b: Formula) -> Formula:
        if isinstance(b, int):
            return self.add(a, -b)
        return 0 if a is b else self._make("sub", a, b)

    def mul(self, a: Formula, b: Formula) -> Formula:
        if isinstance(a, int) and isinstance(b, int):
            return a * b
        if isinstance(a, int) or (isinstance(b, Term) and _is_pick(a)):
            a, b = b, a
        if isinstance(b, int):
            return 0 if b == 0 else a if b == 1 else self._make("mul", a, b)
        if _is_pick(b):  # so that a rate from a table keeps the formula linear
            return self.choose(b.args[0], self.mul(a, b.args[1]), self.mul(a, b.args[2]))
        self.linear = False
        return self._make("mul", a, b)

    def div(self, a: Formula, b: Formula) -> Formula:
        """Rounded down; zero for a zero divisor. The solver's own division is only asked for positive ones."""
        if isinstance(b, Term) and _is_pick(b):
            return self.choose(b.args[0], self.div(a, b.args[1]), self.div(a, b.args[2]))
        if isinstance(b, Term):
            self.linear = False
            by_negative = self.choose(self.equal(b, 0), 0, self._make("div", self.sub(0, a), self.sub(0, b)))
            return self.choose(self.at_most(b, 0), by_negative, self._make("div", a, b))
        if isinstance(a, int) or b == 0:
            return _floor_divide(a if isinstance(a, int) else 0, b)
        return self.div(self.sub(0, a), -b) if b < 0 else a if b == 1 else self._make("div", a, b)

    def least(self, a: Formula, b: Formula) -> Formula:
        return self.choose(self.at_most(a, b), a, b)

    def greatest(self, a: Formula, b: Formula) -> Formula:
        return self.choose(self.at_most(a, b), b, a)

    def given(self, formula: Formula, facts: Mapping[Term, Formula]) -> Formula:
        """The formula together with the facts, and folded by them."""
        build: dict[str, Callable[..., Formula]] = {
            "and": self.both,
            "or": self.either,
            "not": self.negate,
            "ite": self.choose,
            "eq": self.equal,
            "le": self.at_most,
            "add": self.add,
            "sub": self.sub,
            "mul": self.mul,
            "div": self.div,
        }
        new = dict(facts)
        for term in unseen(formula, facts) if facts else ():
            args = tuple([new.get(arg, arg) if isinstance(arg, Term) else arg for arg in term.args])
            if args != term.args:
                new[term] = build[term.op](*args)
        folded = new.get(formula, formula) if isinstance(formula, Term) else formula
        return self.both(folded, *(self.equal(term, value) for term, value in facts.items()))

    def multiple(self, value: Formula, step: int) -> Formula:
        return self.equal(self.mul(self.div(value, step), step), value)


_NUMBER = operator.attrgetter("number")


def _is_pick(formula: Formula, depth: int = 12) -> bool:
    """Whether it only chooses among a few constants."""
    if not isinstance(formula, Term) or formula.op != "ite" or not depth:
        return False
    _, a, b = formula.args
    return (isinstance(a, int) and (isinstance(b, int) or _is_pick(b, depth - 1))) or (
        isinstance(b, int) and _is_pick(a, depth - 1)
    )


def unseen(root: Formula, seen: Mapping[Term, object]) -> Iterator[Term]:
    """The terms under a root that are not in `seen`, each after its parts."""
    found: set[Term] = set()
    pending = [root]
    while pending:
        term = pending.pop()
        if isinstance(term, Term) and term not in seen and term not in found:
            found.add(term)
            pending += term.args
    return iter(sorted(found, key=_NUMBER))


class Model:
    """Values for the variables. One that the solver left free is zero, or false."""

    def __init__(self, values: dict[Term, Any]) -> None:
        self._values = values

    def __getitem__(self, formula: Formula) -> Any:
        values = self._values
        for term in unseen(formula, values):
            if term.op == "var":
                values[term] = False if term.boolean else 0
            else:
                values[term] = _MEANINGS[term.op](
                    *[values[a] if isinstance(a, Term) else a for a in term.args]
                )
        return values[formula] if isinstance(formula, Term) else formula
