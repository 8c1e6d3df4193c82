"""Reads the YAML of a rule file or an amendment into its parts.

Expressions, steps and type declarations are left as unparsed YAML nodes. They are parsed later, after amendments have
been applied.

A `file` argument is the file's top-level mapping. To "report" an error is to add it to `problems` and carry on, so
that one run finds all the errors. `with problems.gather()` does that for any error that its block raises.
"""

import datetime
import re
from dataclasses import dataclass, field

from ...support.diagnostics import Place, Problems, error, warn
from . import schema
from .nodes import Entry, Node, Scalar, YamlMapping
from .schema import CheckedMapping

# What a file says in place of a date when nobody knows when a version took effect.
UNKNOWN_DATE = "unknown"
DEFAULT_ZONE = "America/New_York"
DEFAULT_CALENDAR = "nyse"
RULE_ID = re.compile(r"[^\W_][\w.()-]*")

# The top-level mappings that an amendment changes entry by entry, instead of replacing them whole.
_SECTION_KEYS = (
    "uses",
    "types",
    "inputs",
    "requires",
    "readings",
    "assumptions",
    "properties",
    "acknowledged",
    "look_back",
    "audit",
    "excluded",
)
# A file that has any of these keys changes another version, instead of stating a whole rule.
_AMENDING_KEYS = ("amends", "replace", "reword", "add", "delete")


@dataclass(frozen=True)
class FilingSource:
    """The filing that a rule or an example comes from: its SEC release and file numbers, a place in it, and a note."""

    release: str | None = None
    file: str | None = None
    place: str | None = None
    note: str | None = None

    def __str__(self) -> str:
        return ", ".join(part for part in (self.release, self.file, self.place, self.note) if part)


@dataclass(frozen=True)
class TakenOver:
    """The origin of a clause that a rule inherits from its model, which is the rule that it is `based_on`.

    Attributes:
        lineage: A pair of a rule id and the clause's citation in that rule, first for the model, then for the model's
            own model, and so on back to the rule where the clause was written.
        confirmed: The place in this rule's own filing that confirms the clause. Without one, it is only assumed.
        reason: Why the clause is assumed, if the author has said.
        assumed_by: The ids of the rules in the lineage that have themselves only assumed the clause.
    """

    lineage: tuple[tuple[str, str], ...]
    confirmed: str | None = None
    reason: str | None = None
    assumed_by: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Clause:
    """One paragraph of a rule as its author wrote it, with the logic still unparsed.

    Attributes:
        node: The clause's YAML, for errors to point at.
        cite: The citation of the paragraph.
        topic: A label that tells apart clauses with one citation, or that names a clause with no citation.
        says: The author's paraphrase of the paragraph.
        source: The text under `from`, which says where in which filing the clause comes from.
        assuming: The names of the assumptions that the whole clause rests on.
        definitions: The entries under `define`.
        handlers: The entries under `on`.
        procedures: The entries under `procedures`.
        taken_over: Where the clause comes from, if it is inherited from another rule.
    """

    node: Node
    cite: str | None
    topic: str | None
    says: str
    source: str | None
    assuming: list[Scalar]
    definitions: dict[str, Entry]
    handlers: dict[str, Entry]
    procedures: dict[str, Entry]
    taken_over: TakenOver | None = None

    def label(self, rule_cite: str) -> str:
        """Return the name that results use for this clause: its citation (or else the rule's), and any topic."""
        cite = self.cite or rule_cite
        return ", ".join(part for part in (cite, self.topic) if part)


@dataclass(frozen=True, eq=False)
class ModelVersion:
    """The version of another rule that a rule is `based_on`.

    Attributes:
        text: The text of that version.
        last_day: The last day on which that version was in force, if it has one.
        renumber: For each of its citations that is numbered differently in the new rule, the new citation.
    """

    text: "RuleText"
    last_day: datetime.date | None
    renumber: dict[str, str]


@dataclass(frozen=True, eq=False)
class RuleText:
    """One version of a rule as its author wrote it. In an amendment, a key that the file leaves out is None or empty.

    Most attributes hold the value of the key with the same name, which docs/reference/language.md describes.

    Attributes:
        part: The top-level mapping of the file.
        id: The value of `rule`.
        effective: The first day in force, or None if that is unknown.
        filing: The value of `source`.
        counterpart: The id of another venue's rule that should match this one.
        sections: The entries of each mapping that an amendment can change entry by entry, such as "inputs". The parts
            of the timeline have keys such as "timeline.state".
        files: The names of the rule's own file and of each amendment that has been applied so far.
        model: The version of another rule that this one is based on.
        same: For each name in this rule, what its counterpart calls the same thing.
        fingerprints: For each citation, a digest of the official words of that paragraph.
    """

    part: CheckedMapping
    id: str
    effective: datetime.date | None
    last_day: datetime.date | None
    filing: FilingSource
    cite: str
    title: str
    venue: str | None
    counterpart: Scalar | None
    time_zone: str | None
    calendar: Scalar | None
    assuming: list[Scalar]
    outputs: list[Scalar] | None
    sections: dict[str, dict[str, Entry]]
    clauses: list[Clause] = field(default_factory=list)
    files: tuple[str, ...] = ()
    model: ModelVersion | None = None
    same: dict[str, Entry] = field(default_factory=dict)
    must_hold: list[Scalar] | None = None
    fingerprints: dict[str, Entry] = field(default_factory=dict)

    @property
    def has_timeline(self) -> bool:
        """Whether the rule declares any part of a timeline, such as state or events."""
        return any(entries for name, entries in self.sections.items() if name.startswith("timeline."))

    def place_of(self, key: str) -> Place:
        """Return the place of a top-level key's value, or the start of the file if the key is absent."""
        if key in self.part:
            return self.part[key].place
        return self.part.mapping.place


@dataclass(frozen=True, eq=False)
class Amendment:
    """A file that changes an earlier version of its own rule, or a version of another rule that it is based on.

    Attributes:
        text: The keys that an amendment has in common with a rule file.
        amends: The effective date of the version that it changes, or None if that is unknown or not given.
        replace: Clauses that take the place of existing ones.
        reword: Clauses whose wording changes while their logic stays the same.
        add: New clauses.
        delete: The citations of the clauses that it removes.
        based_on: The version of another rule that it starts from.
    """

    text: RuleText
    amends: datetime.date | None
    replace: list[Clause]
    reword: list[Clause]
    add: list[Clause]
    delete: list[Scalar]
    based_on: Scalar | None

    @property
    def starts_a_rule(self) -> bool:
        """Whether this file is the first version of a rule that is based on another rule."""
        return self.based_on is not None and "amends" not in self.text.part


def read_rule(root: YamlMapping, problems: Problems) -> RuleText | Amendment:
    """Read a rule file or an amendment, and add its errors to `problems`. A draft is refused at once.

    A rule that is `based_on` another is returned as an `Amendment`, because it is written as changes to that rule.
    """
    if "draft" in root.entries:
        help = "fill in the paraphrase and the logic of each clause, or exclude the clause; then delete this line"
        raise error("nothing-to-check", "this rule is a draft", root.entries["draft"].key.place, help)

    shape = _choose_shape(root)
    file = CheckedMapping(root, shape, problems)
    text = _read_rule_text(file)
    _check_rule_text(text, problems)
    if shape is schema.RULE:
        return text
    return Amendment(
        text=text,
        replace=_read_clauses(file, "replace"),
        add=_read_clauses(file, "add"),
        reword=_read_clauses(file, "reword", schema.REWORDING),
        based_on=_read_first_scalar(file, "based_on"),
        amends=_read_date_or_unknown(file, "amends"),
        delete=file.scalars("delete"),
    )


def _choose_shape(root: YamlMapping) -> schema.Shape:
    """Decide from a file's keys whether it is a whole rule, an amendment, or a rule that is based on another."""
    if "based_on" in root.entries and "amends" not in root.entries:
        return schema.BASED_RULE
    if any(key in root.entries for key in _AMENDING_KEYS):
        return schema.AMENDMENT
    return schema.RULE


def _read_rule_text(file: CheckedMapping) -> RuleText:
    """Read the keys that rule files and amendments have in common."""
    counterpart, same_names = _read_counterpart(file)
    sections = _read_sections(file)
    return RuleText(
        part=file,
        id=_read_id(file),
        effective=_read_date_or_unknown(file, "effective"),
        last_day=file.date("last_day"),
        filing=read_filing_source(file),
        cite=file.text("cite") or "",
        title=file.text("title") or "",
        venue=file.text("venue"),
        counterpart=counterpart,
        same=same_names,
        time_zone=read_zone(file),
        calendar=_read_first_scalar(file, "calendar"),
        assuming=file.scalars("assuming"),
        outputs=file.scalars("outputs") if "outputs" in file else None,
        must_hold=file.scalars("must_hold") if "must_hold" in file else None,
        sections=sections,
        fingerprints=file.section("fingerprints"),
        clauses=_read_clauses(file, "clauses"),
        files=(file.mapping.source.name,),
    )


def _check_rule_text(text: RuleText, problems: Problems) -> None:
    """Report a value under `excluded` or `fingerprints` that is not text, and a `last_day` before `effective`."""
    for section in (text.sections["excluded"], text.fingerprints):
        for citation, entry in section.items():
            with problems.gather():
                schema.as_text(entry.value, f"`{citation}`")  # called only for the error that it may raise
    if text.last_day and text.effective and text.last_day < text.effective:
        problems.add(error("value", "the last day is before the effective date", text.place_of("last_day")))


def _read_counterpart(file: CheckedMapping) -> tuple[Scalar | None, dict[str, Entry]]:
    """Return the id of the other venue's rule that should match this one, and the entries under `same`.

    The file may give just the id (`counterpart: arca-6.60-a`), or a mapping with the keys `rule` and `same`. Each
    entry of `same` pairs a name in this rule with what the other rule calls the same thing.
    """
    if "counterpart" in file and isinstance(file["counterpart"], YamlMapping):
        counterpart = CheckedMapping(file["counterpart"], schema.COUNTERPART, file.problems)
        return _read_first_scalar(counterpart, "rule"), counterpart.section("same")
    return _read_first_scalar(file, "counterpart"), {}


def _read_sections(file: CheckedMapping) -> dict[str, dict[str, Entry]]:
    """Return the entries of each section by its name, such as "inputs" or "timeline.state". Absent ones are empty."""
    sections = {key: file.section(key) for key in _SECTION_KEYS}
    # `section` gives no entries for a timeline that is absent or malformed, so there is always a mapping to check.
    timeline_mapping = YamlMapping(file.mapping.source, file.mapping.start, file.section("timeline"))
    timeline = CheckedMapping(timeline_mapping, schema.TIMELINE, file.problems)
    for key in schema.TIMELINE.keys:
        sections[f"timeline.{key}"] = timeline.section(key)
    return sections


def _read_first_scalar(owner: CheckedMapping, key: str) -> Scalar | None:
    """Return the value under a key, or its first value if it is a list, or None if there is none.

    Released rule files may have a list here, so any further values get a warning instead of an error.
    """
    scalars = owner.scalars(key)
    for ignored in scalars[1:]:
        warn(f"{ignored.place}: `{key}` takes one value, so `{ignored.text}` is ignored")
    return scalars[0] if scalars else None


def read_filing_source(owner: CheckedMapping) -> FilingSource:
    """Read the `source` of a rule or an example. If it is absent or malformed, return an empty one."""
    if "source" in owner:
        with owner.problems.gather():
            source = CheckedMapping(owner["source"], schema.SOURCE, owner.problems)
            return FilingSource(
                release=source.text("release"),
                file=source.text("file"),
                place=source.text("place"),
                note=source.text("note"),
            )
    return FilingSource()


def _read_id(file: CheckedMapping) -> str:
    """Return the rule's id, or "" if it has none. Report an id that has characters which are not allowed."""
    rule_id = file.text("rule") or ""
    if rule_id and not RULE_ID.fullmatch(rule_id):
        help = "use letters, digits, dots and hyphens, as in `venue-12.3-a`"
        file.problems.add(error("value", f"`{rule_id}` cannot be a rule's id", file["rule"].place, help))
    return rule_id


def _read_date_or_unknown(file: CheckedMapping, key: str) -> datetime.date | None:
    """Return the date under a key, or None if it is absent, malformed (which is reported) or the word `unknown`."""
    text = file.text(key)
    if text and text.lower() == UNKNOWN_DATE:
        return None
    return file.date(key)


def read_zone(part: CheckedMapping) -> str | None:
    """Return the name under `time_zone`, or None if there is none. Report a name that is not a known time zone."""
    zone = part.text("time_zone")
    if zone:
        import zoneinfo  # imported here to keep startup fast, because most files name no time zone

        try:
            zoneinfo.ZoneInfo(zone)
        except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
            help = "use a name such as `America/Chicago`"
            part.problems.add(error("value", f"`{zone}` is not a time zone", part["time_zone"].place, help))
    return zone


def _read_clauses(file: CheckedMapping, key: str, shape: schema.Shape = schema.CLAUSE) -> list[Clause]:
    """Read the list of clauses under a key, and report each error with the name of the clause that it is in."""
    clauses = []
    for node in file.items(key):
        # The clause's name is not known until it has been read, so its errors are collected separately at first.
        clause_problems = Problems()
        clause_name = None
        with clause_problems.gather():
            clause = _read_clause(node, shape, clause_problems)
            clauses.append(clause)
            clause_name = clause.cite or clause.topic
            # Another error, such as a misspelled `cite`, may already explain why the clause has no name.
            if not clause_name and not clause_problems:
                help = "add `cite`, or add `topic` if the clause does not encode a paragraph of the rule"
                raise error("missing", "a clause needs `cite`", node.place, help)
        # Raising the errors inside `gather` moves them to the file's problems, labeled with the clause's name.
        with file.problems.gather(clause_name):
            clause_problems.raise_any()
    return clauses


def _read_clause(node: Node, shape: schema.Shape, problems: Problems) -> Clause:
    """Read one clause, and add its errors to `problems`. Raise an error if the node is not a mapping."""
    clause = CheckedMapping(node, shape, problems)
    return Clause(
        node=node,
        cite=clause.text("cite"),
        topic=clause.text("topic"),
        says=clause.text("says") or "",
        source=clause.text("from"),
        assuming=clause.scalars("assuming"),
        definitions=clause.section("define"),
        handlers=clause.section("on"),
        procedures=clause.section("procedures"),
    )
