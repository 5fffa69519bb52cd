"""Whether the engine is compiled, found without loading it."""

from importlib.util import find_spec

UNCOMPILED = (
    "the engine runs uncompiled, and so much slower. "
    "Install a C compiler and Python's headers, then install rp-bridge again."
)


def engine_is_compiled() -> bool:
    return find_spec("rp_engine._compiled") is not None
