"""Type-checks the forms that make one list from another: `each`, `sorted by`, `grouped by` and `fill`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ....support.diagnostics import error, located, type_error
from ...ir.expressions import TRUE, Expr, FillBinding, for_each, variable
from ...ir.operations import Op
from ...ir.rewriting import Rewriter
from ...ir.types import YES_NO, Field, ListOf, Numeric, Record, Type, holds_list
from ...lowering.conversions import field_of
from ...lowering.formulas import INTEGER
from ...lowering.type_errors import conversion_help
from ...syntax.tree import Syntax
from ..expressions.calls import build_unnamed_record, choose_field_names
from ..expressions.expressions import ExpressionChecker
from ..scope import Scope
from .sort_keys import check_sort_key
from .windows import WindowChecker

# The type of a number of items, and of an item's position in a list.
COUNT = Numeric("quantity", 0)


@dataclass(frozen=True)
class ListSelection:
    """A checked `each item in source where condition`, from which lists can be built."""

    # The list that the items come from.
    source: Expr
    # The variable that stands for each item in turn.
    item: Expr
    # The variable that `position(item)` stands for. It is a placeholder, which `build_list` replaces.
    position: Expr
    # The condition that selects an item. It is `TRUE` if there is no `where`.
    condition: Expr
    # The scope in which the item's name can be read.
    scope: Scope

    def build_list(self, value: Expr) -> Expr:
        """Build the list that holds `value` for each selected item.

        `position(item)` has two meanings. In the `where` condition, it is the item's position in the source list.
        In `value`, it is the item's position among the items that were selected.
        """
        source = self.source
        condition = self.condition
        value_reads_position = self.position in value.free
        has_where = condition is not TRUE
        if value_reads_position and has_where:
            # Filter the list in a first loop, so that the second loop numbers only the selected items.
            source = self._build_loop(source, condition, self.item)
            condition = TRUE
        return self._build_loop(source, condition, value)

    def where(self, test: Expr) -> "ListSelection":
        """Return a narrower selection, of the selected items that also pass the test."""
        test_reads_position = self.position in test.free
        if test_reads_position:
            # In the test, `position(item)` must count only the items selected so far. A condition counts all the
            # items of the source, so make those selected items the source.
            return replace(self, source=self.build_list(self.item), condition=test)
        return replace(self, condition=Expr(Op.AND, YES_NO, (self.condition, test)))

    def _build_loop(self, source: Expr, condition: Expr, value: Expr) -> Expr:
        """Build the list that holds `value` for each item of `source` that meets the condition.

        A loop has only one variable. So if the position is needed as well as the item, the loop runs over
        records that hold both, and the condition and the value are rewritten to read them from there.
        """
        needs_position = self.position in value.free or self.position in condition.free
        if not needs_position:
            return for_each(self.item, source, condition, value)

        numbering = _number_items(source, self.item)

        def read_from_entry(expr: Expr) -> Expr:
            """Replace the variable for the item or its position with the expression that reads it from the entry."""
            if expr is self.item:
                return numbering.item
            if expr is self.position:
                return numbering.position
            if expr.op is Op.FIELD and expr.args[0] is numbering.item:
                # This is `item.field`, whose `item` has just been replaced by a record that is built from the
                # entry's fields. Take that one field directly, rather than build the whole record.
                return numbering.item.args[expr.position]
            return expr

        rewriter = Rewriter(read_from_entry)
        return for_each(numbering.entry, numbering.entries, rewriter.expr(condition), rewriter.expr(value))


class _NumberedItems(NamedTuple):
    """A list in which each entry holds an item and its position, with the expressions that read the two."""

    # The list itself.
    entries: Expr
    # The variable that stands for each entry in turn.
    entry: Expr
    # The expressions that read the item and its position from `entry`.
    item: Expr
    position: Expr


def _number_items(source: Expr, item: Expr) -> _NumberedItems:
    """Build a list with an entry for each item of `source`, which holds the item and its position.

    `item` is the variable that the author named. An entry is normally a (position, item) pair. But if the
    item is a record, the entry has the record's own fields followed by the position, so that an explanation
    still shows the fields by name.
    """
    name = item.variable.name
    pairs = numbered(source)
    pair = variable(name, "local", item_type(pairs))
    position_in_pair = field_of(pair, 0)
    item_in_pair = field_of(pair, 1)
    if not isinstance(item.type, Record):
        return _NumberedItems(entries=pairs, entry=pair, item=item_in_pair, position=position_in_pair)

    # Flatten each pair: (position, (price, size)) becomes (price, size, position).
    field_count = len(item.type.fields)
    fields_in_pair = [field_of(item_in_pair, index) for index in range(field_count)]
    flat_record = build_unnamed_record(
        [*item.type.names, "position in the list"], [*fields_in_pair, position_in_pair]
    )
    entries = for_each(pair, pairs, condition=TRUE, value=flat_record)

    # Build the expressions that get the original record and its position back out of a flat entry.
    entry = variable(name, "local", flat_record.type)
    fields_in_entry = tuple(field_of(entry, index) for index in range(field_count))
    item_in_entry = Expr(Op.RECORD, item.type, fields_in_entry)
    position_in_entry = field_of(entry, field_count)
    return _NumberedItems(entries=entries, entry=entry, item=item_in_entry, position=position_in_entry)


def item_type(listing: Expr) -> Type:
    """Return the type of a list's items, or raise an error if the expression is not a list."""
    if not isinstance(listing.type, ListOf):
        help = conversion_help(actual=listing.type, wanted=ListOf(listing.type))
        raise type_error(f"this is {listing.type}, where a list is needed", help)
    return listing.type.item


def numbered(listing: Expr) -> Expr:
    """Build the list that holds a (position, item) record for each item. Positions count from 1."""
    pair_type = Record("", (Field("position", COUNT), Field("item", item_type(listing))))
    return Expr(Op.NUMBERED, ListOf(pair_type), (listing,))


class ListChecker:
    """Checks the expressions that select, map, sort, group or fill from the items of a list."""

    def __init__(self, expressions: ExpressionChecker, windows: WindowChecker) -> None:
        self.expressions = expressions
        self.windows = windows
        # For each item variable, the variable that `position(item)` stands for.
        self._positions: dict[Expr, Expr] = {}

    def on_selection(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check `each x in list where condition`, and build the list of the selected items."""
        selection = self.selection(syntax, scope)
        return selection.build_list(selection.item)

    def on_mapping(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check `value for each x in list`, and build the list of the values."""
        value_syntax, selection_syntax = syntax.parts
        selection = self.selection(selection_syntax, scope)
        value = self.expressions.expression(value_syntax, selection.scope)
        return selection.build_list(value)

    def on_arranged(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check a list that is followed by `sorted by`, `grouped by` or `over the last`."""
        return self._check_list(syntax, item_name=None, scope=scope)

    def selection(self, syntax: Syntax, scope: Scope) -> ListSelection:
        """Check `each x in list where condition`, which may end with `sorted by` or `grouped by`.

        Any other expression must be a list, and is treated as a selection of all its items.
        """
        if syntax.kind != "selection":
            source = self._check_list(syntax, item_name=None, scope=scope)
            return self._select_all(source, item_name=None, scope=scope)

        item_name, list_syntax, condition_syntax = syntax.parts[:3]
        source = self._check_list(list_syntax, item_name, scope)
        selection = self._select_all(source, item_name, scope)
        if condition_syntax is not None:
            condition = self.expressions.condition(condition_syntax, selection.scope)
            selection = replace(selection, condition=condition)

        ends_with_sorting_or_grouping = len(syntax.parts) > 3
        if ends_with_sorting_or_grouping:
            arranged_items = self._sort_or_group(selection, syntax.parts[3])
            selection = self._select_all(arranged_items, item_name, scope)
        return selection

    def check_position(self, argument: Syntax, scope: Scope) -> Expr:
        """Check the `x` in `position(x)`, and return the variable that stands for that item's position."""
        item = self.expressions.expression(argument, scope)
        if item not in self._positions:
            message = "`position` works only on an item that is named by `each`"
            help = "use `position(x)` inside `... for each x in list`"
            raise type_error(message, help, scope.place(argument))
        return self._positions[item]

    def fill(self, op: Op, amount: Syntax, source: Syntax, scope: Scope) -> Expr:
        """Check `fill(amount, list)`, for which `op` is FILL, or `take amount from list`, for which it is UNFILLED.

        Both take the amount from the sizes of the list's items, in order, as an order is filled from a book.
        With an amount of 150 and sizes of 100 and 200, FILL gives what was taken: items of size 100 and 50.
        UNFILLED gives what is left: one item of size 150.
        """
        selection = self.selection(source, scope)
        record = selection.item.type
        size_index = _find_size_field(record)
        if not isinstance(record, Record) or size_index is None:
            message = "cannot fill from this list, because it is not clear which field is an item's size"
            help = "give its records exactly one quantity, or call the one to be filled `size`"
            raise type_error(message, help, scope.place(source))
        condition_reads_position = selection.position in selection.condition.free
        if condition_reads_position:
            message = "`position` cannot be used to choose the items to fill from"
            help = "to fill from only the first few items, write something like `first(3, list)`"
            raise error("arguments", message, scope.place(source), help)

        size_type = record.fields[size_index].type
        amount_to_fill = self.expressions.expression_of_type(amount, size_type, scope)
        arguments = (selection.source, selection.condition, amount_to_fill)
        return Expr(op, ListOf(record), arguments, FillBinding(selection.item, size_index))

    def _check_list(self, syntax: Syntax, item_name: Syntax | None, scope: Scope) -> Expr:
        """Check an expression that must be a list, with any `sorted by`, `grouped by` or window that follows it.

        `item_name` is the `x` of an enclosing `each x in`, or None. The keys of a sorting or grouping can use that
        name, as in `each x in book sorted by x.price`.
        """
        if syntax.kind != "arranged":  # No sorting, grouping or window follows.
            source = self.expressions.expression(syntax, scope)
            with located(scope.place(syntax)):
                item_type(source)  # This raises the error if it is not a list.
            return source

        list_syntax, arrangement = syntax.parts
        if arrangement.kind == "window":
            # Before `over the last`, the name of an event or action stands for the list of past ones.
            history = self.windows.find_history(list_syntax, scope)
            if history is not None:
                return self.windows.check_window(history, arrangement, scope)
            source = self._check_list(list_syntax, item_name, scope)
            return self.windows.check_window(source, arrangement, scope)

        source = self._check_list(list_syntax, item_name, scope)
        return self._sort_or_group(self._select_all(source, item_name, scope), arrangement)

    def _select_all(self, source: Expr, item_name: Syntax | None, scope: Scope) -> ListSelection:
        """Return a selection of every item of a list, with new variables for the item and its position.

        If the author named the item, that name is added to the selection's scope. The position's variable is also
        remembered, so that a later `position(item)` can find it.
        """
        if item_name is None:
            item = variable("item", "local", item_type(source))
            item_scope = scope
        else:
            item = variable(item_name.text, "local", item_type(source))
            item_scope = scope.with_local(item_name.text, item, scope.span(item_name))
        position = variable("position", "local", COUNT)
        self._positions[item] = position
        return ListSelection(source, item, position, condition=TRUE, scope=item_scope)

    def _sort_or_group(self, selection: ListSelection, syntax: Syntax) -> Expr:
        """Check `sorted by ...` or `grouped by ...`, and build the resulting list from the selected items."""
        key_scope = _scope_for_keys(selection)
        if syntax.kind == "sorting":
            return self._check_sorting(selection, syntax.parts, key_scope)
        return self._check_grouping(selection, syntax.parts, key_scope)

    def _check_sorting(self, selection: ListSelection, key_parts: Sequence[Syntax], scope: Scope) -> Expr:
        """Check the keys of a `sorted by`, and build the list of the selected items in that order."""
        keys = scope.check_each(lambda part: check_sort_key(self.expressions, part, scope), key_parts)
        _require_keys_to_vary(keys, key_parts, selection, scope)

        # The SORTED operation takes a list of records, each with the keys first and the item last.
        key_names = [f"key_{index}" for index in range(len(keys))]
        keyed_item = build_unnamed_record([*key_names, "item"], [*keys, selection.item])
        return Expr(Op.SORTED, ListOf(selection.item.type), (selection.build_list(keyed_item),))

    def _check_grouping(self, selection: ListSelection, key_parts: Sequence[Syntax], scope: Scope) -> Expr:
        """Check the keys of a `grouped by`, and build the list of groups.

        Each group is a record with a field for each key, and the field `items` for the list of its items.
        """
        keys = scope.check_each(lambda part: self._check_group_key(part, scope), key_parts)
        _require_keys_to_vary(keys, key_parts, selection, scope)
        key_names = choose_field_names(key_parts, scope, taken=["items"])

        key_fields = [Field(name, key.type) for name, key in zip(key_names, keys, strict=True)]
        items_field = Field("items", ListOf(selection.item.type))
        group_type = Record("", (*key_fields, items_field))

        # The GROUPED operation takes a list of records, each with the keys first and the item last.
        keyed_item = build_unnamed_record([*key_names, "items"], [*keys, selection.item])
        return Expr(Op.GROUPED, ListOf(group_type), (selection.build_list(keyed_item),))

    def _check_group_key(self, syntax: Syntax, scope: Scope) -> Expr:
        """Check one key of a `grouped by`, such as `side` or `large = size > 100`. It must not contain a list."""
        _name, value_syntax = syntax.parts
        key = self.expressions.expression(value_syntax, scope)
        if holds_list(key.type):
            # The help suggests ways to turn a list into a single value.
            help = conversion_help(actual=ListOf(key.type), wanted=INTEGER)
            raise type_error("cannot group by a list", help, scope.place(syntax))
        return key


def _field_names_of(item: Expr) -> list[str]:
    """Return the names of an item's fields, or an empty list if the item is not a record."""
    if isinstance(item.type, Record):
        return item.type.names
    return []


def _scope_for_keys(selection: ListSelection) -> Scope:
    """Return the scope for the keys of a sorting or grouping, in which `price` means the item's `price` field.

    If names clash, a local name such as a parameter comes first, then a field, and then an input or a definition.
    """
    fields = {}
    for index, name in enumerate(_field_names_of(selection.item)):
        fields[name] = field_of(selection.item, index)
    return replace(selection.scope, locals=fields | selection.scope.locals)


def _require_keys_to_vary(
    keys: Sequence[Expr], key_parts: Sequence[Syntax], selection: ListSelection, scope: Scope
) -> None:
    """Require each key of a sorting or grouping to read the item or its position, and raise an error otherwise.

    Any other key has the same value for every item, so sorting or grouping by it would do nothing.
    """
    for key, key_syntax in zip(keys, key_parts, strict=True):
        if selection.item in key.free or selection.position in key.free:
            continue
        field_names = _field_names_of(selection.item)
        if field_names:
            help = f"use a field of the items, such as `{field_names[0]}`"
        else:
            help = "name the item, and use that name in the key, as in `each x in list sorted by x`"
        raise type_error("this key is the same for every item", help, scope.place(key_syntax))


def _find_size_field(record: Type) -> int | None:
    """Return the index of the field that holds an item's size, or None if the type has no such field.

    The size is the record's only quantity. If it has several, the size is the quantity that is named `size`.
    """
    if not isinstance(record, Record):
        return None
    only_quantity = record.position_of_only("quantity")
    if only_quantity is not None:
        return only_quantity
    for index, field in enumerate(record.fields):
        if field.name == "size" and isinstance(field.type, Numeric) and field.type.kind == "quantity":
            return index
    return None
