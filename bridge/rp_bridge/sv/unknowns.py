"""Says why a word of a claim is no plain integer, or finds a case in which it is none."""

from typing import Any, NoReturn

from rp_bridge.multiplier.diagnosis import bit_ranges, sample_cases
from rp_bridge.multiplier.equation import Unreadable
from rp_bridge.sv.claim import RunClaim
from rp_bridge.sv.counterexample import Refutation
from rp_bridge.sv.formulas import described, key_text
from rp_bridge.sv.logic import ListedLogic, Listing, Row, is_known, list_logic, with_fixed_bits
from rp_bridge.units.trials import Trials
from rp_engine.meta import Prover

_BLIND_CASES = 100


def check_words(claim: RunClaim, listing: Listing, prover: Prover, refute: Refutation) -> None:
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
            _explain_outputs(source.outputs, list_logic(claim, [], source.outputs, prover), refute)
        raise Unreadable(
            f"{described(source.terms[0]) if source.terms else 'a slice'} needs LOGHEAD or LOGEXT, "
            "or to be known as an UNSIGNED-BYTE-P or a SIGNED-BYTE-P"
        )


def _try_blindly(listing: Listing, refute: Refutation) -> None:
    rows = listing.inputs
    cases = sample_cases([max(1, len(row)) for row in rows], _BLIND_CASES)
    refute(list(map(with_fixed_bits, case, rows)) for case in cases)


def _explain_outputs(names: list[Any], listing: Listing, refute: Refutation) -> None:
    for name, rails in zip(names, listing.rails, strict=True):
        if not all(map(is_known, rails)):
            _try_blindly(listing, refute)
            raise Unreadable(
                f"{key_text(name)} depends on an input that is not known to be an integer, on "
                "all bits of an unbounded one, or on an operator that is not followed"
            )
        if rails[0] != rails[1]:
            _explain_x(name, ListedLogic(listing, rails), rails, refute)


def _explain_x(
    name: Any, logic: ListedLogic, rails: tuple[Row, Row], refute: Refutation
) -> NoReturn:
    width = max(map(len, rails))
    words = [logic.wires([*row, *row[-1:] * (width - len(row))]) for row in rails]
    trials = Trials(logic.unrolling(words))
    values = [trials.values(("unsigned", number, 0, width), width) for number in (0, 1)]
    refute(logic.values(case) for case, x, y in zip(trials.cases, *values, strict=True) if x != y)
    doubtful = sum(1 << n for n, (x, y) in enumerate(zip(*words, strict=True)) if x != y)
    raise Unreadable(f"an X or a Z may reach {bit_ranges(doubtful)} of {key_text(name)}")
