"""Writes the fingerprints of a rule's paragraphs into its file, and leaves the rest of the file as it is."""

import codecs
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from ..language.yaml import nodes
from ..language.yaml_writer import format_entry
from ..rulebook.amendments import document_text
from ..rulebook.files import is_bundled_file
from ..rulebook.rulebook import Rulebook, files_of
from ..rulebook.versions import Version, text_of_version
from ..support.diagnostics import Problems, Source, error
from ..support.encodings import detect_encoding
from ..support.output_files import atomic_write


def fingerprint_lines(fingerprints: Mapping[str, str]) -> list[str]:
    """Return the lines of a rule file's `fingerprints` section, given each paragraph's by its citation."""
    lines = ["fingerprints:"]
    for cite, fingerprint in fingerprints.items():
        lines.append("  " + format_entry(cite, fingerprint))
    return lines


def _file_of(rulebook: Rulebook, version: Version, folders: Sequence[Path]) -> Path:
    own = text_of_version(version).part
    path = next(path for path, each in files_of(rulebook).rules.items() if document_text(each).part is own)
    if is_bundled_file(path) and not any(path.is_relative_to(each.resolve()) for each in folders):
        help = "write your own rule or amendment, and give its folder with --rules"
        raise error("file", f"{version.id} comes with ruleproof, and is not changed", help=help)
    return path


def write_fingerprints(
    rulebook: Rulebook, version: Version, fingerprints: Mapping[str, str], folders: Sequence[Path]
) -> Path:
    """Puts the fingerprints in the version's own file, in place of any that it has. Returns the file."""
    path, root = _file_of(rulebook, version, folders), text_of_version(version).part.mapping
    data, text = path.read_bytes(), root.source.text
    starts = [text.rfind("\n", 0, entry.key.start) + 1 for entry in root.entries.values()]
    indent = re.match(" *", text[starts[0] :])
    block = "".join(f"{indent[0] if indent else ''}{line}\n" for line in fingerprint_lines(fingerprints))
    if "fingerprints" in root.entries:
        start, end = [*starts, len(text)][list(root.entries).index("fingerprints") :][:2]
        kept = re.search(r"(?m)(?:^[ \t]*(?:#.*)?\r?\n)*\Z", text[start:end])
        new = text[:start] + block + (kept[0] if kept else "") + text[end:]
    else:
        new = text.rstrip() + "\n\n" + block
    problems = Problems()
    written = nodes.parse_yaml(Source(root.source.name, new), problems)
    if (
        problems
        or not isinstance(written, nodes.YamlMapping)
        or {*written.entries} != {*root.entries, "fingerprints"}
    ):
        help = "write its top level as lines of `name: value`, with no braces around it"
        raise error("file", f"cannot add fingerprints to {root.source.name}", help=help)
    new = new.replace("\r\n", "\n").replace("\n", "\r\n") if b"\r" in data else new
    encoding = "utf-8-sig" if data.startswith(codecs.BOM_UTF8) else detect_encoding(data)
    with atomic_write(path, updating=True) as draft:
        draft.write_bytes(new.encode(encoding))
    return path
