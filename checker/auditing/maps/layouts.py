"""Layouts: maps that have a name, and say how the files that they describe are recognised."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from ...language.yaml.nodes import Node, YamlMapping, parse_yaml
from ...language.yaml.schema import CheckedMapping, Shape, as_scalars, check_format
from ...support.cache import disk_cached
from ...support.diagnostics import Problems, Source, error
from ...support.files import read_source
from ...support.suggestions import quoted_list, suggest
from .log_map import LogMap, Role, value_key
from .map_files import (
    LOG_KEYS,
    QUOTE_KEYS,
    QUOTES_SHAPE,
    REFERENCE_KEYS,
    SHARED_KEYS,
    MapVocabulary,
    read_section,
)

_OWN_KEYS = ("format", "title", "source", "note", "for", "recognise", "quotes")
_LAYOUT = Shape("a layout", ("layout",), (*_OWN_KEYS, *SHARED_KEYS, *LOG_KEYS, *QUOTE_KEYS, *REFERENCE_KEYS))
_ROLES: tuple[Role, ...] = ("log", "quotes", "reference")
_ANY_VALUE = "any"


@dataclass(frozen=True)
class Layout:
    """A known kind of file.

    `recognise` has the headers that such a file must have, each with the values that it may hold, if only some.
    `note` is a caution for the reader of any audit that uses it as quotes.
    """

    name: str
    title: str
    roles: tuple[Role, ...]
    recognise: dict[str, tuple[str, ...]]
    map: LogMap
    quotes: LogMap
    note: str | None
    named: bool = False  # whether the user asked for it
    own: bool = False  # whether the user wrote it

    def map_for(self, role: Role) -> LogMap:
        """Returns its map for a file that has this part in the audit."""
        return self.quotes.over(self.map) if role == "quotes" else self.map


def _read_layout(root: Node | None, source: str, own: bool) -> Layout:
    if root is None:
        raise error("nothing-to-check", f"the layout {source} is empty")
    problems = Problems()
    part = CheckedMapping(root, _LAYOUT, problems)
    check_format(part.mapping)
    recognise: dict[str, tuple[str, ...]] = {}
    if "recognise" in part and isinstance(part["recognise"], YamlMapping):
        for header, entry in part.section("recognise").items():
            with problems.gather():
                values = (value_key(each.text) for each in as_scalars(entry.value, f"`{header}`"))
                recognise[header] = tuple(each for each in values if each != _ANY_VALUE)
    else:
        recognise = {each.text: () for each in part.scalars("recognise")}
    for each in part.scalars("for"):
        if each.text not in _ROLES:
            problems.add(error("value", f"`for` names some of {quoted_list(_ROLES)}", each.place))
    roles = tuple(role for role in _ROLES if role in [each.text for each in part.scalars("for")])
    quotes = LogMap()
    if "quotes" in part:
        quotes = read_section(CheckedMapping(part["quotes"], QUOTES_SHAPE, problems), MapVocabulary())
    name, map = (part.text("layout") or "").lower(), read_section(part, MapVocabulary())
    found = Layout(
        name, part.text("title") or name, roles or _ROLES, recognise, map, quotes, part.text("note")
    )
    problems.raise_any()
    return replace(found, own=own)


def _parsed(source: Source) -> Node | None:
    problems = Problems()
    root = parse_yaml(source, problems)
    problems.raise_any()
    return root


@cache
def _bundled() -> tuple[Layout, ...]:
    folder = Path(__file__).parent
    sources = [
        Source(path.name, path.read_text(encoding="utf-8")) for path in sorted(folder.glob("*/*.yaml"))
    ]
    code = (path.read_text(encoding="utf-8") for path in sorted(folder.glob("*.py")))
    return disk_cached(
        "layouts",
        [*code, *(each.text for each in sources)],
        lambda: tuple(_read_layout(_parsed(each), each.name, False) for each in sources),
    )


def _with_bases(layouts: dict[str, Layout]) -> Iterator[Layout]:
    """Each layout with what it takes from those that it is based on."""
    for layout in layouts.values():
        line = [layout]
        while name := line[-1].map.based_on:
            if (base := layouts.get(name.lower())) is None or base in line:
                cause = "is based on it in turn" if base else "is not a layout"
                message = f"the layout `{line[-1].name}` is based on `{name}`, which {cause}"
                raise error("unknown-name", message, help=None if base else suggest(name, layouts))
            line.append(base)
        found = line.pop()
        for each in reversed(line):
            recognise = found.recognise | each.recognise if each.recognise else {}
            found = replace(
                each, map=each.map.over(found.map), quotes=each.quotes.over(found.quotes), recognise=recognise
            )
        yield found


def load_layouts(own: Iterable[YamlMapping] = (), named: Sequence[str] = ()) -> tuple[Layout, ...]:
    """Returns the bundled layouts and the user's, marking those that are named.

    A name is a layout's, some words of several layouts' names, or the path of a layout's file.
    """
    layouts = {each.name: each for each in _bundled()}
    layouts |= {(each := _read_layout(root, root.source.name, True)).name: each for root in own}
    asked = set[str]()
    for name in named:
        if name.lower().endswith((".yaml", ".yml")):
            layout = _read_layout(_parsed(read_source(Path(name))), name, True)
            layouts[layout.name] = layout
            asked.add(layout.name)
        else:
            asked |= {each.name for each in layouts_called(name, list(layouts.values()))}
    return tuple(replace(each, named=each.name in asked) for each in _with_bases(layouts))


def layouts_called(name: str, layouts: Sequence[Layout]) -> list[Layout]:
    """Returns the layouts whose names have all the words of this one. Raises an error if there is none."""
    words = set(name.lower().replace("_", "-").replace(" ", "-").split("-"))
    if not (found := [each for each in layouts if words <= set(each.name.split("-"))]):
        names = sorted(each.name for each in layouts)
        raise error(
            "unknown-name", f"there is no layout `{name}`", help=f"the layouts are {', '.join(names)}"
        )
    return found
