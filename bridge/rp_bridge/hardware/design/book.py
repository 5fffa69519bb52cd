"""Writes the ACL2 book that states a design's theorems."""

import os
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import ClassVar

from rp_bridge.books.certify import PRODUCTS, remove_products
from rp_bridge.books.scan import Book
from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design import book_text
from rp_bridge.hardware.design.book_text import Form, layout, name_string, plain_symbol
from rp_bridge.hardware.design.claims import Claim, Fixed, Held
from rp_bridge.hardware.design.formulas import Formulas, term
from rp_bridge.hardware.design.netlist import UNKNOWN_PORT, Netlist
from rp_bridge.hardware.design.specification import ARITHMETIC, SLICES, Specification, parts
from rp_bridge.system.files import digest, write_atomically

MARK = "Written by rp-bridge mult."
_VIEW = "This is the design as synthesis reads it. A simulator reads it otherwise at:"
_FLAGS = "? nil :ttags nil"
# Printing the whole netlist into the log would take longer than the proof.
_WORLD = """(include-book "portcullis" :dir :rp-bridge)
(set-evisc-tuple (evisc-tuple 8 12 nil nil) :sites :term :iprint :same)"""


def file_stem(name: str) -> str:
    return re.sub(r"[^A-Za-z0-9_$]", "_", name)


def book_path(folder: Path, module: str) -> Path:
    return Path(os.path.realpath(folder), f"{file_stem(module)}.lisp")


def is_ours(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return MARK.encode() in file.readline(100)


def require_replaceable(*paths: Path) -> None:
    _refuse(old for old in paths if os.path.lexists(old) and not is_ours(old))


def _refuse(foreign: Iterable[Path]) -> None:
    for old in foreign:
        raise BridgeError(f"{old} was not written by rp-bridge: choose another --out")


def _foreign_products(book: Book) -> Iterator[Path]:
    """The files that certifying the book would replace, though no run on it has left them."""
    suffixes = (*PRODUCTS, ".cert.out", ".cert.stamp")
    products = filter(os.path.lexists, map(book.path.with_suffix, suffixes))
    if not (book.path.exists() or book.path.with_suffix(".acl2").exists()):
        yield from products
    # A C compiler's object file has the suffix of GCL's.
    compiled = book.path.with_suffix(".o")
    if compiled.is_file() and b"ACL2" not in compiled.read_bytes():
        yield compiled
    if book.store.is_dir():
        yield from (path for path in book.store.glob("[!.]*") if path.suffix != ".rpc")
    elif os.path.lexists(book.store):
        yield book.store


def view(omissions: Sequence[str], most: int | None = None) -> list[str]:
    """Lines on what a simulator would read otherwise."""
    places = [f"  {place}" for place in omissions[:most]]
    if len(places) < len(omissions):
        places.append(f"  and {len(omissions) - len(places):,} more, listed in the book")
    return [_VIEW, *places] if places else []


@dataclass
class ModuleBook(ABC):
    library: ClassVar[str]
    name: str
    notes: Sequence[str] = field(default=(), kw_only=True)
    hint_options: str = field(default="", kw_only=True)
    """Text that follows the formula of each theorem."""
    x_flags: Netlist | None = field(default=None, kw_only=True)

    @abstractmethod
    def theorem(self) -> str: ...

    @abstractmethod
    def _constant(self) -> Iterator[str]: ...

    def write(self, folder: Path) -> Book:
        """Replaces only files that an earlier run wrote. The caller must have the book's turn."""
        path = book_path(folder, self.name)
        world, text = path.with_suffix(".acl2"), "\n".join(self._lines()) + "\n"
        # Scanning the text for these facts would take longer than writing it.
        book = Book(path, "ACL2", _WORLD, _FLAGS, installed=["portcullis", self.library])
        book.inputs, book.texts = [world], {path: digest(text)}
        require_replaceable(path, world)
        _refuse(_foreign_products(book))
        remove_products(book)
        write_atomically(
            world, f"; {MARK}  Nothing needs compiling.\n; cert-flags: {_FLAGS}\n{_WORLD}\n"
        )
        write_atomically(path, text)
        return book

    def _lines(self) -> Iterator[str]:
        yield from (f"; {book_text.ascii_text(note)}" for note in [MARK, *self.notes])
        yield f'\n(in-package "ACL2")\n\n(include-book "{self.library}" :dir :rp-bridge)\n'
        yield from self._x_flags_lines(self.x_flags) if self.x_flags else ()
        yield from self._constant()
        yield f"\n{self.theorem()}"

    def _x_flags_lines(self, netlist: Netlist) -> Iterator[str]:
        symbol = plain_symbol(self.name)
        yield "; The design has ways to give an X that its netlist below leaves out.  The output of"
        yield "; this one is 1 if any of them is taken, and the theorem says that none ever is."
        yield f"(defconst *{symbol}-x-flags*\n{book_text.netlist_text(netlist)})\n"
        yield f"(rpb::defthmrp {symbol}-has-no-x"
        output = f"(rpb::netlist-output *{symbol}-x-flags* (list bits))"
        yield f"  (equal {output} 0){self.hint_options})\n"


@dataclass
class DesignBook(ModuleBook):
    """Says that a netlist computes a sum of products."""

    library = "lib/multiplier/top"
    netlist: Netlist
    spec: Specification

    def theorem(self) -> str:
        symbol = plain_symbol(self.name)
        names = [plain_symbol(port) for port, _ in self.netlist.inputs]
        variables = [
            f"{name}-{n}" if names.count(name) > 1 else name for n, name in enumerate(names)
        ]
        value: Form = ["loghead", str(len(self.netlist.output)), term(self.spec, variables)]
        output: Form = ["rpb::netlist-output", f"*{symbol}-netlist*", ["list", *variables]]
        equation = layout(["equal", output, value], 2, broken=True)
        return f"(rpb::defthmrp {theorem_name(self.name)}\n  {equation}{self.hint_options})"

    def _constant(self) -> Iterator[str]:
        yield "; Wires are numbered from 0: the inputs' bits, and then each cell's outputs."
        yield "; A cell is its type and the wires that it reads.  The theorem follows the netlist."
        text = book_text.netlist_text(self.netlist)
        yield f"(defconst *{plain_symbol(self.name)}-netlist*\n{text})"


@dataclass
class UnitBook(ModuleBook):
    """Has a theorem for each of the named claims about a clocked netlist."""

    library = "lib/unit"
    design: Netlist
    claims: dict[str, Claim]

    def theorem(self) -> str:
        return "\n\n".join(
            f"(rpb::defthmrp {theorem_name(self.name, name)}\n"
            f"  {layout(self._formula(claim), 2, broken=True)}"
            + "\n  :rule-classes nil" * (not _is_arithmetic(claim))
            + f"{self.hint_options})"
            for name, claim in self.claims.items()
        )

    def _formula(self, claim: Claim) -> Form:
        design, cycles = f"*{plain_symbol(self.name)}-design*", f"{claim.first} {claim.last}"
        operands = [
            f"(rpb::output-at {design} {name_string(port)} stimulus start {cycles})"
            if cycle is None
            else f"(rpb::input-at stimulus {name_string(port)} {cycle})"
            for port, cycle in claim.operands
        ]
        conclusion = _conclusion(claim, Formulas(operands))
        hypotheses = list(map(_hypothesis, claim.hypotheses))
        if not hypotheses:
            return conclusion
        return ["implies", ["and", *hypotheses] if hypotheses[1:] else hypotheses[0], conclusion]

    def _constant(self) -> Iterator[str]:
        yield "; Wires are numbered from 0: the inputs' bits, the registers, the cells' outputs."
        yield "; A register is its name and the wire that it takes at an edge of the clock."
        if UNKNOWN_PORT in dict(self.design.inputs):
            yield f'; The input "{UNKNOWN_PORT}" stands for each X, and for unread outputs.'
        yield "; The theorems follow the netlist."
        text = book_text.clocked_netlist_text(self.design)
        yield f"(defconst *{plain_symbol(self.name)}-design*\n{text})"


def _is_arithmetic(claim: Claim) -> bool:
    """Then its equation stands by itself, and is a rewrite rule."""
    kinds = {part[0] for part in parts(claim.left, claim.right)}
    is_bare = claim.is_modular and claim.condition == 1 and not claim.names
    return is_bare and kinds <= {*SLICES, *ARITHMETIC, ">>", "min", "max"}


def _conclusion(claim: Claim, formulas: Formulas) -> Form:
    if not _is_arithmetic(claim):
        ports = [f"{port}_{cycle}" if cycle else port for port, cycle in claim.operands]
        formulas.bind([claim.condition, claim.left, claim.right], ports, claim.names)
    body = formulas.test(claim.left)
    if claim.is_modular:
        body = [f"rpb::low-bits-equal {claim.width}", *map(formulas.number, claim.sides)]
    if claim.condition != 1:
        body = ["implies", formulas.test(claim.condition), body]
    return body if _is_arithmetic(claim) else ["rpb::holds", ["let*", formulas.bindings, body]]


def theorem_name(module: str, claim: str = "") -> str:
    """A claim's name has only letters, digits, - and _."""
    return "-".join(filter(None, [plain_symbol(module), claim.lower(), "is-correct"]))


def _hypothesis(hypothesis: Fixed | Held) -> str:
    port, cycles = name_string(hypothesis.port), f":cycles ({hypothesis.first} {hypothesis.last})"
    if isinstance(hypothesis, Held):
        return f"(rpb::input-holds stimulus {port} {cycles})"
    bits = f":bits ({hypothesis.low + hypothesis.width - 1} {hypothesis.low})"
    return f"(rpb::input-is stimulus {port} {term(hypothesis.value, [])} {bits} {cycles})"
