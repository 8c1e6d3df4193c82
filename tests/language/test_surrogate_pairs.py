"""JSON writes an emoji as two escapes. Such a pair is read as one character, and does not move any later place."""

import pytest

from ruleproof.language.yaml.nodes import parse_yaml
from ruleproof.support.diagnostics import Problems, RuleproofError, Source

PAIR = r"\ud83d\ude00"
EMOJI = "\U0001f600"

pytestmark = pytest.mark.parametrize("pair_count", [1, 3])


def parse(text, start=0, end=None):
    problems = Problems()
    root = parse_yaml(Source("t.json", text), problems, start, end)
    problems.raise_any()
    return root


def only_error(text):
    with pytest.raises(RuleproofError) as caught:
        parse(text)
    [diagnostic] = caught.value.diagnostics
    return diagnostic


def test_values_before_between_and_after_pairs_keep_their_offsets(pair_count):
    pairs = PAIR * pair_count
    written = ["first", f'"{pairs}"', "middle", f'"a{pairs}b"', "last"]
    text = "[" + ",".join(written) + "]"
    items = parse(text).items
    assert items[1].text == EMOJI * pair_count
    assert [text[item.start : item.end] for item in items] == written


def test_a_later_line_of_a_json_lines_file_keeps_its_places(pair_count):
    line = f'{{"note": "{PAIR * pair_count}", "size": 100}}\n'
    root = parse(line * 2, start=len(line), end=2 * len(line) - 1)
    place = root.entries["size"].value.place
    assert (place.line, place.underlined) == (2, "100")


@pytest.mark.parametrize(
    ("later_line", "message"),
    [
        ("sizes: [1,000]", "splits this number"),
        ("name: Example #2", "drops everything"),
        ("note: again", "given twice"),
        ("size: *missing", "as a reference"),
        ("size: !!int 5", "YAML tags"),
        ("size: a: b", "not valid YAML"),
        ("\tsize: 5", "indented with a tab"),
        ("sizes: [1,\n  2 \n\n", "not valid YAML"),
    ],
)
def test_a_mistake_after_a_pair_is_reported_as_it_is_without_one(pair_count, later_line, message):
    def describe_error(note):
        diagnostic = only_error(f'note: "{note}"\n{later_line}\n')
        places = [place for place in (diagnostic.place, diagnostic.other) if place]
        return diagnostic.message, [(place.line, place.column, place.length) for place in places]

    reported = describe_error(PAIR * pair_count)
    assert message in reported[0]
    assert reported == describe_error("plain")
