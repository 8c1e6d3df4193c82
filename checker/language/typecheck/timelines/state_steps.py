"""Type-checks the steps that change a timeline's state, and those that start and stop its timers."""

from dataclasses import replace

from ....support.diagnostics import error, type_error
from ....support.suggestions import suggest
from ...ir.expressions import Expr, const, negated, undecided
from ...ir.operations import Op
from ...ir.steps import Assign, Block, Branch, Step
from ...ir.types import CLOCK, MOMENT, YES_NO, ListOf
from ...lowering import arithmetic, dates
from ...syntax.tree import Syntax
from ..builtins.lists import ListChecker
from ..builtins.times import TimeChecker
from ..declarations.declarations import AlreadyReported
from ..declarations.symbols import StateDeclaration
from ..expressions.distances import add_or_subtract, counts_days_or_months
from ..expressions.expansion import DefinitionExpander
from ..expressions.expressions import ExpressionChecker
from ..scope import Scope


class StateStepChecker:
    """Type-checks `set`, `add`, `remove`, `take`, `start` and `stop`. Each of them becomes an assignment.

    State is what a timeline remembers between events. A timer is stored like state, as the time at which it is due.
    """

    def __init__(
        self,
        expressions: ExpressionChecker,
        lists: ListChecker,
        times: TimeChecker,
        expander: DefinitionExpander,
    ) -> None:
        self._expressions = expressions
        self._lists = lists
        self._times = times
        self._expander = expander

    def check_set(self, syntax: Syntax, scope: Scope) -> Step:
        """Check `set NAME to value`."""
        name, value_syntax = syntax.parts
        state = _find_state(name, scope)
        value = self._expressions.expression_of_type(value_syntax, state.type, scope)
        return self._assign(state, value, scope)

    def check_add(self, syntax: Syntax, scope: Scope) -> Step:
        """Check `add item to LIST`."""
        item_syntax, name = syntax.parts
        state = _find_state(name, scope)
        list_type = _require_list(state, name, scope)
        item = self._expressions.expression_of_type(item_syntax, list_type.item, scope)
        old_list = self._expander.expand_state(state, scope.inputs)
        return self._assign(state, Expr(Op.APPEND, list_type, (old_list, item)), scope)

    def check_remove(self, syntax: Syntax, scope: Scope) -> Step:
        """Check `remove each x in LIST where condition`, which keeps the items that do not meet the condition."""
        source = syntax.parts[0]
        state = _find_list_to_shrink(source, scope)
        removed = self._lists.selection(source, scope)
        kept = replace(removed, condition=negated(removed.condition))
        return self._assign(state, kept.build_list(kept.item), scope)

    def check_take(self, syntax: Syntax, scope: Scope) -> Step:
        """Check `take amount from LIST`, which uses up that amount from the sizes of the list's items, in order.

        The list is set to what is left. Taking 150 from two orders of 100 leaves one order of 50.
        """
        amount, source = syntax.parts
        state = _find_list_to_shrink(source, scope)
        remainder = self._lists.fill(Op.UNFILLED, amount, source, scope)
        return self._assign(state, remainder, scope)

    def check_start_for(self, syntax: Syntax, scope: Scope) -> Step:
        """Check `start TIMER for length`, which makes the timer due that long from now.

        If the length turns out to be zero or less when the step runs, the rule gives no answer (it is undecided).
        """
        name, length_syntax = syntax.parts
        timer = _find_timer(name, scope)
        length = self._expressions.amount(length_syntax, scope)

        # Days and months vary in length, so they are counted along the calendar from the present date.
        if counts_days_or_months(arithmetic.numeric_type(length)):
            now = self._times.check_word("now", scope.span(syntax), scope)
            due = add_or_subtract(now, length, scope.location(syntax), scope, forward=True)
            return self._run_timer_until(timer, due, syntax, scope)

        duration = self._expressions.convert_at(length, CLOCK, length_syntax, scope)
        is_positive = Expr(Op.GT, YES_NO, (duration, const(0, CLOCK)))
        due = Expr(Op.ADD, CLOCK, (self._times.clock, duration))
        no_answer = undecided("a timer must run for longer than zero", scope.location(syntax))
        return self._assign(timer, Expr(Op.IF, CLOCK, (is_positive, due, no_answer)), scope)

    def check_start_until(self, syntax: Syntax, scope: Scope) -> Step:
        """Check `start TIMER until end`, which makes the timer due at `end`.

        The end is either a date and time, or a time of day, which is taken to be on the current date.
        """
        name, end_syntax = syntax.parts
        timer = _find_timer(name, scope)
        now = self._times.check_word("now", scope.span(syntax), scope)
        end = self._expressions.amount(end_syntax, scope)
        if arithmetic.numeric_type(end).kind == dates.TIME.kind:
            time_of_day = self._expressions.convert_at(end, dates.TIME, end_syntax, scope)
            end = dates.on_same_day(now, time_of_day)
        due = self._expressions.convert_at(end, MOMENT, end_syntax, scope)
        return self._run_timer_until(timer, due, syntax, scope)

    def check_stop(self, syntax: Syntax, scope: Scope) -> Step:
        """Check `stop TIMER`, which sets the time at which the timer is due to none."""
        timer = _find_timer(syntax.parts[0], scope)
        return self._assign(timer, const(None, timer.type), scope)

    def _run_timer_until(self, timer: StateDeclaration, due: Expr, syntax: Syntax, scope: Scope) -> Step:
        """Build the step that makes a timer due at the date and time `due`.

        If `due` is not in the future when the step runs, the rule gives no answer (it is undecided).
        """
        is_in_future = Expr(Op.GT, YES_NO, (due, self._times.now))
        no_answer = undecided("a timer must end later than it starts", scope.location(syntax))
        return self._assign(timer, Expr(Op.IF, CLOCK, (is_in_future, due, no_answer)), scope)

    def _assign(self, state: StateDeclaration, value: Expr, scope: Scope) -> Step:
        """Build the step that stores a value in a piece of state or a timer.

        For state that is kept `per side`, this is "if side is buy, set buy's copy, otherwise set sell's copy".
        """
        # The chain of tests is built from the inside out, so it starts with the final `otherwise`. State without
        # `per` has only one copy, and so becomes a plain assignment.
        *earlier_options, last_option = state.copies.keys()
        step: Step = Assign(state.copies[last_option], value)
        for option in reversed(earlier_options):
            is_selected = self._expander.build_option_condition(state, option, scope.inputs)
            assignment = Assign(state.copies[option], value)
            step = Branch(is_selected, then=Block([assignment]), otherwise=Block([step]))
        return step


def _find_state(name: Syntax, scope: Scope) -> StateDeclaration:
    """Return the piece of state that a step names, or raise an error if there is none."""
    symbols = scope.symbols
    if name.text in symbols.state:
        return symbols.state[name.text]
    if name.text in symbols.text.sections["timeline.state"]:
        raise AlreadyReported  # It is declared, but its declaration has an error.
    message = f"`{scope.span(name).text}` is not part of the timeline's state"
    raise error("unknown-name", message, scope.place(name), suggest(name.text, symbols.state))


def _find_timer(name: Syntax, scope: Scope) -> StateDeclaration:
    """Return the timer that a step names, or raise an error if there is none."""
    symbols = scope.symbols
    if name.text in symbols.timers:
        return symbols.timers[name.text]
    if name.text in symbols.text.sections["timeline.timers"]:
        raise AlreadyReported  # It is declared, but its declaration has an error.
    message = f"`{name.text}` is not one of the timeline's timers"
    raise error("unknown-name", message, scope.place(name), suggest(name.text, symbols.timers))


def _require_list(state: StateDeclaration, name: Syntax, scope: Scope) -> ListOf:
    """Return the type of a piece of state, or raise an error at `name` if that state is not a list."""
    if not isinstance(state.type, ListOf):
        message = f"this step needs a list, but `{name.text}` is {state.type}"
        raise type_error(message, f"change it with `set {name.text} to ...`", scope.place(name))
    return state.type


def _find_list_to_shrink(source: Syntax, scope: Scope) -> StateDeclaration:
    """Return the list in the state that `remove` or `take` works on.

    `source` is the list's name, or `each x in LIST where ...`. Raise an error if it also sorts or groups the list,
    or takes only its recent items (a window). What the step leaves is stored back as the whole list, so any of
    those would change the list in a way that the author did not ask for.
    """
    if source.kind == "selection":
        _item, list_name, _condition, *sorting_or_grouping = source.parts
    else:
        list_name = source
        sorting_or_grouping = []

    # "arranged" is the grammar's name for an expression such as `book sorted by price`.
    if sorting_or_grouping or list_name.kind == "arranged":
        message = "`remove` and `take` cannot sort, group or take a window of the list that they change"
        help = "sort the list in a step of its own, as in `set book to book sorted by ...`"
        raise error("syntax", message, scope.place(source), help)

    state = _find_state(list_name, scope)
    _require_list(state, list_name, scope)
    return state
