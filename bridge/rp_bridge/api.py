"""rp-bridge as a Python library: see docs/python-api.md."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from rp_bridge import lisp
from rp_bridge.cache import certified_books
from rp_bridge.certify import first_error
from rp_bridge.driver import PROGRESS_PREFIX, connect, engine_environment
from rp_bridge.errors import BridgeError
from rp_bridge.regression import Regression, find_book
from rp_bridge.session import Acl2Error, Outcome, Result, Session

__all__ = ["BridgeError", "NotRewritten", "Proof", "Prover"]

_BAD_FORM = re.compile(r"ACL2 Error (\[Translate\]|in macro expansion)")


class NotRewritten(BridgeError):
    """Rewriting stopped at a limit."""


@dataclass(frozen=True)
class Proof:
    """True if ACL2 accepted the theorem. Otherwise `report` says why not."""

    proved: bool
    report: str
    seconds: float

    def __bool__(self) -> bool:
        return self.proved


class Prover:
    """An ACL2 session with our macros and the base theory. Terms are Lisp text."""

    def __init__(
        self,
        *,
        timeout: float | None = None,
        python_files: Sequence[str | os.PathLike[str]] = (),
        on_progress: Callable[[str], None] | None = None,
    ) -> None:
        def relay(line: str) -> None:
            if on_progress and line.startswith(PROGRESS_PREFIX):
                on_progress(line.removeprefix(PROGRESS_PREFIX))

        self.package = "ACL2"
        self._timeout = timeout
        self._python_files = [Path(path).resolve() for path in python_files]
        environment = {**engine_environment(self._python_files), "RP_BRIDGE_STORE": ""}
        # With the trust tag of `top` in the world, any book could have Python code loaded.
        books = certified_books("top")
        self._session = Session(environment=environment, on_line=relay)
        try:
            connect(self._session, books)
            self._session.include_book("replay", dir="rp-bridge")
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._session.close()

    def include_book(self, book: str | os.PathLike[str], *, dir: str | None = None) -> None:
        """Includes a book. One of your own is certified first, unless it is up to date."""
        name = os.fspath(book).removesuffix(".lisp")
        if dir is None:
            name = str(self._certified(Path(book)).with_suffix(""))
        elif dir == "rp-bridge":
            certified_books(name)
        elif dir != "system":
            raise BridgeError(f'dir is "system", "rp-bridge" or None, not {dir!r}')
        # ACL2 would take the theorems of an uncertified book on trust.
        place = f":dir :{dir}" if dir else ""
        form = f"(include-book {lisp.string(name)} {place} :ttags :all :uncertified-okp nil)"
        _require(self._session.submit(form, timeout=self._timeout))

    def _certified(self, book: Path) -> Path:
        path = find_book(book)
        regression = Regression([path], timeout=self._timeout, python_files=self._python_files)
        failures = [verdict for verdict in regression.run() if not verdict.ok]
        if failures:
            raise BridgeError(failures[0].explanation())
        return path

    def submit(self, events: str) -> None:
        """Submits events, such as definitions and rules. Raises at the first that fails."""
        _require(self._submit(events))

    def _submit(self, forms: str) -> Result:
        list(lisp.read_spans(forms, skim=True))  # Its errors are clearer than Lisp's.
        text = f"(in-package {lisp.string(self.package)})\n{forms}"
        return self._session.submit(text, timeout=self._timeout)

    def rewrite(self, term: str, hyps: Sequence[str] = ()) -> str:
        """The term as the rules leave it, given the hypotheses. No theorem is proved."""
        if isinstance(hyps, str):
            hyps = [hyps]
        assumed = " ".join(map(lisp.one_form, hyps))
        result = self._submit(
            f"(acl2::er-let* ((term (rpb::simplify '{lisp.one_form(term)} :hyps '({assumed}))))"
            " (acl2::pprogn (acl2::f-put-global 'rpb::rewritten term acl2::state)"
            "  (acl2::value :invisible)))"
        )
        if result.outcome is Outcome.TIMEOUT or "could not be rewritten" in _flat(result.output):
            raise NotRewritten(_reason(result))
        _require(result)
        return self._session.evaluate(
            '(mv-nth 1 (mv-list 2 (fmt1!-to-string "~x0" (list (cons #\\0 (@ rpb::rewritten))) 0'
            f" :fmt-control-alist '((current-package . {lisp.string(self.package)})))))"
        ).strip()

    def prove(self, formula: str, name: str | None = None) -> Proof:
        """Proves a formula, with checking. Given a name, keeps it as `rpb::defthmrp` does."""
        event = f"rpb::defthmrp {lisp.one_form(name)}" if name else "rpb::rp-thm"
        result = self._submit(f"({event} {lisp.one_form(formula)})")
        failed = result.outcome in (Outcome.SOFT_ERROR, Outcome.TIMEOUT)
        if not failed or _BAD_FORM.search(result.output):
            _require(result)
        return Proof(result.ok, "" if result.ok else _reason(result), result.seconds)


def _flat(text: str) -> str:
    return " ".join(text.split())


def _reason(result: Result) -> str:
    if result.outcome is Outcome.TIMEOUT:
        return f"Not finished after {result.seconds:.0f} s."
    return first_error(result.output)[1]


def _require(result: Result) -> None:
    if not result.ok:
        raise BridgeError(_reason(result)) from Acl2Error(result)
