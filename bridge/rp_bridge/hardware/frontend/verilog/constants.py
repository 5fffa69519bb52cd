"""Says when slang's value of a constant may be believed.

Its evaluator passes over what it cannot do, such as a system task or a static variable's initial
value. So it is believed only of functions that hold nothing but what we model ourselves.
"""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from pyslang import syntax
from pyslang.ast import (
    EvalContext,
    Expression,
    ExpressionKind,
    Statement,
    StatementKind,
    VariableLifetime,
)
from pyslang.syntax import SyntaxKind

from rp_bridge.hardware.frontend.verilog.dead_selects import ancestors
from rp_bridge.hardware.frontend.verilog.effects import INCREMENTS, names_in, only_reads
from rp_bridge.hardware.frontend.verilog.faults import Unfollowed, Untraceable, describe
from rp_bridge.hardware.frontend.verilog.kinds import NAMES, TRACEABLE

LOOPS = (
    StatementKind.ForLoop,
    StatementKind.WhileLoop,
    StatementKind.DoWhileLoop,
    StatementKind.ForeverLoop,
    StatementKind.RepeatLoop,
    StatementKind.ForeachLoop,
)
_PLAIN_STATEMENTS = (
    *LOOPS,
    StatementKind.Empty,
    StatementKind.List,
    StatementKind.Block,
    StatementKind.ExpressionStatement,
    StatementKind.VariableDeclaration,
    StatementKind.Return,
    StatementKind.Break,
    StatementKind.Continue,
    StatementKind.Disable,
    StatementKind.Conditional,
    StatementKind.Case,
    StatementKind.ImmediateAssertion,
)
# A call is made when the design runs if only these lie between it and one of the places below.
_OPERATIONS = (
    syntax.InvocationExpressionSyntax,
    syntax.ArgumentListSyntax,
    syntax.ArgumentSyntax,
    syntax.SimplePropertyExprSyntax,
    syntax.SimpleSequenceExprSyntax,
    syntax.ScopedNameSyntax,
    syntax.BinaryExpressionSyntax,
    syntax.PrefixUnaryExpressionSyntax,
    syntax.ParenthesizedExpressionSyntax,
    syntax.ConditionalExpressionSyntax,
    syntax.ConditionalPredicateSyntax,
    syntax.ConditionalPatternSyntax,
    syntax.ConcatenationExpressionSyntax,
    syntax.SignedCastExpressionSyntax,
    syntax.EqualsValueClauseSyntax,
    syntax.DeclaratorSyntax,
)
_RUNNING = (
    syntax.StatementSyntax,
    syntax.ContinuousAssignSyntax,
    syntax.NetDeclarationSyntax,
    syntax.DataDeclarationSyntax,
    syntax.PortConnectionSyntax,
    syntax.FunctionPrototypeSyntax,
)


def constant_value(node: Any, top: Any) -> Any:
    """Of an expression that is evaluated when the design runs. None if it is not believed."""
    try:
        _Audit(is_running=True).expression(node)
    except Unfollowed:
        return None
    return node.eval(EvalContext(top)).value


def objection_to(routine: Any) -> Unfollowed | None:
    """Why it is not believed while elaborating."""
    try:
        _Audit(is_running=False).function(routine)
    except Unfollowed as objection:
        return objection
    return None


def require_plain_constant_functions(
    routines: Iterable[Any], root: Any, parameters: Iterable[str]
) -> None:
    """Of those that the syntax under `root`, or a parameter's text, may call while elaborating."""
    objections = {
        routine.name: objection for routine in routines if (objection := objection_to(routine))
    }
    if not objections:
        return
    called = [name for text in parameters for name in re.findall(r"[\w$]+", text)]

    def note(name: Any) -> None:
        if name.identifier.valueText in objections and not _is_running(name):
            called.append(name.identifier.valueText)

    root.visit(lookup_table={SyntaxKind.IdentifierName: note})
    for name in called:
        if name in objections:
            raise Untraceable(
                objections[name].node, f"{objections[name]} in the constant function {name}"
            )


def _is_running(name: Any) -> bool:
    outer = name
    for node in ancestors(name):
        is_cast_operand = node.kind == SyntaxKind.CastExpression and node.right is outer
        if not (isinstance(node, _OPERATIONS) or is_cast_operand):
            return isinstance(node, _RUNNING)
        outer = node
    return False


class _Audit:
    """Raises Unfollowed at what slang may evaluate otherwise than a simulator."""

    def __init__(self, is_running: bool) -> None:
        self._is_running = is_running
        self._calls: list[Any] = []
        self._passed: set[Any] = set()
        # The assignments that stand by themselves, so that their order is not in question.
        self._alone: set[Any] = set()

    def function(self, routine: Any) -> None:
        if routine.defaultLifetime == VariableLifetime.Static:
            # slang gives each call new variables, as the standard does only while elaborating.
            if self._is_running or routine in self._calls:
                raise Unfollowed(routine, "recursion with static variables")
        if routine not in self._passed:
            self._passed.add(routine)
            self._calls.append(routine)
            routine.visit(self._note)
            self._calls.pop()

    def expression(self, node: Any) -> None:
        node.visit(self._note)

    def _note(self, node: Any) -> None:
        if isinstance(node, Statement):
            self._statement(node)
        elif isinstance(node, Expression):
            self._operation(node)

    def _statement(self, node: Any) -> None:
        if node.kind not in _PLAIN_STATEMENTS:
            raise Unfollowed(node, f"{describe(node.kind)} statement")
        if node.kind == StatementKind.ExpressionStatement:
            self._alone.add(node.expr)
        elif node.kind == StatementKind.ForLoop:
            self._alone.update(node.initializers, node.steps)
        elif node.kind == StatementKind.VariableDeclaration and _is_static(node):
            if self._is_running or node.symbol.initializer is not None:
                raise Unfollowed(node, "a static variable with an initial value")
        if node.kind in LOOPS:
            for declaration in _kept_between_rounds(node.body):
                raise Unfollowed(declaration, "a static variable that outlives a round of a loop")

    def _operation(self, node: Any) -> None:
        kind = node.kind
        if kind not in TRACEABLE or kind == ExpressionKind.MinTypMax:
            raise Unfollowed(node, describe(kind))
        is_assignment = kind == ExpressionKind.Assignment
        if is_assignment or (kind == ExpressionKind.UnaryOp and node.op in INCREMENTS):
            if node not in self._alone:
                raise Unfollowed(node, "a side effect inside an expression")
            if is_assignment and (node.isNonBlocking or node.timingControl is not None):
                raise Unfollowed(node, "a nonblocking or delayed assignment")
        elif kind == ExpressionKind.Call and not node.isSystemCall:
            self.function(node.subroutine)
        elif kind == ExpressionKind.Call and not only_reads(node):
            raise Unfollowed(node, node.subroutineName)


def _is_static(declaration: Any) -> bool:
    return bool(declaration.symbol.lifetime == VariableLifetime.Static)


def _kept_between_rounds(body: Any) -> Iterator[Any]:
    """The static variables of a loop's body that are not first of all assigned as a whole."""
    declarations: list[Any] = []
    assignments: list[Any] = []
    body.visit(lookup_table={StatementKind.VariableDeclaration: declarations.append})
    body.visit(lookup_table={ExpressionKind.Assignment: assignments.append})
    for declaration in filter(_is_static, declarations):
        uses = [name for name in names_in(body) if name.symbol == declaration.symbol]
        if uses and not any(
            each.left is uses[0]
            and not each.isCompound
            and each.syntax.parent.parent is declaration.symbol.syntax.parent.parent
            and all(name.symbol != declaration.symbol for name in names_in(each.right))
            for each in assignments
            if each.left.kind in NAMES
        ):
            yield declaration
