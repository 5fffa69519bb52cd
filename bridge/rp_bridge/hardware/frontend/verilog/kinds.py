"""The kinds of node in slang's tree that we do not model, and what becomes of each.

The modelled ones are the keys of `MODELLED` in `design.py`, `statements.py`, `expressions.py` and
`blocks.py`. A kind that is named nowhere refuses the design, and a test asks for a decision on it.
"""

from typing import Any

from pyslang.ast import ExpressionKind, StatementKind, SymbolKind, TimingControlKind


def _kinds(enumeration: Any, names: str) -> set[Any]:
    return {getattr(enumeration, name) for name in names.split()}


NAMES = (ExpressionKind.NamedValue, ExpressionKind.HierarchicalValue)
SELECTIONS = (ExpressionKind.ElementSelect, ExpressionKind.RangeSelect, ExpressionKind.MemberAccess)

# The members of a module that drive nothing by themselves.
INERT = _kinds(
    SymbolKind,
    """
    TypeParameter DefParam Genvar InterfacePort MultiPort Modport Iterator PatternVar TypeAlias
    ForwardingTypedef NetType EmptyMember ExplicitImport WildcardImport ElabSystemTask Property
    Sequence LetDecl Checker ClockingBlock CovergroupType PulseStyle Definition Primitive
    """,
)

# A walk over one of these meets all that it may write. If it is not modelled, that is unknown.
TRACEABLE = (
    _kinds(
        StatementKind,
        """
        Empty List Block ExpressionStatement VariableDeclaration Return Continue Break Disable
        Conditional Case PatternCase ForLoop RepeatLoop ForeachLoop WhileLoop DoWhileLoop
        ForeverLoop Timed ImmediateAssertion ConcurrentAssertion DisableFork Wait WaitFork
        WaitOrder EventTrigger ProceduralAssign ProceduralDeassign RandCase
        """,
    )
    | _kinds(
        ExpressionKind,
        """
        IntegerLiteral RealLiteral TimeLiteral UnbasedUnsizedIntegerLiteral NullLiteral
        UnboundedLiteral StringLiteral NamedValue HierarchicalValue UnaryOp BinaryOp ConditionalOp
        Inside Assignment Concatenation Replication Streaming ElementSelect RangeSelect
        MemberAccess Call Conversion DataType TypeReference ArbitrarySymbol LValueReference
        SimpleAssignmentPattern StructuredAssignmentPattern ReplicatedAssignmentPattern
        EmptyArgument ValueRange Dist NewArray MinTypMax ClockingEvent AssertionInstance TaggedUnion
        """,
    )
    | _kinds(
        TimingControlKind,
        "Delay Delay3 SignalEvent EventList ImplicitEvent RepeatedEvent OneStepDelay CycleDelay",
    )
)
