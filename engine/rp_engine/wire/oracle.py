"""The questions that the engine asks ACL2 in the middle of a request."""

import time
from typing import Any, Protocol

from rp_engine.errors import EngineError
from rp_engine.settings import PROGRESS_PREFIX
from rp_engine.term.atoms import keyword
from rp_engine.term.layout import MEMO_EQUAL, NO_NODE, Node
from rp_engine.term.table import Terms
from rp_engine.term.values import Stored, to_node
from rp_engine.wire.reader import FrameReader
from rp_engine.wire.writer import FrameWriter

Line = list[object]
"""A line of a report: strings, and pieces that ACL2 prints in the user's own syntax."""

FIRST_PROGRESS_SECONDS = 3.0
PROGRESS_SECONDS = 5.0
# The error by which ACL2 says that no call of a function has a value.
NOT_EXECUTABLE = "it is not executable"


class Runtime(Protocol):
    """What the engine needs from the program that runs it."""

    def exchange(self, frame: memoryview) -> memoryview:
        """Sends a frame to ACL2 and returns its answer."""

    def check_health(self) -> None:
        """Called often. Raises if the request should not go on."""

    def meta_function(self, name: str, files: list[str]) -> Any:
        """The Python meta function of this name, after loading the files that books name."""


class Oracle:
    def __init__(self, terms: Terms, runtime: Runtime) -> None:
        self.terms = terms
        self.runtime = runtime
        self.writer = FrameWriter(terms, MEMO_EQUAL)
        self.started = time.monotonic()
        self.next_progress = self.started + FIRST_PROGRESS_SECONDS
        self.last_error = ""
        # The last line of progress. The attempts at one request share it.
        self.said: list[str] = []
        self.not_executable: set[Node] = set()

    def start_afresh(self) -> None:
        """For a new request, at which ACL2 has kept no object. The table must have no labels."""
        self.writer = FrameWriter(self.terms, MEMO_EQUAL)

    def ask(self, question: str, *parts: object) -> Node:
        """The answer's value, or NO_NODE with `last_error` set."""
        terms = self.terms
        frame = self.writer.finish_frame(to_node(terms, [keyword(question), *parts]))
        kind, value = terms.items(FrameReader(terms, self.runtime.exchange(frame)).read_object())
        if terms.value(kind) == keyword("value"):
            return value
        self.last_error = str(terms.value(value))
        return NO_NODE

    def call(self, function: Node, arguments: list[Node]) -> Node:
        if function in self.not_executable:
            return NO_NODE
        value = self.ask("call", Stored(function), *map(Stored, arguments))
        if not value and self.last_error == NOT_EXECUTABLE:
            self.not_executable.add(function)
        return value

    def test(self, rule: Node, term: Node, alist: Node, context: Node) -> Node:
        return self.ask("test", *map(Stored, (rule, term, alist, context)))

    def require(self, question: str, name: Node, *parts: object) -> Node:
        answer = self.ask(question, Stored(name), *parts)
        if not answer:
            raise EngineError(f"ACL2 could not use {self.terms.value(name)}: {self.last_error}")
        return answer

    def say(self, lines: list[Line]) -> None:
        self.ask("say", *lines)

    def progress(self, text: str) -> None:
        """Each attempt may run a meta function again, so a line is not said twice running."""
        if self.said != [text]:
            self.said[:] = [text]
            self.say([[PROGRESS_PREFIX + text]])

    def tick(self, applications: int) -> None:
        self.runtime.check_health()
        now = time.monotonic()
        if now >= self.next_progress:
            self.next_progress = now + PROGRESS_SECONDS
            elapsed, nodes = now - self.started, self.terms.node_count
            self.progress(f"{elapsed:.0f} s: {applications:,} rules applied, {nodes:,} terms")
