"""The rewriter: terms, rules, matching, rewriting and certificates. It does no I/O."""

import os
import sys
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

_EXTENSION = f"{__name__}._compiled"


class _CompiledModules:
    """One extension stands for each module that has a .pxd file: see engine/amalgamation.py."""

    def find_spec(self: Any, name: str, *_: Any, **__: Any) -> ModuleSpec | None:
        package, *parts = name.split(".")
        if package == __name__ and os.path.exists(os.path.join(__path__[0], *parts) + ".pxd"):
            return ModuleSpec(name, self)
        return None

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, _module: ModuleType) -> None:
        """The extension puts itself in the module's place."""
        import_module(_EXTENSION)


# Another finder might offer the extension of another copy of the package.
IS_COMPILED = PathFinder.find_spec(_EXTENSION, __path__) is not None
if IS_COMPILED:
    sys.meta_path.insert(0, _CompiledModules())
