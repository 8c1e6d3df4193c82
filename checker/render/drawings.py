"""Where everything goes in the report's pictures, and what they say in words. The templates draw them."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from ..engine.price_series import PriceSeries
from ..engine.tiers import Tier, tiers_of
from ..language.ir.expressions import walk
from ..language.ir.operations import Op
from ..language.ir.rule import expressions_of
from ..language.values.display import Price, Value, format_fields, format_time, format_value
from ..rulebook.versions import Version, typed_rule
from .wording import describe_time, version_names

WIDTH, HEIGHT = 640, 270
_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 620, 16, 228
_LABEL_HEIGHT, _LABEL_WIDTH = 15, 48


class Stroke(NamedTuple):
    """A line of a drawing, as an SVG path."""

    label: str
    path: str


class Label(NamedTuple):
    """Text at a position along an axis."""

    position: float
    text: str


class Band(NamedTuple):
    """A marked stretch of the x axis."""

    start: float
    width: float
    text: str


class Point(NamedTuple):
    """A marked point of a drawing. `shape` tells its kind from the others."""

    label: str
    shape: int
    x: float
    y: float


@dataclass(frozen=True)
class Drawing:
    """One picture, ready for a template. `description` is its text alternative."""

    description: str
    x_title: str
    x_labels: list[Label]
    y_labels: list[Label]
    strokes: list[Stroke]
    points: Sequence[Point] = ()
    bands: Sequence[Band] = ()


def _scale(value: Value, values: Sequence[Value], start: float, end: float) -> float:
    low, high = min(values), max(values)
    return round(start + (end - start) * (float((value - low) / (high - low)) if high > low else 0.5), 1)


def _spaced(labels: list[Label], room: float) -> list[Label]:
    """As many as fit, the earlier ones first."""
    kept: list[Label] = []
    for label in labels:
        if all(abs(label.position - other.position) >= room for other in kept):
            kept.append(label)
    return kept


def _y_labels(values: Sequence[Value]) -> list[Label]:
    return _spaced(
        [Label(_scale(each, values, _BOTTOM - 10, _TOP), format_value(each)) for each in values],
        _LABEL_HEIGHT,
    )


def price_drawing(run: PriceSeries) -> Drawing | None:
    """Draws prices against time, with a mark for each action that has a price."""
    priced = [(a, p[0]) for a in run.actions if (p := [v for v in a.fields.values() if isinstance(v, Price)])]
    prices = [price for _, price in priced] + [
        p for line in run.lines.values() for _, p in line if p is not None
    ]
    if not prices:
        return None
    times = sorted(
        {run.end, *(at for line in run.lines.values() for at, _ in line), *(a.at for a, _ in priced)}
    )

    def x(at: Decimal) -> float:
        return _scale(at, times, _LEFT + 30, _RIGHT - 40) if times[1:] else _LEFT + 30

    def y(price: Decimal) -> float:
        return _scale(price, prices, _BOTTOM - 10, _TOP)

    strokes = []
    for label, line in run.lines.items():
        # A price that lasts no time gets a short stub, and one that outlasts the run goes to the edge.
        path, drawing = [], False
        for (at, price), (until, then) in zip(line, [*line[1:], (None, None)], strict=True):
            if price is not None:
                end = _RIGHT if until is None else x(until) + (36 if until == at and then is None else 0)
                path.append(f"{f'V{y(price)}' if drawing else f'M{x(at)} {y(price)}'}H{end}")
            drawing = price is not None
        strokes.append(Stroke(label, "".join(path)))
    told = [
        f"{label}: " + ", ".join(f"{format_value(price)} at {describe_time(at)}" for at, price in line)
        for label, line in run.lines.items()
    ]
    told += [f"At {describe_time(a.at)}, {a.action}: {format_fields(a.fields)}" for a, _ in priced]
    return Drawing(
        description="Prices against time. " + ". ".join(told) + ".",
        x_title="seconds",
        x_labels=_spaced([Label(x(at), format_time(at)) for at in times], _LABEL_WIDTH),
        y_labels=_y_labels(prices),
        strokes=strokes,
        points=[
            Point(action.action, run.kinds.index(action.action), x(action.at), y(price))
            for action, price in priced
        ],
    )


def _tier_tables(version: Version) -> dict[str, list[Tier]]:
    tables = (each for each in walk(expressions_of(typed_rule(version))) if each.op is Op.TABLE)
    return {table.site.name: tiers for table in tables if (tiers := tiers_of(table)) and len(tiers) > 1}


def tier_drawings(*versions: Version) -> list[tuple[str, Drawing]]:
    """Draws each tier table of one version; or of several, overlaid, where all have it or each has just one."""
    tables = [_tier_tables(version) for version in versions]
    names = [(name,) * len(tables) for name in tables[0] if all(name in each for each in tables)]
    if not names and all(len(each) == 1 for each in tables):
        names = [tuple(next(iter(each)) for each in tables)]
    found = []
    for own in names:
        sides = {
            label: table[name]
            for label, table, name in zip(version_names(versions), tables, own, strict=True)
        }
        is_one_scale = (
            len(
                {
                    (type(tiers[-1].start), *{type(t.value) for t in tiers} - {type(None)})
                    for tiers in sides.values()
                }
            )
            == 1
        )
        if is_one_scale and (drawing := _tiers(sides)):
            found.append((" and ".join(dict.fromkeys(own)), drawing))
    return found


def _in_words(tier: Tier) -> str:
    amount = "no answer" if tier.value is None else format_value(tier.value)
    return f"{amount} at first" if tier.start is None else f"{amount} from {format_value(tier.start)}"


def _tiers(sides: dict[str, list[Tier]]) -> Drawing | None:
    """Every range gets the same width, so that a gap of a few cents can be seen."""
    edges = [None, *sorted({tier.start for tiers in sides.values() for tier in tiers[1:]})]
    amounts = [tier.value for tiers in sides.values() for tier in tiers if tier.value is not None]
    if not amounts:
        return None
    width = (_RIGHT - _LEFT) / len(edges)
    strokes, bands, told = [], {}, []
    for label, tiers in sides.items():
        values = [
            [t.value for t in tiers if t.start is None or (edge is not None and t.start <= edge)][-1]
            for edge in edges
        ]
        path = []
        for position, value in enumerate(values):
            start = round(_LEFT + position * width, 1)
            if value is None:
                bands[position] = Band(start, round(width, 1), "no answer")
            else:
                level, joined = (
                    _scale(value, amounts, _BOTTOM - 10, _TOP),
                    position and values[position - 1] is not None,
                )
                path.append(f"{f'V{level}' if joined else f'M{start} {level}'}H{round(start + width, 1)}")
        strokes.append(Stroke(label, "".join(path)))
        told.append(f"{label}: {', '.join(map(_in_words, tiers))}")
    x_labels = [
        Label(round(_LEFT + position * width, 1), format_value(edge))
        for position, edge in enumerate(edges)
        if position
    ]
    title = "where each range starts (not to scale)"
    return Drawing(
        "Tiers as steps. " + ". ".join(told) + ".",
        title,
        _spaced(x_labels, _LABEL_WIDTH),
        _y_labels(amounts),
        strokes,
        (),
        list(bands.values()),
    )
