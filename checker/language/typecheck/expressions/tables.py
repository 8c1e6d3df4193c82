"""Type-checks the body of a definition, which is an expression or a table of `condition: value` rows."""

from typing import NamedTuple

from ....support.diagnostics import error
from ...ir.expressions import Expr, TableRow, TableRows
from ...ir.operations import Op
from ...ir.sites import Location
from ...lowering.conversions import unify
from ...syntax.tree import Span
from ...yaml.nodes import Entry, Node, Scalar, YamlMapping
from ...yaml.schema import as_scalar
from ..scope import Scope
from .calls import require_checked
from .expressions import ExpressionChecker


class _CheckedRow(NamedTuple):
    """One row of a table. The `otherwise` row has no condition."""

    condition: Expr | None
    value: Expr


def check_expression_or_table(expressions: ExpressionChecker, node: Node, scope: Scope) -> Expr:
    """Check the body of a definition, or the value in a table's row. Either can be an expression or a table."""
    if isinstance(node, YamlMapping) and node.entries:
        return _check_table(expressions, node, scope)
    scalar = as_scalar(node, f"`{scope.site.name}`")
    syntax = scope.symbols.parse(scalar, "expression")
    return expressions.expression(syntax, scope.within(scalar))


def _check_table(expressions: ExpressionChecker, table: YamlMapping, scope: Scope) -> Expr:
    """Check every row of a table, and build the TABLE operation, with the rows' values converted to one type."""
    entries = _rows_with_otherwise_last(table)
    rows = scope.check_each(lambda entry: _check_row(expressions, entry, scope), entries)
    row_spans = tuple(
        TableRow(condition=Span.whole(entry.key), value=span_of_value(entry)) for entry in entries
    )

    located_values = []
    for row, spans in zip(rows, row_spans, strict=True):
        located_values.append((row.value, Location(scope.site, spans.value)))
    common_type, values = unify(located_values)

    # A TABLE operation takes each condition followed by its value, and the `otherwise` value alone at the end.
    arguments = []
    for row, value in zip(rows, values, strict=True):
        if row.condition is not None:
            arguments.append(row.condition)
        arguments.append(value)

    location = Location(scope.site, Span.whole(scope.scalar))
    return Expr(Op.TABLE, common_type, tuple(arguments), TableRows(row_spans)).at(location)


def _rows_with_otherwise_last(table: YamlMapping) -> list[Entry]:
    """Return a table's rows with `otherwise` moved to the end, or raise an error if it has two such rows."""
    conditional_rows = [entry for entry in table.entries.values() if not is_otherwise(entry)]
    otherwise_rows = [entry for entry in table.entries.values() if is_otherwise(entry)]
    if len(otherwise_rows) > 1:
        place = otherwise_rows[-1].key.place
        earlier_place = otherwise_rows[-2].key.place
        raise error("duplicate", "`otherwise` is given twice", place, other=earlier_place)
    return conditional_rows + otherwise_rows


def _check_row(expressions: ExpressionChecker, row: Entry, scope: Scope) -> _CheckedRow:
    """Check the condition and the value of a table's row. The value is checked even if the condition has an error."""
    row_scope = scope.within(row.key)
    if is_otherwise(row):
        return _CheckedRow(None, check_expression_or_table(expressions, row.value, row_scope))

    # An error in the condition is recorded here and leaves it None. `require_checked` then abandons the row.
    condition = None
    with scope.symbols.collecting_errors(scope.site.clause.label):
        condition = expressions.condition(scope.symbols.parse(row.key, "expression"), row_scope)
    value = check_expression_or_table(expressions, row.value, row_scope)
    return _CheckedRow(require_checked(condition), value)


def span_of_value(entry: Entry) -> Span:
    """Return the text to point at for the value of a definition or of a table's row.

    A value that is itself a table is not one piece of text, so the entry's key is used instead.
    """
    if isinstance(entry.value, Scalar):
        return Span.whole(entry.value)
    return Span.whole(entry.key)


def is_otherwise(entry: Entry) -> bool:
    """Return whether an entry's key is `otherwise`."""
    return entry.key.text.strip().lower() == "otherwise"
