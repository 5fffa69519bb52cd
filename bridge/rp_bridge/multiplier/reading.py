"""Reads a design for `rp-bridge mult`, and keeps what the user should be told about it."""

from dataclasses import dataclass
from functools import partial

from rp_bridge.multiplier.circuit import no_cycle_collection
from rp_bridge.multiplier.yosys import SecondOpinion, named_yosys
from rp_bridge.system.isolation import isolated
from rp_bridge.system.progress import tell
from rp_bridge.verilog.elaboration import Elaboration
from rp_bridge.verilog.sources import Sources
from rp_bridge.verilog.translation import Translation, translate

_MAX_WARNINGS = 10


@dataclass
class Reading:
    translation: Translation
    omissions: list[str]
    second_opinion: SecondOpinion | None


def read(sources: Sources, specification: str | None, timeout: float | None) -> Reading:
    """slang takes gigabytes for a large design. They go back when its process ends."""
    work = partial(_read, sources, specification, named_yosys())
    with no_cycle_collection():
        return isolated("reading the Verilog", work, timeout)


def _read(sources: Sources, specification: str | None, yosys: str | None) -> Reading:
    design = Elaboration(sources)
    for warning in design.warnings[:_MAX_WARNINGS]:
        tell(f"warning: {warning}")
    if len(design.warnings) > _MAX_WARNINGS:
        tell(f"and {len(design.warnings) - _MAX_WARNINGS:,} more warnings")
    translation = translate(design, specification)
    opinion = None
    if yosys is not None:
        opinion = SecondOpinion(yosys, design.preprocessed(), design.parameter_values())
    return Reading(translation, design.omissions, opinion)
