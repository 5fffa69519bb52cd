"""Seeded random SVEX graphs, as ACL2 forms that build them with their sharing."""

import random

VARIABLES = [f"v{index}" for index in range(8)]

# The operands of each operator: e is any expression, n a position or a width.
OPERATORS = {
    **dict.fromkeys(
        "id unfloat bitnot onp offp uand uor uxor u- xdet countones onehot onehot0 clog2".split(),
        "e",
    ),
    **dict.fromkeys(
        "bitand bitor bitxor res resand resor override + b- * / % < == === ===* ==? "
        "safer-==? ==??".split(),
        "ee",
    ),
    **dict.fromkeys("? ?* ?! bit? bit?!".split(), "eee"),
    **dict.fromkeys("bitsel zerox signx rsh lsh".split(), "ne"),
    "pow": "en",
    "concat": "nee",
    "blkrev": "nne",
    "partsel": "nne",
    "partinst": "nnee",
}
COMMON = "zerox signx rsh concat concat partsel partinst bitand bitor bitxor bitnot ?".split()


class Graph:
    """Distinct calls, operands first. An operand is the text of a leaf, or `(:call N)`."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.calls = {}
        self.unused = {}

    def call(self, operator, *operands):
        text = f"(sv::{operator} {' '.join(map(str, operands))})"
        if text not in self.calls:
            self.calls[text] = f"(:call {len(self.calls)})"
            self.unused[self.calls[text]] = None
        for operand in operands:
            self.unused.pop(operand, None)
        return self.calls[text]

    def form(self, outputs):
        """An ACL2 form for the list of these operands' SVEXes."""
        netlist = "\n".join(self.calls)
        return f"(rpb::netlist-to-svexes '({netlist})\n '({' '.join(outputs)}))"

    def whole(self):
        """An ACL2 form for one SVEX that holds every call."""
        while len(self.unused) > 1:
            oldest = iter(self.unused)
            self.call("bitxor", next(oldest), next(oldest))
        return f"(car {self.form(self.unused)})"


def selection_graph(seed, size, window=30, fresh=0.2, more_logic=0):
    """About `size` calls: selections, extensions, shifts, constant conditions and logic.

    An operand is a variable with probability `fresh`, and else one of the last `window` results.
    The smaller these are, the deeper the graph and the more paths through it. `more_logic` adds to
    the weight of binary logic, whose sharing no rule removes.
    """
    graph = Graph(seed)
    draw, call = graph.random, graph.call
    results = list(VARIABLES)

    def operand():
        return draw.choice(results[-window:] if draw.random() < 1 - fresh else VARIABLES)

    def width():
        return draw.randint(1, 16)

    def concatenation():
        return call("concat", width(), operand(), operand())

    shapes = [
        lambda: call("partsel", draw.randint(0, 16), width(), concatenation()),
        lambda: call("zerox", width(), call("zerox", width(), operand())),
        lambda: call("rsh", width(), concatenation()),
        lambda: call("?", draw.choice([0, 1]), operand(), operand()),
        lambda: call(draw.choice(["bitand", "bitor", "bitxor"]), operand(), operand()),
        lambda: call(draw.choice(["bitand", "bitor"]), operand(), call("bitnot", operand())),
    ]
    shapes += [shapes[4]] * more_logic
    while len(graph.calls) + len(graph.unused) <= size:
        results.append(draw.choice(shapes)())
    return graph.whole()


def four_valued(draw):
    """A constant; one in three has X or Z bits."""
    upper = draw.choice([0, -1, 1, draw.randint(-300, 300), draw.randint(0, 15)])
    lower = draw.choice([0, -1, upper ^ (1 << draw.randint(0, 9)), draw.randint(-300, 300)])
    return str(upper) if upper == lower or draw.random() < 2 / 3 else f"({upper} . {lower})"


def operator_graph(seed, size):
    """A list of SVEXes with every operator in it, and positions of every kind."""
    graph = Graph(seed)
    draw = graph.random
    results = list(VARIABLES)

    def expression():
        kind = draw.random()
        if kind < 0.2:
            return four_valued(draw)
        return draw.choice(VARIABLES[:3] if kind < 0.45 else results[-5:])

    def position():
        kind = draw.random()
        if kind < 0.08:
            return graph.call("signx", 3, expression())
        return draw.choice(["-1", "-3", "(1 . 0)"]) if kind < 0.14 else str(draw.randint(0, 6))

    for step in range(size):
        operator = draw.choice(COMMON) if step % 2 else list(OPERATORS)[step // 2 % len(OPERATORS)]
        operands = [expression() if kind == "e" else position() for kind in OPERATORS[operator]]
        result = graph.call(operator, *operands)
        results.append(graph.call("signx", 9, result) if operator in ("*", "pow") else result)
    return graph.form(list(graph.unused) + draw.sample(results, size // 4))


def environments(seed, count, two_valued=False):
    """A quoted list of environments. Unless `two_valued`, they hold X and Z and lack v7."""
    draw = random.Random(seed)

    def environment():
        if two_valued:
            return " ".join(f"({name} . {draw.randint(-300, 300)})" for name in VARIABLES)
        return " ".join(f"({name} . {four_valued(draw)})" for name in VARIABLES[:-1])

    return "'(" + "\n".join(f"({environment()})" for _ in range(count)) + ")"
