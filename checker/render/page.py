"""Text for a terminal or a file, built from styled pieces. Users' text is never read as markup."""

import textwrap
from collections.abc import Sequence

from ..language.diagnostics import harmless

Piece = str | tuple[str, str]  # text, or text and a rich style
WIDTH = 110
STATUS_STYLES = {"passed": "green", "failed": "bold red", "undecided": "bold yellow", "erratum": "magenta"}


def _split(piece: Piece) -> tuple[str, str]:
    text, style = (piece, "") if isinstance(piece, str) else piece
    return harmless(text).replace("\n", " ").replace("\t", " "), style


def _wrap(text: str, width: int, hang: int) -> list[str]:
    wrapper = textwrap.TextWrapper(max(width, 40), subsequent_indent=" " * hang)
    wrapper.break_on_hyphens = wrapper.break_long_words = False
    return wrapper.wrap(_split(text)[0])


class Page:
    def __init__(self) -> None:
        self.lines: list[list[tuple[str, str]]] = []

    def line(self, *pieces: Piece, indent: int = 0) -> None:
        self.lines.append([(" " * indent, ""), *map(_split, pieces)])

    def gap(self) -> None:
        if self.lines and self.lines[-1]:
            self.lines.append([])

    def heading(self, text: str, indent: int = 0) -> None:
        self.gap()
        self.line((text, "bold"), indent=indent)

    def paragraph(self, text: str, indent: int = 0, style: str = "", hang: int = 2) -> None:
        for each in _wrap(text, WIDTH - indent, hang):
            self.line((each, style), indent=indent)

    def lead(self, label: tuple[str, str], text: str, indent: int = 0, style: str = "") -> None:
        """A paragraph that hangs from a label."""
        for position, each in enumerate(_wrap(text, WIDTH - indent - len(label[0]), 0)):
            self.line(" " * len(label[0]) if position else label, (each, style), indent=indent)

    def verbatim(self, text: str) -> None:
        self.gap()
        for each in text.splitlines():
            self.line(each)

    def table(self, rows: Sequence[Sequence[Piece]], indent: int = 0, header: Sequence[str] = ()) -> None:
        cells = [[(name, "dim") for name in header]] if header else []
        cells += [list(map(_split, row)) for row in rows]
        widths = [max(len(text) for text, _ in column) for column in zip(*cells, strict=True)]
        for row in cells:
            padded = [
                (text.ljust(w + 2) if w else "", style) for (text, style), w in zip(row, widths, strict=True)
            ]
            self.line(*padded, indent=indent)

    def __str__(self) -> str:
        return "".join("".join(text for text, _ in line).rstrip() + "\n" for line in self.lines)
