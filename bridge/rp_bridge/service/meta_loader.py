"""Finds Python meta functions: in the files that the user named, then among entry points."""

import os
import runpy
import traceback
from typing import Any

from rp_engine.errors import EngineError

ENTRY_POINT_GROUP = "rp_bridge.meta"


class MetaLoader:
    def __init__(self, books_may_load: bool) -> None:
        self.books_may_load = books_may_load
        self.user_files = list(filter(None, os.environ.get("RP_BRIDGE_META", "").split(os.pathsep)))
        self.loaded: dict[str, tuple[int, dict[str, Any]]] = {}
        self.installed: dict[str, object] = {}

    def find(self, name: str, book_files: list[str]) -> object:
        # ACL2 strings hold a path's bytes, one to a character.
        named = [os.fsdecode(path.encode("latin-1")) for path in book_files]
        for path in reversed(self.user_files + (named if self.books_may_load else [])):
            if callable(function := self._definitions(path).get(name)):
                return function
        if installed := self.find_installed(name):
            return installed
        refused = named and not self.books_may_load
        raise EngineError(
            f"No Python meta function is named {name}. "
            + ("A book may name a Python file only if it includes top. " if refused else "")
            + "Name its file with `rp-bridge prove --python FILE`."
        )

    def find_installed(self, name: str) -> object | None:
        if name not in self.installed:
            from importlib.metadata import entry_points  # Slow, and most proofs never need it.

            for entry in entry_points(group=ENTRY_POINT_GROUP, name=name):
                self.installed[name] = entry.load()
        return self.installed.get(name)

    def _definitions(self, path: str) -> dict[str, Any]:
        try:
            changed = os.stat(path).st_mtime_ns
            if path not in self.loaded or self.loaded[path][0] != changed:
                self.loaded[path] = changed, runpy.run_path(path, run_name="rp_bridge_meta")
        except (Exception, SystemExit) as error:
            trace = "".join(traceback.format_exception(error, limit=-1))
            raise EngineError(f"The Python file {path} could not be loaded.\n{trace}") from error
        return self.loaded[path][1]
