"""Frames on the pipes between ACL2 and the engine service."""

import contextlib
import fcntl
import os
import struct

from rp_engine.term.vector import MAX_WORDS, Vector
from rp_engine.wire.widths import shrink, widen

CHUNK_WORDS = 1 << 15


class Disconnected(BaseException):
    """ACL2 has gone, or sent something that is no frame. Nothing may catch this and go on."""


class Pipes:
    def __init__(self, incoming: int, outgoing: int, word_bytes: int) -> None:
        self.incoming = incoming
        self.outgoing = outgoing
        self.wide = word_bytes == 8
        self.count = struct.Struct("=q" if self.wide else "=i")
        self.chunk = memoryview(bytearray(8 * CHUNK_WORDS + 8)).cast("q")
        for descriptor in (incoming, outgoing):
            with contextlib.suppress(OSError, AttributeError):
                fcntl.fcntl(descriptor, fcntl.F_SETPIPE_SZ, 1 << 20)

    def receive(self) -> memoryview:
        return IncomingFrame(self).whole()

    def receive_piece(self, words: Vector) -> bool:
        """Appends the next piece of a frame, and says whether more follow."""
        header = bytearray(self.count.size)
        self._fill(memoryview(header))
        (count,) = self.count.unpack(header)
        first, end = words.size, words.size + abs(count)
        if not 0 < end <= MAX_WORDS:
            raise Disconnected(f"a frame of {end:,} words is outside the limit of {MAX_WORDS:,}")
        try:
            words.reserve(end - first)
        except MemoryError:
            raise Disconnected(f"there is no memory for a frame of {end:,} words") from None
        words.size = end
        frame = words.view()
        if self.wide:
            for start in range(first, end, CHUNK_WORDS):
                chunk = self.chunk[: min(CHUNK_WORDS, end - start)]
                self._fill(chunk.cast("B"))
                shrink(chunk, frame[start:])
        elif count:
            self._fill(frame[first:].cast("B"))
        return bool(count < 0)

    def send(self, frame: memoryview) -> None:
        if not self.wide:
            self._write(memoryview(self.count.pack(len(frame)) + frame[:CHUNK_WORDS].tobytes()))
            self._write(frame[CHUNK_WORDS:])
            return
        # The count goes in one write with the first words, so that ACL2 wakes only once.
        self.chunk[0] = len(frame)
        for start in range(0, len(frame), CHUNK_WORDS):
            words = frame[start : start + CHUNK_WORDS]
            widen(words, self.chunk[1:])
            self._write(self.chunk[1 if start else 0 : 1 + len(words)])

    def _fill(self, buffer: memoryview) -> None:
        while buffer:
            size = os.readv(self.incoming, [buffer])
            if size == 0:
                raise Disconnected
            buffer = buffer[size:]

    def _write(self, words: memoryview) -> None:
        buffer = words.cast("B") if words else words
        try:
            while buffer:
                buffer = buffer[os.write(self.outgoing, buffer) :]
        except OSError as error:
            raise Disconnected from error


class IncomingFrame:
    """Its first piece has come. The others are read when they are asked for."""

    def __init__(self, pipes: Pipes) -> None:
        self._pipes = pipes
        self._words = Vector()
        self._unfinished = pipes.receive_piece(self._words)

    def words(self) -> memoryview:
        return self._words.view()

    def extend(self) -> bool:
        if not self._unfinished:
            return False
        self._unfinished = self._pipes.receive_piece(self._words)
        return True

    def whole(self) -> memoryview:
        while self.extend():
            pass
        return self.words()

    def release(self) -> None:
        self.whole()
        self._words = Vector()
