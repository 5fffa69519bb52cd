"""Reads a design for `rp-bridge mult`, and keeps what the user should be told about it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from rp_bridge.mult_command.yosys import SecondOpinion, named_yosys
from rp_bridge.multiplier.circuit import no_cycle_collection
from rp_bridge.system.isolation import isolated
from rp_bridge.system.progress import tell
from rp_bridge.verilog.aiger_translation import AigerTranslator
from rp_bridge.verilog.claims import ClaimOptions
from rp_bridge.verilog.elaboration import Elaboration
from rp_bridge.verilog.netlist import ClockedNetlist
from rp_bridge.verilog.sources import Sources
from rp_bridge.verilog.translation import Translation, Translator

_MAX_WARNINGS = 10


@dataclass
class Reading:
    sources: Sources
    options: Sequence[ClaimOptions]
    translation: Translation
    refusals: list[str | None]
    """For each claim, how an unknown bit reaches its left side."""
    omissions: list[str]
    parameters: dict[str, str]
    """The values of those that were set."""
    second_opinion: SecondOpinion | None
    cell_models: str = ""
    """The Liberty cells that the design uses, in Verilog."""
    is_plain_verilog: bool = False


def read(sources: Sources, options: Sequence[ClaimOptions], timeout: float | None) -> Reading:
    """slang takes gigabytes for a large design. They go back when its process ends."""
    with no_cycle_collection():
        if sources.is_aiger:
            return isolated("reading the AIGER", partial(_aiger, sources, options), timeout)
        work = partial(_verilog, sources, options, named_yosys())
        return isolated("reading the Verilog", work, timeout)


def _aiger(sources: Sources, options: Sequence[ClaimOptions]) -> Reading:
    translation = AigerTranslator(sources, options).translation
    return Reading(sources, options, translation, [None] * len(options), [], {}, None)


def _verilog(sources: Sources, options: Sequence[ClaimOptions], yosys: str | None) -> Reading:
    design = Elaboration(sources)
    for warning in design.warnings[:_MAX_WARNINGS]:
        tell(f"warning: {warning}")
    if len(design.warnings) > _MAX_WARNINGS:
        tell(f"and {len(design.warnings) - _MAX_WARNINGS:,} more warnings")
    translator = Translator(design, options)
    translation, parameters = translator.translation, design.parameter_values()
    netlist = translation.netlist
    refusals: list[str | None] = [None] * len(options)
    if isinstance(netlist, ClockedNetlist):
        from rp_bridge.units.unknowns import refusal  # It brings in the whole search.

        refusals = [refusal(translator, netlist, claim) for claim in translation.claims]
    opinion = None if yosys is None else SecondOpinion(yosys, design.preprocessed(), parameters)
    facts = design.omissions, parameters, opinion, design.cell_models, design.is_plain_verilog
    return Reading(sources, options, translation, refusals, *facts)
