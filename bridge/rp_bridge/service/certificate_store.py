"""Writes stored certificates, in the format of docs/stored-certificates.md."""

import itertools
import os
import zlib
from array import array
from collections.abc import Iterable, Sequence
from pathlib import Path

from rp_bridge.system.files import write_atomically
from rp_engine.wire.codes import VERSION
from rp_engine.wire.packing import pack_words

MAGIC = b"RPBC"


def _varints(numbers: Iterable[int]) -> bytes:
    encoded = bytearray()
    for number in numbers:
        while number >= 128:
            encoded.append(number & 127 | 128)
            number >>= 7
        encoded.append(number)
    return bytes(encoded)


def file_contents(
    goal: int, rule_log: int, fingerprints: Sequence[int], words: "array[int]"
) -> bytes:
    header = _varints([goal, rule_log, len(words), len(fingerprints), *fingerprints])
    packed = pack_words(words)
    checksum = zlib.adler32(packed, zlib.adler32(header))
    return b"".join([MAGIC, _varints([words[VERSION], checksum]), header, packed])


def store(goal: int, rule_log: int, fingerprints: Sequence[int], words: "array[int]") -> None:
    """Keep a final reply in $RP_BRIDGE_STORE, beside any others for the same goal."""
    directory = os.environ.get("RP_BRIDGE_STORE")
    if not directory:
        raise OSError("RP_BRIDGE_STORE does not name a directory for certificates")
    contents = file_contents(goal, rule_log, fingerprints, words)
    Path(directory).mkdir(parents=True, exist_ok=True)
    for variant in itertools.count(1):
        path = Path(directory, f"{goal:d}-{variant}.rpc")
        if not path.exists():
            write_atomically(path, contents)
            return
        if path.stat().st_size == len(contents) and path.read_bytes() == contents:
            return
