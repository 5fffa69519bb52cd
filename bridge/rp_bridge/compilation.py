"""Whether the engine is compiled, found without importing it."""

from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import find_spec
from pathlib import Path

UNCOMPILED = (
    "the engine runs uncompiled, and so much slower. "
    "Install a C compiler and Python's headers, then install rp-bridge again."
)


def engine_is_compiled() -> bool:
    spec = find_spec("rp_engine")
    if spec is None or spec.origin is None:
        return False
    sources = [header.with_suffix(".py") for header in Path(spec.origin).parent.rglob("*.pxd")]
    compiled = [
        any(source.with_suffix(suffix).exists() for suffix in EXTENSION_SUFFIXES)
        for source in sources
        if source.exists() and source.stem != "__init__"
    ]
    return bool(compiled) and all(compiled)
