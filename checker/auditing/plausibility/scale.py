"""Stops an audit whose prices are out of scale with their quotes, as cents are with dollars."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

import polars as pl

from ...language.ir.expressions import walk
from ...language.ir.operations import Op
from ...language.ir.rule import TypedRule
from ...support.diagnostics import error
from ..cells.distinct import decoded
from ..cells.normalize import is_kind
from ..cells.parsed import QUOTE_PRICE
from ..cells.rows import ASK, BID, LINE, PART, cells_of
from ..job import Job
from ..sources.columns import QUOTE_INPUTS
from ..sources.logs import Log, LogPart

_FIRST_LINES = 500  # of each part
_MANY = 20
_LEAST_PRICE = 0.05  # an order for a cent or two may be far from any quote
_QUOTE_NAMES = [name for pair in QUOTE_INPUTS for name in pair]


def _compared_with_quotes(rule: TypedRule, quoted: Sequence[str]) -> Iterator[str]:
    for each in walk(rule.outputs.values()):
        names = {free.variable.name for free in each.free if free.variable.role == "input"}
        if (each.op.traits.compares or each.op is Op.SUB) and names & {*quoted}:
            yield from (name for name in names - {*quoted} if is_kind(rule.inputs[name].type, "price"))


def prices_to_check(job: Job, logs: Sequence[Log], quote_logs: Sequence[Log]) -> tuple[str, ...]:
    """Returns the prices that some rule compares with the quote, if they or the quotes have no decimals."""
    if not any(log.whole_prices or log.derived for log in (*logs, *quote_logs)):
        return ()
    rules = [(period.rule, [*each.quoted] or _QUOTE_NAMES) for each in job.rules for period in each.periods]
    return tuple(sorted({name for rule, quoted in rules for name in _compared_with_quotes(rule, quoted)}))


def count_scales(job: Job, frame: pl.DataFrame) -> Counter[tuple[int, str, int | None]]:
    """Counts, among the first rows of each part, those whose price is near each power of ten times its quote."""
    found = Counter[tuple[int, str, int | None]]()
    if not job.scaled or (rows := decoded(frame.filter(pl.col(LINE) < _FIRST_LINES))).is_empty():
        return found
    if BID in rows.columns:
        sides = [rows[side] / QUOTE_PRICE.scale for side in (BID, ASK)]
    else:
        sides = [
            rows[name].cast(pl.Float64, strict=False)
            for name in dict.fromkeys(_QUOTE_NAMES)
            if name in rows.columns
        ]
    for name in job.scaled if sides else ():
        price, quote = pl.lit(cells_of(rows, name).cast(pl.Float64, strict=False)), pl.max_horizontal(sides)
        power = (price / quote).log10()
        is_power = (power.abs() > 3.7) | (((power - power.round()).abs() < 0.3) & (power.abs() > 1.5))
        counts = rows.select(
            PART,
            power=pl.when(is_power).then(power.round()),
            usable=pl.min_horizontal(price, quote) >= _LEAST_PRICE,
            known=power.is_finite(),
        )
        for part, each, count in counts.filter("usable", "known").group_by(PART, "power").len().iter_rows():
            found[part, name, None if each is None else int(each)] += count
    return found


def refuse_out_of_scale(
    scales: Mapping[tuple[int, str, int | None], int], parts: Sequence[LogPart], quote_logs: Sequence[Log]
) -> None:
    """Raises an error if nine in ten prices are a power of ten from their quotes, and one side has no decimals."""
    logs, powers = (
        {part.number: part.log for part in parts},
        defaultdict[tuple[str, str], Counter[int | None]](Counter),
    )
    for (part, name, power), count in sorted(scales.items(), key=repr):
        powers[logs[part].name, name][power] += count
    for (file, name), counts in powers.items():
        log = next(each for each in logs.values() if each.name == file)
        above, below = (
            sum(n for power, n in counts.items() if power and (power > 0) == side) for side in (True, False)
        )
        power = max((each for each in counts if each), key=lambda each: counts[each], default=0)
        unit = f"${10.0 ** -abs(power):.{abs(power)}f}"
        is_whole = name in log.whole_prices or (
            not log.format.is_table and name not in log.map.units and counts.total() >= _MANY
        )
        if above >= 0.9 * counts.total() and is_whole:
            help = (
                f"say in a map what 1 stands for: `units: {{{name}: {unit}}}`, or `$1` if they are as meant"
            )
            raise error("value", f"`{name}` in {file} is about {10**power:,} times its quote", help=help)
        whole = next(
            (each for each in (*quote_logs, log) if len({*each.whole_prices} & {*_QUOTE_NAMES}) >= 2), None
        )
        if below >= 0.9 * counts.total() and whole:
            units = ", ".join(f"{each}: {unit}" for each in whole.whole_prices if each in _QUOTE_NAMES)
            said = f"units: {{{units}}}" if whole is log else f"quotes: {{units: {{{units}}}}}"
            help = f"say in a map what 1 stands for: `{said}`, or `$1` if they are as meant"
            raise error(
                "value", f"the quotes in {whole.name} are about {10**-power:,} times `{name}`", help=help
            )
