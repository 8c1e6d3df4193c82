"""The command `ruleproof text`, which checks the official wording of a rule."""

from collections.abc import Sequence
from pathlib import Path

import click

from ...render.rule_text.drafts import draft_rule
from ...render.rule_text.json import text_review_json
from ...render.rule_text.text import text_review_text
from ...render.rule_text.wording import text_verdict
from ...rulebook.rulebook import load, resolve_version
from ...support.diagnostics import error, warn
from ...support.files import display_name
from ...text.fingerprints import write_fingerprints
from ...text.review import TextFile, read_text, review_texts
from ...text.ties import Tie
from .. import options
from ..exit_codes import ExitCode, choose_exit_code
from ..new_files import create_files
from ..output import Destination, make_template_renderers, print_note

FORMATS = ("text", "json", "markdown", "html")


@click.command("text")
@click.argument("files", nargs=-1, required=True, type=options.PATH, metavar="FILE [NEW_FILE]")
@click.option(
    "--rule",
    metavar="RULE",
    help="Match each paragraph to its clause in this rule, and report any that is missing or has changed.",
)
@click.option(
    "--write-fingerprints",
    "should_write_fingerprints",
    is_flag=True,
    help="Save a fingerprint (a short checksum) of each paragraph in the rule's file, so that later runs can "
    "tell when the wording has changed. This needs --rule.",
)
@click.option(
    "--draft",
    type=options.PATH,
    metavar="DIR",
    help="Write a draft rule in this folder, with a clause for each paragraph for you to complete.",
)
@options.verbose("Show each paragraph in full.")
@options.templates
@options.common(FORMATS)
def command(
    files: tuple[Path, ...],
    rule: str | None,
    should_write_fingerprints: bool,
    draft: Path | None,
    verbose: bool,
    templates: Path | None,
    rules: tuple[Path, ...],
    format: str | None,
    output: Path | None,
) -> ExitCode:
    """Check a rule's official wording, or redline two versions.

    This command splits the text into numbered paragraphs. It reports cross-references to paragraphs that do
    not exist, and gaps or overlaps between tiers of prices or sizes. If you give an old file and a new one, or
    one file that is a redline (with insertions and deletions marked), it also shows what changed.

    A FILE is an eCFR XML, HTML, PDF, Word (.docx), Markdown or plain text file.

    The exit code is 1 if the text has a fault, if its wording has changed, or if the --rule neither encodes nor
    excludes one of its paragraphs. Otherwise it is 3 if some of a redline's marks could not be read.

    \b
    Examples:
      ruleproof text rule-610.xml
      ruleproof text old.pdf new.pdf -o redline.html
      ruleproof text rule-44.docx --rule demo-44 --rules my-rules --write-fingerprints
    """
    if len(files) > 2:
        raise error(
            "usage",
            f"this command reads one or two files, but you gave {len(files)}",
            help="give one text, or an old one and a new one",
        )
    if should_write_fingerprints and not rule:
        raise error(
            "usage", "--write-fingerprints needs --rule", help="name the rule in whose file to save them"
        )
    destination = Destination(FORMATS, format, output)
    if rules and not rule:
        warn("--rules has no effect without --rule")
    texts = [read_text(path) for path in files]

    notes = []
    if rule and should_write_fingerprints:
        newest_text = texts[-1]
        rule_file = _save_fingerprints(newest_text, rule, rules)
        notes.append(f"Wrote the fingerprints to {display_name(rule_file)}.")

    # The rule is loaded after any fingerprints were saved, so that the review sees the new ones.
    version = None
    if rule:
        version = resolve_version(load(*rules), rule)
    review = review_texts(texts, version)
    if draft:
        for path in create_files(draft, draft_rule(review)):
            notes.append(f"Wrote {path}.")

    renderers = make_template_renderers("text", review, templates)
    renderers["text"] = lambda: text_review_text(review, verbose)
    renderers["json"] = lambda: text_review_json(review)
    destination.deliver(renderers, text_verdict(review))
    for note in notes:
        print_note(note)
    return choose_exit_code(has_failures=review.failed > 0, has_undecided=review.undecided)


def _save_fingerprints(text: TextFile, rule_name: str, rule_folders: Sequence[Path]) -> Path:
    """Save the fingerprints of a text's paragraphs in the file of the named rule, and return that file's path.

    A fingerprint is a short hash of a paragraph's words. It lets a later run notice that the wording has changed.
    """
    rulebook = load(*rule_folders)
    version = resolve_version(rulebook, rule_name)
    paragraphs_matched_to_clauses = Tie(text.outline, version, text.name)
    fingerprints = paragraphs_matched_to_clauses.fingerprints()
    return write_fingerprints(rulebook, version, fingerprints, rule_folders)
