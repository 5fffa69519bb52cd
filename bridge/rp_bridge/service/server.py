"""The engine as a child process of ACL2. docs/protocol.md says what they tell each other."""

import argparse
import contextlib
import gc
import os
import resource
import select
import signal
import sys
import threading
import time
from array import array
from pathlib import Path
from typing import Any

from rp_bridge.service.deadline import Deadline
from rp_bridge.service.meta_loader import MetaLoader
from rp_bridge.service.pipes import Disconnected, IncomingFrame, Pipes
from rp_bridge.system.memory import usable_memory
from rp_engine.engine import Engine, error_frame, status_frame, with_deep_stack
from rp_engine.errors import EngineError, LimitError
from rp_engine.term.atoms import keyword
from rp_engine.term.table import Terms
from rp_engine.term.values import options, to_value
from rp_engine.wire.reader import FrameReader

MEMORY_SHARE = 0.75
HEALTH_SECONDS = 0.1


def memory_limit() -> int:
    """In bytes: $RP_BRIDGE_MEMORY_MB, else a share of what the machine or container has."""
    chosen = os.environ.get("RP_BRIDGE_MEMORY_MB", "")
    if chosen:
        if not chosen.isdecimal():
            sys.exit(f"RP_BRIDGE_MEMORY_MB must be a whole number of megabytes, not {chosen!r}")
        return int(chosen) << 20
    return int(MEMORY_SHARE * usable_memory())


def resident_bytes() -> int:
    try:
        return int(Path("/proc/self/statm").read_text().split()[1]) * resource.getpagesize()
    except OSError:
        return 0


class Service:
    def __init__(self, pipes: Pipes, loader: MetaLoader) -> None:
        self.pipes = pipes
        self.loader = loader
        self.engine = Engine(self)
        self.memory_limit = memory_limit()
        self.next_health_check = 0.0
        self.deadline = Deadline()
        self.last_reply: memoryview | None = None

    def exchange(self, frame: memoryview) -> memoryview:
        self.deadline.check()
        self.pipes.send(frame)
        return self.pipes.receive()

    def check_health(self) -> None:
        self.deadline.check()
        if time.monotonic() < self.next_health_check:
            return
        self.next_health_check = time.monotonic() + HEALTH_SECONDS
        if resident_bytes() > self.memory_limit:
            raise LimitError(
                f"The engine needs more than its limit of {self.memory_limit >> 20:,} MB of "
                "memory. RP_BRIDGE_MEMORY_MB sets another."
            )

    def meta_function(self, name: str, files: list[str]) -> Any:
        return self.loader.find(name, files)

    def serve(self) -> None:
        try:
            while True:
                self.pipes.send(self.answer(self.pipes.receive()))
                self.engine.tidy()
        except Disconnected as reason:
            print(reason, end="", file=sys.stderr)

    def answer(self, frame: memoryview) -> memoryview:
        source = Terms()
        try:
            message = source.items(FrameReader(source, frame).read_object())
        except EngineError as error:
            # A goal may follow, and would be taken for the next message.
            raise Disconnected(str(error)) from None
        if message[:1] == [source.atom(keyword("store"))]:
            return self.store([to_value(source, node, {}) for node in message[1:]])
        if message == [source.atom(keyword("timings"))]:
            return status_frame("timed", **self.engine.timings)
        if message[:1] != [source.atom(keyword("rewrite"))]:
            raise Disconnected("The message is of no known kind.")
        self.last_reply = None
        goal = IncomingFrame(self.pipes)
        seconds = options(source, source.items(message[-1])).get("time-limit")
        with self.deadline.after(source.value(seconds) if seconds else None):
            reply = self.engine.rewrite(source, message, goal)
        goal.release()  # After an error, some of it may be unread.
        if os.environ.get("RP_BRIDGE_STORE"):
            self.last_reply = reply
        return reply

    def store(self, arguments: list[Any]) -> memoryview:
        from rp_bridge.service import certificate_store

        if self.last_reply is None or len(arguments) != 3:
            return error_frame("There is no certificate to store.")
        words = array("i")
        words.frombytes(self.last_reply.cast("B"))
        self.last_reply = None
        try:
            certificate_store.store(arguments[0], arguments[1], arguments[2], words)
        except OSError as error:
            return error_frame(f"The certificate could not be stored: {error}")
        return status_frame("stored")


def end_with_parent(outgoing: int) -> None:
    """Ends the process, even in the middle of a proof, once nobody can read its reply."""
    parent = os.getppid()
    watcher = select.poll()
    watcher.register(outgoing, 0)
    while not watcher.poll(500) and os.getppid() == parent:
        pass
    os._exit(0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--word-bytes", type=int, choices=(4, 8), default=4)
    parser.add_argument("--books-may-load-python", action="store_true")
    arguments = parser.parse_args()
    # A meta function that prints or reads must not touch the frames.
    incoming, outgoing = os.dup(0), os.dup(1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    # Ctrl-C at ACL2's prompt is for ACL2, which closes the pipes if a proof was under way.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, args=(outgoing,), daemon=True).start()
    # Large proofs allocate millions of objects, and none is in a cycle.
    gc.set_threshold(200_000)
    pipes = Pipes(incoming, outgoing, arguments.word_bytes)
    loader = MetaLoader(arguments.books_may_load_python)
    if name := os.environ.get("RP_BRIDGE_PRELOAD"):
        with contextlib.suppress(Exception):  # The proof that needs it will say what is wrong.
            loader.find_installed(name)
    with_deep_stack(Service(pipes, loader).serve)
