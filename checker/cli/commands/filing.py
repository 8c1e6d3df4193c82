"""The command `ruleproof filing`, which checks the worked examples in SEC documents."""

from collections.abc import Mapping
from pathlib import Path

import click

from ...render.filing.drafts import draft_files
from ...render.filing.json import review_json
from ...render.filing.text import review_text
from ...render.filing.wording import review_verdict
from ...rulebook.rulebook import load
from ...support.files import expand_paths
from .. import options
from ..exit_codes import ExitCode, choose_exit_code
from ..new_files import create_files
from ..output import Destination, make_template_renderers, print_note

FORMATS = ("text", "json", "html")


@click.command("filing")
@click.argument("files", nargs=-1, required=True, type=options.PATH, metavar="FILE...")
@click.option(
    "--draft",
    type=options.PATH,
    metavar="DIR",
    help="For each worked example that the rulebook does not have yet, write a draft example file in this "
    "folder for you to complete.",
)
@options.verbose("Show each passage in full, and every rule that the filing cites.")
@options.templates
@options.common(FORMATS)
def command(
    files: tuple[Path, ...],
    draft: Path | None,
    verbose: bool,
    templates: Path | None,
    rules: tuple[Path, ...],
    format: str | None,
    output: Path | None,
) -> ExitCode:
    """Find the worked examples in an SEC filing, and check them.

    The prices, sizes and other values in each example are compared with the examples in the rulebook (the rules
    that ruleproof has loaded), and the arithmetic in the filing's prose is recomputed.

    A FILE is a PDF, Federal Register XML, HTML, Word (.docx), Markdown or plain text file. It can also be a
    folder, or a pattern such as "*.pdf".

    The exit code is 1 if a fault is found, and otherwise 3 if an example is undecided.

    \b
    Examples:
      ruleproof filing 34-73544.pdf -o filing.html
      ruleproof filing notice.docx --rules my-rules --draft drafts
    """
    from ...filings.review import review

    # The inputs are listed first, so that `Destination` can refuse an output file that is one of them.
    paths = expand_paths(files)
    destination = Destination(FORMATS, format, output)
    result = review(load(*rules), paths)

    renderers = make_template_renderers("filing", result, templates)
    renderers["text"] = lambda: review_text(result, verbose)
    renderers["json"] = lambda: review_json(result)
    destination.deliver(renderers, review_verdict(result))
    if draft:
        _write_drafts(draft, draft_files(result))
    return choose_exit_code(has_failures=result.failed > 0, has_undecided=result.undecided > 0)


def _write_drafts(folder: Path, text_by_file_name: Mapping[str, str]) -> None:
    """Write draft example files in a folder, and tell the user about each one.

    A draft that already exists is skipped, because the user may have started to complete it.
    """
    new_drafts = {name: text for name, text in text_by_file_name.items() if not (folder / name).exists()}
    create_files(folder, new_drafts)

    if not text_by_file_name:
        print_note("No passage needs a draft.")
    for name in text_by_file_name:
        if name in new_drafts:
            print_note(f"Wrote {folder / name}.")
        else:
            print_note(f"{folder / name} already exists, and was not changed.")
