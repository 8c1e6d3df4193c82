"""Rule and example files as people write them."""

import datetime
from decimal import Decimal

import pytest
from support.helpers import example, outputs, refused, rule

import ruleproof


def check(path):
    return ruleproof.check(ruleproof.load(), path.parent)


def test_citations_stay_text(write):
    for name, cite in (("a", "6.60"), ("11.1", "11.1"), ("11.10", "11.10")):
        path = write(f"{name}.yaml", rule(id=name, cite=cite))
    book = ruleproof.load(path.parent)
    assert book.version("a").cite == "6.60"
    assert [book.version(each).id for each in ("11.1", "11.10", "Rule 11.10")] == ["11.1", "11.10", "11.10"]


@pytest.mark.parametrize(
    ("written", "time"), [("9:30", "09:30:00"), ("09:30", "09:30:00"), ("4:15 p.m.", "16:15:00")]
)
def test_times_are_never_sexagesimal(write, written, time):
    write("t.yaml", rule(f"y: x\nz: {written}", "x: time of day"))
    result = check(write("e.yaml", example(f"{{x: {written}}}", f"{{y: '{time}', z: '{time}'}}")))
    assert [(figure.computed, figure.status) for figure in result.examples[0].figures] == [
        (time, "passed")
    ] * 2


def test_words_that_yaml_takes_for_booleans_are_text(write):
    define = "y: symbol\nnorway: country is NO\nswitch: on"
    write("t.yaml", rule(define, "symbol: text\ncountry: NO | US\non: text"))
    result = check(
        write("e.yaml", example("{symbol: ON, country: NO, on: off}", "{y: ON, norway: yes, switch: off}"))
    )
    assert [figure.computed for figure in result.examples[0].figures] == ["ON", True, "off"]


@pytest.mark.parametrize(("written", "size"), [("0100", 100), ("1,000", 1000), ("100.0", 100), ("1e3", 1000)])
def test_sizes(write, written, size):
    write("t.yaml", rule(f"y: x\nz: x is {size:,}", "x: quantity"))
    result = check(write("e.yaml", example(f"\n      x: {written}", "{y: 0, z: yes}")))
    assert [figure.computed for figure in result.examples[0].figures] == [size, True]


@pytest.mark.parametrize("written", ["{x: [1,000]}", "{x: 1,000}", "{x: $1,000.50}"])
def test_a_number_that_yaml_splits(write, written):
    with refused("YAML splits this number", "1,000", "quote the number"):
        check(write("e.yaml", example(written)))


@pytest.mark.parametrize("cut", ["#2", "#B"])
def test_text_that_yaml_cuts(write, cut):
    with refused("YAML drops everything from `#`", cut, "quotes"):
        ruleproof.load(write("t.yaml", rule().replace("cite: 1.1\n", f"cite: Rule 7.31 {cut}\n")))


def test_comments_are_allowed(write):
    assert outputs(write("t.yaml", rule("y: x # 2 is not meant\nz: x #same")), x=1) == {"y": 1}


def test_the_same_key_twice(write):
    with refused("`y` is given twice", "y", other="t.yaml:13:7"):
        ruleproof.load(write("t.yaml", rule("y: x\ny: x + $1")))


def test_one_id_in_two_files(write):
    write("a.yaml", rule())
    with refused("two files hold the rule", "T", other="a.yaml:2:7"):
        ruleproof.load(write("b.yaml", rule(id="T")).parent)


def test_a_bundled_id_in_the_users_rulebook(write):
    with refused("two files hold the rule", "mkt-967NY-b", other="2013-07-25.yaml"):
        ruleproof.load(write("a.yaml", rule(id="mkt-967NY-b")))


def test_two_versions_on_one_date(write):
    write("a.yaml", rule())
    amendment = "format: 1\nrule: t\namends: 2020-01-01\neffective: January 1, 2020\n"
    with refused("take effect on the same date", "January 1, 2020", other="a.yaml:5:12"):
        ruleproof.load(write("b.yaml", amendment).parent)


@pytest.mark.parametrize(
    ("text", "underlined", "help"),
    [
        (example().replace("expect", "expcet"), "expcet", "did you mean `expect`?"),
        (example(expect="{yy: 1}"), "yy", "did you mean `y`?"),
        (example(inputs="{xx: 1}"), "xx", "did you mean `x`?"),
        (example(more="source: {relaese: 1}"), "relaese", "did you mean `release`?"),
        (
            example(inputs="\n      x: 1").replace("    expect", "      expect"),
            "expect",
            "check its indentation",
        ),
        (example().replace("    expect", "expect"), "expect", "belongs in an example"),
        (example(expect="\n    y: 1"), "y", "check its indentation"),
    ],
)
def test_unknown_keys_in_an_example(write, text, underlined, help):
    write("t.yaml", rule())
    with refused(f"`{underlined}` is not", underlined, help):
        check(write("e.yaml", text))


@pytest.mark.parametrize(
    ("old", "new", "underlined"),
    [("      y: x", "      y: x\n    z: x", "z"), ("      y: x", "      y: x\n      from: a filing", "from")],
)
def test_a_key_indented_wrongly_in_a_rule(write, old, new, underlined):
    with refused(f"`{underlined}` is not", underlined, "check its indentation"):
        ruleproof.load(write("t.yaml", rule().replace(old, new)))


@pytest.mark.parametrize("expect", ["{}", ""])
def test_an_example_that_expects_nothing(write, cli, expect):
    write("t.yaml", rule())
    result = cli("check", write("e.yaml", example(expect=expect)))
    assert result.code == 2
    assert "expects nothing" in result.err


def test_nothing_to_check_is_never_a_pass(write, cli, tmp_path):
    (tmp_path / "empty").mkdir()
    write("alone/t.yaml", rule())
    write("blank/t.yaml", "")
    for arguments in (
        ["empty"],
        ["--rules", "empty"],
        ["mkt-967NY"],
        ["alone"],
        ["t", "--rules", "alone"],
        ["blank"],
    ):
        result = cli("check", *arguments)
        assert (result.code, result.out) == (2, ""), arguments


def test_keywords_are_whole_words(write):
    inputs = "halted: yes/no\nder: yes/no\nnotional: price\niffy: yes/no"
    path = write("t.yaml", rule("y: notional > $1 and iffy", inputs))
    assert outputs(path, notional=2, iffy=True) == {"y": True}
    for text, underlined in (("halted order", "order"), ("1or2", "1or2")):
        with refused("is not expected here", underlined):
            ruleproof.load(write("t.yaml", rule(f"y: {text}", inputs)))


def test_a_loop_across_rules(write):
    write("a.yaml", rule("y: b.y(x = x)", id="a", more="uses: {b: b}"))
    with refused("y of a -> y of b -> y of a", other="b.yaml"):
        ruleproof.load(write("b.yaml", rule("y: a.y(x = x)", id="b", more="uses: {a: a}")).parent)


def amendment(define, effective="2021-01-01", more="", id="t"):
    return (
        f"format: 1\nrule: {id}\namends: 2020-01-01\neffective: {effective}\n{more}\n"
        f"replace:\n  - cite: 1.1(a)\n    says: Changed.\n    define: {define}\n"
    )


def test_a_loop_in_one_version_only(write):
    write("a.yaml", rule("y: z\nz: x"))
    with refused("y -> z -> y"):
        ruleproof.load(write("b.yaml", amendment("{y: z, z: y}")).parent)


def test_left_out_null_and_zero_differ(write):
    path = write("t.yaml", rule("y: if x is none then 1 else if x is $0 then 2 else 3", "x: optional price"))
    assert [outputs(path, x=each)["y"] for each in (None, "null", 0, "0.00")] == [1, 1, 2, 2]
    with refused("the input `x` is not given"):
        outputs(path)
    with refused("`x`: the value cannot be none"):
        outputs(write("t.yaml", rule()), x=None)
    with refused("`x`: the value is blank"):
        check(write("e.yaml", example("\n      x:")))


def test_numbers_are_exact(write):
    define = "y: x is a multiple of $0.05\nz: round $10.025 half even to $0.01\nsame: x is w"
    path = write("t.yaml", rule(define, "x: price\nw: price", "[y, z, same]"))
    assert outputs(path, x="1.15", w=1.15) == {"y": True, "z": Decimal("10.02"), "same": True}
    assert outputs(path, x="1.16", w="1.1601") == {"y": False, "z": Decimal("10.02"), "same": False}
    assert outputs(path, x="0.0", w="-0.00")["same"]
    assert outputs(path, x="10.1", w="10.10")["same"]


@pytest.mark.parametrize(
    ("day", "effective"),
    [
        *[("2013-07-24", None), ("2013-07-25", "2013-07-25"), ("2013-07-26", "2013-07-25")],
        *[("2014-12-16", "2013-07-25"), ("12/17/2014", "2014-12-17"), ("December 18, 2014", "2014-12-17")],
        *[("2019-10-14", "2014-12-17"), ("2019-10-15", "2014-12-17"), ("2019-10-16", None)],
    ],
)
def test_the_version_on_each_side_of_a_date(book, day, effective):
    if effective:
        assert str(book.version(f"967ny(A)@{day}").effective) == effective
    else:
        with refused("no encoded version", help="2014-12-17 to 2019-10-15"):
            book.version(f"967NY(a)@{day}")


def test_a_moment_is_dated_in_the_rules_zone(book):
    late_evening = datetime.datetime(2014, 12, 17, 4, 59, tzinfo=datetime.UTC)
    assert str(book.version("mkt-967NY-a", late_evening).effective) == "2013-07-25"


def test_a_reference_follows_the_other_rules_amendment(write):
    write("a.yaml", rule("y: x + $1"))
    write("b.yaml", amendment("{y: x + $2}", "2020-06-01"))
    path = write("c.yaml", rule("y: a.y(x = x)", id="u", more="uses: {a: t}")).parent
    assert [outputs(path, f"u@{day}", x=0)["y"] for day in ("2020-05-31", "2020-06-01")] == [1, 2]


def test_values_as_people_write_them(write):
    path = write(
        "t.yaml",
        rule(
            "y: x\ns: side\nc: how\nd: day",
            "x: price\nside: buy | sell\nhow: none | ioc\nday: date",
            "[y, s, c, d]",
        ),
    )
    for x, price in (
        ("1.5", "1.50"),
        ("$1.50", "1.50"),
        (".25", "0.25"),
        ("–$1", "-1.00"),
        ("“1.5”", "1.50"),
    ):
        for day in ("12/17/2014", "December 17, 2014", "Dec. 17, 2014", "17 December 2014", "2014–12–17"):
            expected = {"y": Decimal(price), "s": "buy", "c": "ioc", "d": datetime.date(2014, 12, 17)}
            assert outputs(path, x=x, side="Buy", how="IOC", day=day) == expected


@pytest.mark.parametrize("written", ["1,45", "0,250", "1.2.3", "nan", "inf", "50%", "1 000", "١٢", True])
def test_what_is_not_a_price(write, written):
    with refused("is not a price"):
        outputs(write("t.yaml", rule()), x=written)


def test_a_percentage_needs_its_sign(write):
    with refused("`20` is not a percentage", help="50%"):
        outputs(write("t.yaml", rule(inputs="x: percentage")), x="20")


def test_typography_pasted_from_a_filing(write):
    define = "y:\u00a0x\u00a0–\u00a0$1 ≥ $1 and x ≤ $2 × 1 and symbol is “XYZ”"
    path = write("t.yaml", rule(define, "x: price\nsymbol: text"))
    assert [outputs(path, x=x, symbol="XYZ")["y"] for x in ("1.99", "2", "2.01")] == [False, True, False]
    with refused("U+00B1 (plus-minus sign) is not expected", "±"):
        ruleproof.load(write("t.yaml", rule("y: x ± $1")))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_line_ends_and_names(write, encoding, line_end):
    def saved(text):
        return text.replace("A test", "Société “A”").replace("\n", line_end).encode(encoding)

    write("mes règles/t.YML", saved(rule()))
    result = check(write("mes règles/e 1.yml", saved(example())))
    assert (result.passed, result.versions[0].title) == (1, "Société “A”")


def test_tabs_as_indentation(write):
    with refused("indented with a tab", "\t", "spaces"):
        ruleproof.load(write("t.yaml", rule().replace("      y", "\ty")))


def test_a_list_of_numbers_is_not_one_number(write):
    with refused("could be one number or two", "100,200,500"):
        ruleproof.load(write("t.yaml", rule("y: x is one of (100,200,500)")))


@pytest.mark.parametrize("header", ["rule: my1", "Rule: my-1", "rul: my-1"])
def test_a_mistyped_header_does_not_hide_an_example(write, cli, header):
    write("d/r.yaml", rule(id="my-1"))
    write("d/a.yaml", example(id="my-1"))
    write("d/b.yaml", example(expect="{y: 2}", id="my-1").replace("rule: my-1", header))
    assert [cli("check", *each).code for each in (["my-1", "--rules", "d"], ["d/r.yaml"], ["d"])] == [2, 2, 2]


def test_a_file_saved_as_txt_is_named(write, cli):
    write("d/r.yaml", rule())
    write("d/a.yaml", example())
    assert "b.yaml.txt is not read" in cli("check", write("d/b.yaml.txt", example()).parent).err


@pytest.mark.parametrize(
    ("text", "help"),
    [
        ("if x = 1 then 1 else 2", "`is`"),
        ("round x to $0.01", "`half up`"),
        ("50% times x", "`*`"),
        ("x x 2", "`*`"),
    ],
)
def test_common_slips_get_advice(write, text, help):
    with refused("is not expected here", help=help):
        ruleproof.load(write("t.yaml", rule(f"y: {text}")))
