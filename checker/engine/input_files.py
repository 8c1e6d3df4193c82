"""Reads the inputs of one case from a file.

A JSON or YAML file holds the inputs by name. If the rule has exactly one input that is a list of records, such as
a list of orders, the file may instead hold just that list, and may then be CSV too.
"""

from pathlib import Path

from ..language.ir.rule import TypedRule
from ..language.ir.types import NO_DEFAULT, ListOf, Record
from ..language.values.parsing import GivenValue, given_values
from ..language.yaml import nodes
from ..support import limits
from ..support.diagnostics import Problems, RuleproofError, Source, error
from ..support.files import read_source
from ..support.suggestions import quoted_list
from ..tabular.table import read_table

_CSV_SUFFIXES = (".csv", ".tsv", ".txt")


def read_input_file(rule: TypedRule, path: Path) -> dict[str, GivenValue]:
    """Return the inputs in a file by name. Their values are not yet checked against the inputs' types."""
    source = read_source(path, limits.DATA_FILE_BYTES)
    if path.suffix.lower() in _CSV_SUFFIXES:
        return _read_csv_inputs(rule, source)
    return _read_yaml_inputs(rule, source)


def _find_record_lists(rule: TypedRule) -> dict[str, Record]:
    """Return the rule's inputs that are lists of records, each with the type of its records."""
    record_lists = {}
    for field in rule.fields:
        if isinstance(field.type, ListOf) and isinstance(field.type.item, Record):
            record_lists[field.name] = field.type.item
    return record_lists


def _read_csv_inputs(rule: TypedRule, source: Source) -> dict[str, GivenValue]:
    """Read a CSV file as the rule's only list of records, with one record in each row.

    Raise an error if the rule has no such input or has several, or if the file has no rows.
    """
    record_lists = _find_record_lists(rule)
    if len(record_lists) != 1:
        raise _build_csv_refusal(rule, list(record_lists))
    name, record = record_lists.popitem()

    required_columns = [field.name for field in record.fields if field.default is NO_DEFAULT]
    table = read_table(source, record.fields, required_columns)
    if not table.rows:
        raise error(
            "nothing-to-check", f"{source.name} has no rows", help=f"for an empty list, write {name}=empty"
        )
    table.check_columns(record.names, f"a field of `{record.name}`")
    items = [table.node(row, record.fields) for row in table.rows]
    return {name: GivenValue(items)}


def _build_csv_refusal(rule: TypedRule, list_names: list[str]) -> RuleproofError:
    """Build the error for a CSV file that is given to a rule with no list of records, or with several."""
    if list_names:
        problem = f"{rule.id} takes more than one: {quoted_list(list_names)}"
    else:
        problem = f"{rule.id} has no input of that kind"
    message = f"a CSV file can give only one list of records, and {problem}"
    return error("usage", message, help="give the inputs as JSON or YAML")


def _read_yaml_inputs(rule: TypedRule, source: Source) -> dict[str, GivenValue]:
    """Read a YAML or JSON file that holds either the inputs by name, or just the rule's only list of records."""
    problems = Problems()
    root = nodes.parse_yaml(source, problems)
    problems.raise_any()

    list_names = list(_find_record_lists(rule))
    if isinstance(root, nodes.YamlList) and len(list_names) == 1:
        return {list_names[0]: GivenValue(root)}

    inputs = given_values(root)
    if inputs is None:
        place = root.place if root else None
        raise error("shape", f"{source.name} should hold the inputs as `name: value`", place)
    return inputs
