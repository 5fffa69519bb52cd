"""Builds certificates from docs/certificates.md, sharing no code with the engine.

Terms are Lisp text in translated form, and objects are kept as Lisp text.
"""

import re

KINDS = [
    "assume", "chain", "congruence", "branches", "choose", "rule", "evaluate", "look up", "subgoal",
    "pass writes", "rewrite",
]  # fmt: skip
AS_IT_IS, ARGUMENTS, VALUE, THEN, ELSE = range(5)
EQUAL, IFF = 0, 1
NO_STEP = -1

# The theorems that `Certificate.conclude` cites.
CLOSING_RULES = """
(defthm equal-same (equal (equal x x) t) :rule-classes nil)
(defthm iff-same (equal (iff x x) t) :rule-classes nil)
(defthm if-same (equal (if x y y) y) :rule-classes nil)
"""


def elements(text):
    """The elements of a list, as text."""
    found, depth, start = [], 0, None
    for token in re.finditer(r"'?\(|\)|[^\s()]+", text[1:-1]):
        if depth == 0:
            start = token.start()
        depth += token[0].endswith("(") - (token[0] == ")")
        if depth == 0:
            found.append(text[1:-1][start : token.end()])
    return found


class Certificate:
    def __init__(self):
        self.words = [1] + [0] * 11
        self.objects = ["nil", "t"]
        self.contexts = [[0, 0, -1, 0]]
        self.assumptions = [None]
        self.rules = []
        self.records = []
        self.claims = []
        self.goal = None
        self._nodes = {}

    def append(self, *words):
        self.words += words
        return len(self.words) - len(words)

    def object(self, text):
        if text not in self.objects:
            self.objects.append(text)
        return self.objects.index(text)

    def node(self, term):
        """The node of a term. An integer is taken to be a node, or another word, already."""
        if isinstance(term, int):
            return term
        if term not in self._nodes:
            if term[0] == "'":
                self._nodes[term] = -1 - self.object(term[1:])
            elif term[0] == "(":
                self._nodes[term] = self.call(*elements(term))
            else:
                self._nodes[term] = self.append(self.object(term), -1)
        return self._nodes[term]

    def call(self, function, *arguments):
        return self.append(self.object(function), len(arguments), *map(self.node, arguments))

    def context(self, parent, test, truth):
        """A new context. They must be made in preorder."""
        number = len(self.contexts)
        self.contexts.append([parent, number, self.node(test), truth])
        self.assumptions.append(test)
        ancestor = number
        while ancestor:
            ancestor = self.contexts[ancestor][0]
            self.contexts[ancestor][1] = number
        return number

    def step(self, kind, left, right, *operands, mode=EQUAL, context=0):
        code = 2 * (KINDS.index(kind) if kind in KINDS else kind) + mode
        self.records.append(self.append(code, context, *map(self.node, (left, right, *operands))))
        self.claims.append((left, right, mode, context))
        return len(self.records) - 1

    def cite(self, source, variables, position=0):
        self.rules.append(f"({source} {position} {' '.join(variables)})")
        return len(self.rules) - 1

    def rule(self, name, bindings, left, right, *words, position=0, **claim):
        number = self.cite(name, bindings, position)
        return self.step("rule", left, right, number, *bindings.values(), *words, **claim)

    def rewrite(self, name, bindings, left, right, *words, **claim):
        """A word may be a premise and a way."""
        here = len(self.records)
        words = [8 * (here - w[0]) + w[1] if isinstance(w, tuple) else w for w in words]
        number = self.cite(name, bindings)
        return self.step("rewrite", left, right, number, *bindings.values(), *words, **claim)

    def conclude(self, step):
        """Ends with the right steps from this step's claim to a goal that says the same."""
        left, right, mode, context = self.claims[step]
        relation = "iff" if mode == IFF else "equal"
        goal, same = f"({relation} {left} {right})", f"({relation} {right} {right})"
        first = self.step("congruence", goal, same, step, NO_STEP, context=context)
        second = self.rule(f"{relation}-same", {"x": right}, same, "'t")
        step = self.step("chain", goal, "'t", same, first, second, context=context)
        while context:
            parent, _, _, truth = self.contexts[context]
            test = self.assumptions[context]
            goal = f"(if {test} {goal} 't)" if truth else f"(if {test} 't {goal})"
            same = f"(if {test} 't 't)"
            branches = (context, step, parent, NO_STEP)
            branches = branches if truth else branches[2:] + branches[:2]
            first = self.step("branches", goal, same, NO_STEP, *branches, context=parent)
            second = self.rule("if-same", {"x": test, "y": "'t"}, same, "'t")
            step = self.step("chain", goal, "'t", same, first, second, context=parent)
            context = parent
        self.goal = goal
        return self.finish(goal, step)

    def finish(self, node, premise, *words):
        self.words[11] = self.append(self.node(node), premise, *map(self.node, words))
        contexts = [word for context in self.contexts for word in context]
        self.words[6:8] = self.append(*contexts), len(self.contexts)
        self.words[8:10] = self.append(*self.records), len(self.records)
        self.objects.append(f"({' '.join(self.rules)})")
        self.words[10] = len(self.objects) - 1
        return self
