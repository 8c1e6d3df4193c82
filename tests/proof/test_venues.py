"""Rules that were written apart: pairing their names, saying what a difference amounts to, and comparing several."""

import pytest
from support.helpers import alone, refused, rule

import ruleproof

CENTS = "price in steps of $0.01, above $0"


def filter_text(id="t", sign=">", high="50%", edge="$1.00", more="", **names):
    n = {name: name for name in ("side", "buy", "sell", "limit", "bid", "ask", "reject")} | names
    define = (
        """
        contra: if {side} is {buy} then {ask} else {bid}
        allowance:
          contra <= EDGE: 100%
          contra > EDGE: HIGH
        through: allowance * contra
        {reject}: if {side} is {buy} then {limit} SIGN contra + through else {limit} < contra - through
    """.format(**n)
        .replace("SIGN", sign)
        .replace("HIGH", high)
        .replace("EDGE", edge)
    )
    inputs = f"{n['side']}: {n['buy']} | {n['sell']}\n" + "".join(
        f"{n[each]}: {CENTS}\n" for each in ("limit", "bid", "ask")
    )
    return rule(define, inputs, f"[{n['reject']}]", id, more)


APART = {"limit": "px", "bid": "nbb", "ask": "nbo", "reject": "refused"}
SAME = ["--same", "limit=px", "--same", "bid=nbb", "--same", "ask=nbo", "--same", "reject=refused"]


@pytest.fixture
def diff(write, cli):
    def of(texts, *options):
        for name, text in zip("abcde", texts, strict=False):
            write(f"r/{name}.yaml", text)
        return cli("diff", *"abcde"[: len(texts)], "--rules", "r", *options)

    return of


def test_unpaired_inputs_are_no_difference_and_the_likely_pairs_come_first(diff):
    texts = [filter_text("a"), filter_text("b", ">=", **APART | {"reject": "reject"})]
    result = diff(texts, "--format", "json")
    assert (result.code, result.json["differences"]) == (3, [])
    assert sorted(result.json["likely_same"]) == ["ask=nbo", "bid=nbb", "limit=px"]
    text = diff(texts).out
    assert text.index("--same ask=nbo") < text.index("Redline")


def test_the_likely_pairs_go_by_what_the_rules_do_and_not_by_spelling(diff):
    result = diff(
        [filter_text("a"), filter_text("b", limit="asked", bid="limited", ask="bidder")], "--format", "json"
    )
    assert sorted(result.json["likely_same"]) == ["ask=bidder", "bid=limited", "limit=asked"]


def test_rules_with_nothing_in_common_get_the_pairs_as_help(diff):
    texts = [filter_text("a"), filter_text("b", side="way", buy="B", sell="S", **APART)]
    options = diff(texts).err.partition("try ")[2].split()
    assert diff(texts, *options).code == 0


def test_once_paired_the_real_difference_is_found_by_tier_with_its_direction(diff):
    result = diff([filter_text("a"), filter_text("b", ">=", **APART)], *SAME, "--format", "json").json
    (difference,) = result["differences"]
    assert [each["text"] for each in difference["situations"]] == [
        "whenever side is buy, ask is at most $1.00, and limit is exactly 200% of ask",
        "whenever side is buy, ask is at least $1.01, and limit is exactly 150% of ask",
    ]
    assert not difference["lies_elsewhere"]
    assert [each["text"] for each in result["directions"]] == [
        "The right rule gives yes for `reject` whenever the left does, and in more cases."
    ]


def test_a_moved_edge_gives_a_range_of_one_input_and_a_share_of_it(diff):
    result = diff([filter_text("a", ">="), filter_text("b", ">=", edge="$0.50")], "--format", "json").json
    texts = [one["text"] for each in result["differences"] for one in each["situations"]]
    assert (
        "whenever side is buy, ask is from $0.51 to $1.00, "
        "limit is at least 150% of ask, and limit is below 200% of ask" in texts
    )


def test_a_difference_that_needs_no_unpaired_input_is_still_shown(diff):
    inputs = "x: price\n{}: yes/no, default no"
    texts = [
        rule(f"y: if {n} then $9 else x + ${k}", inputs.format(n), id=id)
        for id, n, k in (("a", "p", 1), ("b", "q", 2))
    ]
    assert [list(each["inputs"]) for each in diff(texts, "--format", "json").json["differences"]] == [["x"]]


def test_an_input_can_be_said_to_have_no_counterpart(diff):
    texts = [rule("y: x", "x: price", id="a"), rule("y: w", "w: price", id="b")]
    assert [
        diff(texts, *options).code for options in ([], ["--same", "x="], ["--same", "x=w"], ["--same", "w=x"])
    ] == [3, 1, 0, 0]


@pytest.mark.parametrize(("limit", "code"), [("$2", 0), ("$3", 1)])
def test_a_counterpart_holds_pairs_and_conversions_whichever_side_it_is_on(diff, cli, limit, code):
    pairs = "counterpart: {rule: b, same: {cents: round price / $0.01 down to 1, ok: not refused}}"
    texts = [
        rule("ok: cents <= 200", "cents: quantity, above 0", "[ok]", "a", pairs),
        rule(f"refused: price > {limit}", f"price: {CENTS}", "[refused]", "b"),
    ]
    assert diff(texts).code == cli("diff", "b", "a", "--rules", "r").code == code


def test_a_converted_value_outside_the_inputs_bounds_is_a_difference(diff):
    texts = [
        rule("y: n > 0", "n: quantity, at most 100", id="a"),
        rule("y: lots > 0", "lots: quantity", id="b"),
    ]
    (difference,) = diff(texts, "--same", "n=lots * 10", "--format", "json").json["differences"]
    assert (difference["left"]["status"], difference["inputs"]["lots"] > 10) == ("refused", True)


def timeline(id, event, field, action, sign):
    return (
        f"format: 1\nrule: {id}\ncite: 1\ntitle: T\neffective: unknown\n"
        f"timeline:\n  events: {{{event}: {{{field}: quantity}}}}\n  actions: {{{action}: {{{field}: quantity}}}}\n"
        f"clauses: [{{cite: 1(a), says: S., on: {{{event}: [{{if {field} {sign} 5: ['{action}({field})']}}]}}}}]"
    )


@pytest.mark.parametrize(("sign", "code"), [(">", 0), (">=", 1)])
def test_events_actions_and_fields_are_paired(diff, sign, code):
    texts = [timeline("a", "order", "size", "reject", ">"), timeline("b", "entry", "qty", "refuse", sign)]
    assert diff(texts, "--same", "size=qty", "--same", "order=entry", "--same", "reject=refuse").code == code
    assert diff(texts, "--same", "order=entry", "--same", "reject=refuse").code == 3


def test_swapped_names_are_not_taken_for_the_same_rule(write):
    version = alone(write("t.yaml", filter_text()))
    assert ruleproof.diff(version, version, same={"bid": "ask", "ask": "bid"}).verdict == "different"


@pytest.mark.parametrize(
    ("same", "message"),
    [
        ({"ask": "nbbo"}, "`nbbo` is not a name of these rules"),
        ({"ask": "refused"}, "does not pair two names of one kind"),
        ({"ask": "nbo", "bid": "nbo"}, "is paired with both"),
        ({"ask": "nbo / 3"}, "may fall between steps"),
    ],
)
def test_a_faulty_pair(write, same, message):
    left, right = alone(write("a/t.yaml", filter_text())), alone(write("b/t.yaml", filter_text(**APART)))
    with refused(message):
        ruleproof.diff(left, right, same=same)


@pytest.mark.parametrize(
    ("right", "way", "partial"),
    [
        ("x + $1", "higher", False),
        ("min(x, $5)", "lower", False),
        ("x * 2", "both", False),
        ("if x > $9 then none else max(x, $1)", "higher", True),
    ],
)
def test_the_direction_of_an_amount(write, right, way, partial):
    found = ruleproof.diff(alone(write("a/t.yaml", rule())), alone(write("b/t.yaml", rule(f"y: {right}"))))
    assert [(each.way, each.partial) for each in found.directions] == [(way, partial)]


def test_where_rounding_hides_the_edge_only_some_cases_are_claimed(write):
    versions = [
        alone(write(f"{way}/t.yaml", rule(f"y: if x > $5 then round x {way} to $0.05 else x")))
        for way in ("up", "down")
    ]
    (difference,) = ruleproof.diff(*versions).differences
    assert [str(each) for each in difference.situations] == ["in some cases where x is at least $5.01"]


VENUES = [filter_text("a"), filter_text("b", ">=", **APART), filter_text("c"), filter_text("d", high="40%")]


def test_several_rules_give_one_table_and_who_agrees(diff):
    result = diff(VENUES, *SAME, "--format", "json")
    assert (result.code, result.json["groups"]) == (1, [[0, 2], [1], [3]])
    told_apart = set()
    for case in result.json["cases"]:
        answers = [each["outputs"]["reject"] for each in case["results"]]
        assert sorted(case["groups"]) == sorted(
            [n for n in range(4) if answers[n] is each] for each in (True, False)
        )
        told_apart |= {(a, b) for a in range(4) for b in range(a) if answers[a] != answers[b]}
    assert told_apart == {(1, 0), (2, 1), (3, 0), (3, 1), (3, 2)}


@pytest.mark.parametrize("format", ["text", "markdown", "html"])
def test_the_table_in_each_format(diff, format):
    page = diff([text + "venue: <b>Venue</b>\n" for text in VENUES], *SAME, "--format", format).out
    assert "A and C are equivalent" in page
    assert ("<b>Venue" in page) == (format == "text")
    assert (page.count('class="line line3"') >= 2) == (
        format == "html"
    )  # the fourth rule's tiers, and its legend


def test_several_equivalent_rules_exit_with_0(diff):
    result = diff([filter_text(each) for each in "abc"])
    assert result.code == 0
    assert "All 3 are proved equivalent" in result.out


def test_pages_name_rules_as_counsel_do(cli):
    page = cli("diff", "mkt-967NY-b@2014-08-27", "mkt-967NY-b", "--format", "html").out
    assert "NYSE MKT 967NY(b), before and after 28 August 2014" in page
    assert "They are not the text of the rule" in page


def test_the_conditions_cover_cases_where_only_one_rule_uses_the_changed_definition(diff):
    texts = [
        rule("rate: $2\ny: if side is buy then rate else $2", "side: buy | sell", id="a"),
        rule("rate: $1\ny: rate", "side: buy | sell", id="b"),
    ]
    (difference,) = diff(texts, "--format", "json").json["differences"]
    assert [each["text"] for each in difference["situations"]] == ["in every case"]


def test_a_converted_output_is_traced_to_its_clauses_whichever_way_it_is_written(diff):
    texts = [rule("y: $1 * n", "n: quantity", id="a"), rule("cents: 200 * n", "n: quantity", "[cents]", "b")]
    for pair in ("y=cents * $0.01", "cents * $0.01=y"):
        result = diff(texts, "--same", pair, "--format", "json").json
        assert [each["subject"] for each in result["differences"]] == ["y"]
        assert [each["change"] for each in result["redline"]] == ["behaviour"]


@pytest.mark.parametrize(("steps", "code"), [("", 3), (" in steps of 100", 0)])
def test_values_that_a_conversion_never_gives_are_not_compared(diff, steps, code):
    texts = [
        rule("y: shares is a multiple of 100", f"shares: quantity{steps}", id="a"),
        rule("y: lots is lots", "lots: quantity", id="b"),
    ]
    assert diff(texts, "--same", "shares=lots * 100").code == code


def test_a_renamed_definition_that_a_changed_handler_uses_is_not_wording_only(diff):
    def text(id, name, edge):
        return timeline(id, "order", "size", "reject", f"> {name} +").replace(
            "clauses: [", f"clauses: [{{cite: 1(b), says: S., define: {{{name}: {edge}}}}}, "
        )

    result = diff([text("a", "cap", 1), text("b", "most", 2)], "--format", "json").json
    assert {each["change"] for each in result["redline"]} == {"behaviour"}


def test_a_rule_that_lacks_the_disputed_output_agrees_with_neither(diff):
    texts = [rule(id="a"), *(rule(f"y: x\nz: ${n}", outputs="[y, z]", id=id) for n, id in enumerate("bc"))]
    assert [case["groups"] for case in diff(texts, "--format", "json").json["cases"]] == [[[0], [1], [2]]]


def test_no_case_is_listed_twice_and_each_range_names_its_two_rules(diff):
    texts = [rule(f"y: x >= ${edge}", id=id) for edge, id in enumerate("abcd", 3)]
    cases = diff(texts, "--format", "json").json["cases"]
    assert len({str(case["inputs"]) for case in cases}) == len(cases) >= 3
    assert "A and B differ in y, for x from $3.00 to $3.99" in diff(texts).out
    assert "D differs from every other" in diff(texts).out


EDGE = "readings: {{edge: {{question: Which, alternatives: {{inc: A., exc: B.}}, default: {}}}}}"


def test_conditions_name_the_reading_that_they_rest_on_and_do_not_claim_the_others(diff):
    texts = [
        rule(f"y: x >= (if edge is inc then ${a} else ${b})", id=id, more=EDGE.format("inc"))
        for id, a, b in (("a", 10, 100), ("b", 20, 50))
    ]
    text = diff(texts).out
    assert "with edge = inc: whenever x is from $10.00 to $19.99" in text
    assert "perhaps in other cases" in text


def test_in_a_table_each_rule_keeps_its_own_default_reading(diff):
    define = "y: if edge is inc then x >= $10 else x > $10"
    texts = [
        rule(define, id="a", more=EDGE.format("inc")),
        rule("y: x >= $10", id="b"),
        rule(define, id="c", more=EDGE.format("exc")),
    ]
    assert [case["groups"] for case in diff(texts, "--format", "json").json["cases"]] == [[[0, 1], [2]]]
    assert "only the left rule has the reading `edge`, which was taken as inc" in diff(texts[:2]).out


def test_in_a_table_outputs_are_converted_to_the_first_rules(diff):
    texts = [
        rule("reject: x > $5", outputs="[reject]", id="a"),
        rule("ok: x < $5", outputs="[ok]", id="b"),
        rule("reject: x >= $5.01", outputs="[reject]", id="c"),
    ]
    cases = diff(texts, "--same", "reject=not ok", "--same", "not ok=reject", "--format", "json").json[
        "cases"
    ]
    assert [case["groups"] for case in cases] == [[[0, 2], [1]]]
    assert "the first one's names cannot be converted" in diff(texts, "--same", "ok=not reject").err


def test_a_text_in_a_condition_is_quoted(diff):
    texts = [rule(f'y: s is "{word}"', "s: optional text", id=id) for id, word in (("a", "none"), ("b", "Z"))]
    assert 'whenever s is "none"' in diff(texts).out


def test_none_is_among_the_values_that_a_conversion_may_never_give(diff):
    texts = [rule("y: px is none", "px: optional price", id="a"), rule("y: p is not p", "p: price", id="b")]
    assert diff(texts, "--same", "px=p + $0").code == 3


def test_conditions_name_each_sides_reading_where_the_defaults_differ(diff):
    define = "y: if edge is inc then x >= $10 else x > $10"
    texts = [rule(define, id=id, more=EDGE.format(each)) for id, each in (("a", "inc"), ("b", "exc"))]
    assert (
        "with edge = inc on the left, and edge = exc on the right: whenever x is exactly" in diff(texts).out
    )
    table = diff([texts[0], rule("y: x >= $10", id="b"), rule("y: x > $9", id="c")]).out
    assert "only the left rule has the reading `edge`" in " ".join(table.split())


def test_the_range_that_two_ticks_share_starts_on_both(diff):
    texts = [rule(inputs=f"x: price in steps of $0.0{n}, above $0", id=id) for id, n in (("a", 5), ("b", 2))]
    assert "x: price from $0.10 in steps of $0.10" in diff(texts).out
