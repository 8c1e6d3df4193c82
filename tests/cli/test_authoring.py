"""`ruleproof new`, the JSON Schemas, and a user's rulebook beside the bundled one."""

import json
import re

import jsonschema
import pytest
import yaml
from support.helpers import ROOT, example, rule

from ruleproof.examples.results import ORIGINS
from ruleproof.language.ir.rule import FINDINGS
from ruleproof.language.yaml import schema

SCHEMAS = {
    name: json.loads((ROOT / "grammar" / f"{name}.schema.json").read_bytes()) for name in ("rule", "examples")
}


def errors(text):
    document = yaml.load(text, yaml.BaseLoader)
    return list(
        jsonschema.Draft7Validator(SCHEMAS["examples" if "examples" in document else "rule"]).iter_errors(
            document
        )
    )


@pytest.mark.parametrize(
    "name", [name for name, each in vars(schema).items() if isinstance(each, schema.Shape)]
)
def test_the_schemas_take_the_keys_that_the_loader_does(name):
    definitions, shape = (
        SCHEMAS["rule"]["definitions"] | SCHEMAS["examples"]["definitions"],
        getattr(schema, name),
    )
    json_schema = definitions[name.lower().removeprefix("example_")]
    assert (set(json_schema["properties"]), json_schema["required"]) == (
        set(shape.keys),
        list(shape.required),
    )
    assert definitions["acknowledgement"]["properties"]["finding"]["enum"] == [
        *FINDINGS,
        *schema.TEXT_FINDINGS,
    ]
    assert definitions["example"]["properties"]["origin"]["enum"] == list(ORIGINS)


def test_the_schemas_accept_the_rulebook_and_refuse_a_misspelling():
    paths = list((ROOT / "rules").rglob("*.yaml"))
    assert len(paths) > 50
    for path in paths:
        assert errors(path.read_text(encoding="utf-8")) == [], path
    assert errors(rule().replace("says", "say"))
    assert errors(example().replace("expect", "expcet"))


def test_a_new_rule_works_and_then_takes_amendments(cli, write, tmp_path):
    assert [
        cli(*each.split()).code for each in ("new v-1.5", "check v-1.5", "lint v-1.5", "coverage v-1.5")
    ] == [0] * 4
    before = {path: path.read_bytes() for path in (tmp_path / "v-1.5").iterdir()}
    assert [cli(*each.split()).code for each in ("new v-1.5", "new V-1.5 --rules v-1.5", "check v-1.5")] == [
        0
    ] * 3
    assert len(cli("list", "--rules", ".", "--format", "json").json["rules"][-1]["versions"]) == 3
    assert all(path.read_bytes() == content for path, content in before.items())


def test_new_never_overwrites(cli, write):
    path = write("r/t/examples.yaml", example(id="mkt-952NY-b"))
    assert cli("new", "t", "--rules", "r").code == cli("new", "../t").code == 2
    assert [each.read_text() for each in path.parent.iterdir()] == [example(id="mkt-952NY-b")]


@pytest.mark.parametrize("id", ["mkt-967NY-a", "sec-19b-2"])
def test_an_amendments_comments_are_the_rule_as_it_stands(cli, write, tmp_path, id):
    (name,) = cli("new", id, "--effective", "2030-01-02", "--format", "json").json["files"]
    path = tmp_path / name
    path.write_text(re.sub(r"^#  ", "  ", path.read_text(encoding="utf-8"), flags=re.M), encoding="utf-8")
    assert "\n  - cite:" in path.read_text(encoding="utf-8")
    assert cli("diff", f"{id}@2015-01-02", id, "--rules", path).code == 0


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("p.csv", "Account;Option;Position;Contracts\nA;Call;Long;120\nB;PUT;short;80\n"),
        ("p.yaml", "positions:\n  - {account: A, option: call, position: long, contracts: 200}"),
        ("p.json", '[{"account": "A", "option": "put", "position": "long", "contracts": 200}]'),
    ],
)
def test_a_list_from_a_file(cli, write, name, text):
    assert cli("eval", "2360(b)(5)", "--input", write(name, text), "--format", "json").json["outputs"] == {
        "must_report": True
    }


def test_a_csv_with_no_rows_is_not_an_empty_list(cli, write):
    assert (
        cli("eval", "2360(b)(5)", "--input", write("p.csv", "account,option,position,contracts\n")).code == 2
    )
    assert cli("eval", "2360(b)(5)", "positions=empty").code == 0
