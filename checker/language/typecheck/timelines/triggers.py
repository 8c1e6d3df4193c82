"""Type-checks a timeline's triggers, which are its events and timers, and the handlers that respond to them."""

from collections.abc import Sequence

from ....support.diagnostics import Place, RuleproofError, error
from ....support.suggestions import quoted_list, suggest
from ...ir.expressions import TRUE, Expr, variable
from ...ir.outcomes import claims_on_event
from ...ir.rule import Claim, Trigger
from ...ir.sites import Site
from ...ir.steps import Handler
from ...ir.types import Field, Record
from ...syntax.tree import Span, Syntax, span_of
from ...yaml.nodes import Entry, Scalar
from ...yaml.rule_text import Clause
from ...yaml.schema import as_mapping
from ..checker import TypeChecker
from ..claims import input_names_among
from ..declarations.declarations import AlreadyReported
from ..declarations.symbols import SymbolTable
from ..scope import InputBindings, Scope

# The variables that hold the fields of each event or timer, by the name of the event or timer.
_FieldVariables = dict[str, tuple[Expr, ...]]


def check_triggers(
    checker: TypeChecker, inputs: InputBindings, claims: Sequence[Claim]
) -> dict[str, Trigger]:
    """Check every event and timer with its handlers, and return them by name.

    An event or timer is left out if one of its fields has an error. It is also an error for one to have no handler.

    `claims` are the rule's requirements and properties, which are conditions on its inputs. An event's fields can give
    values to inputs, so each event is given the claims that those values must meet.
    """
    symbols = checker.symbols
    records = symbols.events | _timer_records(symbols)
    field_variables: _FieldVariables = {}
    for name, record in records.items():
        with symbols.collecting_errors():
            field_variables[name] = tuple(
                _variable_for_field(inputs, record, field) for field in record.fields
            )

    inputs_from_state = _expand_inputs_from_state(checker, inputs)
    defaults = {symbols.inputs[name]: default for name, default in symbols.input_defaults().items()}
    handlers = _check_handlers(checker, inputs, field_variables)
    _check_uncalled_procedures(checker, inputs)

    triggers = {}
    for name, variables in field_variables.items():
        # A handler that has an error is not in the list. So report a missing handler only if nothing else is wrong.
        if not handlers[name] and not symbols.problems:
            symbols.problems.add(_missing_handler_error(symbols, name))
        event_claims: tuple[Claim, ...] = ()
        if name in symbols.events:
            event_inputs = [expr for expr in variables if expr.variable.role == "input"]
            event_claims = claims_on_event(claims, event_inputs, inputs_from_state, defaults)
        triggers[name] = Trigger(records[name], variables, event_claims, tuple(handlers[name]))
    return triggers


def _timer_records(symbols: SymbolTable) -> dict[str, Record]:
    """Describe each timer as a record of fields, so that it can be checked in the same way as an event.

    A plain timer has no fields. A timer that is declared `per side` has the one field `side`, which tells its
    handler which side's timer fired.
    """
    records = {}
    for name, timer in symbols.timers.items():
        fields: tuple[Field, ...] = ()
        if timer.per:
            fields = (Field(timer.per, symbols.inputs[timer.per].type),)
        records[name] = Record(name, fields)
    return records


def _variable_for_field(inputs: InputBindings, trigger: Record, field: Field) -> Expr:
    """Return the variable that holds a field of an event or timer while its handler runs.

    - A field whose name the rule does not otherwise use gets a new local variable.
    - A field with the name and type of an input gives its value to that input, so it uses the input's variable.
    - Any other clash of names is an error. That includes a clash with an input that the timeline works out from
      its state (one in `inputs.supplied`), since such an input cannot be given a value.
    """
    symbols = inputs.symbols
    if field.name not in symbols.declaring_keys:
        return variable(field.name, "local", field.type)

    is_settable_input = field.name in symbols.inputs and field.name not in inputs.supplied
    if is_settable_input and symbols.inputs[field.name].type == field.type:
        return symbols.inputs[field.name]

    # A timer's field is copied from its `per` input, so it gets here only if that input comes from the state.
    if trigger.name in symbols.timers:
        message = (
            f"a timer cannot be kept per `{field.name}`, because that input is worked out from the state"
        )
        raise error("out-of-reach", message, inputs.supplied[field.name].place)

    message = f"the name `{field.name}` is already in use"
    if is_settable_input:
        help = "declare the field `as input` to give its value to that input, or rename it"
    else:
        help = "rename the field"
    field_place = _place_of_event_field(symbols, trigger.name, field.name)
    raise error("duplicate", message, field_place, help, symbols.declaring_keys[field.name].place)


def _place_of_event_field(symbols: SymbolTable, event_name: str, field_name: str) -> Place:
    """Return where a field of an event is declared."""
    event = symbols.text.sections["timeline.events"][event_name]
    fields = as_mapping(event.value, f"`{event_name}`")
    return fields.entries[field_name].key.place


def _expand_inputs_from_state(checker: TypeChecker, inputs: InputBindings) -> dict[Expr, Expr]:
    """Check the formulas under the timeline's `inputs`, each of which works out one input from the state.

    Return a mapping from each such input's variable to its typed formula.
    """
    symbols = checker.symbols
    formulas = {}
    for name in inputs.supplied:
        with symbols.collecting_errors():
            formulas[symbols.inputs[name]] = checker.references.expander.expand_input(name, inputs)
    return formulas


def _check_handlers(
    checker: TypeChecker, inputs: InputBindings, field_variables: _FieldVariables
) -> dict[str, list[Handler]]:
    """Check what is under `on` in every clause, and return the handlers of each event and timer.

    A handler's key names an event or timer, and takes one of three forms: `quote`, `quote when not paused`, or
    `quote otherwise`.
    """
    symbols = checker.symbols
    handlers: dict[str, list[Handler]] = {name: [] for name in field_variables}
    for clause, citation in symbols.citations.items():
        for entry in clause.handlers.values():
            with symbols.collecting_errors(citation.label):
                heading = symbols.parse(entry.key, "trigger")
                trigger_name = _read_trigger_name(symbols, entry.key, heading, field_variables)
                _refuse_misused_otherwise(entry.key, heading, handlers[trigger_name])
                handler = _check_handler(
                    checker, inputs, clause, entry, heading, field_variables[trigger_name]
                )
                handlers[trigger_name].append(handler)
    return handlers


def _read_trigger_name(
    symbols: SymbolTable, key: Scalar, heading: Syntax, known_triggers: _FieldVariables
) -> str:
    """Return the name of the event or timer that a handler is for, or raise an error if there is no such thing."""
    name: Syntax = heading.parts[0]
    if name.text in known_triggers:
        return name.text
    sections = symbols.text.sections
    if name.text in sections["timeline.events"] or name.text in sections["timeline.timers"]:
        raise AlreadyReported  # It is declared, but its declaration has an error.
    message = f"`{name.text}` is not an event or a timer"
    raise error("unknown-name", message, span_of(key, name).place, suggest(name.text, known_triggers))


def _refuse_misused_otherwise(key: Scalar, heading: Syntax, earlier_handlers: list[Handler]) -> None:
    """Raise an error if a handler's heading uses `otherwise` wrongly.

    An `otherwise` handler runs when no other handler applies. So an event or timer can have only one, and it cannot
    also have a `when` condition. `earlier_handlers` are those already checked for the same event or timer.
    """
    _trigger_name, condition, otherwise_word = heading.parts
    if not otherwise_word:
        return
    for earlier in earlier_handlers:
        if earlier.condition is None:  # Only an `otherwise` handler has None as its condition.
            message = "an event or timer can have only one `otherwise` handler"
            raise error("duplicate", message, key.place, "delete one of the two", earlier.span.place)
    if condition:
        message = "a handler cannot have both `when` and `otherwise`"
        raise error("duplicate", message, key.place, "delete either the condition or `otherwise`")


def _check_handler(
    checker: TypeChecker,
    inputs: InputBindings,
    clause: Clause,
    entry: Entry,
    heading: Syntax,
    field_variables: tuple[Expr, ...],
) -> Handler:
    """Check the condition and the steps of one handler. `heading` is its parsed key, as in `quote when not paused`."""
    symbols = checker.symbols
    citation = symbols.citations[clause]
    trigger_name, condition_syntax, otherwise_word = heading.parts

    # The fields that give values to inputs are read as those inputs. The others are local names.
    local_fields: dict[str, Expr | None] = {}
    for field in field_variables:
        if field.variable.role == "local":
            local_fields[field.variable.name] = field
    scope = Scope(inputs, Site(trigger_name.text, citation), entry.key, local_fields)

    # A condition of None marks an `otherwise` handler. A handler with no `when` always applies.
    condition = None if otherwise_word else TRUE
    if condition_syntax:
        # An error in the condition is recorded here, so that the steps are still checked.
        with symbols.collecting_errors(citation.label):
            condition = checker.expressions.condition(condition_syntax, scope)

    assumptions = symbols.find_assumptions(clause.assuming, citation.label)
    body = checker.steps.check_block(entry.value, scope, assumptions)
    handler = Handler(scope.site, Span.whole(entry.key), condition, body)
    _require_values_for_inputs(handler, field_variables)
    return handler


def _require_values_for_inputs(handler: Handler, field_variables: tuple[Expr, ...]) -> None:
    """Raise an error if a handler reads an input that has no value when the handler runs.

    An input gets its value from a field of the event or timer, from a formula over the state, or from a loop such as
    `for each side`. The last two kinds do not appear in `free`, so any input found there must be one of the fields.
    """
    variables_read = handler.body.free
    if handler.condition is not None:
        variables_read |= handler.condition.free

    unset_inputs = input_names_among(variables_read - set(field_variables))
    if unset_inputs:
        message = (
            f"`{handler.site.name}` gives no value for {quoted_list(unset_inputs)}, which this handler uses"
        )
        help = (
            "make the input a field of the event, work it out from the state under the timeline's `inputs`, "
            "or go through its options with `for each`"
        )
        raise error("out-of-reach", message, handler.span.place, help)


def _check_uncalled_procedures(checker: TypeChecker, inputs: InputBindings) -> None:
    """Check the procedures that no handler calls, as far as that is possible without the types of their arguments."""
    symbols = checker.symbols
    for procedure in symbols.procedures.values():
        if procedure not in checker.references.expander.reached:
            unknown_types = (None,) * len(procedure.parameters)
            with symbols.collecting_errors(procedure.site.clause.label):
                checker.steps.check_procedure(procedure, inputs, unknown_types)


def _missing_handler_error(symbols: SymbolTable, trigger_name: str) -> RuleproofError:
    """Build the error for an event or timer that no clause responds to."""
    if trigger_name in symbols.timers:
        key = symbols.declaring_keys[trigger_name]
    else:
        key = symbols.text.sections["timeline.events"][trigger_name].key
    help = f"in one of the clauses, add `{trigger_name}:` and its steps under `on:`"
    return error("missing", f"no clause says what happens on `{trigger_name}`", key.place, help)
