"""Creates the parts of the type checker and connects them."""

from ...support.diagnostics import Problems
from ..lowering.calendars import Calendars
from ..yaml.rule_text import RuleText
from .builtins.functions import FunctionChecker
from .builtins.lists import ListChecker
from .builtins.times import TimeChecker
from .builtins.windows import WindowChecker
from .expressions import literals
from .expressions.calls import CallChecker
from .expressions.comparisons import ComparisonChecker
from .expressions.expressions import ExpressionChecker
from .expressions.operators import OperatorChecker
from .expressions.references import ReferenceChecker
from .linker import Linker, Resolver
from .timelines.steps import StepChecker


class TypeChecker:
    """The parts that together type-check one version of a rule.

    Each part is passed the other parts that it needs, so it can use only those that are created before it.
    `symbols` holds the rule's own declarations, and `resolve` finds the text of any other rule that it uses.
    """

    def __init__(self, text: RuleText, resolve: Resolver, calendars: Calendars, problems: Problems) -> None:
        self.linker = Linker(resolve, calendars, problems)
        self.expressions = ExpressionChecker()
        self.times = TimeChecker()
        operators = OperatorChecker(self.expressions)
        comparisons = ComparisonChecker(self.expressions)
        calls = CallChecker(self.expressions)
        windows = WindowChecker(self.expressions, self.times)
        lists = ListChecker(self.expressions, windows)
        functions = FunctionChecker(self.expressions, lists)
        self.references = ReferenceChecker(self.linker, calls, functions, self.times)
        self.steps = StepChecker(calls, lists, self.references)

        # Any kind of expression can contain any other, so this table can be filled in only once every part
        # exists. Its keys are the names that grammar/rule.lark gives to the kinds of expression.
        self.expressions.checks_by_kind = {
            "literal": literals.on_literal,
            "text": literals.on_text,
            "undecided": literals.on_undecided,
            "group": operators.on_group,
            "conditional": operators.on_conditional,
            "disjunction": operators.on_disjunction,
            "conjunction": operators.on_conjunction,
            "negation": operators.on_negation,
            "arithmetic": operators.on_arithmetic,
            "minus": operators.on_minus,
            "rounding": operators.on_rounding,
            "ordering": comparisons.on_ordering,
            "equality": comparisons.on_equality,
            "membership": comparisons.on_membership,
            "multiple": comparisons.on_multiple,
            "assuming": self.expressions.on_assuming,
            "tuple": calls.on_tuple,
            "selection": lists.on_selection,
            "mapping": lists.on_mapping,
            "arranged": lists.on_arranged,
            "name": self.references.on_name,
            "member": self.references.on_member,
            "call": self.references.on_call,
        }
        self.symbols = self.linker.symbols_of(text)
