"""Asks ACL2 about each function that a proof meets, and keeps the runes that the proof may use."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from rp_engine.budgets import CROWDED_FUNCTION
from rp_engine.rewriting.rewriter import Rewriter
from rp_engine.rules.library import Described
from rp_engine.rules.rule import Rule, Theorem
from rp_engine.rules.selection import Selection
from rp_engine.rules.theory import Theory
from rp_engine.term.atoms import Symbol, keyword
from rp_engine.term.layout import NIL, NO_NODE, Node
from rp_engine.term.values import adopt, symbol_of
from rp_engine.term.walk import nearest

# How many of a term's calls may be new to the proof, and yet decide its type.
NEAR_CALLS = 8


class TypeRule(NamedTuple):
    rule: Rule
    # The type that ACL2 reads from it.
    mask: int


class Recognizer(NamedTuple):
    """A compound recognizer, and the types that ACL2 reads from it."""

    theorem: Theorem
    when_true: int
    when_false: int


@dataclass
class Runes:
    """What ACL2 knows about a function."""

    executable: bool
    # The functions that ACL2's order of terms looks through, in its arguments.
    invisible: list[Node]
    rewrite: list[Rule] = field(default_factory=list)
    outside_in: list[Rule] = field(default_factory=list)
    types: list[TypeRule] = field(default_factory=list)
    recognizers: list[Recognizer] = field(default_factory=list)
    linear: list[Rule] = field(default_factory=list)
    forward: list[Rule] = field(default_factory=list)
    congruences: list[Theorem] = field(default_factory=list)
    # Rules that keep only an equivalence of the user's.
    up_to_equivalence: list[Rule] = field(default_factory=list)
    # If it is an equivalence: the parts of EQUIVALENCE-FORMULA, in client/library.lisp.
    equivalence: list[Rule] = field(default_factory=list)


class Catalog:
    def __init__(self, rewriter: Rewriter, theory: Theory, selection: Selection) -> None:
        self.terms = rewriter.terms
        self.oracle = rewriter.oracle
        self.theory = theory
        self.library = theory.library
        self.selection = selection
        self.on, self.inferred = (self.terms.atom(keyword(name)) for name in ("on", "inferred"))
        self.functions: dict[Node, Runes] = {}
        self.usable: dict[Node, list[Described]] = {}
        self.abbreviated = {symbol_of(self.terms, function) for function in theory.abbreviations}
        self.met: set[Symbol] = set()
        # The runes that lack some function, and those that wait for each, with their own function.
        self.dormant: set[Described] = set()
        self.waiting: dict[Symbol, list[tuple[Described, Node]]] = {}
        self.crowded: set[Node] = set()
        self.on_more_rules: Callable[[Node], None] = lambda _: None

    def runes(self, function: Node) -> Runes:
        if function not in self.functions:
            self._load(function)
        return self.functions[function]

    def runes_for(self, call: Node) -> Runes:
        """With all the rules that may match a call whose arguments have not been rewritten."""
        terms, function = self.terms, self.terms.head(call)
        self.runes(function)
        for inner in nearest(terms, call, NEAR_CALLS) if function in self.crowded else ():
            self.runes(terms.head(inner))
        return self.functions[function]

    def _load(self, function: Node) -> None:
        terms, library = self.terms, self.library
        symbol = symbol_of(terms, function)
        last_serial, library.serial = library.serial, -1
        answer = self.oracle.require("function", function, last_serial)
        serial, executable, invisible, *answers = terms.items(answer)
        usable = self.usable[function] = []
        for answer in answers:
            key, rest = (terms.argument(terms.car(answer), 0), symbol), terms.cdr(answer)
            if terms.cdr(rest) != NIL:
                library.runes[key] = library.describe(terms, symbol, terms.cdr(rest))
            if self._allows(library.runes[key], terms.car(rest)):
                usable.append(library.runes[key])
        library.serial = terms.argument(serial, 0)
        self.met.add(symbol)
        if len(usable) > CROWDED_FUNCTION:
            self.crowded.add(function)
            self.dormant.update(each for each in usable if self._waits(each, function))
        self.functions[function] = Runes(executable != NIL, terms.items(invisible))
        self._compile(function)
        woken = dict(pair for pair in self.waiting.pop(symbol, ()) if not self._waits(*pair))
        self.dormant.difference_update(woken)
        for other in dict.fromkeys(woken.values()):
            self._compile(other)
            self.on_more_rules(other)

    def _waits(self, described: Described, function: Node) -> bool:
        missing = self.library.needs(described, self.abbreviated) - self.met
        if missing:
            self.waiting.setdefault(min(missing), []).append((described, function))
        return bool(missing)

    def _compile(self, function: Node) -> None:
        old = self.functions[function]
        found = Runes(old.executable, old.invisible)
        for described in self.usable[function]:
            if described not in self.dormant:
                self._file(found, described, function)
        for rule in found.rewrite:
            if rule.swaps:
                rule.invisible = found.invisible
        self.functions[function] = found

    def _allows(self, described: Described, standing: Node) -> bool:
        selection = self.selection
        name = self.terms.atom(described.name)
        rune = NO_NODE
        if any(name in n.bases for n in (selection.enable, selection.disable, selection.only) if n):
            rune = adopt(self.terms, self.library.source, described.rune, {})
        if selection.disable.has_rune(name, rune):
            return False
        if standing == self.on or (standing == self.inferred and selection.only is None):
            return True
        return selection.allows_other_class(name, self.theory.members.get(name), rune)

    def _file(self, found: Runes, described: Described, function: Node) -> None:
        library, kind = self.library, described.kind
        if described.options.get("equivalence", NIL) != NIL:
            found.up_to_equivalence += library.rules(self.terms, described)
            return
        if kind in ("rewrite", "definition", "meta"):
            self._file_rewrite(found, described, function)
            return
        for rule in library.rules(self.terms, described):
            assert rule.theorem is not None
            if kind == "type-prescription":
                found.types.append(TypeRule(rule, library.number(described, "type")))
            elif kind == "compound-recognizer":
                masks = (library.number(described, truth) for truth in ("true", "false"))
                found.recognizers.append(Recognizer(rule.theorem, *masks))
            elif kind == "congruence":
                found.congruences.append(rule.theorem)
            else:
                lists = {"linear": found.linear, "equivalence": found.equivalence}
                lists.get(kind, found.forward).append(rule)

    def _file_rewrite(self, found: Runes, described: Described, function: Node) -> None:
        """A rule that the rule set has too keeps its side conditions and its direction."""
        name = self.terms.atom(described.name)
        member = self.theory.members.get(name)
        if member is not None and self.selection.allows(name, member):
            return
        if member is None or not (member.outside_in or name in self.theory.attached):
            found.rewrite += self.library.rules(self.terms, described)
            return
        rules = [rule for rule in member.rules if self.terms.head(rule.pattern) == function]
        found.rewrite += rules if member.inside_out else []
        found.outside_in += rules if member.outside_in else []
