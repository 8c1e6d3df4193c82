"""Builds Python functions out of `ast` nodes, and compiles them.

No text from a rule ever becomes source code, so a rule file cannot inject Python. Every name is generated, and
every value enters as a constant.
"""

import ast
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ...language.ir.expressions import Expr
from ...language.ir.types import Raw


class NeedsInterpreter(Exception):
    """Compiled code raises this for a case that it cannot answer, such as one that is undecided or has a bad input.

    The exception carries no details. The caller gives the case to the interpreter, which reports what is wrong.
    """


class TooLongToCompile(Exception):
    """The compiler raises this if the code would be too long or too deeply nested. Use the interpreter instead."""


# When compiled code raises one of these, its caller must give the case to the interpreter. NameError is among them
# because an input that the case leaves out is a Python variable that is never assigned.
FALLBACK_ERRORS = (NeedsInterpreter, NameError, ZeroDivisionError)


def load(name: str) -> ast.Name:
    """Build an expression that reads the Python variable with this name."""
    return ast.Name(name, ast.Load())


def call(function: ast.expr, *arguments: ast.expr) -> ast.expr:
    """Build the expression `function(argument, ...)`."""
    return ast.Call(function, list(arguments), [])


def index(container: ast.expr, key: ast.expr | int | str) -> ast.expr:
    """Build the expression `container[key]`."""
    if not isinstance(key, ast.expr):
        key = ast.Constant(key)
    return ast.Subscript(container, key, ast.Load())


def compare(left: ast.expr, operator: ast.cmpop, right: ast.expr) -> ast.expr:
    """Build a comparison, such as `left < right`."""
    return ast.Compare(left, [operator], [right])


def compare_is_none(value: ast.expr) -> ast.expr:
    """Build the expression `value is None`."""
    return compare(value, ast.Is(), ast.Constant(None))


def compare_is_not_none(value: ast.expr) -> ast.expr:
    """Build the expression `value is not None`."""
    return compare(value, ast.IsNot(), ast.Constant(None))


def negate(test: ast.expr) -> ast.expr:
    """Build the expression `not test`."""
    return ast.UnaryOp(ast.Not(), test)


def assign(name: str, value: ast.expr) -> ast.stmt:
    """Build the statement `name = value`."""
    return ast.Assign([ast.Name(name, ast.Store())], value)


def try_except(body: list[ast.stmt], exception: ast.expr, recovery: ast.stmt) -> ast.stmt:
    """Build a statement that runs `body`, and runs `recovery` if that raises `exception`."""
    handler = ast.ExceptHandler(exception, None, [recovery])
    return ast.Try(body, [handler], [], [])


def or_pass(body: list[ast.stmt]) -> list[ast.stmt]:
    """Return the statements, or a single `pass` if there are none, since Python allows no empty block."""
    if not body:
        return [ast.Pass()]
    return body


def variables_as_constants(values: dict[Expr, Raw]) -> dict[Expr, ast.expr]:
    """Return a mapping for `ModuleBuilder.variable_lookups` that compiles each of these variables to a fixed value.

    This is used for a rule's readings, which are the questions that its text leaves open. Their answers are chosen
    before the rule is compiled, so the generated code can treat them as constants.
    """
    return {variable: ast.Constant(value) for variable, value in values.items()}


class ModuleBuilder:
    """Collects generated functions and the objects that they use, and compiles them as one module.

    To make a function, add its statements inside `with builder.block() as body`, and pass `body` to
    `define_function`. Then call `finish` to get the real function.

    `statements` is the block of code that is being built now. `variable_lookups` maps each variable of the rule to
    the Python expression that reads it, such as `v3` or `state[2]`.
    """

    def __init__(self, variable_lookups: dict[Expr, ast.expr]) -> None:
        self.variable_lookups = variable_lookups
        self.statements: list[ast.stmt] = []
        self._functions: list[ast.stmt] = []
        self._globals: dict[str, Any] = {"__builtins__": {}}
        self._global_names_by_id: dict[int, str] = {}
        self._name_count = 0
        # The rule's expressions that are sure to have been evaluated by this point in the generated code, each with
        # the Python expression that reads its value again. `ExpressionCompiler` fills this in.
        self._evaluated: dict[Expr, ast.expr] = {}

    def fresh_name(self) -> str:
        """Return a Python name that has not been used in this module: `v1`, then `v2`, and so on."""
        self._name_count += 1
        return f"v{self._name_count}"

    def constant(self, value: object) -> ast.expr:
        """Return an expression whose value is this Python object.

        None, integers and strings become literals. Any other object, such as a function or a Fraction, is stored
        in a global variable of the generated module, and the expression reads that variable.
        """
        if value is None or isinstance(value, int | str):
            return ast.Constant(value)
        name = self._global_names_by_id.get(id(value))
        if name is None:
            name = self.fresh_name()
            self._global_names_by_id[id(value)] = name
            self._globals[name] = value
        return load(name)

    def add_as_statement(self, value: ast.expr) -> None:
        """Add a statement that evaluates an expression and discards its value.

        This is used for a call that has a side effect. It is also used for an unused value whose evaluation might
        raise an exception, as reading a missing input does.
        """
        self.statements.append(ast.Expr(value))

    def store_in_new_variable(self, value: ast.expr) -> str:
        """Add the statement `name = value` with a fresh name, and return that name."""
        name = self.fresh_name()
        self.statements.append(assign(name, value))
        return name

    def store_for_reuse(self, value: ast.expr) -> ast.expr:
        """Return an expression for this value that can be used several times without repeating any work.

        A name or a literal is returned as it is. Anything else is first assigned to a new variable.
        """
        if isinstance(value, ast.Name | ast.Constant):
            return value
        return load(self.store_in_new_variable(value))

    def fall_back_to_interpreter(self) -> None:
        """Add the statement `raise NeedsInterpreter`, which hands the case over to the interpreter."""
        self.statements.append(self._raise_needs_interpreter())

    def fall_back_to_interpreter_if(self, test: ast.expr) -> None:
        """Add the statement `if test: raise NeedsInterpreter`, which hands the case over to the interpreter."""
        self.statements.append(ast.If(test, [self._raise_needs_interpreter()], []))

    def _raise_needs_interpreter(self) -> ast.stmt:
        """Build the statement `raise NeedsInterpreter`."""
        return ast.Raise(self.constant(NeedsInterpreter), None)

    @contextmanager
    def block(self) -> Iterator[list[ast.stmt]]:
        """Collect the statements that are added inside the `with` into a separate list, and yield that list.

        The caller then uses the list as the body of a function, an `if` or the like. Such a body might never run,
        so later code cannot reuse the values that it computes. That is why `_evaluated` is restored at the end.
        """
        outer_statements = self.statements
        outer_evaluated = self._evaluated
        self.statements = []
        self._evaluated = dict(outer_evaluated)
        yield self.statements
        self.statements = outer_statements
        self._evaluated = outer_evaluated

    @contextmanager
    def if_block(self, test: ast.expr) -> Iterator[None]:
        """Add `if test:`, whose body is the statements that are added inside the `with`."""
        with self.block() as body:
            yield
        self.statements.append(ast.If(test, or_pass(body), []))

    @contextmanager
    def for_block(self, item: Expr, items: ast.expr) -> Iterator[None]:
        """Add `for name in items:`, whose body is the statements that are added inside the `with`.

        Within that body, the rule's variable `item` is compiled to the loop's variable.
        """
        name = self.fresh_name()
        outer_lookups = self.variable_lookups
        self.variable_lookups = outer_lookups | {item: load(name)}
        with self.block() as body:
            yield
        self.variable_lookups = outer_lookups
        self.statements.append(ast.For(ast.Name(name, ast.Store()), items, or_pass(body), []))

    def define_function(self, parameters: list[str], body: list[ast.stmt]) -> str:
        """Add a function with these parameters and this body to the module, and return its generated name."""
        # The fields of a FunctionDef differ between versions of Python, so let the parser supply an empty one.
        function = ast.parse("def f(): pass").body[0]
        assert isinstance(function, ast.FunctionDef)
        function.name = self.fresh_name()
        function.args.args = [ast.arg(parameter) for parameter in parameters]
        function.body = or_pass(body)
        self._functions.append(function)
        return function.name

    def finish(self) -> dict[str, Any]:
        """Compile the module and return its globals, which hold each function under its generated name.

        Raise TooLongToCompile if the code is nested too deeply for Python to compile.
        """
        try:
            module = ast.fix_missing_locations(ast.Module(self._functions, []))
            bytecode = compile(module, "<compiled rule>", "exec")
            exec(bytecode, self._globals)
        except RecursionError:
            raise TooLongToCompile from None
        return self._globals
