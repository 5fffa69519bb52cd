"""The reader's tables, against what this version of slang has."""

import pyslang
import pytest
from pyslang.ast import ExpressionKind, StatementKind, SymbolKind, TimingControlKind

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.frontend.verilog import (
    blocks,
    design,
    diagnostics,
    expressions,
    kinds,
    statements,
    validity,
)
from tests.support.multiplier_designs import is_correct, read

# These refuse the design. Most kinds of symbol here are never a member of a module.
REFUSED = {
    SymbolKind: """
        Unknown Root CompilationUnit DeferredMember PredefinedIntegerType ScalarType FloatingType
        EnumType PackedArrayType FixedSizeUnpackedArrayType DynamicArrayType DPIOpenArrayType
        AssociativeArrayType QueueType PackedStructType UnpackedStructType PackedUnionType
        UnpackedUnionType VoidType NullType CHandleType StringType EventType UnboundedType
        TypeRefType UntypedType SequenceType PropertyType VirtualInterfaceType ErrorType ModportPort
        ModportClocking InstanceBody Attribute FormalArgument Field ClassProperty MethodPrototype
        UninstantiatedDef ConstraintBlock PrimitivePort AssertionPort ClockVar LocalAssertionVar
        CheckerInstanceBody RandSeqProduction CovergroupBody Coverpoint CoverCross CoverCrossBody
        CoverageBin AnonymousProgram ConfigBlock
        """,
    StatementKind: "Invalid RandSequence ProceduralChecker",
    ExpressionKind: "Invalid NewClass NewCovergroup CopyClass",
    TimingControlKind: "Invalid BlockEventList",
}


@pytest.mark.parametrize("enumeration", REFUSED, ids=lambda enumeration: enumeration.__name__)
def test_each_kind_has_been_decided(enumeration):
    decided = {*design.MODELLED, *validity.IS_INVALID, *kinds.INERT, *kinds.TRACEABLE}
    undecided = {kind.name for kind in enumeration if kind not in decided}
    assert undecided == set(REFUSED[enumeration].split())


def test_what_is_modelled_can_be_traced_when_its_block_is_given_up():
    assert {*statements.MODELLED, *expressions.MODELLED, *blocks.MODELLED} <= kinds.TRACEABLE


def test_each_harmless_diagnostic_is_one_of_slangs():
    engine = pyslang.DiagnosticEngine(pyslang.SourceManager())
    names = [name for listed in diagnostics.HARMLESS.values() for name in listed.split()]
    assert [name for name in names if not engine.findFromOptionName(name)] == []
    assert len(set(names)) == len(names) and not engine.findFromOptionName("dup-defparam")


@pytest.fixture
def product(tmp_path):
    (tmp_path / "m.sv").write_text(
        "module m(input [1:0] a, b, output logic [3:0] p);\n"
        "  genvar g;;\n  always @* if (a) p = a * b; else p = 0;\nendmodule"
    )
    assert is_correct(*read([tmp_path / "m.sv"], "m"))
    return [tmp_path / "m.sv"], "m"


@pytest.mark.parametrize(
    ("table", "kind", "message"),
    [
        (statements.MODELLED, StatementKind.Conditional, "depends on a conditional statement"),
        (expressions.MODELLED, ExpressionKind.BinaryOp, "depends on a binary op"),
        (design.MODELLED, SymbolKind.ProceduralBlock, "a procedural block here is not supported"),
    ],
    ids=["statement", "expression", "symbol"],
)
def test_a_kind_that_is_not_modelled_is_never_passed_over(
    product, monkeypatch, table, kind, message
):
    monkeypatch.delitem(table, kind)
    with pytest.raises(BridgeError, match=rf"m\.sv:3:\d+: .*{message}"):
        read(*product)


def test_a_diagnostic_that_is_not_listed_refuses(product, monkeypatch):
    monkeypatch.setattr(diagnostics, "_HARMLESS", diagnostics._HARMLESS - {"empty-member"})
    with pytest.raises(BridgeError, match=r"m\.sv:2:\d+: extra ';'"):
        read(*product)
