"""Reads a design for `rp-bridge mult`, and keeps what the user should be told about it."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cache, partial

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import ClaimOptions, ReferenceSource
from rp_bridge.hardware.design.netlist import UNKNOWN_PORT
from rp_bridge.hardware.frontend.aiger.translator import AigerTranslator
from rp_bridge.hardware.frontend.pairing import Pairing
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
    activity = f"reading the {'AIGER' if sources.is_aiger else 'Verilog'}"
    with no_cycle_collection():
        return isolated(activity, partial(_Reader().whole, sources, options, keeps_text), timeout)


def _reference_sources(sources: Sources, reference: ReferenceSource) -> Sources:
    if sources.is_aiger and not reference.files:
        raise BridgeError("an AIGER file holds one design, so give --reference-file")
    own = Sources(list(reference.files or sources.files), top=reference.module)
    if own.is_aiger:
        return own
    return replace(sources, files=own.files, top=own.top, references=[], is_reference=True)


def _require_satisfiable(translation: Translation, options: Sequence[ClaimOptions]) -> None:
    for each, claim in zip(options, translation.claims, strict=True):
        if claim.condition != 1:
            from rp_bridge.hardware.report.refusal import satisfiable

            try:
                satisfiable(translation.netlist, replace(claim, left=0, right=0, when=None))
            except BridgeError as error:
                raise BridgeError(f"claim {each.name}: " * bool(each.name) + str(error)) from None


class _Reader:
    def __init__(self) -> None:
        self._references: dict[ReferenceSource, Reading] = {}
        # Of those that have unknown bits. The design's is under None.
        self._translators: dict[ReferenceSource | None, Translator] = {}
        self._tell_once = cache(tell)

    def whole(self, sources: Sources, options: Sequence[ClaimOptions], keeps_text: bool) -> Reading:
        wanted = dict.fromkeys(each.reference for each in options if each.reference)
        for source in wanted:
            try:
                reference = self._one(_reference_sources(sources, source), [], source)
            except BridgeError as error:
                raise BridgeError(f"in the reference: {error}") from None
            if not reference.translation.netlist.outputs:
                raise BridgeError(f"the reference {reference.translation.top} has no output")
            self._references[source] = reference
        beside = [each.module for each in wanted if each.module and not each.files]
        reading = self._one(replace(sources, references=beside), options, None, keeps_text)
        reading.references = self._references
        places = [p for each in (reading, *self._references.values()) for p in each.omissions]
        reading.omissions = list(dict.fromkeys(places))
        _require_satisfiable(reading.translation, options)
        reading.refusals = [self._refusal(reading, number) for number in range(len(options))]
        return reading

    def _one(
        self,
        sources: Sources,
        options: Sequence[ClaimOptions],
        key: ReferenceSource | None,
        keeps_text: bool = False,
    ) -> Reading:
        references = {source: each.translation for source, each in self._references.items()}
        if sources.is_aiger:
            translation = AigerTranslator(sources, options, references).translation
            return Reading(sources, options, translation, [])
        design = Elaboration(sources)
        for warning in design.warnings[:_MAX_WARNINGS]:
            self._tell_once(f"warning: {warning}")
        if len(design.warnings) > _MAX_WARNINGS:
            self._tell_once(f"and {len(design.warnings) - _MAX_WARNINGS:,} more warnings")
        translator = Translator(design, options, references)
        if UNKNOWN_PORT in dict(translator.translation.netlist.inputs):
            self._translators[key] = translator
        parameters, text = design.parameter_values(), design.preprocessed() if keeps_text else ""
        facts = design.omissions, parameters, text, design.cell_models, design.is_plain_verilog
        return Reading(sources, options, translator.translation, [], *facts)

    def _refusal(self, reading: Reading, number: int) -> str | None:
        translation, source = reading.translation, reading.options[number].reference
        explanations = {}
        if None in self._translators:
            explanations["output"] = self._translators[None].unknown_cause
        if (pairing := translation.pairings[number]) and source in self._translators:
            explanations["reference"] = partial(
                _reference_cause, self._translators[source], pairing
            )
        if not explanations:
            return None
        from rp_bridge.hardware.report.refusal import refusal  # Most designs need no simulation.

        return refusal(translation.netlist, translation.claims[number], explanations)


def _reference_cause(
    translator: Translator,
    pairing: Pairing,
    position: int,
    cycles: Sequence[Collection[int]] | None,
) -> str:
    own = cycles and [{w for w, new in enumerate(pairing.wires) if new in ones} for ones in cycles]
    return translator.unknown_cause(position, own)
