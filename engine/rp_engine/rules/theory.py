"""The engine's copy of ACL2's rule log, and the rule set that it adds up to."""

from collections.abc import Callable
from dataclasses import dataclass, field

from rp_engine.errors import EngineError, FrameError
from rp_engine.rules.compiler import (
    Compiler,
    Formula,
    compile_rules,
    compile_theorems,
    expanded_twin,
    has_plain_arguments,
    is_abbreviation,
)
from rp_engine.rules.library import Library, read_description
from rp_engine.rules.rule import FunctionRules, LispMeta, OpenerError, PythonMeta, Rule, Theorem
from rp_engine.rules.selection import Member, Selection
from rp_engine.term.atoms import keyword
from rp_engine.term.layout import BOOLEANP, NIL, PAIR, Node, T
from rp_engine.term.table import Terms
from rp_engine.term.values import adopt, options, symbol_of

# The kinds of member of a rule set, and the order in which they are tried.
RANKS = {"lisp-meta": 0, "python-meta": 0, "rule": 1, "opener-error": 2}


@dataclass(eq=False)
class Entry:
    """An entry of the log. `parts` are constants of `source`, the frame that brought it."""

    kind: str
    source: Terms
    parts: list[Node]
    # Compiled forms, by their side conditions and by whether the theorem was read whole.
    rules: dict[tuple[tuple["Entry", ...], bool], list[Rule]] = field(default_factory=dict)
    has_classes: bool = False
    # Read whole, it swaps two equivalent terms back and forth.
    is_congruence: bool = False
    theorems: list[Theorem] = field(default_factory=list)


class Theory:
    """Patterns live in `terms`. Each proof works in a copy of that table."""

    def __init__(self) -> None:
        self.terms = Terms()
        self.log: list[Entry] = []
        self.by_symbol: dict[Node, FunctionRules] = {}
        self.functions: list[FunctionRules] = []
        self.abbreviations: dict[Node, Theorem] = {}
        self.selection: Selection | None = None
        self.library = Library(self.terms, self.abbreviations)
        self._forget()

    def _forget(self) -> None:
        self._spare: Terms | None = None
        # Lowest priority first.
        self.members: dict[Node, Member] = {}
        self.entries: dict[Node, Entry] = {}
        self.lemmas: dict[Node, list[Theorem]] = {}
        self.attached: dict[Node, tuple[Entry, ...]] = {}
        self.executable: dict[Node, bool] = {}
        self.python_files: list[str] = []
        self.selection = None

    def update(self, kept: int, source: Terms, forms: list[Node]) -> None:
        """Keeps the first `kept` entries of the log and appends `forms`."""
        if not 0 <= kept <= len(self.log):
            raise FrameError("ACL2 and the engine disagree about the rule log.")
        added = []
        for form in forms:
            kind, *parts = source.items(form)
            added.append(Entry(symbol_of(source, kind).name.lower(), source, parts))
        undone = kept < len(self.log)
        del self.log[kept:]
        self.log += added
        if undone:
            self._forget()
        for entry in self.log if undone else added:
            self.selection = None
            self._apply(entry)

    def prepare_table(self) -> None:
        """Copies the table for the next proof ahead of time."""
        self._spare = Terms(self.terms)

    def fresh_table(self) -> Terms:
        """A table only grows, so a copy of the same size is up to date."""
        copy, self._spare = self._spare, None
        if copy is None or copy.node_count != self.terms.node_count:
            return Terms(self.terms)
        return copy

    def name(self, source: Terms, node: Node) -> Node:
        return adopt(self.terms, source, node, {})

    def _formula(self, entry: Entry, index: int) -> Formula:
        name, rules = entry.parts[index : index + 2]
        settings = options(entry.source, entry.parts[index + 2 :])
        rule_list = entry.source.items(rules)
        return Formula(self.name(entry.source, name), entry.source, rule_list, settings)

    def _apply(self, entry: Entry) -> None:
        source = entry.source
        if entry.kind in ("enable", "disable"):
            for part in entry.parts:
                if member := self.members.get(self.name(source, part)):
                    member.enabled = entry.kind == "enable"
            return
        name = self.name(source, entry.parts[0])
        member = self.members.get(name)
        if entry.kind in RANKS:
            settings = options(source, entry.parts[2:])
            direction = source.value(settings.get("direction", NIL))
            self.members.pop(name, None)
            self.entries[name] = entry
            entry.has_classes = "classes" in settings
            entry.is_congruence = "congruence" in settings
            self.members[name] = Member(
                enabled=settings.get("disabled", NIL) == NIL,
                base=settings.get("base", NIL) != NIL,
                inside_out=direction != keyword("outside-in"),
                outside_in=direction in (keyword("outside-in"), keyword("both")),
                is_theorem=entry.kind == "rule",
                is_definition="definition" in settings,
                late="peer" in settings,
                rules=[],
            )
        elif entry.kind == "lemma":
            entry.theorems = entry.theorems or compile_theorems(self.terms, self._formula(entry, 0))
            self.lemmas[name] = entry.theorems
        elif entry.kind == "execute":
            self.executable[name] = entry.parts[1] != NIL
        elif entry.kind == "python-file":
            self.python_files.append(str(source.value(entry.parts[0])))
        elif entry.kind == "side-condition":
            self.attached[name] = (*self.attached.get(name, ()), entry)
        elif entry.kind not in ("first", "last"):
            raise FrameError(f"The rule log has an entry of the unknown kind {entry.kind}.")
        elif member:
            del self.members[name]
            lowest = {name: member} if entry.kind == "last" else {}
            self.members = lowest | self.members | {name: member}

    def select(self, selection: Selection) -> None:
        """Sets `functions`, which is indexed by each function symbol's place among the atoms."""
        if selection == self.selection:
            return
        self.selection = self._spare = None
        for names in filter(None, (selection.enable, selection.disable, selection.only)):
            for name in sorted(names.whole - self.members.keys()):
                raise EngineError(f"{self.terms.value(name)} is not in the rule set.")
        by_symbol = self.by_symbol = {}

        def function(symbol: Node) -> FunctionRules:
            return by_symbol.get(symbol) or by_symbol.setdefault(symbol, FunctionRules())

        for name, member in self.members.items():
            entry = self.entries[name]
            lemmas = self.attached.get(name, ()) if selection.side_conditions else ()
            key = lemmas, selection.literal or not entry.has_classes
            if key not in entry.rules:
                entry.rules[key] = self._prepare(member, self._compile(entry, *key))
            member.rules = [] if entry.is_congruence and selection.reasoning else entry.rules[key]
        newest_first = reversed(self.members.items())
        for name, member in sorted(
            newest_first, key=lambda item: RANKS[self.entries[item[0]].kind]
        ):
            for rule in member.rules:
                if selection.allows(name, member, rule.rune):
                    self._index(member, rule, function(self.terms.head(rule.pattern)))
                    self._note_boolean(rule.theorem, function)
        for theorems in self.lemmas.values():
            for theorem in theorems:
                self._note_boolean(theorem, function)
        for symbol, flag in self.executable.items():
            function(symbol).executable = flag
        self.functions = [FunctionRules()] * len(self.terms.atoms)
        for symbol, found in by_symbol.items():
            self.functions[self.terms.argument(symbol, 0)] = found
        self.selection = selection

    def function(self, symbol: Node) -> FunctionRules:
        """`symbol` may be a node that only a copy of `terms` has."""
        return self.by_symbol.get(symbol) or FunctionRules()

    def reads_classes(self, selection: Selection) -> bool:
        """Whether it would make a difference to read each selected theorem whole."""
        return any(
            self.entries[name].has_classes and selection.allows(name, member)
            for name, member in self.members.items()
        )

    def _index(self, member: Member, rule: Rule, found: FunctionRules) -> None:
        if member.inside_out:
            found.rules.append(rule)
        if member.outside_in:
            found.outer_rules.append(rule)
        if rule.theorem is not None and rule.theorem.iff:
            found.has_iff_rules = True

    def _note_boolean(
        self, theorem: Theorem | None, function: Callable[[Node], FunctionRules]
    ) -> None:
        terms = self.terms
        if theorem is None or theorem.right != T or theorem.hypotheses:
            return
        if terms.head(theorem.left) != BOOLEANP:
            return
        call = terms.argument(theorem.left, 0)
        if has_plain_arguments(terms, call):
            function(terms.head(call)).boolean = theorem

    def _prepare(self, member: Member, rules: list[Rule]) -> list[Rule]:
        for rule in [rule for rule in rules if rule.theorem is not None]:
            assert rule.theorem is not None
            if not member.base:
                rules += filter(None, [expanded_twin(self.terms, rule, self.abbreviations)])
            elif is_abbreviation(self.terms, rule.theorem):
                self.abbreviations[self.terms.head(rule.pattern)] = rule.theorem
        return rules

    def _compile(self, entry: Entry, lemmas: tuple[Entry, ...], whole: bool) -> list[Rule]:
        source = entry.source
        name = self.name(source, entry.parts[0])
        settings = options(source, entry.parts[2:])
        if entry.kind == "rule":
            attached = [self._formula(lemma, 1) for lemma in lemmas]
            if whole:
                return compile_rules(self.terms, self._formula(entry, 0), attached)
            rules = []
            for description in reversed(source.items(settings["classes"])):
                rune, formula = read_description(self.terms, source, description)
                formula = formula._replace(options={**settings, **formula.options})
                for rule in compile_rules(self.terms, formula, attached):
                    rule.rune = rune
                    rules.append(rule)
            return rules
        if entry.kind == "opener-error":
            compiler = Compiler(self.terms)
            pattern = compiler.reader(source).read(entry.parts[1])
            if self.terms.head(pattern) < 0:
                return []
            text = settings.get("message", NIL)
            message = "" if source.head(text) == PAIR else source.value(text)
            action = OpenerError(message if isinstance(message, str) else "")
            return [compiler.rule_for(name, pattern, None, action)]
        meta: LispMeta | PythonMeta = LispMeta(name, peer="peer" in settings)
        if entry.kind == "python-meta":
            meta = PythonMeta(str(source.value(settings.get("function", entry.parts[0]))))
        triggers = [self.name(source, trigger) for trigger in source.items(entry.parts[1])]
        return [Rule(name, self.terms.call(trigger, []), None, meta) for trigger in triggers]
