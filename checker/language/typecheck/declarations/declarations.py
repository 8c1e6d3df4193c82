"""Reads declarations, such as `price in steps of $0.01, above $0`, into types.

A declaration is a base type (`price`) followed by qualifiers (`in steps of $0.01`, `above $0`), and may start
with `optional`. Inputs, state, the fields of records and the entries under `types` are all declared this way.
"""

from contextlib import suppress
from dataclasses import dataclass

from ....support import limits
from ....support.diagnostics import Place, Problems, error, located, type_error
from ....support.suggestions import suggest
from ...ir.types import (
    NO_DEFAULT,
    NUMERIC_KINDS,
    TEXT,
    YES_NO,
    Choice,
    Field,
    ListOf,
    Maybe,
    Numeric,
    Raw,
    Record,
    SortOrder,
    Type,
    option_key,
    optional,
    without_none,
)
from ...syntax.parser import parse
from ...syntax.tree import Syntax, span_of
from ...values.parsing import read_value
from ...yaml.nodes import Entry, Node, Scalar, YamlMapping
from ...yaml.schema import as_mapping, as_scalar
from .numeric_qualifiers import STEP_QUALIFIER, qualify_numeric

_BUILT_IN_TYPES: dict[str, Type] = {**NUMERIC_KINDS, "text": TEXT, "yes/no": YES_NO}

# The words that give the order of a list, as in `highest price first`.
DESCENDING = ("highest", "largest", "latest")
_ASCENDING = ("lowest", "smallest", "earliest")

# Settings are the qualifiers that leave the type as it is. `default` is for inputs and fields, and the
# other two are for state.
_SETTINGS = ("default", "initially", "per")

# Inside braces, YAML splits `{bid: price, above $0}` at the comma, and takes `above $0` for a second key.
_STARTS_OF_QUALIFIERS = ("above ", "below ", "at ", "default ", "initially ", "per ", "in steps ")

# The words of the language that a rule cannot use as names.
RESERVED = frozenset(
    (
        "yes",
        "no",
        "true",
        "false",
        "none",
        "empty",
        "clock",
        "otherwise",
        "if",
        "not",
        "each",
        "round",
        "undecided",
    )
)


class AlreadyReported(Exception):
    """Ends a check that depends on something whose error has already been recorded.

    It adds no error of its own, so that one mistake is not reported again at every place that it affects.
    """


@dataclass(frozen=True)
class Declaration:
    """What one declaration says.

    `start_value` is the default of an input or a field, or the initial value of state. `per` is "side" for state
    that is declared `per side`, which has a separate copy for each option of the input `side`.
    """

    type: Type
    start_value: Raw = NO_DEFAULT
    per: str | None = None


def read_name(key: Scalar) -> str:
    """Return the name that a YAML key declares, or raise an error if its text cannot be a name."""
    if not key.text.isidentifier():
        if key.text.startswith(_STARTS_OF_QUALIFIERS):
            help = "inside braces, put quotes around a type that contains a comma"
        else:
            help = "a name is one word of letters, digits and underscores, such as `limit_price`"
        raise error("syntax", f"`{key.text}` cannot be a name", key.place, help)
    if key.text.lower() in RESERVED:
        message = f"`{key.text}` is a reserved word of the rule language"
        raise error("syntax", message, key.place, "choose another name")
    return key.text


class DeclarationReader:
    """Reads one rule's declarations, and remembers the types and options that they introduce.

    An option is one of the words of a choice such as `buy | sell`. `types` holds the entries of the rule's `types`
    section. `spellings` maps an option's standard spelling (its `option_key`) to the way it was first written.
    It is shared with the rules that this one uses, so that they all spell an option alike.
    """

    def __init__(self, types: dict[str, Entry], problems: Problems, spellings: dict[str, str]) -> None:
        self._type_entries = types
        self._problems = problems
        self._spellings = spellings
        self._types_being_read: list[str] = []
        self._input_being_read: str | None = None

        # In these two tables, None marks a declaration that has an error.
        self.types: dict[str, Type | None] = {}
        self.inputs: dict[str, Field | None] = {}
        # Every option that this rule names, by its `option_key`.
        self.choices: dict[str, str] = {}
        # The options such as `lock-only`, which the parser must not read as subtractions.
        self.hyphenated_options: set[str] = set()
        # Each set of options that the rule declares, such as `buy | sell`.
        self.declared_choices: list[Choice] = []

    def read_named_type(self, name: str) -> Type:
        """Return a type from the rule's `types` section.

        A type is read when it is first needed, so one type may refer to another that is declared below it.
        If its declaration has an error, that is recorded once, and every call raises `AlreadyReported`.
        """
        if name not in self.types:
            self._refuse_endless_nesting(name)
            self._types_being_read.append(name)
            new_type = None  # This stays None if the declaration has an error.
            try:
                with self._problems.gather():
                    new_type = self._read_type_entry(self._type_entries[name])
            finally:
                self._types_being_read.pop()
                self.types[name] = new_type

        named_type = self.types[name]
        if named_type is None:
            raise AlreadyReported
        return named_type

    def _refuse_endless_nesting(self, name: str) -> None:
        """Raise an error if the type that is about to be read contains itself, or is nested too deeply."""
        key = self._type_entries[name].key
        if name in self._types_being_read:
            loop_start = self._types_being_read.index(name)
            path = " -> ".join([*self._types_being_read[loop_start:], name])
            raise error("loop", f"a type contains itself: {path}", key.place)
        if len(self._types_being_read) > limits.YAML_DEPTH:
            raise error("limit", f"types are nested more than {limits.YAML_DEPTH} levels deep", key.place)

    def _read_type_entry(self, entry: Entry) -> Type:
        """Read one entry under `types`, which is either a declaration or the fields of a record.

        Raise an error if it has the name of a built-in type, or is a record with a record or a list as a field.
        """
        name = read_name(entry.key)
        if name in _BUILT_IN_TYPES:
            raise error("duplicate", f"`{name}` is a built-in type", entry.key.place, "choose another name")
        if not isinstance(entry.value, YamlMapping):
            return self.read_declaration(entry.value, name, allowed_settings=()).type

        record = self.read_record(name, entry.value)
        for field in record.fields:
            if isinstance(without_none(field.type), Record | ListOf):
                raise type_error(
                    "a record's field cannot be a record or a list",
                    "give each of its values a field of its own",
                    entry.value.entries[field.name].value.place,
                )
        return record

    def read_record(self, name: str, node: Node) -> Record:
        """Read a mapping of field names to declarations as a record.

        The errors of all the fields are recorded, and then `AlreadyReported` is raised if there were any.
        """
        entries = as_mapping(node, f"`{name}`").entries
        fields = []
        for entry in entries.values():
            with suppress(AlreadyReported), self._problems.gather():
                fields.append(self.read_field(entry))
        if len(fields) < len(entries):
            raise AlreadyReported
        return Record(name, tuple(fields))

    def read_input(self, entry: Entry) -> Field:
        """Read the declaration of an input, and remember it in `inputs`.

        State or a field with the same name can then be declared `as input`, which copies this type and default.
        """
        name = entry.key.text
        self.inputs[name] = None  # This stays None if the declaration has an error.
        self._input_being_read = name
        try:
            field = self.read_field(entry)
        finally:
            self._input_being_read = None
        self.inputs[name] = field
        return field

    def read_field(self, entry: Entry) -> Field:
        """Read the declaration of an input, or of a field of a record."""
        name = read_name(entry.key)
        declaration = self.read_declaration(entry.value, name, allowed_settings=("default",))
        return Field(name, declaration.type, declaration.start_value)

    def read_declaration(self, node: Node, name: str, allowed_settings: tuple[str, ...]) -> Declaration:
        """Read the declaration of `name`, such as `optional price, above $0, default none`.

        `allowed_settings` says which of `default`, `initially` and `per` make sense for what is being declared.
        Using any other of the three is an error.
        """
        scalar = as_scalar(node, f"the type of `{name}`")
        optional_word, base_syntax, *qualifier_list = parse(scalar, "declaration").parts
        base = self._read_base(scalar, base_syntax, name)
        qualifiers = _index_qualifiers(scalar, qualifier_list, allowed_settings)

        # The base can be optional already. Qualifiers apply to the type inside, which is then made optional again.
        declared_type = _apply_qualifiers(without_none(base.type), scalar, qualifiers)
        if optional_word or isinstance(base.type, Maybe):
            declared_type = _make_optional(declared_type, scalar.place)

        start_value = base.start_value
        start_qualifier = qualifiers.get("default") or qualifiers.get("initially")
        if start_qualifier:
            start_value = _read_start_value(declared_type, scalar, _argument_of(start_qualifier))

        per = None
        if "per" in qualifiers:
            per = _argument_of(qualifiers["per"]).text
        return Declaration(declared_type, start_value, per)

    def _read_base(self, scalar: Scalar, base: Syntax, name: str) -> Declaration:
        """Read the part of a declaration before its qualifiers: `as input`, `a | b`, `list of T` or a type's name."""
        if base.kind == "as_input":
            return self._copy_input(name, span_of(scalar, base).place)
        if base.kind == "choices":
            words = [_read_option(text) for text in base.text.split("|")]
            return Declaration(self.declare_choice(words, scalar))

        type_name = base.parts[0]  # This is `T`, whether it stands alone or follows `list of`.
        named_type = self._find_type(type_name, scalar)
        if base.kind != "list_of":
            return Declaration(named_type)
        if not isinstance(named_type, Record):
            raise type_error(
                "the items of a list must be records",
                "declare a record's fields under `types`, and write `list of` with the name of that record",
                span_of(scalar, base).place,
            )
        return Declaration(ListOf(named_type))

    def _copy_input(self, name: str, place: Place) -> Declaration:
        """Return the type and default of the input with this name, for something that is declared `as input`."""
        if name == self._input_being_read:
            message = f"`{name}` is itself an input, so it cannot be declared `as input`"
            raise error("loop", message, place, "give it a type, such as `price`")
        if name not in self.inputs:
            raise error("unknown-name", f"`{name}` is not an input", place, suggest(name, self.inputs))
        field = self.inputs[name]
        if field is None:
            raise AlreadyReported
        return Declaration(field.type, start_value=field.default)

    def _find_type(self, type_name: Syntax, scalar: Scalar) -> Type:
        """Return the type that a name refers to: one of the rule's own types, or else a built-in type."""
        if type_name.text in self._type_entries:
            return self.read_named_type(type_name.text)
        built_in_name = type_name.word.replace(" / ", "/")  # `yes / no` is the same as `yes/no`.
        if built_in_name in _BUILT_IN_TYPES:
            return _BUILT_IN_TYPES[built_in_name]
        help = suggest(type_name.text, [*self._type_entries, *_BUILT_IN_TYPES])
        place = span_of(scalar, type_name).place
        raise error("unknown-name", f"`{type_name.text}` is not a type", place, help)

    def declare_choice(self, words: list[str], node: Node) -> Choice:
        """Build the choice among these words, and add it to the sets of options that the rule declares."""
        choice = self.build_choice(words, node)
        self.declared_choices.append(choice)
        return choice

    def build_choice(self, words: list[str], node: Node) -> Choice:
        """Build the choice among these words, and make them known as options throughout the rule.

        `Lock-Only` and `lock_only` are the same option, and the spelling that was declared first stands for both.
        Raise an error at `node` if the words include the same option twice.
        """
        options = []
        for word in words:
            option = self._spellings.setdefault(option_key(word), word)
            options.append(option)
            self.choices[option_key(option)] = option
            if "-" in word:
                self.hyphenated_options.add(word.lower())
        if len(set(options)) < len(options):
            raise error("duplicate", "the same option is listed twice", node.place, "delete one of the two")
        return Choice(tuple(options))


def _read_option(text: str) -> str:
    """Return one option of a choice such as `buy | "sell short"`, without its quotes and extra spaces."""
    unquoted = text.strip().strip('"')
    return " ".join(unquoted.split())


def _argument_of(qualifier: Syntax) -> Syntax:
    """Return what follows a qualifier's keyword: `$0` in `above $0`, or `side` in `per side`."""
    argument: Syntax = qualifier.parts[1]
    return argument


def _index_qualifiers(
    scalar: Scalar, qualifiers: list[Syntax], allowed_settings: tuple[str, ...]
) -> dict[str, Syntax]:
    """Return a declaration's qualifiers by their keywords, refusing any that is repeated or is not allowed here."""
    by_keyword: dict[str, Syntax] = {}
    for qualifier in qualifiers:
        keyword = qualifier.parts[0].word
        place = span_of(scalar, qualifier).place
        if keyword in by_keyword:
            first_place = span_of(scalar, by_keyword[keyword]).place
            raise error("duplicate", f"`{keyword}` is given twice", place, other=first_place)
        if keyword in _SETTINGS and keyword not in allowed_settings:
            help = "`default` is for inputs and fields; `initially` and `per` are for state"
            raise error("syntax", f"`{keyword}` cannot be used here", place, help)
        by_keyword[keyword] = qualifier
    return by_keyword


def _apply_qualifiers(base_type: Type, scalar: Scalar, qualifiers: dict[str, Syntax]) -> Type:
    """Return the base type with the step, bounds and sort order that its qualifiers give it."""
    keywords = [keyword for keyword in qualifiers if keyword not in _SETTINGS]
    # Bounds are rounded to a multiple of the step, so apply the step first, even if it is written last.
    if STEP_QUALIFIER in keywords:
        keywords.remove(STEP_QUALIFIER)
        keywords.insert(0, STEP_QUALIFIER)

    qualified_type = base_type
    for keyword in keywords:
        qualifier = qualifiers[keyword]
        with located(span_of(scalar, qualifier).place):
            qualified_type = _apply_qualifier(qualified_type, keyword, _argument_of(qualifier).text)
    return qualified_type


def _apply_qualifier(base_type: Type, keyword: str, argument: str) -> Type:
    """Return the type with one qualifier applied. In `above $0`, the keyword is `above` and the argument is `$0`."""
    if keyword in DESCENDING or keyword in _ASCENDING:
        return _with_sort_order(base_type, keyword, argument)
    if not isinstance(base_type, Numeric):
        message = f"`{keyword}` needs a numeric type, but this is {base_type}"
        raise type_error(message, f"delete `{keyword} {argument}`")
    return qualify_numeric(base_type, keyword, argument)


def _with_sort_order(list_type: Type, keyword: str, field_name: str) -> ListOf:
    """Return a list's type with the order that a qualifier such as `highest price first` requires of it.

    Raise an error unless the type is a list of records, and `field_name` is a numeric field that is not optional.
    """
    if not isinstance(list_type, ListOf) or not isinstance(list_type.item, Record):
        message = f"only a list can have a sort order, but this is {list_type}"
        raise type_error(message, f"delete `{keyword} {field_name} first`")

    record = list_type.item
    numeric_fields = [field.name for field in record.fields if isinstance(field.type, Numeric)]
    if field_name not in numeric_fields:
        message = f"the items of this list have no numeric field `{field_name}` to sort by"
        raise error("unknown-name", message, help=suggest(field_name, numeric_fields))
    order = SortOrder(position=record.names.index(field_name), descending=keyword in DESCENDING)
    return ListOf(record, order)


def _make_optional(value_type: Type, place: Place) -> Maybe:
    """Return the type with `none` allowed as a value.

    Raise an error for the two types that already have a way to say "nothing": a list, which can be empty, and
    a choice that has an option called `none`.
    """
    has_none_option = isinstance(value_type, Choice) and value_type.find("none") is not None
    if isinstance(value_type, ListOf) or has_none_option:
        raise type_error(f"{value_type} cannot be optional", "delete `optional`", place)
    return optional(value_type)


def _read_start_value(value_type: Type, scalar: Scalar, token: Syntax) -> Raw:
    """Read the value that follows `default` or `initially` in a declaration."""
    is_none = token.kind == "NAME" and token.word == "none"
    if is_none and isinstance(value_type, Maybe):
        return None
    with located(span_of(scalar, token).place):
        return read_value(value_type, token.text.strip("\"'"))
