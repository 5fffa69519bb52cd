"""Reads a design for `rp-bridge mult`, and keeps what the user should be told about it."""

from collections.abc import Sequence
from functools import partial

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import ClaimOptions
from rp_bridge.hardware.design.netlist import UNKNOWN_PORT
from rp_bridge.hardware.frontend.aiger.translator import AigerTranslator
from rp_bridge.hardware.frontend.sources import Sources
from rp_bridge.hardware.frontend.translation import Reading, Translation
from rp_bridge.hardware.frontend.verilog.elaboration import Elaboration
from rp_bridge.hardware.frontend.verilog.translator import Translator
from rp_bridge.system.isolation import isolated
from rp_bridge.system.memory import no_cycle_collection
from rp_bridge.system.progress import tell

_MAX_WARNINGS = 10


def read(
    sources: Sources,
    options: Sequence[ClaimOptions],
    timeout: float | None,
    keeps_text: bool = False,
) -> Reading:
    """slang takes gigabytes for a large design. They go back when its process ends."""
    with no_cycle_collection():
        if sources.is_aiger:
            return isolated("reading the AIGER", partial(_aiger, sources, options), timeout)
        work = partial(_verilog, sources, options, keeps_text)
        return isolated("reading the Verilog", work, timeout)


def _require_satisfiable(translation: Translation, options: Sequence[ClaimOptions]) -> None:
    for each, claim in zip(options, translation.claims, strict=True):
        if claim.condition != 1:
            from rp_bridge.hardware.report.refusal import satisfiable

            try:
                satisfiable(translation.netlist, claim)
            except BridgeError as error:
                raise BridgeError(f"claim {each.name}: " * bool(each.name) + str(error)) from None


def _aiger(sources: Sources, options: Sequence[ClaimOptions]) -> Reading:
    translation = AigerTranslator(sources, options).translation
    _require_satisfiable(translation, options)
    return Reading(sources, options, translation, [None] * len(options))


def _verilog(sources: Sources, options: Sequence[ClaimOptions], keeps_text: bool) -> Reading:
    design = Elaboration(sources)
    for warning in design.warnings[:_MAX_WARNINGS]:
        tell(f"warning: {warning}")
    if len(design.warnings) > _MAX_WARNINGS:
        tell(f"and {len(design.warnings) - _MAX_WARNINGS:,} more warnings")
    translator = Translator(design, options)
    translation, parameters = translator.translation, design.parameter_values()
    _require_satisfiable(translation, options)
    refusals: list[str | None] = [None] * len(options)
    if UNKNOWN_PORT in dict(translation.netlist.inputs):
        from rp_bridge.hardware.report.refusal import refusal  # Most designs need no simulation.

        refusals = [refusal(translator, claim) for claim in translation.claims]
    text = design.preprocessed() if keeps_text else ""
    facts = design.omissions, parameters, text, design.cell_models, design.is_plain_verilog
    return Reading(sources, options, translation, refusals, *facts)
