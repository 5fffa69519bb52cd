"""The files of a design, and their text as a synthesis tool sees it."""

import codecs
import re
from dataclasses import dataclass, field
from pathlib import Path

from rp_bridge.errors import BridgeError

_TOKEN = re.compile(
    r'//[^\n]*|/\*.*?\*/|"(?:[^"\\\n]|\\.)*"|\\\S+|`(?:ifn?def|elsif)\s*(?:\w+|\([^\n]*\))',
    re.DOTALL,
)
_PRAGMA = re.compile(
    r"/[/*]\s*(?:synopsys|synthesis|pragma|cadence)\s+(?:translate|synthesis)_(off|on)\b"
)


@dataclass
class Sources:
    """What a simulator's command line would give."""

    files: list[Path] = field(default_factory=list)
    include_folders: list[Path] = field(default_factory=list)
    defines: list[str] = field(default_factory=list)
    """Each NAME or NAME=VALUE."""
    top: str | None = None
    parameters: dict[str, str] = field(default_factory=dict)
    liberty: list[Path] = field(default_factory=list)
    references: list[str] = field(default_factory=list)
    """Modules of these files that the design is compared with, so none is the top by default."""
    is_reference: bool = False
    """Then a parameter that the top module lacks is left out."""

    @property
    def is_aiger(self) -> bool:
        return any(path.suffix.lower() in (".aig", ".aag") for path in self.files)


def decode(data: bytes) -> str:
    """The text of a source file, however an editor saved it."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data.count(0) > len(data) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    else:
        encoding = "utf-8"
    # Verilog's own characters are ASCII, so a code page matters only to comments.
    text = data.decode(encoding, "backslashreplace").replace("\ufeff", "").rstrip("\x1a")
    if "\r" in text:  # The search is much quicker than the substitution.
        text = re.sub(r"\r+\n|\r", "\n", text)
    return text.replace("\xa0", " ") + "\n"


def read_text(path: Path) -> str:
    try:
        text = decode(path.read_bytes())
    except OSError as error:
        raise BridgeError(f"cannot read {path}: {error.strerror}") from error
    if "\0" in text:
        raise BridgeError(f"{path} is not a text file")
    return text


def synthesised_view(text: str, name: str) -> tuple[str, list[str]]:
    """The text with each translate_off region blank, and where a simulator would see another."""
    if "_off" not in text and "SYNTHESIS" not in text:
        return text, []
    parts, places = [], []
    line, counted, copied = 1, 0, 0
    opened: tuple[int, int] | None = None
    for token in _TOKEN.finditer(text):
        line, counted = line + text.count("\n", counted, token.start()), token.start()
        pragma = _PRAGMA.match(token[0])
        if opened is None and token[0][0] == "`" and re.search(r"\bSYNTHESIS\b", token[0]):
            places.append(f"{name}:{line}: SYNTHESIS is taken as defined")
        elif opened is None and pragma and pragma[1] == "off":
            opened = line, token.end()
        elif opened is not None and pragma and pragma[1] == "on":
            places.append(f"{name}:{opened[0]}: translate_off leaves out the text to line {line}")
            parts += [text[copied : opened[1]], re.sub(r"\S", " ", text[opened[1] : token.start()])]
            opened, copied = None, token.start()
    if opened is not None:
        raise BridgeError(f"{name}:{opened[0]}: translate_off has no translate_on")
    return "".join([*parts, text[copied:]]), places
