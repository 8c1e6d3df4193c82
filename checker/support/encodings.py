"""Turns bytes into text, and makes its line ends, spaces and typography uniform."""

import codecs
import re
import unicodedata

from .diagnostics import Source, error, place_at
from .suggestions import name_character

# UTF-32 is tested first. Its little-endian mark starts with the same two bytes as UTF-16's, so it could be
# mistaken for that.
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_SAMPLE_BYTES = 400  # how much of a file is searched for the zero bytes of UTF-16
_CP1252_FALLBACK = "ruleproof-cp1252"  # the name under which our handler of decoding errors is registered
_DOS_END_OF_FILE = "\x1a"

_ZERO_WIDTH = "\u200b\u2060\ufeff"
_SOFT_HYPHEN = "\u00ad"
_INVISIBLE = re.compile(f"[{_SOFT_HYPHEN}{_ZERO_WIDTH}]")
# The last three count as spaces because YAML would otherwise take them for line ends.
_UNUSUAL_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u3000\x85\u2028\u2029]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")

# The keyboard character for each typeset one. Both of the tables below start from these.
_TYPOGRAPHY = {
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("‐‑‒–−", "-"),
    **dict.fromkeys("\u00a0\u202f", " "),
}
# In what a user types, an em dash is a hyphen or a minus sign that a word processor has changed.
# Each replacement is a single character, so that an error can point at the right column.
_TYPED_TEXT_TABLE = str.maketrans({**_TYPOGRAPHY, "—": "-", "„": '"'})
# A document keeps its em dashes, which introduce lists, and its soft hyphens, which mark split words.
_DOCUMENT_TABLE = str.maketrans(
    {
        **_TYPOGRAPHY,
        **dict.fromkeys(_ZERO_WIDTH, ""),
        "ﬀ": "ff",
        "ﬁ": "fi",
        "ﬂ": "fl",
        "ﬃ": "ffi",
        "ﬄ": "ffl",
        "×": "x",
        "⁄": "/",
        # The space keeps "1½" from turning into "11/2".
        "⅓": " 1/3",
        "⅔": " 2/3",
        "¼": " 1/4",
        "½": " 1/2",
        "¾": " 3/4",
        "⅛": " 1/8",
        "⅜": " 3/8",
        "⅝": " 5/8",
        "⅞": " 7/8",
    }
)


def plain_typography(text: str) -> str:
    """Straighten the quotes and dashes that a user has pasted from a filing. The length stays the same."""
    if text.isascii():  # Nearly all text is, and this test is much faster than translating.
        return text
    return text.translate(_TYPED_TEXT_TABLE)


def plain_document_typography(text: str) -> str:
    """Straighten a document's quotes and hyphens, and spell out its ligatures and fractions.

    The length may change: "1½" becomes "1 1/2". Two apostrophes become a double quote, which is what
    they stand for in the Federal Register.
    """
    if not text.isascii():
        text = text.translate(_DOCUMENT_TABLE)
    return text.replace("''", '"')


def plain_spaces(text: str) -> str:
    """Replace unusual spaces with ordinary ones, and remove invisible characters."""
    if text.isascii():
        return text
    visible = _INVISIBLE.sub("", text)
    return _UNUSUAL_SPACES.sub(" ", visible)


def normalize_text(text: str) -> str:
    """Return the standard form in which a text value is stored and compared.

    The form has plain spaces, quotes and dashes, one Unicode spelling of each accented letter, and no whitespace
    at either end. Two values that differ only in those ways then compare as equal.
    """
    if text.isascii():  # An audit calls this for the cells of a log, so the usual case is kept short.
        return text.strip()
    plain = plain_typography(plain_spaces(text))
    return unicodedata.normalize("NFC", plain).strip()


def detect_encoding(data: bytes) -> str:
    """Return the name of the encoding that a file, or the start of one, is most likely in.

    If the data starts with a byte order mark, the mark names the encoding. Without one, many zero bytes mean
    UTF-16, in which every other byte of English text is zero. Anything else is UTF-8 if it decodes as UTF-8, and
    otherwise Windows-1252.
    """
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding

    sample = data[:_SAMPLE_BYTES]
    # UTF-16 writes a letter as a pair of bytes. The zero comes second in little-endian order, and first in big-endian.
    pair_count = len(sample) / 2
    if sample[1::2].count(0) > pair_count / 2:
        return "utf-16-le"
    if sample[0::2].count(0) > pair_count / 2:
        return "utf-16-be"

    try:
        # An incremental decoder accepts data that is cut off in the middle of a character.
        codecs.getincrementaldecoder("utf-8")().decode(data)
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def decode(name: str, data: bytes) -> str:
    """Decode a whole file in the encoding that it seems to have. `name` is the file's name, for the error.

    If some bytes are invalid in that encoding, raise an error that gives the line of the first.
    """
    try:
        return data.decode(detect_encoding(data))
    except UnicodeDecodeError as problem:
        line = data.count(b"\n", 0, problem.start) + 1
        raise error(
            "encoding",
            f"{name} is not text in UTF-8, UTF-16 or Windows-1252 (line {line})",
            help="save it as plain text in UTF-8",
        ) from None


def _decode_as_cp1252(problem: UnicodeError) -> tuple[str, int]:
    """Read the bytes that are not valid UTF-8 as Windows-1252. Return their text, and where to resume.

    This is a `codecs` error handler. Python calls it each time that `decode_leniently` meets such bytes.
    """
    if not isinstance(problem, UnicodeDecodeError):
        raise problem
    invalid_bytes = problem.object[problem.start : problem.end]
    return invalid_bytes.decode("cp1252", "replace"), problem.end


codecs.register_error(_CP1252_FALLBACK, _decode_as_cp1252)


def decode_leniently(data: bytes) -> str:
    """Decode UTF-8, and read any byte that is not valid UTF-8 as Windows-1252."""
    return data.decode("utf-8", _CP1252_FALLBACK)


def clean_source(name: str, text: str) -> Source:
    """Return a file's text as a `Source`, with uniform line ends and spaces.

    Raise an error if the text has a control character other than a tab or a line end.
    """
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.removesuffix(_DOS_END_OF_FILE)
    source = Source(name, plain_spaces(text))

    control = _CONTROL.search(source.text)
    if control:
        raise error(
            "encoding",
            f"{name_character(control[0])} is not allowed in a text file",
            place_at(source, control.start()),
            "delete it, or save the file as plain text in UTF-8",
        )
    return source
