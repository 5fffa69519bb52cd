"""rp-bridge as a Python library: see docs/python-api.md."""

import functools
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, Self, TypeAlias, TypeVar

import sexpdata

from rp_bridge.acl2 import lisp, sexp
from rp_bridge.acl2.failure import FORGET_FAILURE, last_failure
from rp_bridge.acl2.host import find_host
from rp_bridge.acl2.session import Acl2Error, Outcome, Response, Session
from rp_bridge.books.cache import certified_books
from rp_bridge.books.certify import first_error
from rp_bridge.books.connection import connect, engine_environment
from rp_bridge.books.regression import Regression, find_book
from rp_bridge.errors import BridgeError
from rp_bridge.system.progress import relay_to
from rp_bridge.system.time_limit import time_limit
from rp_bridge.system.turns import Turns

__all__ = ["BridgeError", "NotRewritten", "Proof", "Prover", "ListedRule"]

P = ParamSpec("P")
T = TypeVar("T")

Term: TypeAlias = Any
"""Lisp text as a plain `str`, or else a `sexpdata` value."""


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


@dataclass(frozen=True)
class ListedRule:
    name: Term
    kind: str
    """One of "rule", "meta function" and "opener error"."""
    outside_in: bool
    formula: Term | None


def _in_turn(
    method: Callable[Concatenate["Prover", P], T],
) -> Callable[Concatenate["Prover", P], T]:
    """A method is several requests to one ACL2, so no other call may come between them."""

    @functools.wraps(method)
    def call(prover: "Prover", /, *arguments: P.args, **options: P.kwargs) -> T:
        with prover._turns.turn():
            return method(prover, *arguments, **options)

    return call


class Prover:
    """An ACL2 session with our macros and the base theory.

    A method answers in text if its first argument is text, and else in `sexpdata` values.
    Threads may share it: their calls take turns.
    """

    def __init__(
        self,
        *,
        timeout: float | None = None,
        python_files: Sequence[str | os.PathLike[str]] = (),
        on_progress: Callable[[str], None] | None = None,
    ) -> None:
        self.package = "ACL2"
        self._timeout = timeout = time_limit(timeout)
        self._python_files = [Path(path).resolve() for path in python_files]
        environment = {**engine_environment(self._python_files), "RP_BRIDGE_STORE": ""}
        # With the trust tag of `top` in the world, any book could have Python code loaded.
        books = certified_books("top", host=find_host(timeout))
        self._session = Session(environment=environment, on_line=relay_to(on_progress))
        self._turns = Turns("this Prover", self._session.close)
        try:
            connect(self._session, books)
            self._session.include_book("replay", dir="rp-bridge")
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        with self._turns.turn():  # It raises if this is closed.
            return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Ends ACL2. A call that another thread is making raises, and so does any later one."""
        self._turns.close()

    @_in_turn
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

    @_in_turn
    def submit(self, events: Term) -> None:
        """Submits events, such as definitions and rules. Raises at the first that fails."""
        _require(self._submit(events if _is_text(events) else _form(events)))

    def _submit(self, forms: str) -> Response:
        list(lisp.read_spans(forms, skim=True))  # Its errors are clearer than Lisp's.
        text = f"(in-package {lisp.string(self.package)})\n{forms}"
        return self._session.submit(text, timeout=self._timeout)

    @_in_turn
    def rewrite(self, term: Term, hyps: Sequence[Term] = ()) -> Term:
        """The term as the rules leave it, given the hypotheses. No theorem is proved."""
        if isinstance(hyps, str):
            hyps = [hyps]
        assumed = " ".join(map(_form, hyps))
        result = self._query(
            f"(acl2::er-let* ((term (rpb::simplify '{_form(term)} :hyps '({assumed}))))"
            " (acl2::value (acl2::list term)))"
        )
        if result.outcome is Outcome.TIMEOUT or (not result.ok and last_failure(self._session)):
            raise NotRewritten(_reason(result))
        return _like(term, self._answers(result)[0])

    @_in_turn
    def formula(self, name: Term) -> Term | None:
        """The formula of a theorem or a definition, or None if the name has none."""
        found = self._answers(self._query(f"(rpb::query-formula '{_form(name)} acl2::state)"))
        return _like(name, found[0]) if found else None

    @_in_turn
    def rules(self, name: Term) -> list[Term]:
        """The rules that a theorem or a definition gives, whether or not it is in the rule set."""
        found = self._answers(self._query(f"(rpb::query-rules '{_form(name)} acl2::state)"))
        return [_like(name, text) for text in found]

    @_in_turn
    def rules_for(self, function: Term) -> list[ListedRule]:
        """What is enabled for a function, in the order in which it is tried."""
        found = self._answers(self._query(f"(rpb::query-rules-for '{_form(function)} acl2::state)"))
        return [
            ListedRule(
                _like(function, name),
                kind[1:].lower().replace("-", " "),
                direction == ":OUTSIDE-IN",
                _like(function, formula) if kind == ":RULE" else None,
            )
            for name, direction, kind, formula in zip(*[iter(found)] * 4, strict=True)
        ]

    def _query(self, form: str) -> Response:
        """The form gives an error triple whose value is a list."""
        return self._submit(
            f"{FORGET_FAILURE}(acl2::er-let* ((answers {form}))"
            " (acl2::pprogn (acl2::f-put-global 'rpb::answers answers acl2::state)"
            "  (acl2::value :invisible)))"
        )

    def _answers(self, query: Response) -> list[str]:
        _require(query)
        form = f"(rpb::printed-objects (@ rpb::answers) {lisp.string(self.package)})"
        return [text.strip() for text in self._session.evaluate(form)]

    @_in_turn
    def prove(self, formula: Term, name: Term | None = None) -> Proof:
        """Proves a formula, with checking. Given a name, keeps it as `rpb::defthmrp` does."""
        formula = _form(formula)
        event = f"rpb::defthmrp {_form(name)}" if name else "rpb::rp-thm"
        result = self._submit(f"({event} {formula})")
        if result.outcome is Outcome.SOFT_ERROR:
            self._require_term(formula)
        elif result.outcome is not Outcome.TIMEOUT:
            _require(result)
        return Proof(result.ok, "" if result.ok else _reason(result), result.seconds)

    def _require_term(self, text: str) -> None:
        """Raises if ACL2 cannot translate the text, which is bad input and no failed proof."""
        form = (
            f"(acl2::er-progn (acl2::translate '{text} acl2::t acl2::t acl2::t"
            " 'acl2::top-level (acl2::w acl2::state) acl2::state) (acl2::value :invisible))"
        )
        _require(self._submit(form))


def _is_text(term: Term) -> bool:
    return isinstance(term, str) and not isinstance(term, sexpdata.String)


def _form(term: Term) -> str:
    return lisp.one_form(term if _is_text(term) else sexp.to_text(term))


def _like(question: Term, answer: str) -> Term:
    return answer if _is_text(question) else sexp.from_text(answer)


def _reason(result: Response) -> str:
    if result.outcome is Outcome.TIMEOUT:
        return f"Not finished after {result.seconds:.0f} s."
    return first_error(result.output)[1]


def _require(result: Response) -> None:
    if not result.ok:
        raise BridgeError(_reason(result)) from Acl2Error(result)
