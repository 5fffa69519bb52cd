"""Reads the TOML file of `rp-bridge mult --claims`."""

import re
import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design.claims import ClaimOptions, reference_source
from rp_bridge.hardware.design.limits import MAX_LATENCY
from rp_bridge.hardware.design.ports import tokens_of
from rp_bridge.hardware.frontend.filelist import add_file_list
from rp_bridge.hardware.frontend.pairing import REFERENCE
from rp_bridge.hardware.frontend.sources import Sources, read_text

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]{0,99}")
_WORD = re.compile(r"(?!(un)?signed$|min$|max$)[A-Za-z_][A-Za-z0-9_]*")

Texts = Annotated[list[str], BeforeValidator(lambda one: [one] if isinstance(one, str) else one)]


def _pairs(given: Any) -> Any:
    """A table of strings stands for a list of NAME=VALUE."""
    is_table = isinstance(given, dict) and all(isinstance(value, str) for value in given.values())
    return [f"{name}={value}" for name, value in given.items()] if is_table else given


class _Options(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)

    latency: int | None = Field(None, ge=0, le=MAX_LATENCY)
    assume: Texts = []
    reset: Texts = []
    hold: Texts = []
    let: dict[str, str] = {}
    when: str | None = None
    reference: str | None = None
    reference_file: Texts = []
    reference_latency: int | None = Field(None, ge=0, le=MAX_LATENCY)
    map: Annotated[Texts, BeforeValidator(_pairs)] = []


class _Claim(_Options):
    spec: Texts = []


class _File(_Options):
    files: Texts = []
    file_lists: Texts = []
    top: str | None = None
    param: dict[str, str | int] = {}
    define: Texts = []
    include: Texts = []
    liberty: Texts = []
    claims: dict[str, _Claim] = Field(min_length=1)


def read_claims_file(path: Path) -> tuple[Sources, list[ClaimOptions]]:
    unit = _validated(path)

    def located(names: list[str]) -> list[Path]:
        if any("\0" in name for name in names):
            raise BridgeError(f"{path}: a path cannot hold a null character")
        return [path.parent / name for name in names]

    sources = Sources(top=unit.top, parameters={name: str(v) for name, v in unit.param.items()})
    for listing in located(unit.file_lists):
        add_file_list(sources, listing)
    sources.files += located(unit.files)
    sources.include_folders += located(unit.include)
    sources.liberty += located(unit.liberty)
    sources.defines += unit.define
    found: dict[str, ClaimOptions] = {}
    for name, claim in unit.claims.items():
        if not _NAME.fullmatch(name):
            raise BridgeError(f"{path}: the name {name!r} may have only letters, digits, - and _")
        # Single values override those of the file, and lists add to them.
        own = unit.model_copy(update={key: getattr(claim, key) for key in claim.model_fields_set})
        options = ClaimOptions(
            latency=own.latency or 0,
            assume=(*unit.assume, *claim.assume),
            reset=(*unit.reset, *claim.reset),
            hold=(*unit.hold, *claim.hold),
            let=tuple((unit.let | claim.let).items()),
            when=own.when,
            reference=reference_source(own.reference, located(own.reference_file)),
            reference_latency=own.reference_latency or 0,
            map=(*unit.map, *claim.map),
        )
        for word in (word for word, _ in options.let if not _WORD.fullmatch(word)):
            raise BridgeError(f"{path}: {word!r} cannot name a subexpression")
        specs: list[str | None] = [*claim.spec] if claim.spec else [None]
        for number, spec in enumerate(specs, 1):
            label = f"{name}-{number}" if len(specs) > 1 else name
            # Such names would give one theorem, or one file.
            key = label.lower().replace("-", "_")
            if key in found:
                raise BridgeError(
                    f"{path}: the claims {found[key].name} and {label} are named alike"
                )
            found[key] = replace(options, name=label, spec=spec)
            is_inherited = not claim.model_fields_set & {"reference", "reference_file"}
            if is_inherited and options.reference and not _may_read_a_reference(found[key]):
                found[key] = replace(found[key], reference=None, reference_latency=0, map=())
    return sources, list(found.values())


def _may_read_a_reference(options: ClaimOptions) -> bool:
    texts = [options.spec or REFERENCE, *(text for _, text in options.let)]
    return any(REFERENCE in tokens_of(text) for text in texts)


def _validated(path: Path) -> _File:
    try:
        return _File.model_validate(tomllib.loads(read_text(path)))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise BridgeError(f"{path} is not TOML: {error}") from None
    except ValidationError as error:
        faults = [f"{'.'.join(map(str, e['loc']))}: {e['msg']}" for e in error.errors()]
        raise BridgeError("\n  ".join([f"{path} is not a file of claims:", *faults])) from None
