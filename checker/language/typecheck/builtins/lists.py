"""Type-checks the forms that make a list from another: `each`, `for each`, `sorted by` and `grouped by`."""

from dataclasses import dataclass, replace

from ....support.diagnostics import error, located, type_error
from ...ir.expressions import TRUE, Expr, FillBinding, const, for_each, variable
from ...ir.operations import Op
from ...ir.rewriting import Rewriter
from ...ir.types import YES_NO, Field, ListOf, Numeric, Record, Type, holds_list
from ...lowering.conversions import field_of, unwrap
from ...lowering.formulas import INTEGER
from ...lowering.type_errors import conversion_help
from ...syntax.tree import Syntax
from ..calls import field_names, record_of
from ..declarations import DESCENDING
from ..expressions import ExpressionChecker
from ..scope import Scope
from .times import TimeChecker

COUNT = Numeric("quantity", 0)


@dataclass(frozen=True)
class ListSelection:
    """A checked `each item in source where condition`. `scope` knows the item.

    `position` is the variable that `position(item)` stands for, until a list is built.
    """

    source: Expr
    item: Expr
    position: Expr
    condition: Expr
    scope: Scope

    def mapped(self, value: Expr) -> Expr:
        """Builds the list of this value for each selected item."""
        return self._each(self.source, self.condition, value)

    def where(self, test: Expr) -> "ListSelection":
        """Returns the selection of those of its items that also pass a test."""
        if self.position in test.free:
            return replace(self, source=self.mapped(self.item), condition=test)
        return replace(self, condition=Expr(Op.AND, YES_NO, (self.condition, test)))

    def _each(self, source: Expr, condition: Expr, value: Expr) -> Expr:
        """In a condition, a position is among all the items. In a value, it is among those selected."""
        if self.position in value.free and condition is not TRUE:
            return self._each(self._each(source, condition, self.item), TRUE, value)
        item = self.item
        if self.position in value.free | condition.free:
            source, item, rewriter = self._numbered(source)
            condition, value = rewriter.expr(condition), rewriter.expr(value)
        return for_each(item, source, condition, value)

    def _numbered(self, source: Expr) -> tuple[Expr, Expr, Rewriter]:
        """The list with positions, its item's variable, and the rewriter that reads from that.

        A record keeps its fields where they are, so that an explanation still shows them by name.
        """
        of, name = self.item.type, self.item.variable.name
        listing = numbered(source)
        item = pair = variable(name, "local", item_type(listing))
        position, whole = field_of(pair, 0), field_of(pair, 1)
        if isinstance(of, Record):
            parts = [field_of(whole, at) for at in range(len(of.fields))]
            flat = record_of([*of.names, "position in the list"], [*parts, position])
            listing = for_each(pair, listing, TRUE, flat)
            item = variable(name, "local", flat.type)
            *parts, position = (field_of(item, at) for at in range(len(flat.args)))
            whole = Expr(Op.RECORD, of, tuple(parts))

        def change(expr: Expr) -> Expr:
            if expr.op is Op.FIELD and expr.args[0] is whole:
                found: Expr = whole.args[expr.position]
                return found
            return {self.item: whole, self.position: position}.get(expr, expr)

        return listing, item, Rewriter(change)


def item_type(listing: Expr) -> Type:
    """Returns the type of a list's items, or raises an error if it is no list."""
    if not isinstance(listing.type, ListOf):
        help = conversion_help(listing.type, ListOf(listing.type))
        raise type_error(f"this is {listing.type}, where a list is needed", help)
    return listing.type.item


def numbered(listing: Expr) -> Expr:
    """Builds the list of each item's position and the item."""
    pair = Record("", (Field("position", COUNT), Field("item", item_type(listing))))
    return Expr(Op.NUMBERED, ListOf(pair), (listing,))


class ListChecker:
    """Type-checks selections, mappings, sortings and groupings."""

    def __init__(self, expressions: ExpressionChecker, times: TimeChecker) -> None:
        self.expressions, self.times = expressions, times
        self._positions: dict[Expr, Expr] = {}

    def selection(self, syntax: Syntax, scope: Scope) -> ListSelection:
        """Checks an `each ...`, or a whole list as the selection of all its items."""
        name, listing, test, *arrangement = (
            syntax.parts if syntax.kind == "selection" else (None, syntax, None)
        )
        chosen = self._whole(self._listing(listing, name, scope), name, scope)
        if test:
            chosen = replace(chosen, condition=self.expressions.condition(test, chosen.scope))
        return self._whole(self._arranged(chosen, arrangement[0]), name, scope) if arrangement else chosen

    def _listing(self, syntax: Syntax, name: Syntax | None, scope: Scope) -> Expr:
        """The keys of a sorting or a grouping may use the name that `each` gives an item."""
        if syntax.kind != "arranged":
            source = self.expressions.expression(syntax, scope)
            with located(scope.place(syntax)):
                item_type(source)
            return source
        inner, arrangement = syntax.parts
        if arrangement.kind == "window":
            source = self.times.history(inner, scope) or self._listing(inner, name, scope)
            return self.times.window(source, arrangement, scope)
        return self._arranged(self._whole(self._listing(inner, name, scope), name, scope), arrangement)

    def _whole(self, source: Expr, name: Syntax | None, scope: Scope) -> ListSelection:
        item = variable(name.text if name else "item", "local", item_type(source))
        self._positions[item] = variable("position", "local", COUNT)
        inner = scope.binding(name.text, item, scope.span(name)) if name else scope
        return ListSelection(source, item, self._positions[item], TRUE, inner)

    def position(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks the argument of `position`, and returns what that stands for."""
        if (found := self._positions.get(self.expressions.expression(syntax, scope))) is None:
            help = "write `position(x)` within `... for each x in list`"
            raise type_error("only an item that `each` names has a position", help, scope.place(syntax))
        return found

    def on_selection(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks an `each ...` that stands as a list."""
        chosen = self.selection(syntax, scope)
        return chosen.mapped(chosen.item)

    def on_mapping(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks `a for each x in list`."""
        chosen = self.selection(syntax.parts[1], scope)
        return chosen.mapped(self.expressions.expression(syntax.parts[0], chosen.scope))

    def on_arranged(self, syntax: Syntax, scope: Scope) -> Expr:
        """Checks a list that is sorted, grouped or cut to a window."""
        return self._listing(syntax, None, scope)

    def _arranged(self, chosen: ListSelection, syntax: Syntax) -> Expr:
        """In a key, a field of the item goes by its bare name."""
        record = chosen.item.type
        names = record.names if isinstance(record, Record) else ()
        fields = {name: field_of(chosen.item, at) for at, name in enumerate(names)}
        scope = replace(chosen.scope, locals=fields | chosen.scope.locals)
        check = self._sort_key if syntax.kind == "sorting" else self._group_key
        keys = scope.each(lambda part: check(part, scope), syntax.parts)
        for key, part in zip(keys, syntax.parts, strict=True):
            if not key.free & {chosen.item, chosen.position}:
                help = (
                    f"name a field of the items, such as `{names[0]}`"
                    if names
                    else "name the item with `each`"
                )
                raise type_error("this key is the same for every item", help, scope.place(part))
        if syntax.kind == "sorting":
            keyed = record_of([*(f"key_{n}" for n in range(len(keys))), "item"], [*keys, chosen.item])
            return Expr(Op.SORTED, ListOf(record), (chosen.mapped(keyed),))
        labels = field_names(syntax.parts, scope, taken=["items"])
        keyed = record_of([*labels, "items"], [*keys, chosen.item])
        group = Record("", (*map(Field, labels, (key.type for key in keys)), Field("items", ListOf(record))))
        return Expr(Op.GROUPED, ListOf(group), (chosen.mapped(keyed),))

    def _sort_key(self, syntax: Syntax, scope: Scope) -> Expr:
        """A number that is lowest for the item that comes first."""
        written, direction = syntax.parts
        key = unwrap(self.expressions.expression(written, scope), scope.where(written))
        word = direction.word.split()[0] if direction else ""
        if key.type == YES_NO and word in ("yes", "no"):
            key = Expr(Op.IF, INTEGER, (key, const(1, INTEGER), const(0, INTEGER)))
        elif key.type == YES_NO or not isinstance(key.type, Numeric):
            help = "say which come first, with a test and then `yes first` or `no first`"
            raise type_error(f"{key.type} has no order to sort by", help, scope.place(syntax))
        elif word in ("yes", "no"):
            help = "write `highest first` or `lowest first`"
            raise type_error(f"this is {key.type}, and is neither yes nor no", help, scope.place(syntax))
        assert isinstance(key.type, Numeric)
        number = replace(INTEGER, places=key.type.places, ratio=key.type.ratio)
        return Expr(Op.SUB, number, (const(0, number), key)) if word in (*DESCENDING, "yes") else key

    def _group_key(self, syntax: Syntax, scope: Scope) -> Expr:
        key = self.expressions.expression(syntax.parts[1], scope)
        if holds_list(key.type):
            help = conversion_help(ListOf(key.type), INTEGER)
            raise type_error("a list cannot be a key", help, scope.place(syntax))
        return key

    def fill(self, op: Op, amount: Syntax, source: Syntax, scope: Scope) -> Expr:
        """Checks the filling of an amount from a list. `op` is fill or unfilled."""
        chosen = self.selection(source, scope)
        record = chosen.item.type
        position = _size_of(record) if isinstance(record, Record) else None
        if position is None or not isinstance(record, Record):
            help = "give its records one quantity, or call the one to be filled `size`"
            raise type_error("to be filled, a list's records need a size", help, scope.place(source))
        if chosen.position in chosen.condition.free:
            help = "fill from `first(3, list)` to take only the first items"
            raise error("arguments", "`position` cannot choose the items to fill", scope.place(source), help)
        size = self.expressions.expression_of_type(amount, record.fields[position].type, scope)
        return Expr(
            op, ListOf(record), (chosen.source, chosen.condition, size), FillBinding(chosen.item, position)
        )


def _size_of(record: Record) -> int | None:
    """The position of its only quantity, or else of the one named `size`."""
    sizes = [
        at
        for at, each in enumerate(record.fields)
        if isinstance(each.type, Numeric) and each.type.kind == "quantity" and each.name == "size"
    ]
    found = record.only("quantity")
    return found if found is not None else next(iter(sizes), None)
