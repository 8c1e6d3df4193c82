"""Records how and when a report was made, so that a reader can verify or reproduce it."""

import datetime
import hashlib
import importlib.metadata
import os
import shlex
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..rulebook.files import bundled_folder, is_bundled_file
from ..support.diagnostics import error
from ..support.files import display_name
from .results import Provenance


def get_report_time() -> datetime.datetime:
    """Return the time to print on a report, which is normally the current time in UTC.

    The environment variable SOURCE_DATE_EPOCH overrides it, so that the same input can produce an identical file.
    """
    epoch_seconds = os.environ.get("SOURCE_DATE_EPOCH")
    if not epoch_seconds:
        return datetime.datetime.now(datetime.UTC).replace(microsecond=0)
    try:
        return datetime.datetime.fromtimestamp(int(epoch_seconds), datetime.UTC)
    except (ValueError, OverflowError, OSError):
        raise error(
            "usage",
            f"the environment variable SOURCE_DATE_EPOCH is `{epoch_seconds}`, which cannot be read as a time",
            help="set it to a whole number of seconds since January 1, 1970, or unset it",
        ) from None


def record_provenance(
    arguments: Sequence[str], time: datetime.datetime, input_files: Iterable[Path]
) -> Provenance:
    """Record the software, the command line and the time that produced a report, and a hash of each input file."""
    digest_by_name = {}
    for path in input_files:
        digest_by_name[_name_input_file(path)] = hashlib.sha256(path.read_bytes()).hexdigest()
    return Provenance(
        product=_describe_software(),
        command=shlex.join(["ruleproof", *arguments]),
        time=time,
        files=dict(sorted(digest_by_name.items())),
    )


def _name_input_file(path: Path) -> str:
    """Return the name under which a report lists an input file.

    A file that comes with ruleproof is listed as "(bundled)" and its path among the bundled rules, so that the
    report does not depend on where ruleproof is installed.
    """
    resolved_path = path.resolve()
    if is_bundled_file(resolved_path):
        relative_path = resolved_path.relative_to(bundled_folder())
        return f"(bundled) {relative_path.as_posix()}"
    return display_name(path)


def _describe_software() -> str:
    """Name the releases of ruleproof, the solver and the holiday calendar, since results depend on all three."""
    ruleproof_release = importlib.metadata.version("ruleproof")
    z3_release = importlib.metadata.version("z3-solver")
    holidays_release = importlib.metadata.version("holidays")
    return f"ruleproof {ruleproof_release}, with Z3 {z3_release} and holidays {holidays_release}"
