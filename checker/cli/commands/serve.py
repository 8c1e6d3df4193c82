"""The command `ruleproof serve`, which starts the workbench, ruleproof's interface in the browser."""

from pathlib import Path

import click

from .. import options
from ..exit_codes import ExitCode


@click.command("serve")
@click.option(
    "--port",
    cls=options.NumberOption,
    type=click.IntRange(0, 65_535),
    default=8967,
    metavar="N",
    help="Use this port, from 1 to 65535, or write 0 to use any port that is free. Default: 8967.",
)
@click.option("--no-browser", is_flag=True, help="Print the workbench's address without opening a browser.")
@click.option(
    "--rules",
    multiple=True,
    type=options.PATH,
    metavar="DIR",
    help="Load your own rules from this folder, in addition to the bundled ones. May be repeated. The "
    "workbench saves your files in the first folder.",
)
def command(port: int, no_browser: bool, rules: tuple[Path, ...]) -> ExitCode:
    """Open the workbench, to use ruleproof in your browser.

    The workbench can be reached only from this computer, and only through the address that this command prints,
    which contains a secret token. Press Ctrl-C to stop it.

    \b
    Example:
      ruleproof serve --rules my-rules
    """
    # The web server is slow to import, and `ruleproof --help` imports this module.
    from ...web.server import serve

    serve(rules, port, open_browser=not no_browser)
    return ExitCode.PASSED
