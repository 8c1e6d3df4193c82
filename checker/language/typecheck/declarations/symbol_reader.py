"""Reads the sections and clauses of a rule into its symbol table.

Only names and declared types are read here. The bodies of definitions, procedures and handlers are checked
afterwards, when every name is known, so the order in which a rule declares things does not matter to them.
"""

from dataclasses import replace

from ....support.diagnostics import Place, Problems, error
from ....support.suggestions import suggest
from ...ir.expressions import variable
from ...ir.rule import Reading
from ...ir.sites import Assumption, Citation, Logic, Site
from ...ir.types import CLOCK, NO_DEFAULT, Choice, ListOf, Maybe, Raw, Record
from ...lowering.calendars import Calendars
from ...syntax.parser import parse
from ...yaml import schema
from ...yaml.nodes import Entry, Node, Scalar, YamlMapping
from ...yaml.rule_text import Clause, RuleText
from ...yaml.schema import CheckedMapping, as_mapping, as_scalar, as_text
from .declarations import AlreadyReported, Declaration, read_name
from .named_outcomes import find_named_outcomes
from .symbols import Definition, StateDeclaration, SymbolTable

# The keys of a clause that cannot also be the names of definitions or procedures.
_CLAUSE_KEYS = ("cite", "topic", "says", "from", "assuming", "define", "procedures")

# In an example or a log, an event or action is written with these keys next to its own fields. A field with
# one of these names could not be told apart from the key.
_RESERVED_FIELDS = {"event": ("at", "event", "expect"), "action": ("at", "action", "cite")}


def read_symbols(
    text: RuleText, calendars: Calendars, problems: Problems, spellings: dict[str, str]
) -> SymbolTable:
    """Build the symbol table of one version of a rule, recording any errors in `problems`."""
    symbols = SymbolTable(text, calendars, problems, spellings)

    # The order matters. Inputs come before state, because `per side` refers to an input. Timers come before
    # events, because each event's name is checked against the timers' names.
    section_readers = {
        "assumptions": _add_assumption,
        "types": _add_type,
        "inputs": _add_input,
        "readings": _add_reading,
        "uses": _add_used_rule,
        "timeline.state": _add_state,
        "timeline.timers": _add_timer,
        "timeline.events": _add_event,
        "timeline.actions": _add_action,
    }
    for section, add_entry in section_readers.items():
        for entry in text.sections[section].values():
            with symbols.collecting_errors():
                add_entry(symbols, entry)

    for clause in text.clauses:
        _add_clause(symbols, clause)
    with symbols.collecting_errors():
        symbols.calendar()  # An unknown calendar is an error even if the rule never counts days.
    _declare_named_outcomes(symbols)
    return symbols


def _declare_name(symbols: SymbolTable, key: Scalar, name: str | None = None) -> str:
    """Record the name that a YAML key declares and return it, or raise an error if it is invalid or already in use.

    Pass `name` if the name is only a part of the key, as `collar_for` is in `collar_for(price)`.
    """
    name_key = replace(key, text=name) if name else key
    name = read_name(name_key)
    if name in symbols.declaring_keys:
        first_place = symbols.declaring_keys[name].place
        raise error("duplicate", f"`{name}` is declared twice", key.place, "rename one of them", first_place)
    symbols.declaring_keys[name] = key
    return name


def _add_assumption(symbols: SymbolTable, entry: Entry) -> None:
    """Add an entry of `assumptions`, which gives a name and the reason for the assumption."""
    name = read_name(entry.key)
    reason = as_text(entry.value, "an assumption's reason")
    symbols.assumptions[name] = Assumption(symbols.text.id, name, reason)


def _add_type(symbols: SymbolTable, entry: Entry) -> None:
    """Read an entry of `types`, so that its errors are reported even if nothing uses the type.

    A record type is also added to `symbols.records`, because a rule can call its name to build a record.
    """
    named_type = symbols.declarations.read_named_type(entry.key.text)
    if isinstance(named_type, Record):
        symbols.records[entry.key.text] = named_type


def _add_input(symbols: SymbolTable, entry: Entry) -> None:
    """Add an entry of `inputs`, with a new variable that stands for the input."""
    name = _declare_name(symbols, entry.key)
    field = symbols.declarations.read_input(entry)
    symbols.inputs[name] = variable(name, "input", field.type)


def _add_reading(symbols: SymbolTable, entry: Entry) -> None:
    """Add an entry of `readings`: a question that the rule's text leaves open, with its possible answers."""
    name = _declare_name(symbols, entry.key)
    reading = CheckedMapping(entry.value, schema.READING, symbols.problems)
    alternatives = reading.section("alternatives").values()
    if "default" not in reading or "alternatives" not in reading:
        raise AlreadyReported  # CheckedMapping has reported the missing key.
    if len(alternatives) < 2:
        raise error("missing", "a reading needs at least two alternatives", reading["alternatives"].place)

    words = [read_name(alternative.key) for alternative in alternatives]
    choice = symbols.declarations.build_choice(words, reading["alternatives"])
    meanings = [as_text(alternative.value, "an alternative's meaning") for alternative in alternatives]

    written_default = as_scalar(reading["default"], "`default`")
    default = choice.find(written_default.text)
    if not default:
        message = f"`{written_default.text}` is not one of this reading's alternatives"
        help = suggest(written_default.text, choice.options)
        raise error("unknown-name", message, written_default.place, help)

    question = reading.text("question") or ""
    meanings_by_alternative = dict(zip(choice.options, meanings, strict=True))
    symbols.readings[name] = Reading(name, question, meanings_by_alternative, default)


def _add_used_rule(symbols: SymbolTable, entry: Entry) -> None:
    """Add an entry of `uses`, which gives an alias to another rule. The linker finds that rule later."""
    alias = _declare_name(symbols, entry.key)
    symbols.uses[alias] = as_scalar(entry.value, "the id of a rule")


def _add_state(symbols: SymbolTable, entry: Entry) -> None:
    """Add an entry of the timeline's `state`, which is a value that is remembered from one event to the next.

    State that is declared `per side` gets a variable for each side. Other state gets a single variable.
    """
    name = _declare_name(symbols, entry.key)
    declaration = symbols.declarations.read_declaration(
        entry.value, name, allowed_settings=("initially", "per")
    )
    initial = _initial_value(name, declaration, entry.value.place)
    options = _options_kept_per(symbols, declaration.per, entry.value.place)
    copies = {option: variable(name, "state", declaration.type, key=option) for option in options}
    symbols.state[name] = StateDeclaration(declaration.type, initial, declaration.per, copies)


def _initial_value(name: str, declaration: Declaration, place: Place) -> Raw:
    """Return the value that a piece of state has when a run starts.

    If the declaration gives no value, a list starts empty and an optional value starts as none. Any other type is
    then an error.
    """
    if declaration.start_value is not NO_DEFAULT:
        return declaration.start_value
    if isinstance(declaration.type, ListOf):
        return ()
    if isinstance(declaration.type, Maybe):
        return None
    help = "add `initially` and a value, or make it `optional`"
    raise error("missing", f"`{name}` has no value to start with", place, help)


def _add_timer(symbols: SymbolTable, entry: Entry) -> None:
    """Add an entry of the timeline's `timers`, whose value is written `timer` or `timer per side`.

    A timer is kept as state that holds the time at which it is due, or none while it is not running.
    """
    name = _declare_name(symbols, entry.key)
    match as_scalar(entry.value, f"`{name}`").text.split():
        case ["timer"]:
            per = None
        case ["timer", "per", input_name]:
            per = input_name
        case _:
            help = "write `timer` or `timer per side`"
            raise error("syntax", "this is not how a timer is declared", entry.value.place, help)

    due_type = Maybe(CLOCK)
    options = _options_kept_per(symbols, per, entry.value.place)
    copies = {option: variable(name, "timer", due_type, key=option) for option in options}
    symbols.timers[name] = StateDeclaration(due_type, initial=None, per=per, copies=copies)


def _options_kept_per(symbols: SymbolTable, per: str | None, place: Place) -> tuple[str | None, ...]:
    """Return the options for which separate copies of a piece of state or a timer are kept.

    For `per side`, these are the options of the input `side`, such as ("buy", "sell"). Without `per` there is one
    copy, and the result is (None,). Raise an error unless `per` names an input whose type is a choice.
    """
    if per is None:
        return (None,)

    choice_inputs = {}
    for name, input_variable in symbols.inputs.items():
        if isinstance(input_variable.type, Choice):
            choice_inputs[name] = input_variable.type
    if per not in choice_inputs:
        message = f"`{per}` is not an input with options, such as `buy | sell`"
        raise error("unknown-name", message, place, suggest(per, choice_inputs))
    return choice_inputs[per].options


def _add_event(symbols: SymbolTable, entry: Entry) -> None:
    """Add an entry of the timeline's `events`.

    A handler says by name which event or timer it responds to. So it is an error for an event to have the name
    of a timer, or of the built-in event `wait`.
    """
    name = read_name(entry.key)
    if name == "wait":
        raise error("duplicate", "`wait` is a built-in event", entry.key.place, "rename your event")
    if name in symbols.timers:
        raise error(
            "duplicate", f"`{name}` is already the name of a timer", entry.key.place, "rename the event"
        )
    symbols.events[name] = _read_event_or_action(symbols, entry, "event")


def _add_action(symbols: SymbolTable, entry: Entry) -> None:
    """Add an entry of the timeline's `actions`."""
    name = _declare_name(symbols, entry.key)
    symbols.actions[name] = _read_event_or_action(symbols, entry, "action")


def _read_event_or_action(symbols: SymbolTable, entry: Entry, kind: str) -> Record:
    """Read the fields of an event or an action as a record. `kind` is "event" or "action".

    Raise an error if a field has a reserved name, such as `at`, which is the time of every event and action.
    """
    fields = as_mapping(entry.value, f"`{entry.key.text}`")
    for field_name, field_entry in fields.entries.items():
        if field_name in _RESERVED_FIELDS[kind]:
            message = f"`{field_name}` is built into every {kind}, so it cannot be the name of a field"
            raise error("duplicate", message, field_entry.key.place, "rename the field")
    return symbols.declarations.read_record(entry.key.text, entry.value)


def _add_clause(symbols: SymbolTable, clause: Clause) -> None:
    """Add a clause's citation, and the definitions and procedures that are written in it."""
    citation = _add_citation(symbols, clause)
    assumptions = symbols.find_assumptions(clause.assuming, citation.label)
    for entry in clause.definitions.values():
        with symbols.collecting_errors(citation.label):
            definition = _declare_definition(symbols, entry, citation, assumptions)
            symbols.definitions[definition.site.name] = definition
    for entry in clause.procedures.values():
        with symbols.collecting_errors(citation.label):
            procedure = _declare_definition(symbols, entry, citation, assumptions)
            symbols.procedures[procedure.site.name] = procedure


def _add_citation(symbols: SymbolTable, clause: Clause) -> Citation:
    """Add and return the citation by which results refer to a clause. Record an error if it is not unique."""
    citation = Citation(
        rule=symbols.text.id,
        cite=clause.cite or symbols.text.cite,
        topic=clause.topic,
        says=clause.says,
        source=clause.source,
        supporting=not clause.cite,  # A clause with no `cite` only does bookkeeping for the others.
        logic=_logic_of_clause(clause),
        taken_over=clause.taken_over,
    )
    for earlier_clause, earlier_citation in symbols.citations.items():
        if earlier_citation.label == citation.label:
            message = f"two clauses are cited as {citation.label}"
            help = "give each a different `topic` to tell them apart"
            symbols.problems.add(
                error("duplicate", message, clause.node.place, help, earlier_clause.node.place)
            )
            break
    symbols.citations[clause] = citation
    return citation


def _logic_of_clause(clause: Clause) -> tuple[tuple[str, Logic], ...]:
    """Return what is written under a clause's `define`, `on` and `procedures`, as pairs of a heading and its text.

    The heading is `fee` for a definition, `on quote` for a handler, and `to reprice` for a procedure.
    """
    logic = []
    for name, entry in clause.definitions.items():
        logic.append((name, _logic_of_node(entry.value)))
    for trigger, entry in clause.handlers.items():
        logic.append((f"on {trigger}", _logic_of_node(entry.value)))
    for name, entry in clause.procedures.items():
        logic.append((f"to {name}", _logic_of_node(entry.value)))
    return tuple(logic)


def _logic_of_node(node: Node) -> Logic:
    """Convert a YAML node to plain strings, dicts and lists, with each string on one line."""
    if isinstance(node, Scalar):
        return " ".join(node.text.split())
    if isinstance(node, YamlMapping):
        return {key: _logic_of_node(entry.value) for key, entry in node.entries.items()}
    return [_logic_of_node(item) for item in node.items]


def _declare_definition(
    symbols: SymbolTable, entry: Entry, citation: Citation, assumptions: tuple[Assumption, ...]
) -> Definition:
    """Declare the name of a definition or procedure, and return it with its body still unchecked.

    The name and the parameters are read from the entry's key, such as `collar_for(price)`.
    """
    if entry.key.text in _CLAUSE_KEYS:
        # A key such as `says` belongs to the clause, and has almost surely been indented too far.
        raise schema.unknown_key_error(entry.key, "a name that you can define", ())

    name_token, *parameter_tokens = parse(entry.key, "signature").parts
    name = _declare_name(symbols, entry.key, name_token.text)
    # For a key with no parameters, the parser gives a single None.
    parameters = tuple(token.text for token in parameter_tokens if token is not None)
    if len(set(parameters)) < len(parameters):
        raise error("duplicate", "two parameters have the same name", entry.key.place, "rename one of them")
    return Definition(Site(name, citation), parameters, entry, assumptions)


def _declare_named_outcomes(symbols: SymbolTable) -> None:
    """Declare a choice for each definition whose results are words that the rule does not declare anywhere.

    For `if ok then posts else rejected`, this declares the choice `posts | rejected`, so the author does not have to.
    """
    field_names = []
    for record in [*symbols.events.values(), *symbols.records.values()]:
        field_names.extend(record.names)

    for definition in symbols.definitions.values():
        body = definition.entry.value
        value_names = [*symbols.declaring_keys, *definition.parameters, *field_names]
        outcomes = find_named_outcomes(body, value_names, symbols.declarations.choices)
        if outcomes:
            symbols.declarations.declare_choice(outcomes, body)
