"""Says why a word of a claim is no plain integer, or finds a case in which it is none."""

from typing import Any, NoReturn

from rp_bridge.hardware import budgets
from rp_bridge.hardware.network.trials import Trials, sample_cases
from rp_bridge.hardware.prove import Refute
from rp_bridge.hardware.report.counterexample import bit_ranges
from rp_bridge.hardware.terms.reader import Unreadable, described
from rp_bridge.hardware.terms.sv.claim import RunClaim
from rp_bridge.hardware.terms.sv.formulas import key_text
from rp_bridge.hardware.terms.sv.listing import (
    ListedLogic,
    Listing,
    Row,
    is_known,
    list_logic,
    with_fixed_bits,
)
from rp_engine.meta import Prover, Term


def check_words(claim: RunClaim, listing: Listing, prover: Prover, refute: Refute) -> None:
    """Raises unless the design has the claim's outputs, and each word has only 0s and 1s."""
    sources, names = claim.reader.sources, listing.names
    is_there = all(name in names for source in sources for name in source.outputs)
    is_whole = claim.names is None or claim.names == names
    if not (is_there and is_whole and all(names.count(name) == 1 for name in claim.names or [])):
        _try_blindly(listing, refute)
        raise Unreadable(f"the outputs are {', '.join(map(key_text, names)) or 'none'}")
    for source, row in zip(sources, listing.words, strict=True):
        if is_known(row):
            continue
        if source.outputs:
            rails = list_logic(claim, [], source.outputs, prover)
            _explain_outputs(source.outputs, rails, claim.reader.inputs, refute)
        raise Unreadable(
            f"{described(source.terms[0]) if source.terms else 'a slice'} needs LOGHEAD or LOGEXT, "
            "or to be known as an UNSIGNED-BYTE-P or a SIGNED-BYTE-P"
        )


def _try_blindly(listing: Listing, refute: Refute) -> None:
    rows = listing.inputs
    cases = sample_cases([max(1, len(row)) for row in rows], budgets.CONFIRMED_CASES)
    refute([list(map(with_fixed_bits, case, rows)) for case in cases])


def _explain_outputs(
    names: list[Any], listing: Listing, inputs: list[Term], refute: Refute
) -> None:
    for name, rails in zip(names, listing.rails, strict=True):
        if not all(map(is_known, rails)):
            _try_blindly(listing, refute)
            raise Unreadable(
                f"{key_text(name)} depends on an input that is not known to be an integer, on "
                "all bits of an unbounded one, or on an operator that is not followed"
            )
        if rails[0] != rails[1]:
            _explain_x(name, ListedLogic(listing, rails, inputs), rails, refute)


def _explain_x(name: Any, logic: ListedLogic, rails: tuple[Row, Row], refute: Refute) -> NoReturn:
    width = max(map(len, rails))
    words = [logic.wires([*row, *row[-1:] * (width - len(row))]) for row in rails]
    sides = [("unsigned", number, 0, width) for number in (0, 1)]
    obligation = logic.obligation(sides, width, words, ["one rail", "the other"])
    refute(list(map(logic.values, Trials(obligation).failing(obligation.goal))))
    differing = sum(1 << n for n, (x, y) in enumerate(zip(*words, strict=True)) if x != y)
    raise Unreadable(f"an X or a Z may reach {bit_ranges(differing)} of {key_text(name)}")
