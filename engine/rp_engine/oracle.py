"""The questions that the engine asks ACL2 in the middle of a request."""

import time
from typing import Protocol

from rp_engine.atoms import keyword
from rp_engine.display import Line
from rp_engine.errors import EngineError
from rp_engine.frame_reader import FrameReader
from rp_engine.frame_writer import FrameWriter
from rp_engine.layout import MEMO_EQUAL
from rp_engine.terms import Terms
from rp_engine.values import Stored, to_node

FIRST_PROGRESS_SECONDS = 3.0
PROGRESS_SECONDS = 5.0


class Host(Protocol):
    """What the engine needs from the program that runs it."""

    def exchange(self, frame: memoryview) -> memoryview:
        """Sends a frame to ACL2 and returns its answer."""

    def check_health(self) -> None:
        """Called often. Raises if the request should not go on."""

    def meta_function(self, name: str, files: list[str]) -> object:
        """The Python meta function of this name, after loading the files that books name."""


class Oracle:
    def __init__(self, terms: Terms, host: Host) -> None:
        self.terms = terms
        self.host = host
        self.writer = FrameWriter(terms, MEMO_EQUAL)
        self.started = time.monotonic()
        self.next_progress = self.started + FIRST_PROGRESS_SECONDS
        self.last_error = ""

    def ask(self, question: str, *parts: object) -> int:
        """The answer's value, or 0 with `last_error` set."""
        terms = self.terms
        frame = self.writer.finish_frame(to_node(terms, [keyword(question), *parts]))
        kind, value = terms.items(FrameReader(terms, self.host.exchange(frame)).read_object())
        if terms.value(kind) == keyword("value"):
            return value
        self.last_error = str(terms.value(value))
        return 0

    def call(self, function: int, arguments: list[int]) -> int:
        return self.ask("call", Stored(function), *map(Stored, arguments))

    def test(self, term: int, alist: int) -> int:
        return self.ask("test", Stored(term), Stored(alist))

    def require(self, question: str, name: int, *parts: object) -> int:
        answer = self.ask(question, Stored(name), *parts)
        if not answer:
            raise EngineError(f"ACL2 could not use {self.terms.value(name)}: {self.last_error}")
        return answer

    def say(self, lines: list[Line]) -> None:
        self.ask("say", *lines)

    def progress(self, text: str) -> None:
        """The command line passes on the lines that begin like this."""
        self.say([[f"rp-bridge: {text}"]])

    def tick(self, applications: int) -> None:
        self.host.check_health()
        now = time.monotonic()
        if now >= self.next_progress:
            self.next_progress = now + PROGRESS_SECONDS
            elapsed, nodes = now - self.started, self.terms.node_count
            self.progress(f"{elapsed:.0f} s: {applications:,} rules applied, {nodes:,} terms")
