"""A conversation with ACL2: submit events, evaluate forms, and learn how each ended.

Text goes to ACL2 in a file, so that no input can leave its reader waiting. Success needs positive
evidence: a marker, unique to the request, that ACL2 prints when the last form has succeeded.
"""

import codecs
import contextlib
import os
import re
import secrets
import tempfile
import time
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from pathlib import Path
from typing import Any, Self

from rp_bridge.acl2 import lisp
from rp_bridge.acl2.process import Acl2Process, check_path, find_acl2
from rp_bridge.errors import BridgeError
from rp_bridge.system.disk import require_room
from rp_bridge.system.interruption import check_interruption

START_SECONDS = 120.0
_LEAST_START_SECONDS = 10.0
_POLL_SECONDS = 0.1
_INTERRUPTS = 6
_KEPT_LINES = 200_000
_BREAK_PROMPT = re.compile(r"(?:[\w-]*>>+|dbl:.*>+|\d+(?:\[\d+)?\]|\d+ >) ?")
_RAW_PROMPT = re.compile(r"[\w-]+>|[*?] ")
_PROMPT = re.compile(r"[^\s>]+ [!ps]*>")
_RAW_ERROR = re.compile(r"ABORTING from raw Lisp|Abort to ACL2 top-level")


class Outcome(Enum):
    SUCCESS = "success"
    SOFT_ERROR = "soft error"
    HARD_ERROR = "hard error"
    RAW_LISP_ERROR = "raw Lisp error"
    TIMEOUT = "time-out"
    DEAD = "dead process"


@dataclass(frozen=True)
class Response:
    outcome: Outcome
    output: str
    seconds: float

    @property
    def ok(self) -> bool:
        return self.outcome is Outcome.SUCCESS


class Acl2Error(BridgeError):
    """A request that had to succeed did not."""

    def __init__(self, result: Response) -> None:
        tail = "\n".join(result.output.strip().splitlines()[-60:])
        super().__init__(f"ACL2 failed ({result.outcome.value}):\n{tail}")
        self.result = result


def raw_loading(path: str | os.PathLike[str]) -> str:
    """Forms that load a file in raw Lisp. The caller undoes them."""
    load = f"(load (pathname-unix-to-os {lisp.string(path)} state))"
    return f"(defttag :load-raw) (progn! (set-raw-mode t) {load})"


class Session:
    """One ACL2 process. `timeout` is the default limit of a request, in seconds.

    ACL2 must start within that limit too, though a very short or long one is moderated.
    After any outcome but DEAD the session remains usable, unless ACL2 ignored the interrupt at a
    time-out and had to be killed: see `alive`. `on_line` sees each line as ACL2 prints it.

    Given an `opening`, the constructor does not wait: ACL2 starts and runs those forms while the
    caller does other work. `await_opening` must then come before any request.
    """

    def __init__(
        self,
        directory: str | os.PathLike[str] = ".",
        *,
        timeout: float | None = None,
        environment: Mapping[str, str] | None = None,
        on_line: Callable[[str], None] | None = None,
        opening: str | None = None,
    ) -> None:
        self.timeout = timeout
        self.on_line = on_line
        self.survives_timeout = False
        self.raw_files: set[str | os.PathLike[str]] = set()
        """Those that the opening loads, so that `load_raw` need not."""
        self._tag = f"rpb-{secrets.token_hex(6)}"
        self._marker = re.compile(rf"{self._tag} (\d+) (\w+)")
        self._request = 0
        self._begun = self._prodded = False
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._partial = ""
        self._lines: deque[str] = deque(maxlen=_KEPT_LINES)
        check_path(Path(directory).resolve())
        require_room(tempfile.gettempdir())
        self._files = tempfile.TemporaryDirectory(prefix="rp-bridge-")
        environment = {"RP_BRIDGE_SCRATCH": self._files.name, **(environment or {})}
        self._process = Acl2Process(find_acl2(), Path(directory), environment)
        if opening is None:
            self._start()
            self.survives_timeout = True
        else:
            self._send(self._loading(opening))

    def await_opening(self, timeout: float | None) -> Response:
        return self._response(min(START_SECONDS, timeout or START_SECONDS))

    def _start(self) -> None:
        limit = min(START_SECONDS, max(_LEAST_START_SECONDS, self.timeout or START_SECONDS))
        result = self._converse(self._say("ok"), limit)
        if result.ok:
            return
        self._files.cleanup()
        cause = str(Acl2Error(result))
        if result.outcome is Outcome.TIMEOUT:
            printed = "\n".join([*result.output.splitlines()[-10:], self._partial]).strip()
            cause = f"It reached no prompt in {limit:g} s, and printed " + (
                f"this:\n{printed}" if printed else "nothing."
            )
        raise BridgeError(f"{find_acl2()} did not start as ACL2 does. {cause}")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._process.kill()
        self._files.cleanup()

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def alive(self) -> bool:
        return self._process.ending is None

    def submit(self, forms: str, *, timeout: float | None = None) -> Response:
        """Runs the forms in order, up to the first that fails. They start in the package ACL2."""
        return self._converse(self._loading(forms), timeout or self.timeout)

    def _loading(self, forms: str) -> str:
        path = lisp.string(self.private_file("forms.lsp", forms))
        # Given a file name, ld would move to the file's directory.
        return (
            f"(mv-let (channel state) (open-input-channel {path} :object state)"
            " (mv-let (erp val state)"
            "  (ld channel :ld-error-action :error :ld-prompt nil :ld-verbose nil"
            "   :ld-user-stobjs-modified-warning nil)"
            "  (pprogn (close-input-channel channel state)"
            f"  (if (or erp (not (eq val :eof))) {self._say('error')} {self._say('ok')}))))"
        )

    def require(self, forms: str, *, timeout: float | None = None) -> Response:
        """Like `submit`, but raises Acl2Error unless every form succeeds."""
        result = self.submit(forms, timeout=timeout)
        if not result.ok:
            raise Acl2Error(result)
        return result

    def evaluate(self, form: str, *, timeout: float | None = None) -> Any:
        """The value of a form as Python data (see `lisp`). Raises Acl2Error if it has none."""
        return lisp.read_all(self.evaluate_text(form, timeout=timeout))[0]

    def evaluate_text(self, form: str, *, timeout: float | None = None) -> str:
        """The printed value of a form: of an error triple its value, of other `mv`s a list."""
        path = self.private_file("value.lsp", "")
        self.require(
            f"""(er-let* ((pair (trans-eval '{lisp.one_form(form)} 'evaluate state t))
                          (val (cond ((not (equal (car pair) '(nil nil state))) (value (cdr pair)))
                                     ((cadr pair) (mv t nil state))
                                     (t (value (caddr pair))))))
                  (mv-let (channel state) (open-output-channel {lisp.string(path)} :object state)
                    (pprogn (print-object$+ val channel :serialize-character nil :print-base 10
                                            :print-radix nil :print-circle nil :print-pretty nil)
                            (close-output-channel channel state)
                            (value :invisible))))""",
            timeout=timeout,
        )
        return os.fsdecode(path.read_bytes()).strip()

    def move_to(self, directory: Path) -> Response:
        """Sets the folder in which ACL2 looks for books. After `submit`, ld would restore it."""
        check_path(directory)
        move = f"(set-cbd {lisp.string(f'{directory}/')})"
        return self._converse(f"{move} {self._say('ok')}", self.timeout)

    def include_book(
        self, book: str | os.PathLike[str], *, dir: str | None = None, timeout: float | None = None
    ) -> Response:
        """Includes a book, with any trust tags. `dir` is a keyword's name, such as "system"."""
        name = lisp.string(os.fspath(book).removesuffix(".lisp"))
        place = f":dir {lisp.one_form(':' + dir.removeprefix(':'))}" if dir else ""
        return self.require(f"(include-book {name} {place} :ttags :all)", timeout=timeout)

    def load_raw(self, path: str | os.PathLike[str]) -> None:
        """Loads a file in raw Lisp, which leaves no trace in ACL2's world."""
        if path not in self.raw_files:
            with self.undoing():
                self.require(raw_loading(path))

    @contextlib.contextmanager
    def undoing(self) -> Iterator[Self]:
        """Undoes the events that were submitted inside the block."""
        last = "(absolute-to-relative-command-number"
        last += " (max-absolute-command-number (w state)) (w state))"
        command = self.evaluate(last)
        try:
            yield self
        finally:
            if self.alive:
                self.require(f"(if (< {command} {last}) (ubu! {command}) (value :invisible))")

    def private_file(self, name: str, text: str | bytes) -> Path:
        """Writes a file for this ACL2 alone, which goes when the session is closed."""
        path = Path(self._files.name, name)
        try:
            require_room(path.parent)
            path.write_bytes(os.fsencode(text))
        except OSError as error:
            raise BridgeError(f"cannot write {path} for ACL2: {error.strerror}") from error
        except UnicodeError as error:
            raise BridgeError(f"ACL2 cannot be given this text: {error}") from error
        return path

    def _say(self, word: str) -> str:
        """A form that prints this request's marker. Its own text, if echoed, is no marker."""
        return (
            f'(pprogn (newline *standard-co* state) (princ$ "{self._tag}" *standard-co* state)'
            f' (princ$ " {self._request} {word}" *standard-co* state)'
            " (newline *standard-co* state) (value :invisible))"
        )

    def _converse(self, command: str, timeout: float | None) -> Response:
        self._send(command)
        return self._response(timeout)

    def _send(self, command: str) -> None:
        self._begun = self._prodded = False
        self._lines.clear()
        self._process.send(f"(er-progn {self._say('begin')} {command})")

    def _response(self, timeout: float | None) -> Response:
        started = time.monotonic()
        try:
            word = self._await_marker(timeout)
            timed_out = word is None and self.alive
            if timed_out:
                self._stop()
            output = "\n".join(self._lines)
            self._request += 1
            if self._prodded or timed_out:
                self._settle()
        except BaseException:
            # Ctrl-C, or a failure of on_line: ACL2 is in mid-request.
            self._process.kill()
            raise
        if timed_out:
            outcome = Outcome.TIMEOUT
        elif word is None:
            outcome = Outcome.DEAD
            output += f"\n{self._partial}\nACL2 {self._process.ending}."
        elif word == "ok":
            outcome = Outcome.SUCCESS
        elif word == "aborted" or _RAW_ERROR.search(output):
            outcome = Outcome.RAW_LISP_ERROR
        else:
            outcome = Outcome.HARD_ERROR if "HARD ACL2 ERROR" in output else Outcome.SOFT_ERROR
        return Response(outcome, output, time.monotonic() - started)

    def _stop(self) -> None:
        # In a proof, ACL2 takes a first interrupt as a request to stop when it is convenient.
        for _ in range(_INTERRUPTS if self.survives_timeout else 0):
            self._process.interrupt()
            if self._await_marker(2.0):
                return
        self._process.kill()

    def _settle(self) -> None:
        """Waits until ACL2 has dealt with all that we sent. An abort discards pending input."""
        self._begun = False
        for _ in range(_INTERRUPTS):
            self._process.send(self._say("ok"))
            if self._await_marker(2.0):
                self._request += 1
                return
        self._process.kill()

    def _await_marker(self, timeout: float | None) -> str | None:
        """The word in this request's marker, or None at the time limit or ACL2's end."""
        deadline = time.monotonic() + (timeout or float("inf"))
        answered = True
        while time.monotonic() < deadline:
            check_interruption()
            data = self._process.read(_POLL_SECONDS)
            if data is None:
                break
            if data:
                answered = False
                if word := self._take(data):
                    return word
            elif not answered:
                answered = True
                self._answer_prompt()
        return None

    def _answer_prompt(self) -> None:
        """A prompt without a marker means that the request was abandoned."""
        if _BREAK_PROMPT.fullmatch(self._partial):
            answer = "(acl2::abort!)"
        elif self._begun and _RAW_PROMPT.fullmatch(self._partial):
            answer = "(acl2::lp)"
        elif self._begun and _PROMPT.fullmatch(self._partial):
            # If that only looked like a prompt, the true marker comes before this one.
            answer = self._say("aborted")
        else:
            return
        if self._request == 0 and not self._begun:
            self._process.kill()  # Lisp broke before ACL2 had started.
        self._prodded = True
        self._process.send(answer)

    def _take(self, data: bytes) -> str | None:
        *lines, self._partial = (self._partial + self._decoder.decode(data)).split("\n")
        word = None
        for line in lines:
            marker = self._marker.search(line)
            if marker is None:
                if word is None:
                    self._lines.append(line)
                    if self.on_line and self._begun:
                        self.on_line(line)
            elif int(marker[1]) == self._request and marker[2] == "begin":
                self._begun = True
                self._lines.clear()
            elif int(marker[1]) == self._request:
                word = word or marker[2]
        return word
