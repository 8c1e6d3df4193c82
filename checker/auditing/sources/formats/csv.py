"""Reads CSV logs. Polars reads the lines that are plainly rows, and Python the rest."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import polars as pl
from typing_extensions import override

from ....support.diagnostics import error
from ....support.suggestions import quoted_list
from ....tabular.cells import NumberStyle, is_amount, number_style
from ....tabular.headers import ColumnMatcher, column_key, find_header, guess_header
from ....tabular.rows import split_cells, split_rows
from ...cells.rows import BROKEN, LINE, STAMP, TOPIC, WHY
from ...maps.log_map import spellings
from ..columns import ColumnSpec
from ..lines import line_spans, read_part, top_lines
from ..logs import Log, LogFormat, LogPart, RawRows
from ..recognition import candidate_layouts, has_headers_of, known_keys, wanted_keys, with_columns
from .headerless import end_of_rows, without_header

_CELL_LINES = 100
_A_TIME = re.compile(r"[0-9][-+/.:0-9 TZAPM]{7,}")


class CsvFormat(LogFormat):
    """Rows of cells under a header. CSV has no mark of its own, so it is what a file is if it is nothing else."""

    name = "CSV"

    @override
    def recognises(self, log: Log, head: bytes, spec: ColumnSpec) -> bool:
        return True

    @override
    def open(self, log: Log, spec: ColumnSpec, scratch: Path) -> list[Log]:
        if plain := without_header(log, spec, scratch):
            return [_with_rows(plain, spec, plain.headers, 0)]
        return [open_csv(log, spec, least=1)]

    @override
    def read(self, part: LogPart, spec: ColumnSpec) -> RawRows:
        log, data = part.log, read_part(part)
        if b'"' not in data and (frame := _regular(log, data)) is not None:
            return RawRows(frame.with_row_index(LINE), frame.height)
        lines = pl.read_lines(data).to_series()
        filled = lines.str.contains(r'[^\s",;|]')
        plain = filled & lines.str.contains(_row_pattern(log))
        joined = data if plain.all() else (lines.filter(plain) + "\n").str.join("").item().encode()
        frame = _parse(log, joined, '"').drop("#last").with_columns(plain.arg_true().alias(LINE))
        if odd := list(_odd_rows(log, lines, (filled & ~plain).arg_true().to_list(), plain)):
            columns = {
                name: [cells[at] or None if at < len(cells) else None for cells in (row.cells for row in odd)]
                for name, at in log.columns.items()
            }
            others = pl.DataFrame(
                columns | {LINE: [row.line for row in odd], WHY: [row.fault for row in odd]},
                {**dict.fromkeys(columns, pl.String), LINE: pl.UInt32, WHY: pl.String},
            )
            frame = pl.concat([frame, others], how="diagonal").sort(LINE)
        return RawRows(frame, len(lines))

    @override
    def number_style(self, log: Log, sample: pl.DataFrame, spec: ColumnSpec) -> NumberStyle:
        amounts = [name for name, of in spec.types.items() if name in sample.columns and is_amount(of)]
        return number_style((cell for name in amounts for cell in sample[name].drop_nulls()), log.delimiter)

    @override
    def data_rows(self, log: Log, rows: pl.DataFrame) -> pl.DataFrame:
        return _without_headers(rows, log) if STAMP in log.columns else rows


def open_csv(log: Log, spec: ColumnSpec, least: int = 2) -> Log:
    """Finds a CSV file's header and wanted columns, and cuts the rest into parts.

    A line is the header if it is a layout's, or names at least `least` of the wanted columns.
    """
    raw, lines = top_lines(log)
    layouts = [each for each in candidate_layouts(spec) if each.recognise and not each.map.header]
    known = ColumnMatcher(key for each in layouts for header in each.recognise for key in spellings(header))
    found = find_header(lines, known, known.wanted, 2)
    if not found or not any(has_headers_of(each, found.names) for each in layouts):
        matcher = ColumnMatcher(known_keys(spec))
        tries = (find_header(lines, matcher, matcher.wanted, count) for count in range(4, least - 1, -1))
        found = next(filter(None, tries), None)
    if found is None and not spec.columns:
        found = guess_header(lines)
    if found is None:
        help = (
            "the file is read as CSV, being in no other known format. A map (--map) can give other names "
            "under `columns`, or those of a file with no header under `header`"
        )
        names = quoted_list(
            keys[0] for name, keys in wanted_keys(spec, spec.map).items() if name in spec.types and keys
        )
        message = f"no line near the top of {log.name} names the columns `time`, {names}"
        raise error("missing", message, help=help)
    number, delimiter, headers = found
    notes = [
        f"{log.name}, line {above}, is above the header, and is not read."
        for above, line in enumerate(lines[:number], 1)
        if sum(bool(cell.strip()) for cell in line.split(delimiter)) >= max(len(headers) // 2, 2)
    ]
    log = replace(log, first_line=number + 2, delimiter=delimiter, notes=(*log.notes, *notes))
    log = _with_rows(log, spec, headers, sum(map(len, raw[: number + 1])))
    if above := first_row_among(lines[:number], log):
        help = "move it below the header, or delete it"
        raise error(
            "shape", f"{log.name}, line {above}, looks like a row, and is above the header", help=help
        )
    return log


def _with_rows(log: Log, spec: ColumnSpec, headers: Sequence[str], start: int) -> Log:
    """With its columns, and with the lines from `start` to any trailer cut into parts."""
    log = replace(log, headers=tuple(headers))
    spans = tuple(line_spans(log.name, log.path, start, re.compile(_row_pattern(log)).match))
    log = with_columns(replace(log, spans=spans), spec, headers)
    end = end_of_rows(log, start)
    with log.path.open("rb") as file:
        file.seek(max(end - 1, 0))
        is_open = file.read(1).isdigit()
    spans = tuple((first, min(last, end)) for first, last in spans if first < end)
    return replace(log, spans=spans, lacks_final_newline=is_open)


def first_row_among(lines: list[str], log: Log) -> int | None:
    """The number of the first line that has the log's width, most of its cells, and a time in the right one."""
    for number, line in enumerate(lines if STAMP in log.columns else (), 1):
        cells = split_cells(line, log.delimiter) or []
        shaped = len(cells) == len(log.headers) and 2 * sum(map(bool, cells)) > len(cells)
        if shaped and _A_TIME.fullmatch(cells[log.columns[STAMP]].strip()):
            return number
    return None


def _row_pattern(log: Log) -> str:
    between = {"\t": r"\t", "|": r"\|"}.get(log.delimiter, log.delimiter)
    cell = rf'(?:"(?:[^"]|"")*"|[^"{between}]*)'
    rest = f"(?:{between}{cell})*" if log.map.extra_cells else f"{between}*"
    return rf"^{cell}(?:{between}{cell}){{{len(log.headers) - 1}}}{rest}$"


def _regular(log: Log, data: bytes) -> pl.DataFrame | None:
    """None unless every line is a row of the header's width."""
    width, delimiter = len(log.headers), log.delimiter.encode()
    # Polars refuses a long row only when it reads every column. No row is short if each has its last cell.
    whole = len({*log.columns.values(), width - 1}) == width and not log.map.extra_cells
    if data[: data.index(b"\n")].count(delimiter) != width - 1 and not log.map.extra_cells:
        return None
    try:
        frame = _parse(log, data, None, strict=whole)
    except pl.exceptions.PolarsError:
        return None
    last, frame = frame["#last"], frame.drop("#last")
    if not frame.width or not any(each.count() == frame.height for each in frame):
        return None
    if (whole or log.map.extra_cells) and not last.has_nulls():
        return frame
    counts = pl.read_lines(data).to_series().str.count_matches(log.delimiter, literal=True)
    return frame if len(counts) == frame.height and (counts == width - 1).all() else None


def _parse(log: Log, data: bytes, quote: str | None, strict: bool = False) -> pl.DataFrame:
    width = len(log.headers)
    schema = {str(position): pl.String for position in range(width)}
    frame = pl.scan_csv(
        data,
        has_header=False,
        separator=log.delimiter,
        quote_char=quote,
        schema=schema,
        truncate_ragged_lines=not strict,
        missing_columns="insert",
        extra_columns="raise" if strict else "ignore",
    )
    if not data:
        frame = pl.LazyFrame(schema=schema)
    names = log.columns | {"#last": width - 1}
    return frame.select(pl.col(str(at)).alias(name) for name, at in names.items()).collect(engine="in-memory")


class _OddRow(NamedTuple):
    line: int
    cells: list[str]
    fault: str | None


def _odd_rows(log: Log, lines: pl.Series, numbers: list[int], plain: pl.Series) -> Iterator[_OddRow]:
    """The rows that Polars cannot be left to read. An open quote does not swallow the plain rows below it."""

    def may_join(first: int, later: int) -> bool:
        return later < first + _CELL_LINES and not plain[later]

    width, texts = len(log.headers), lines.to_list() if numbers else []
    for line, cells in split_rows(texts, numbers, log.delimiter, may_join, width):
        if cells is None:
            yield _OddRow(
                line, texts[line].split(log.delimiter), "the row is not valid CSV: check its quotes"
            )
        elif len(cells) < width or (any(cell.strip() for cell in cells[width:]) and not log.map.extra_cells):
            yield _OddRow(line, cells, f"the row has {len(cells)} cells, and the header has {width}")
        else:
            yield _OddRow(line, cells, None)


def _without_headers(frame: pl.DataFrame, log: Log) -> pl.DataFrame:
    """Files that were joined end to end repeat their header. If it changes, the rows below cannot be trusted."""
    keys = [column_key(header) for header in log.headers]
    words = frame.filter((pl.col(STAMP) >= "A") | (pl.col(STAMP) < "0"))  # far quicker than a pattern
    words = words.filter(~pl.col(STAMP).str.contains(r"[0-9]{4}|[0-9]:"))
    if words.is_empty():
        return frame
    repeats = []
    for row in words.iter_rows(named=True):
        cells = {at: column_key(row[name] or "") for name, at in log.columns.items()}
        if all(cell == keys[at] for at, cell in cells.items()) and row[TOPIC] != BROKEN:
            repeats.append(row[LINE])
        elif 2 * sum(cell in keys for cell in cells.values() if cell) > len(cells):
            help = "give the files that were joined one by one"
            raise error(
                "shape", f"{log.name} has a second header further down, with other columns", help=help
            )
    return frame.filter(~pl.col(LINE).is_in(repeats))
