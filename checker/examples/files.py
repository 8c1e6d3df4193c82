"""Reads example files, and works out which versions of a rule each example is for.

The keys `origin`, `source` and `as_of` may be written at the top of a file. They are then the defaults for every
example in it.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ..language.yaml import schema
from ..language.yaml.nodes import Scalar, YamlMapping
from ..language.yaml.rule_text import FilingSource, ModelVersion, read_filing_source
from ..language.yaml.schema import CheckedMapping
from ..rulebook.files import example_rule_ids, is_bundled_file
from ..rulebook.periods import is_within
from ..rulebook.rulebook import Rulebook, files_of
from ..rulebook.versions import Version, text_of_version
from ..support.diagnostics import Place, Problems, error, located, warn
from ..support.suggestions import suggest
from .results import ORIGINS, ORIGINS_FROM_FILINGS, Origin


@dataclass(frozen=True, eq=False)
class Example:
    """One example, paired with one version of the rule that it is for.

    `part` is the example's own YAML mapping. The inputs and expected values in it have not been read yet, because
    their types depend on the version. `because` is the author's explanation of the expected values.
    """

    part: CheckedMapping
    name: str
    origin: Origin
    source: FilingSource
    because: str | None
    version: Version

    @property
    def place(self) -> Place:
        """The place in its file where the example starts."""
        return self.part.mapping.place


def read_examples(root: YamlMapping, rulebook: Rulebook, problems: Problems) -> Iterator[Example]:
    """Yield each example of a file, once for each version that it is for. `root` is the file's parsed YAML.

    Any examples that it brings in with `shared_from` come last. Errors are recorded in `problems`.
    """
    if "draft" in root.entries:
        place = root.entries["draft"].key.place
        help = "fill in its rule, inputs and expected figures, then delete this line"
        problems.add(error("nothing-to-check", "this example file is a draft", place, help))
        return

    example_file = CheckedMapping(root, schema.EXAMPLE_FILE, problems)
    file_rule_ids = _read_rule_ids(example_file, rulebook)
    example_nodes = example_file.items("examples")
    is_empty = not example_nodes and "shared_from" not in example_file
    # An earlier error, such as a misspelled `examples` key, might be why the file looks empty. One error is enough.
    if is_empty and not problems:
        place = example_file.entries["examples"].key.place if "examples" in example_file else root.place
        help = "list at least one example under `examples`"
        problems.add(error("nothing-to-check", "this file has no examples", place, help))

    for node in example_nodes:
        with problems.gather():
            example = CheckedMapping(node, schema.EXAMPLE, problems)
            versions = _versions_of_example(example, example_file, file_rule_ids, rulebook)
            yield from _build_examples(example, example_file, versions)

    if "shared_from" in example_file:
        if "as_of" in example_file and not example_nodes:
            place = example_file.entries["as_of"].key.place
            warn(f"{place}: `as_of` has no effect, because shared examples keep their own dates")
        with problems.gather():
            yield from _read_shared_examples(example_file, file_rule_ids, rulebook)
    elif "except" in example_file:
        message = "this file has `except`, but no `shared_from`"
        help = "add `shared_from` with the id of the rule whose examples you want, or delete `except`"
        problems.add(error("missing", message, example_file.entries["except"].key.place, help))


def _read_rule_ids(file_or_example: CheckedMapping, rulebook: Rulebook) -> list[str]:
    """Return the ids under the `rule` key of a file or an example, as the rulebook spells them.

    A command accepts a citation or `ID@DATE` as the name of a rule, but an example file must use the id. Any other
    name is recorded as an error in the mapping's `problems`.
    """
    rule_ids = []
    for written in file_or_example.scalars("rule"):
        with file_or_example.problems.gather(), located(written.place):
            if "@" in written.text:
                help = "write just the rule's id here, and give the date under `as_of`"
                raise error("no-rule", "an example file cannot name a rule with `@` and a date", help=help)
            rule_id = rulebook.versions(written.text)[0].id
            rule_ids.append(rule_id)
            if rule_id.lower() != written.text.lower():
                raise error(
                    "no-rule", "an example file must name a rule by its id", help=f"write `{rule_id}`"
                )
    return rule_ids


def _key_owner(key: str, example: CheckedMapping, example_file: CheckedMapping) -> CheckedMapping:
    """Return the mapping to read a key from: the example if it has the key, and otherwise the top of its file."""
    return example if key in example else example_file


def _versions_of_example(
    example: CheckedMapping, example_file: CheckedMapping, file_rule_ids: list[str], rulebook: Rulebook
) -> Iterator[Version]:
    """Yield the versions that an example is for: those in force on its `as_of` dates, or all if it has no dates.

    An example is for every rule that is named at the top of its file, unless it names some of them itself.
    Raise an error if it names a rule that is not among them.
    """
    example_rule_ids = _read_rule_ids(example, rulebook)
    for rule_id in example_rule_ids:
        if rule_id not in file_rule_ids:
            message = f"{rule_id} is not among the rules at the top of this file"
            help = "add it to the `rule` list at the top of the file"
            raise error("no-rule", message, example["rule"].place, help)

    for rule_id in example_rule_ids or file_rule_ids:
        written_dates = _key_owner("as_of", example, example_file).scalars("as_of")
        if written_dates:
            yield from _versions_in_force(rule_id, written_dates, rulebook)
        else:
            yield from rulebook.versions(rule_id)


def _versions_in_force(rule_id: str, written_dates: list[Scalar], rulebook: Rulebook) -> list[Version]:
    """Return the version of a rule that is in force on each of these dates, without repeating any version."""
    versions = []
    for written_date in written_dates:
        with located(written_date.place):
            version = rulebook.version(rule_id, schema.as_date(written_date, "`as_of`"))
        if version not in versions:
            versions.append(version)
    return versions


def _build_examples(
    example: CheckedMapping, example_file: CheckedMapping, versions: Iterable[Version]
) -> Iterator[Example]:
    """Read an example's name, origin and source, and yield an `Example` with them for each of the versions.

    Raise an error if the origin is missing or unknown, or if a filed or adapted example does not cite its filing.
    """
    name = example.text("name") or ""  # A missing name has been recorded as an error already.
    because = example.text("because")
    origin = _read_origin(example, example_file)
    source = _read_source(example, example_file)
    if origin in ORIGINS_FROM_FILINGS:
        _require_filing_citation(source, origin, example)

    for version in versions:
        yield Example(example, name, origin, source, because, version)


def _require_filing_citation(source: FilingSource, origin: Origin, example: CheckedMapping) -> None:
    """Raise an error unless an example's source says both which SEC filing it is from, and where in that filing."""
    # A filing is identified by its SEC release number or by its SEC file number.
    has_filing_number = bool(source.release or source.file)
    has_place_in_filing = bool(source.place)  # such as a page or a footnote
    if has_filing_number and has_place_in_filing:
        return
    message = f"this {origin} example does not say where it was filed"
    help = "add `source: {release: ..., place: ...}`, with the release number and the place in that release"
    raise error("missing", message, example.mapping.place, help)


def _read_origin(example: CheckedMapping, example_file: CheckedMapping) -> Origin:
    """Return an example's origin, or else its file's. Raise an error if it is missing or unknown."""
    owner = _key_owner("origin", example, example_file)
    if "origin" not in owner:
        help = (
            "add `origin: filed` if the exchange filed it, `origin: adapted` if another venue did, "
            "or `origin: derived` if you worked it out from the rule"
        )
        raise error("missing", "an example needs `origin`", example.mapping.place, help)

    written = schema.as_text(owner["origin"], "`origin`")
    for origin in ORIGINS:
        if origin == written.lower():
            return origin
    raise error("value", f"`{written}` is not an origin", owner["origin"].place, suggest(written, ORIGINS))


def _read_source(example: CheckedMapping, example_file: CheckedMapping) -> FilingSource:
    """Return where an example was filed. Any detail that the example leaves out comes from the top of its file."""
    default_source = read_filing_source(example_file)
    example_source = read_filing_source(example)
    return FilingSource(
        release=example_source.release or default_source.release,
        file=example_source.file or default_source.file,
        place=example_source.place or default_source.place,
        note=example_source.note or default_source.note,
    )


def _read_shared_examples(
    example_file: CheckedMapping, rule_ids: list[str], rulebook: Rulebook
) -> Iterator[Example]:
    """Yield the examples that a file brings in with `shared_from`, apart from those that it lists under `except`.

    `shared_from` names the model, which is the rule that the file's own rules (`rule_ids`) are based on.
    Only the model's derived examples are shared, which are those that were reasoned out from its text. Raise an error
    if no version of these rules is based on that model. An unknown name under `except` is recorded as an error.
    """
    model_id = (example_file.text("shared_from") or "").lower()
    model_versions = _versions_based_on(model_id, rule_ids, rulebook)
    if not model_versions:
        message = "examples can be shared only from the rule that this one is based on"
        help = "give the id that the rule file has under `based_on`"
        raise error("no-rule", message, example_file["shared_from"].place, help)

    excluded = {written.text: written for written in example_file.scalars("except")}
    derived_names = []
    for model_file in _example_files_of_model(model_id, example_file.mapping, rulebook):
        for example in _derived_examples_in(model_file, model_id, example_file.problems):
            name = example.text("name") or ""
            derived_names.append(name)
            versions = _versions_that_share(example, model_file, model_versions)
            if name not in excluded:
                yield from _build_examples(example, model_file, versions)

    for name, written in excluded.items():
        if name not in derived_names:
            message = f"{model_id} has no derived example `{name}`"
            suggestion = suggest(name, derived_names)
            example_file.problems.add(error("unknown-name", message, written.place, suggestion))


def _versions_based_on(model_id: str, rule_ids: list[str], rulebook: Rulebook) -> dict[Version, ModelVersion]:
    """Map each version of these rules that is based on the model rule to the version of the model that it copies."""
    model_versions = {}
    for rule_id in rule_ids:
        for version in rulebook.versions(rule_id):
            model = text_of_version(version).model
            if model and model.text.id.lower() == model_id:
                model_versions[version] = model
    return model_versions


def _example_files_of_model(
    model_id: str, sharing_file: YamlMapping, rulebook: Rulebook
) -> list[CheckedMapping]:
    """Return the example files of the rule `model_id`, from which `sharing_file` takes examples. Drafts are skipped.

    If `sharing_file` is bundled (comes with ruleproof), only bundled files are returned, so that a user's files never
    change the examples of a bundled rule. That includes the bundled files that were set aside for a user's edited
    copy.
    """
    loaded_files = files_of(rulebook)
    candidates = loaded_files.examples
    is_bundled = any(root is sharing_file and is_bundled_file(path) for path, root in candidates.items())
    if is_bundled:
        if loaded_files.replaced:
            candidates = candidates | loaded_files.replaced.examples
        candidates = {path: root for path, root in candidates.items() if is_bundled_file(path)}

    model_files = []
    for root in candidates.values():
        if model_id in example_rule_ids(root) and "draft" not in root.entries:
            # Errors at the top of the file are discarded here. They are reported when the model itself is checked.
            model_files.append(CheckedMapping(root, schema.EXAMPLE_FILE, Problems()))
    return model_files


def _derived_examples_in(
    example_file: CheckedMapping, rule_id: str, problems: Problems
) -> Iterator[CheckedMapping]:
    """Yield the examples in one of a rule's example files that are for that rule and have the origin `derived`."""
    for node in example_file.items("examples"):
        example = CheckedMapping(node, schema.EXAMPLE, problems)
        # A file can be for several rules. An example that names no rule is for all of them.
        named_rule_ids = example_rule_ids(example.mapping)
        is_for_rule = not named_rule_ids or rule_id in named_rule_ids
        if is_for_rule and _read_origin(example, example_file) == "derived":
            yield example


def _versions_that_share(
    example: CheckedMapping, model_file: CheckedMapping, model_versions: dict[Version, ModelVersion]
) -> list[Version]:
    """Return the versions of a rule that should run an example from its model, the rule that it is based on.

    `model_versions` maps each version of the rule to the version of the model that it copies. A version runs the
    example if the model version that it copies was in force on one of the example's `as_of` dates. If the example has
    no dates, every version runs it.
    """
    written_dates = _key_owner("as_of", example, model_file).scalars("as_of")
    days = [schema.as_date(written_date, "`as_of`") for written_date in written_dates]
    if not days:
        return list(model_versions)

    versions = []
    for version, model in model_versions.items():
        if any(is_within(day, model.text.effective, model.last_day) for day in days):
            versions.append(version)
    return versions
