"""Whether the engine is compiled, found without loading it."""

import rp_engine

UNCOMPILED = (
    "the engine runs uncompiled, and so much slower. "
    "Install a C compiler and Python's headers, then install rp-bridge again."
)


def engine_is_compiled() -> bool:
    return rp_engine.IS_COMPILED
