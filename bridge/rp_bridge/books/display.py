"""Shows a regression as it runs: with a bar on a terminal, and as plain lines elsewhere."""

import contextlib
import os
import threading
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Self, TextIO

from rp_bridge.books.certify import Status, Verdict

if TYPE_CHECKING:
    from rich.progress import Progress


def _short(path: Path) -> str:
    inside = path.is_relative_to(Path.cwd())
    return os.path.relpath(path) if inside else str(path)


def _progress_bar(stream: TextIO) -> "Progress":
    from rich import console, progress  # Slow to import, and needed only here.

    return progress.Progress(
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}", markup=False),
        console=console.Console(file=stream),
        transient=True,
        redirect_stdout=False,
    )


@contextlib.contextmanager
def counting(total: int, stream: TextIO) -> Iterator[Callable[[], None]]:
    """Gives a function that moves a bar on by one. There is a bar only on a terminal."""
    if not (total and stream.isatty()):
        yield lambda: None
        return
    with _progress_bar(stream) as bar:
        yield partial(bar.advance, bar.add_task("", total=total))


class RegressionDisplay:
    def __init__(self, total: int, stream: TextIO) -> None:
        self._total = total
        self._done = 0
        self._stream = stream
        self._running: list[Path] = []
        self._lock = threading.Lock()
        self._bar = None
        if stream.isatty():
            self._bar = _progress_bar(stream)
            self._task = self._bar.add_task("", total=total)

    def __enter__(self) -> Self:
        if self._bar:
            self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar:
            self._bar.stop()

    def started(self, book: Path) -> None:
        self._running.append(book)
        self._update()

    def note(self, book: Path, line: str) -> None:
        self._print(f"{_short(book)}: {line}")

    def finished(self, verdict: Verdict) -> None:
        self._done += 1
        if verdict.book in self._running:
            self._running.remove(verdict.book)
        text = f"{verdict.book}: {verdict.status.value}" if verdict.ok else verdict.explanation()
        text = _short(verdict.book) + text.removeprefix(str(verdict.book))
        if verdict.status is Status.PROVED:
            text += f" in {verdict.seconds:.1f} s"
        if verdict.unchecked:
            text += ", NOT checked"
        self._print(f"[{self._done}/{self._total}] {text}")
        self._update()

    def _update(self) -> None:
        if self._bar:
            names = ", ".join(book.name for book in self._running)
            self._bar.update(self._task, completed=self._done, description=names)

    def _print(self, text: str) -> None:
        with self._lock:
            if self._bar:
                self._bar.console.out(text, highlight=False)
            else:
                print(text, file=self._stream, flush=True)
