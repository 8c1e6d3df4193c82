"""The workbench watches exactly the files that a rulebook is loaded from."""

import warnings

from support.helpers import rule

from ruleproof.web.rule_folders import RuleFolders


def test_a_file_whose_name_starts_with_a_tilde_is_loaded_and_watched(write):
    folders = RuleFolders([write("mine/~fee.yaml", rule(id="first")).parent])
    assert "first" in folders.current().rules

    write("mine/~fee.yaml", rule(id="second"))
    assert "second" in folders.current().rules


def test_a_folder_with_nothing_to_load_causes_no_error_or_warning(write, tmp_path):
    for name in ("~$lock.yaml", ".hidden.yaml", ".git/config.yaml", "notes.yaml.txt"):
        write(f"mine/{name}", "This is not a rule.")
    folders = RuleFolders([tmp_path / "mine", tmp_path / "missing"])

    with warnings.catch_warnings(action="error"):
        folders.current()
    assert folders.paths() == ()
    assert folders.problem is None
