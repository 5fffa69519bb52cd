"""The pieces of a report. ACL2 prints them, so terms come out in the user's own syntax."""

import re
from collections import deque
from collections.abc import Mapping
from fractions import Fraction

from rp_engine.rules.compiler import with_names
from rp_engine.rules.rule import Theorem
from rp_engine.term.atoms import Symbol, acl2, keyword
from rp_engine.term.layout import NIL, PAIR, VARIABLE, Node
from rp_engine.term.sharing import let_form
from rp_engine.term.table import Terms
from rp_engine.term.values import Stored
from rp_engine.wire.oracle import Line

# In characters, as all sizes here are: a line of ACL2's, and the name of a part that is left out.
WIDTH, ELIDED = 70, 8
# A line is not broken this near its start, and goes on after this.
SHORT_START, INDENT = 10, "    "
# A long report gives each term this many times the room.
VERBOSE_ROOM = 8
# In a short report, a longer term than this is not printed with indentation.
PRETTY = 200


class Piece(list[object]):
    """With about the size that it will have in print."""

    size = 30
    is_block = False


def name_piece(symbol: Node) -> Piece:
    return Piece([keyword("name"), Stored(symbol)])


def _size(piece: object) -> int:
    return piece.size if isinstance(piece, Piece) else len(str(piece))


class Display:
    """Shortens terms. A part that is left out has the same name, `...N`, in the whole report."""

    def __init__(self, terms: Terms, verbose: bool) -> None:
        self.terms = terms
        self.verbose = verbose
        self.elided: dict[Node, int] = {}

    def term(
        self, node: Node, room: int = WIDTH, alone: bool = False, named: Mapping[Node, Node] = {}
    ) -> Piece:
        """`alone` if it has its lines to itself. Each key of `named` has the name of its value."""
        room *= VERBOSE_ROOM if self.verbose else 1
        shortened, size = self._shorten(node, room, named)
        form, _ = let_form(self.terms, shortened, 2 if self.verbose else room, singly=True)
        is_pretty = self.verbose or (alone and size <= PRETTY)
        piece = Piece([keyword("term" if is_pretty else "flat-term"), Stored(form)])
        piece.is_block = is_pretty and size > WIDTH
        piece.size = 2 * size if piece.is_block else size
        return piece

    def name(self, symbol: Node) -> Piece:
        piece = name_piece(symbol)
        piece.size = self._atom_size(symbol)
        return piece

    def wrapped(self, lines: list[Line]) -> list[Line]:
        """Breaks lines between pieces. ACL2 would break them inside a term, at the right margin."""
        found: list[Line] = []
        for line in lines:
            found.append([])
            size = 0
            # ACL2 starts a term that needs several lines on a new one.
            is_block = line[:1] == ["  "] and isinstance(line[-1], Piece) and line[-1].is_block
            for piece in line[is_block:]:
                words = re.findall(r" *[^ ]+| +", piece) if isinstance(piece, str) else [piece]
                for word in words:
                    clings = isinstance(word, str) and not (word.startswith(" ") and word.strip())
                    if size > SHORT_START and size + _size(word) > WIDTH + 3 and not clings:
                        found.append([INDENT])
                        size, word = len(INDENT), word.lstrip() if isinstance(word, str) else word
                    found[-1].append(word)
                    size += _size(word)
        return found

    def height(self, lines: list[Line]) -> int:
        """About how many lines ACL2 will print."""
        return sum(1 + sum(map(_size, line)) // (WIDTH + 8) for line in lines)

    def pattern(self, theorem: Theorem, pattern: Node) -> Piece:
        return self.term(with_names(self.terms, theorem, pattern), 2 * WIDTH)

    def fits(self, node: Node, room: int) -> bool:
        return self.verbose or self._choose(node, room, {})[2]

    def _choose(
        self, root: Node, room: int, named: Mapping[Node, Node]
    ) -> tuple[set[Node], int, bool]:
        """The parts to show, from the top down; their size; and whether they are all."""
        terms = self.terms
        shown: set[Node] = set()
        size, waiting, is_whole = ELIDED, deque([root]), True
        while waiting:
            node = waiting.popleft()
            is_call = terms.head(node) > 0
            if node in shown and self.verbose:
                continue
            more = self._own_size(node, room) - ELIDED
            is_due = node == root and (is_call or more < room)
            if is_due or more <= 0 or (size + more <= room and node not in named):
                shown.add(node)
                size += more
                waiting.extend(terms.arguments(node) if is_call else ())
            else:
                is_whole = False
        return shown, size, is_whole

    def _shorten(self, root: Node, room: int, named: Mapping[Node, Node]) -> tuple[Node, int]:
        terms = self.terms
        shown, size, _ = self._choose(root, room, named)
        image: dict[Node, Node] = {}

        def shortened(node: Node) -> Node:
            if node in shown or terms.head(node) == VARIABLE:
                return image.get(node, node)
            number = self.elided.setdefault(named.get(node, node), len(self.elided) + 1)
            return terms.variable(terms.atom(acl2(f"...{number}")))

        for node in sorted(shown):
            if terms.head(node) > 0:
                arguments = [shortened(argument) for argument in terms.arguments(node)]
                image[node] = terms.call(terms.head(node), arguments)
        return shortened(root), size

    def _own_size(self, node: Node, room: int) -> int:
        """That of a call is with its arguments left out."""
        terms = self.terms
        if terms.head(node) > 0:
            return 2 + self._atom_size(terms.head(node)) + ELIDED * terms.count(node)
        if terms.head(node) == VARIABLE:
            return self._atom_size(terms.argument(node, 0))
        size, waiting = 0, [node]
        while waiting and size <= room + ELIDED:
            part = waiting.pop()
            if terms.head(part) == PAIR:
                size += 1
                waiting += [side for side in terms.arguments(part) if side != NIL]
            else:
                size += self._atom_size(part)
        return size

    def _atom_size(self, atom: Node) -> int:
        value = self.terms.value(atom)
        if isinstance(value, Symbol):
            is_plain = value.package in ("ACL2", "COMMON-LISP", "KEYWORD")
            name = value.name.removeprefix("BINARY-")
            return 1 + len(name) + (0 if is_plain else len(value.package) + 2)
        if isinstance(value, int | Fraction):
            return 2 + (value.numerator.bit_length() + value.denominator.bit_length()) * 3 // 10
        return 3 + len(value) if isinstance(value, str) else ELIDED
