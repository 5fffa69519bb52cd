"""Runs a job for each book, after the jobs of the books that it includes."""

import contextlib
import threading
from collections import deque
from collections.abc import Callable, Collection, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from typing import TypeVar

from rp_bridge.system.interruption import check_interruption, interrupt_when

Graph = Mapping[Path, Collection[Path]]
T = TypeVar("T")
_POLL_SECONDS = 0.2


def find_cycle(graph: Graph) -> list[Path]:
    """Books of which each includes the next, the last being the first again; or none."""
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return list(reversed(error.args[1]))
    return []


def chain_lengths(graph: Graph) -> dict[Path, int]:
    """For each book, the longest chain of books that wait for it."""
    lengths = dict.fromkeys(graph, 0)
    for path in reversed(list(TopologicalSorter(graph).static_order())):
        for included in graph[path]:
            lengths[included] = max(lengths[included], lengths[path] + 1)
    return lengths


def in_order(
    graph: Graph,
    start: Callable[[Path], "Future[T] | T"],
    at_once: int,
    urgency: Mapping[Path, int] | None = None,
) -> Iterator[tuple[Path, T]]:
    """Yields each book's result. `start` returns a result, or a future one."""
    order = TopologicalSorter(graph)
    order.prepare()
    ready: deque[Path] = deque()
    running: dict[Future[T], Path] = {}
    while order.is_active():
        ready.extend(sorted(order.get_ready()))
        if urgency:
            ready = deque(sorted(ready, key=urgency.__getitem__, reverse=True))
        if ready and len(running) < at_once:
            path = ready.popleft()
            started = start(path)
            if isinstance(started, Future):
                running[started] = path
            else:
                yield path, started
                order.done(path)
        else:
            check_interruption()
            for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                path = running.pop(future)
                yield path, future.result()
                order.done(path)


@contextlib.contextmanager
def threads(count: int) -> Iterator[Executor]:
    """An executor whose ACL2 sessions end at once when the block is left."""
    leaving = threading.Event()
    pool = ThreadPoolExecutor(count, initializer=interrupt_when, initargs=(leaving.is_set,))
    try:
        yield pool
    finally:
        leaving.set()
        pool.shutdown(cancel_futures=True)
