"""Reads the file lists that simulators take with -f."""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from rp_bridge.errors import BridgeError
from rp_bridge.hardware.frontend.sources import Sources, read_text

_WORD = re.compile(r'(?P<comment>(?://|\#)[^\n]*|/\*.*?\*/)|(?:"[^"\n]*"|\S)+', re.DOTALL)
_VARIABLE = re.compile(r"\$(?:(\w+)|\{(\w+)\}|\((\w+)\))")
_WITH_ARGUMENT = ("-f", "-F", "-v", "-I", "-D")
_WITHOUT_EFFECT = re.compile(r"-sv|-sverilog|\+v2k|\+libext\+.*")


def add_file_list(sources: Sources, path: Path, outer: tuple[Path, ...] = ()) -> None:
    """A relative path is taken from the current folder if it is there, and else from the list's."""
    _add(sources, path, [Path(), path.parent], outer)


def _add(sources: Sources, path: Path, bases: list[Path], outer: tuple[Path, ...]) -> None:
    if path.resolve() in outer:
        raise BridgeError(f"the file list {path} includes itself")
    words = _words(path)

    def locate(name: str) -> Path:
        # Lists that were written on Windows have backslashes.
        paths = [base / form for form in (name, name.replace("\\", "/")) for base in bases]
        found = next(filter(os.path.exists, paths), None)
        if found is None:
            raise BridgeError(f"{place}: {name} does not exist")
        return found

    for place, word in words:
        option = word[:2] if word[:2] in ("-I", "-D") or word in _WITH_ARGUMENT else None
        argument = word[2:] or next(words, ("", ""))[1] if option else ""
        if option and not argument:
            raise BridgeError(f"{place}: {option} needs an argument")
        if option in ("-f", "-F"):
            inner = locate(argument)
            inner_bases = [Path()] * (option == "-f") + [inner.parent]
            _add(sources, inner, inner_bases, (*outer, path.resolve()))
        elif option == "-I" or word.startswith("+incdir+"):
            sources.include_folders += map(locate, [argument] if option else _items(word))
        elif option == "-D" or word.startswith("+define+"):
            sources.defines += [argument] if option else _items(word)
        elif option == "-v" or word[0] not in "+-":
            sources.files.append(locate(argument or word))
        elif not _WITHOUT_EFFECT.fullmatch(word):
            raise BridgeError(f"{place}: the option {word} is not supported in a file list")


def _items(word: str) -> list[str]:
    return [item for item in word.split("+")[2:] if item]


def _words(path: Path) -> Iterator[tuple[str, str]]:
    text = read_text(path)
    line, counted = 1, 0
    for found in _WORD.finditer(text):
        line, counted = line + text.count("\n", counted, found.start()), found.start()
        if not found["comment"]:
            is_define = found[0].startswith(("+define+", "-D"))
            word = _expand(found[0] if is_define else found[0].replace('"', ""), f"{path}:{line}")
            if word:
                yield f"{path}:{line}", word


def _expand(word: str, place: str) -> str:
    def value(variable: re.Match[str]) -> str:
        name = "".join(variable.groups(""))
        if name not in os.environ:
            raise BridgeError(f"{place}: the environment variable {name} is not set")
        return os.environ[name]

    return _VARIABLE.sub(value, word)
