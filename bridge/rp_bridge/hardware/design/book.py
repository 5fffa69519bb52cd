"""Writes the ACL2 book that states a design's theorems."""

import os
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from rp_bridge.books.certify import PRODUCTS, remove_products
from rp_bridge.books.scan import Book
from rp_bridge.errors import BridgeError
from rp_bridge.hardware.design import book_text
from rp_bridge.hardware.design.book_text import Form, layout, plain_symbol
from rp_bridge.hardware.design.claims import Claim
from rp_bridge.hardware.design.formulas import term
from rp_bridge.hardware.design.netlist import UNKNOWN_PORT, Netlist
from rp_bridge.hardware.design.specification import Specification, has_floats
from rp_bridge.hardware.design.theorems import ClaimFormula, is_arithmetic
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
    name: str
    notes: Sequence[str] = field(default=(), kw_only=True)
    hint_options: str = field(default="", kw_only=True)
    """Text that follows the formula of each theorem."""
    x_flags: Mapping[str, Netlist] = field(default_factory=dict, kw_only=True)
    """For the design, under the empty string, and for each reference, under a word of its own."""

    @property
    def library(self) -> str:
        return "lib/multiplier/top"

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
        for word, netlist in self.x_flags.items():
            yield from self._x_flags_lines(word, netlist)
        yield from self._constant()
        yield f"\n{self.theorem()}"

    def _x_flags_lines(self, word: str, netlist: Netlist) -> Iterator[str]:
        symbol = plain_symbol(self.name) + f"-{word}" * bool(word)
        yield "; The design has ways to give an X that its netlist below leaves out.  The output of"
        yield "; this one is 1 if any of them is taken, and the theorem says that none ever is."
        yield f"(defconst *{symbol}-x-flags*\n{book_text.netlist_text(netlist)})\n"
        yield f"(rpb::defthmrp {symbol}-has-no-x"
        output = f"(rpb::netlist-output *{symbol}-x-flags* (list bits))"
        yield f"  (equal {output} 0){self.hint_options})\n"


@dataclass
class DesignBook(ModuleBook):
    """Says that a netlist computes a sum of products."""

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

    design: Netlist
    claims: dict[str, Claim]

    @property
    def library(self) -> str:
        for claim in self.claims.values():
            if has_floats(*claim.sides, claim.condition, claim.when.test if claim.when else 1):
                return "lib/float"
        return "lib/unit"

    def theorem(self) -> str:
        return "\n\n".join(
            f"(rpb::defthmrp {theorem_name(self.name, name)}\n"
            f"  {layout(self._formula(claim), 2, broken=True)}"
            + "\n  :rule-classes nil" * (not is_arithmetic(claim))
            + f"{self.hint_options})"
            for name, claim in self.claims.items()
        )

    def _formula(self, claim: Claim) -> Form:
        reference = next((n for n, each in self._references() if each is claim.reference), "")
        return ClaimFormula(claim, f"*{plain_symbol(self.name)}-design*", reference).formula()

    def _references(self) -> Iterator[tuple[str, Netlist]]:
        """Each with the name of its constant."""
        netlists = {id(c.reference): c.reference for c in self.claims.values() if c.reference}
        for number, netlist in enumerate(netlists.values(), 1):
            yield f"*{plain_symbol(self.name)}-reference{f'-{number}' * (number > 1)}*", netlist

    def _constant(self) -> Iterator[str]:
        yield "; Wires are numbered from 0: the inputs' bits, the registers, the cells' outputs."
        yield "; A register is its name and the wire that it takes at an edge of the clock."
        if UNKNOWN_PORT in dict(self.design.inputs):
            yield f'; The input "{UNKNOWN_PORT}" stands for each X, and for unread outputs.'
        yield "; The theorems follow the netlist."
        text = book_text.clocked_netlist_text(self.design)
        yield f"(defconst *{plain_symbol(self.name)}-design*\n{text})"
        for name, netlist in self._references():
            yield "\n; A reference.  Its inputs are those of the design that they are paired with."
            yield f"(defconst {name}\n{book_text.clocked_netlist_text(netlist)})"


def theorem_name(module: str, claim: str = "") -> str:
    """A claim's name has only letters, digits, - and _."""
    return "-".join(filter(None, [plain_symbol(module), claim.lower(), "is-correct"]))
