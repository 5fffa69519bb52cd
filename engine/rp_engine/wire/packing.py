"""Packs a certificate's words into few bytes: see docs/stored-certificates.md."""

from array import array

from rp_engine.term.vector import vector_on

_LONGEST_CODE = 5
_CHUNK_BYTES = 1 << 16


def pack_words(words: "array[int]") -> bytes:
    """Small words stand for themselves; the others are differences from the last large one."""
    source = vector_on(memoryview(words))
    chunk = bytearray(_CHUNK_BYTES)
    chunks = []
    full = _CHUNK_BYTES - _LONGEST_CODE
    size = 0
    base = 0
    for index in range(len(words)):
        word = source.data[index]
        if -32 <= word < 32:
            number = word
            code = 0
        else:
            number = word - base
            base = word
            code = 1
        code += number * 4 if number >= 0 else (-1 - number) * 4 + 2
        while code >= 128:
            chunk[size] = code & 127 | 128
            code >>= 7
            size += 1
        chunk[size] = code
        size += 1
        if size > full:
            chunks.append(chunk[:size])
            size = 0
    chunks.append(chunk[:size])
    return b"".join(chunks)
