"""What the workbench lets in, what it writes, and what it leaves behind. It is asked over HTTP."""

import os
import re
import signal
import subprocess
import sys
import time
from collections import Counter
from urllib.parse import urlencode, urlsplit

import psutil
import pytest
from starlette.datastructures import FormData
from support.workbench import ask, serving

from ruleproof.engine.readings import choose_readings
from ruleproof.examples.check import cases_of
from ruleproof.examples.running import run_case
from ruleproof.rulebook.rulebook import with_file
from ruleproof.rulebook.selection import select
from ruleproof.rulebook.versions import typed_rule
from ruleproof.web.case_cells import case_cells
from ruleproof.web.case_form import CaseForm
from ruleproof.web.draft_form import DraftForm
from ruleproof.web.forms import Form

pytestmark = pytest.mark.xdist_group("server")
CASE = {"rule": "sec-610-c@2020-01-02", "input.price": "2", "input.fee": "0.003"}


@pytest.mark.parametrize(
    "wrong",
    [
        {"token": ""},
        {"token": "guess"},
        {"Host": "rebound.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
@pytest.mark.parametrize(
    ("path", "form"), [("/", None), ("/static/workbench.js", None), ("/case/result", CASE)]
)
def test_a_stranger_is_refused(server, path, form, wrong):
    assert (ask(server, path, form).status, ask(server, path, form, **wrong).status) == (200, 403)


def test_the_policy_and_the_cookie(server):
    response = ask(server, "/?" + urlsplit(server.address).query, token="")
    assert "default-src 'none'; script-src 'self';" in response.getheader("content-security-policy")
    assert "unsafe" not in response.getheader("content-security-policy")
    assert "HttpOnly; SameSite=Strict" in response.getheader("set-cookie")


def test_too_much_is_refused_unread(server):
    response = ask(server, "/document", {}, Content_Length=str(10**9))
    assert (response.status, "at most 100 MB" in response.text) == (413, True)


def test_it_writes_only_inside_the_rules_folder(server):
    assert "Saved" in ask(server, "/case/save", CASE | {"name": "../../up"}).text
    assert [each.name for each in (server.folder / "mine/sec-610-c").iterdir()] == ["example-up.yaml"]
    (outside := server.folder / "outside").mkdir()
    (server.folder / "mine/maps").symlink_to(outside)
    assert (
        "outside the rules folder"
        in ask(server, "/audit/save", {"map": "dates: day first", "map_name": "a"}).text
    )
    assert list(outside.iterdir()) == []


def test_a_port_in_use(server):
    done = server.command("serve", "--no-browser", "--port", str(urlsplit(server.address).port))
    assert (done.returncode, "it is in use" in done.stderr) == (2, True)


def test_every_rule_has_its_form_and_an_untouched_draft_changes_nothing(server, book):
    for rule in book.rules:
        case_page = ask(server, f"/case?{urlencode({'rule': rule})}")
        assert case_page.status == 200, rule
        assert 'class="problem"' not in case_page.text, rule
        assert "Change a figure or a row" in ask(server, f"/draft?{urlencode({'rule': rule})}").text, rule


def test_every_example_comes_back_from_its_link(book):
    """Every third example is written as the fields of a link, and then read back from them."""
    round_trips = Counter()
    for version, cases in cases_of(select(book, [])).items():
        for case in cases[::3]:
            given = run_case(case, choose_readings(case.rule, case.pinned)).explained
            fields = case_cells(version, given.inputs, given.events)
            tried = CaseForm(book, version, Form(FormData(fields))).tried()
            assert tried.faults == {}

            if given.events:
                assert tried.problem is None
                assert tried.case.events == given.events
                round_trips["timelines"] += 1
            elif tried.problem is None:
                assert given.inputs.items() <= tried.case.inputs.items()
                round_trips["decisions"] += 1
            else:
                # An example may leave out an input that the whole case needs. Nothing else excuses it.
                left_out = typed_rule(version).inputs.keys() - given.inputs.keys()
                assert any(f"`{name}`" in str(tried.problem) for name in left_out), tried.problem

    assert round_trips["timelines"] > 30
    assert round_trips["decisions"] > 100


def test_every_clause_as_a_draft_writes_it_is_the_same_clause(book, tmp_path):
    def logic(version):
        return [
            " ".join(repr(each.logic).replace("\\n", " ").split()) for each in typed_rule(version).clauses
        ]

    for base in map(book.version, book.rules):
        reworded = {f"clause{at}.says": "In: other # words" for at in range(len(typed_rule(base).clauses))}
        draft = DraftForm(base, Form(FormData(reworded)))
        after = with_file(book, tmp_path / "draft.yaml", draft.text).version(base.id)
        assert [each.replace(" '", "'") for each in logic(after)] == [
            each.replace(" '", "'") for each in logic(base)
        ]
        assert {each.says for each in typed_rule(after).clauses} == {"In: other # words"}


@pytest.mark.skipif(os.name != "posix", reason="it sends signals")
def test_cancel_and_ctrl_c_leave_no_process_and_no_upload(tmp_path):
    with serving(tmp_path) as server:
        assert "no rules folder" in ask(server, "/case/save", CASE | {"name": "a"}).text
        ask(server, "/audit", {"sample": "yes"})
        assert list((tmp_path / "tmp").rglob("*.csv"))
        slow = "/compare?rule=mkt-967NY-a@2014-01-02&rule=mkt-967NY-a"
        (id,) = re.findall(r'data-cancel="(\w+)"', ask(server, slow).text)
        ask(server, "/task/cancel", {"id": id})
        assert "was cancelled" in ask(server, f"/task?id={id}").text
        assert "data-poll" in ask(server, slow).text
        time.sleep(0.5)
        children = psutil.Process(server.process.pid).children(recursive=True)
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(20) == 0
    assert children
    assert psutil.wait_procs(children, 5)[1] == []
    assert list((tmp_path / "tmp").iterdir()) == []


def test_only_serve_imports_the_server():
    code = "import sys; from ruleproof.cli.main import exit_code; exit_code(['--help']); print(*sys.modules)"
    assert not {"starlette", "uvicorn"} & set(
        subprocess.check_output([sys.executable, "-c", code], text=True).split()
    )
