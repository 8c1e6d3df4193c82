"""Reads a whole CSV file: the events for `ruleproof run`, or the items of a list input for `ruleproof eval`.

Each row is turned into the same nodes that the YAML parser gives, so the code that checks values serves both
kinds of file. Each cell is a `Scalar`, which holds its text and its position in the file, so that an error can
point at it. Columns are identified by key, which is the header in a standard spelling such as `limit_price`.
"""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from ..language.ir.types import NO_DEFAULT, Field, ListOf, Maybe, Numeric, Type, without_none
from ..language.yaml.nodes import Entry, Node, Scalar, YamlMapping, parse_yaml
from ..language.yaml.schema import unknown_key_error
from ..support.diagnostics import Place, Problems, RuleproofError, Source, error, place_at, warn
from ..support.suggestions import closest, quoted_list
from .cells import NumberStyle, is_amount, normalize_cell, number_style
from .headers import HEADER_LINES, ColumnMatcher, HeaderLine, column_key, find_header
from .rows import split_rows

# A row of a table holds the cells that are not blank, by the key of their column. See `column_key`.
Row = dict[str, Scalar]

# A number such as `1,000` or `250,000`.
_THOUSANDS_WITH_COMMA = re.compile(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}")


@dataclass(frozen=True)
class Table:
    """A table is a CSV file that has been read into memory.

    `columns` holds the header cell of each column, by the column's key. `rows` leaves out blank rows.
    `style` says how the file writes numbers.
    """

    columns: dict[str, Scalar]
    rows: list[Row]
    style: NumberStyle

    def check_columns(self, names: Collection[str], what: str) -> None:
        """Check the table's columns against the `names` of the fields that we expect.

        An unexpected column gets a warning and is ignored. But if its name is close to an expected field's name,
        that the table lacks, it is probably a misspelling, so it is an error. `what` completes the sentence "the
        column is not ..." in those messages, as in "a field of any event".
        """
        expected_keys = {column_key(name) for name in names}
        missing_keys = expected_keys - self.columns.keys()
        for key, header in self.columns.items():
            if key in expected_keys:
                continue
            if closest(key, missing_keys):
                raise unknown_key_error(header, what, names)
            warn(f"{header.place}: the column `{header.text}` is not {what}, so it is ignored")

    def node(self, row: Row, fields: Iterable[Field]) -> YamlMapping:
        """Convert a row to a YAML mapping from the names of these fields to their values.

        A blank cell can stand for `empty` or `none` (see `_fill_blank_cell`). Any other field without a value is
        left out of the mapping. The code that reads the mapping then uses the field's default, or reports that
        the field is missing.
        """
        first_cell = next(iter(row.values()))  # A table has no blank rows, so there is always a cell.
        entries = {}
        for field in fields:
            cell = row.get(column_key(field.name))
            if cell is None:
                cell = self._fill_blank_cell(field, first_cell)
            if cell is None:
                continue
            # A YAML key needs a position for errors to point at. The field's name is not written in this row, so
            # the key borrows the position of the cell.
            key = Scalar(cell.source, start=cell.start, end=cell.start, text=field.name)
            entries[field.name] = Entry(key, self._read_value(cell, field.type))
        return _RowNode(first_cell.source, first_cell.start, entries)

    def _fill_blank_cell(self, field: Field, first_cell: Scalar) -> Scalar | None:
        """Return a stand-in for a field's blank cell: `empty` for a list, or `none` for an optional value.

        An error about the stand-in points at the row's first cell. Return None to leave the field without a value.
        That is done if it has a default, if the table has no column for it, or if it is of any other type.
        """
        has_default = field.default is not NO_DEFAULT
        has_column = column_key(field.name) in self.columns
        if has_default or not has_column:
            return None
        if isinstance(field.type, ListOf):
            text = "empty"
        elif isinstance(field.type, Maybe):
            text = "none"
        else:
            return None
        return Scalar(first_cell.source, start=first_cell.start, end=first_cell.start, text=text)

    def _read_value(self, cell: Scalar, cell_type: Type) -> Node:
        """Convert a cell to the YAML node for its value, with numbers in the notation of the rule language.

        For example, `1,45` becomes `1.45` in a file with decimal commas. Raise an error that points at the cell if
        it could mean two different numbers.
        """
        value_type = without_none(cell_type)
        if isinstance(value_type, ListOf) and cell.text.startswith("["):
            return _parse_bracketed_list(cell)

        if self._is_quantity_with_unexpected_comma(cell, value_type):
            # `normalize_cell` would refuse this cell as ambiguous, and an audit does. But version 1 of our file
            # format accepts it in events and inputs, and such files must keep working, so it only gets a warning.
            warn(
                f"{cell.place}: the comma in `{cell.text}` is read as thousands, "
                "although other numbers in this file use a comma for decimals"
            )
            return cell

        try:
            text = normalize_cell(cell_type, self.style, cell.text)
        except RuleproofError as problem:
            help = "if it marks thousands, remove it. If it marks decimals, add a zero after the last digit"
            raise error("value", problem.diagnostics[0].message, cell.place, help) from None
        if text == cell.text:
            return cell
        return replace(cell, text=text)

    def _is_quantity_with_unexpected_comma(self, cell: Scalar, value_type: Type) -> bool:
        """Return whether a cell is a quantity such as `1,000`, in a file where commas otherwise mark decimals."""
        is_quantity = isinstance(value_type, Numeric) and value_type.kind == "quantity"
        if not is_quantity or self.style.decimal_mark != ",":
            return False
        return _THOUSANDS_WITH_COMMA.fullmatch(cell.text) is not None


class _RowNode(YamlMapping):
    """A row node is the YAML mapping for one row of a table."""

    @property
    def place(self) -> Place:
        """Return the position of the row's first filled cell, for an error about the whole row to point at.

        A plain `YamlMapping` would point at its first key. Here the keys are in the order of the rule's fields, so the
        first could be in any column.
        """
        return place_at(self.source, self.start)


def _parse_bracketed_list(cell: Scalar) -> Node:
    """Parse a cell that holds a list in YAML or JSON notation, such as `[10 at 1.45, 20 at 1.40]`."""
    problems = Problems()
    node = parse_yaml(Source(f"the cell at {cell.place}", cell.text), problems)
    problems.raise_any()
    if node is None:
        return cell
    return node


def read_table(source: Source, fields: Sequence[Field], needed: Collection[str]) -> Table:
    """Read a CSV file whose columns are some of these fields.

    The header is the first line that names all the `needed` fields. A title may stand above it, as long as the
    header is within the first `HEADER_LINES` lines. Raise an error if the header is not found, if it repeats a
    column, if a row is malformed, or if the file seems to be cut off.
    """
    matcher = ColumnMatcher(field.name for field in fields)
    header = _require_header(source, matcher, needed)
    header_cells, *data_rows = _read_cells(source, header)

    column_keys = matcher.keys(cell.text for cell in header_cells)
    columns = _index_columns(header_cells, column_keys)
    _warn_of_data_above_header(source, header)
    _refuse_cut_off_file(source, data_rows, len(header_cells))

    rows = []
    for cells in data_rows:
        row = _assign_cells_to_columns(cells, column_keys, header.delimiter)
        if row:
            rows.append(row)

    style = number_style(_collect_amounts(rows, fields), header.delimiter)
    return Table(columns, rows, style)


def _require_header(source: Source, matcher: ColumnMatcher, needed: Collection[str]) -> HeaderLine:
    """Return the header, which is the first line that names all the needed columns.

    Only the first `HEADER_LINES` lines are searched. Raise an error if the header is not among them.
    """
    needed_keys = [column_key(name) for name in needed]
    header = find_header(source.lines, matcher, needed_keys, least=len(needed_keys))
    if header is not None:
        return header

    column_list = quoted_list(needed_keys)
    if len(source.lines) > HEADER_LINES:
        message = f"the first {HEADER_LINES} lines have no header line that names the columns {column_list}"
    else:
        message = f"this file has no header line that names the columns {column_list}"
    help = "in a CSV file, put the names of the columns on the first line, and check their spelling"
    raise error("missing", message, Place(source, 1), help)


def _read_cells(source: Source, header: HeaderLine) -> list[list[Scalar]]:
    """Split the header and every row below it into cells, each with its position in the file.

    The header's cells come first. Raise an error at the first row that is not valid CSV.
    """
    line_count = len(source.lines)
    line_offsets = _find_line_offsets(source)
    rows = list(split_rows(source.lines, range(header.number, line_count), header.delimiter))

    # A row may take several lines. It ends where the next row starts, or at the end of the file.
    next_row_lines = [row.line for row in rows[1:]]
    next_row_lines.append(line_count)

    cells_by_row = []
    for row, next_row_line in zip(rows, next_row_lines, strict=True):
        if row.cells is None:
            help = "check that each quoted cell starts and ends with a double quote"
            raise error("shape", "this row is not valid CSV", Place(source, row.line + 1), help)
        row_start = line_offsets[row.line]
        row_end = line_offsets[next_row_line] - len("\n")
        cells_by_row.append(_locate_cells(source, row.cells, row_start, row_end))
    return cells_by_row


def _find_line_offsets(source: Source) -> list[int]:
    """List the offset in the text at which each line starts, plus a last offset that marks the end.

    The last offset is where a further line would start. For example, the lines "ab" and "c" give [0, 3, 5].
    """
    offset = 0
    offsets = [offset]
    for line in source.lines:
        offset += len(line) + len("\n")
        offsets.append(offset)
    return offsets


def _locate_cells(source: Source, cell_texts: list[str], row_start: int, row_end: int) -> list[Scalar]:
    """Find where each cell of a row stands in the file, between the offsets `row_start` and `row_end`.

    Python's CSV reader does not report positions, so we search the row for each cell's text in turn.
    """
    cells = []
    search_start = row_start
    for cell_text in cell_texts:
        text = cell_text.strip()
        cell_start = source.text.find(text, search_start, row_end)
        if cell_start >= 0:
            search_start = cell_start + len(text)
        else:
            # The text is not in the file word for word, as when `""` was read as `"`. Point just after the
            # previous cell instead.
            cell_start = search_start
        cells.append(Scalar(source, start=cell_start, end=row_end, text=text))
    return cells


def _index_columns(header_cells: list[Scalar], column_keys: list[str]) -> dict[str, Scalar]:
    """Return the header cells by their keys. Blank headers are skipped, and a repeated header is an error."""
    columns: dict[str, Scalar] = {}
    for key, cell in zip(column_keys, header_cells, strict=True):
        if not key:
            continue
        if key in columns:
            raise error(
                "duplicate",
                f"the column `{cell.text}` is given twice",
                cell.place,
                help="remove or rename one of the two columns",
                other=columns[key].place,
            )
        columns[key] = cell
    return columns


def _warn_of_data_above_header(source: Source, header: HeaderLine) -> None:
    """Warn that a line above the header is ignored, if it has two or more filled cells and so could be data.

    A line with just one filled cell is taken to be a title, and gets no warning.
    """
    for line_number, line in enumerate(source.lines[: header.number], start=1):
        filled_cells = [cell for cell in line.split(header.delimiter) if cell.strip()]
        if len(filled_cells) > 1:
            warn(f"{Place(source, line_number)}: this line is above the header, so it is ignored")


def _refuse_cut_off_file(source: Source, data_rows: list[list[Scalar]], column_count: int) -> None:
    """Raise an error if the file seems to stop in the middle of its last row, as after a failed download."""
    if not data_rows or source.text.endswith("\n"):
        return
    if len(data_rows[-1]) < column_count:
        raise error(
            "shape",
            "the last row has too few cells and no line break after it, so the file may be cut off",
            Place(source, len(source.lines)),
            help="check that you have the whole file, and complete the row",
        )


def _assign_cells_to_columns(cells: list[Scalar], column_keys: list[str], delimiter: str) -> Row:
    """Return a row's cells by the keys of their columns, leaving out blank cells.

    A cell with no header above it is an error. That usually means that a value contains the delimiter.
    """
    row = {}
    for position, cell in enumerate(cells):
        if not cell.text:
            continue
        has_header = position < len(column_keys) and column_keys[position] != ""
        if not has_header:
            help = f"if a value contains `{delimiter}`, put double quotes around it"
            raise error("shape", "this cell has no column name above it", cell.place, help)
        row[column_keys[position]] = cell
    return row


def _collect_amounts(rows: list[Row], fields: Sequence[Field]) -> list[str]:
    """List the text of every cell that holds an amount, such as a price or a quantity."""
    amount_keys = {column_key(field.name) for field in fields if is_amount(field.type)}
    amounts = []
    for row in rows:
        for key in amount_keys:
            if key in row:
                amounts.append(row[key].text)
    return amounts
