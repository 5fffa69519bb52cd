"""Writes random small modules in the SystemVerilog that Icarus Verilog 11 takes.

Most of each is plain logic. Now and then a choice is a *hazard*, which may give an X, a stale
value or a fight between drivers.
"""

import random
from contextlib import contextmanager
from dataclasses import dataclass

HAZARD = 0.035
UNARY = ["~", "-", "+", "!", "&", "|", "^", "~&", "~|", "~^"]
BINARY = [*"++--**&|^<>", "~^", "<=", ">=", "==", "!=", "===", "!==", "&&", "||"]
ASSIGNMENTS = ["="] * 8 + ["+=", "^="]
SHIFTS = ["<<", ">>", "<<<", ">>>"]


@dataclass
class Signal:
    name: str
    width: int
    low: int = 0
    ascending: bool = False
    signed: bool = False
    rows: int = 0
    """For an array, how many such words it has."""
    packed: bool = False

    def declaration(self, kind):
        ends = [self.low + self.width - 1, self.low][:: -1 if self.ascending else 1]
        word = f"[{ends[0]}:{ends[1]}]"
        if self.packed:
            return f"{kind} [{self.rows - 1}:0]{word} {self.name}"
        rows = f" [0:{self.rows - 1}]" if self.rows else ""
        return f"{kind} {'signed ' * self.signed}{word} {self.name}{rows}"


class Module:
    """`text` has the module `top`, whose `inputs` are a, b and c, and whose output is p."""

    def __init__(self, seed, clocked=False, rare=False):
        """With `rare`, it also has constructs on which tools often differ."""
        self.rare = rare
        """A clocked one has the inputs clk and rst too."""
        self.rng = rng = random.Random(seed)
        self.count = 0
        self.lines, self.modules, self.functions = [], [], []
        widths = rng.choice([(3, 3, 1), (4, 2, 1), (2, 2, 2), (3, 2, 3)])
        self.inputs = [self.signal(*pair) for pair in zip("abc", widths, strict=True)]
        self.signals = list(self.inputs)
        registers = [self.declare(self.register(), "reg") for _ in range(3 * clocked)]
        self.signals += registers
        items = [self.assignment, self.block, self.block, self.block, self.function, self.function]
        items += [self.instance, self.array, self.generate_loop, self.resolved_net, self.gate]
        for _ in range(rng.randint(2, 5)):
            rng.choice(items + [self.feedback, self.constant])()
        # A generator of their own, so that a seed's other items stay the same.
        with self.choosing(random.Random(~seed)):
            rarer = [self.parameter, self.constant_function, self.started, self.macro]
            rarer += [self.dead_branch, self.asserting, self.forced, self.delayed, self.memory]
            extras = [self.rng.choice(rarer)() for _ in range(self.rng.randint(1, 2) * rare)]
        self.gating, self.clocks = random.Random(f"{seed} gates"), ["clk"]
        falling = clocked and rng.random() < 0.2
        while registers:
            self.clocked_block([registers.pop() for _ in registers[: rng.randint(1, 2)]], falling)
        results = [self.read(signal, self.signals) for signal in self.signals[3:][-3:]]
        results.append(f"{{{self.sized(self.signals)}}}")
        ports = [signal.declaration("input wire") for signal in self.inputs]
        ports += ["input wire clk, rst"] * clocked
        head = f"module top({', '.join(ports)}, output wire [19:0] p);"
        value = " ^ ".join([f"{{{', '.join(results)}}}", *(f"{{{name}}}" for name in extras)])
        body = [*self.lines, f"assign p = {value};"]
        self.text = "\n".join([*self.modules, head, *(f"  {line}" for line in body), "endmodule\n"])

    @contextmanager
    def choosing(self, rng):
        outer, self.rng = self.rng, rng
        yield
        self.rng = outer

    def hazard(self, weight=1):
        return self.rng.random() < HAZARD * weight

    def name(self, prefix):
        self.count += 1
        return f"{prefix}{self.count}"

    def signal(self, name=None, width=None):
        rng = self.rng
        low, width = rng.choice([0, 0, 0, 0, 1, 3]), width or rng.randint(1, 8)
        return Signal(name or self.name("s"), width, low, rng.random() < 0.15, rng.random() < 0.35)

    def declare(self, signal, kind):
        self.lines.append(f"{signal.declaration(kind)};")
        return signal

    def literal(self, digits="01"):
        rng, width = self.rng, self.rng.randint(1, 6)
        digits = "0011xz" if self.hazard(0.7) else digits
        return f"{width}'{rng.choice(['', '', 's'])}b{''.join(rng.choices(digits, k=width))}"

    def index(self, scope, low, count):
        """One from `low` that takes at most `count` values, unless it is a hazard."""
        rng = self.rng
        words = [signal for signal in scope if not signal.rows]
        if self.hazard():
            return rng.choice([rng.choice(words).name, str(low + count)])
        if count < 2 or rng.random() < 0.5:
            return str(low + rng.randrange(count))
        bits = [self.bit(rng.choice(words)) for _ in range(min(count.bit_length() - 1, 2))]
        return f"{{{', '.join(bits)}}}" + (f" + {low}" if low else "")

    def bit(self, signal):
        return f"{signal.name}[{signal.low + self.rng.randrange(signal.width)}]"

    def read(self, signal, scope):
        return f"{signal.name}[{self.index(scope, 0, signal.rows)}]" if signal.rows else signal.name

    def select(self, signal, scope):
        rng, word = self.rng, self.read(signal, scope)
        size = rng.randint(1, signal.width)
        places = signal.width - size + 1
        first = signal.low + rng.randrange(places)
        ends = [first + size - 1, first][:: -1 if signal.ascending else 1]
        row = word.removeprefix(signal.name)[1:-1]
        if signal.packed and not row.isdigit():
            return word  # Icarus needs all indices but the last to be constant.
        if row.isdigit() and int(row) >= signal.rows:
            return word  # It loses the width of a select from a row that is not there.
        forms = [
            lambda: "",
            lambda: "",
            lambda: f"[{self.index(scope, signal.low, signal.width)}]",
            lambda: f"[{ends[0]}:{ends[1]}]",
            lambda: f"[{self.index(scope, signal.low, places)} +: {size}]",
            lambda: f"[{self.index(scope, signal.low + size - 1, places)} -: {size}]",
        ]
        if signal.signed and size == signal.width:
            return word + rng.choice(forms[:4])()  # It leaves such a +: or -: select signed.
        # Icarus crashes on a -: select within a packed array.
        return word + rng.choice(forms[:-1] if signal.packed else forms)()

    def sized(self, scope, depth=2):
        """An expression with no unsized number, as a concatenation needs."""
        return self.expression(scope, depth, unsized=False)

    def expression(self, scope, depth=2, unsized=True):
        rng = self.rng

        def part():
            return self.expression(scope, depth - 1, unsized)

        if depth <= 0 or rng.random() < 0.15:
            if rng.random() < 0.8:
                return self.select(rng.choice(scope), scope)
            return str(rng.randrange(9)) if unsized and rng.random() < 0.3 else self.literal()
        choices = [lambda: f"({part()} {rng.choice(BINARY)} {part()})"] * 6 + [
            lambda: f"({part()} {rng.choice(SHIFTS)} {self.sized(scope, 0)})",
            lambda: f"({part()} {rng.choice(SHIFTS)} {rng.randrange(4)})",
            lambda: f"({rng.choice(UNARY)}({part()}))",
            lambda: f"({part()} ? {part()} : {part()})",
            lambda: f"{{{self.sized(scope, depth - 1)}, {self.sized(scope, depth - 1)}}}",
            lambda: f"{{{rng.randint(1, 3)}{{{self.sized(scope, depth - 1)}}}}}",
            lambda: f"{rng.choice(['$signed', '$unsigned'])}({self.sized(scope, depth - 1)})",
        ]
        if self.functions:
            choices += [lambda: f"{rng.choice(self.functions)}({part()}, {part()})"] * 3
        if self.hazard(0.3):
            return f"({part()} {rng.choice('/%')} {part()})"
        return rng.choice(choices)()

    def statement(self, targets, scope, depth, in_function=False, operators=ASSIGNMENTS):
        rng = self.rng

        def inner(more=()):
            return self.statement(targets, [*scope, *more], depth - 1, in_function, operators)

        kind = rng.choice(["set", "if", "case", "for", "list", "repeat"]) if depth else "set"
        if kind == "if":
            otherwise = f" else begin {inner()} end" * (rng.random() < 0.6)
            return f"if ({self.expression(scope, 1)}) begin {inner()} end{otherwise}"
        if kind == "list":
            return f"{inner()} {inner()}"
        if kind == "repeat":
            # Icarus hangs on a count that is X.
            return f"repeat ({{{self.bit(self.word(scope))} === 1'b1, 1'b1}}) begin {inner()} end"
        if kind == "for":
            counter, label = Signal(self.name("i"), 3), self.name("loop")
            leave = f"if ({self.expression(scope, 1)}) disable {label};"
            leave *= rng.random() < 0.2 and not in_function
            head = (
                f"for ({counter.name} = 0; {counter.name} < {rng.randint(1, 4)}; {counter.name}++)"
            )
            body = f"begin {inner([counter])} {leave} end"
            return f"begin : {label} {counter.declaration('reg')}; {head} {body} end"
        if kind == "case":
            return self.case(scope, inner)
        operator = rng.choice(operators)
        target = rng.choice(targets)
        left = self.select(target, scope) if operator in ("=", "<=") else self.read(target, scope)
        # Icarus loses the sign of an array's word under += and ^=.
        if target.rows and operator != "<=":
            operator = "="
        return f"{left} {operator} {self.expression(scope)};"

    def word(self, scope):
        return self.rng.choice([signal for signal in scope if not signal.rows])

    def case(self, scope, inner):
        rng = self.rng
        keyword = rng.choice(["case", "case", "casez", "casex"])
        digits = {"case": "01", "casez": "0011?z", "casex": "0011x?"}[keyword]
        if rng.random() < 0.5:
            selector = f"{{{self.bit(self.word(scope))}, {self.bit(self.word(scope))}}}"
            items = [f"2'd{n}" for n in rng.sample(range(4), 3 if self.hazard(3) else 4)]
            careful, default = True, False
        else:
            selector = rng.choice([self.expression(scope, 1), "1'b1"])
            items = [
                self.expression(scope, 0) if rng.random() < 0.4 else self.literal(digits)
                for _ in range(rng.randint(1, 3))
            ]
            careful, default = self.hazard(3), rng.random() < 0.6
        promise = rng.choice(["unique ", "priority ", "unique0 ", "", ""]) * careful
        pragma = rng.choice(["parallel_case", "full_case", "", ""]) * careful
        arms = [f"{item}: begin {inner()} end" for item in items]
        arms += [f"default: begin {inner()} end"] * default
        note = f" /* synopsys {pragma} */" * bool(pragma)
        return f"{promise}{keyword} ({selector}){note} {' '.join(arms)} endcase"

    def initialise(self, signal, scope):
        if self.hazard(2):
            return ""
        names = [f"{signal.name}[{row}]" for row in range(signal.rows)] or [signal.name]
        return " ".join(f"{name} = {self.expression(scope, 1)};" for name in names)

    def assignment(self):
        signal = self.declare(self.signal(), "wire")
        part = self.bit(signal) if self.hazard() else signal.name
        for _ in range(1 + self.hazard()):
            self.lines.append(f"assign {part} = {self.expression(self.signals, 3)};")
        if self.hazard():
            self.lines.append(f"initial force {signal.name} = 0;")
        self.signals.append(signal)

    def constant(self):
        signal = self.signal()
        kind = self.rng.choice(["localparam", "reg", "wire"])
        self.lines.append(f"{signal.declaration(kind)} = {self.literal()};")
        self.signals.append(signal)

    def block(self):
        rng = self.rng
        targets = [self.signal() for _ in range(rng.randint(1, 2))]
        if rng.random() < 0.3:
            targets[0].rows, targets[0].packed = rng.randint(2, 4), rng.random() < 0.4
            targets[0].signed &= not targets[0].packed
            targets[0].ascending &= not targets[0].packed
        for target in targets:
            self.declare(target, "reg")
        # Reading a real input makes sure that the block runs.
        start = [f"if ({rng.choice('abc')}) ;"]
        start += [self.initialise(target, self.signals) for target in targets]
        body = " ".join([*start, self.statement(targets, self.signals + targets, 2)])
        if rng.random() < 0.1:
            targets.append(self.declare(self.signal(), "reg"))
            scope = self.signals + targets[: len(targets) - (not self.hazard())]
            body += f" {targets[-1].name} <= {self.expression(scope)};"
        listed = [
            name
            for signal in self.signals
            for name in [f"{signal.name}[{row}]" for row in range(signal.rows)] or [signal.name]
            if not self.hazard(2)
        ]
        head = rng.choice(["always @*", "always @(*)", "always_comb", "listed"])
        if head == "listed" or self.hazard(0.3):
            edge = "posedge " * (head != "listed")
            head = f"always @({edge}{' or '.join(listed or ['a'])})"
        self.lines.append(f"{head} begin {body} end")
        self.signals += targets

    def function(self):
        rng = self.rng
        result, first, second, local = (self.signal() for _ in range(4))
        outer = [self.rng.choice(self.inputs)] * self.hazard(3)
        scope = [first, second, *outer]
        body = [self.initialise(local, scope)]
        body.append(self.statement([local], [*scope, local], rng.randint(0, 2), in_function=True))
        if rng.random() < 0.3:
            body.append(f"if ({self.expression(scope, 1)}) return {self.expression(scope)};")
        body.append(f"{result.name} = {self.expression([*scope, local])};")
        head = result.declaration(rng.choice(["function", "function automatic"]))
        formals = f"{first.declaration('input')}, {second.declaration('input')}"
        self.lines.append(f"{head}({formals}); {local.declaration('reg')};")
        self.lines.append(f"  begin {' '.join(body)} end endfunction")
        self.functions.append(result.name)

    def instance(self):
        rng = self.rng
        kind, label = self.name("part"), self.name("u")
        functions, self.functions = self.functions, []
        if rng.random() < 0.3:
            x, y, q, r = (Signal(name, 1) for name in "xyqr")
            first = "x ^ y"
        else:
            x, y, q, r = map(self.signal, "xyqr")
            first = self.expression([x, y])
        ports = [x.declaration("input wire"), y.declaration("input wire")]
        ports += [q.declaration("output wire"), r.declaration("output wire")]
        # Icarus takes an output that only copies an input for an inout, and pads it with Z.
        body = f"wire [1:0] t = {first}; assign q = t, r = ~{self.expression([x, y, q])};"
        self.modules.append(f"module {kind}({', '.join(ports)}); {body} endmodule")
        self.functions = functions
        outputs = [self.declare(self.signal(), "wire") for _ in range(2)]
        # Icarus does not extend the sign of an expression at a port, so this one has none.
        unsigned = f"{{{self.sized(self.signals, 1)}}}"
        pins = ["" if self.hazard() else self.word(self.signals).name, unsigned]
        self.lines.append(f"{kind} {label}({', '.join(pins + [s.name for s in outputs])});")
        if self.hazard(2):
            victim = rng.choice([f"{label}.t", f"{label}.x", outputs[0].name])
            self.lines.append(f"assign {victim} = {self.expression(self.inputs, 1)};")
        self.signals += outputs + [Signal(f"{label}.t", 2)] * (rng.random() < 0.3)

    def array(self):
        signal = self.signal()
        signal.rows = self.rng.randint(2, 5)
        self.declare(signal, "wire")
        for row in range(self.hazard(), signal.rows):
            self.lines.append(f"assign {signal.name}[{row}] = {self.expression(self.signals)};")
        self.signals.append(signal)

    def generate_loop(self):
        chain, counter = Signal(self.name("s"), self.rng.randint(2, 5)), self.name("g")
        self.declare(chain, "wire")
        self.lines.append(f"assign {chain.name}[0] = {self.expression(self.signals, 1)};")
        step = f"{chain.name}[{counter} - 1] ^ ({self.expression(self.signals, 1)} >> {counter})"
        head = f"for (genvar {counter} = 1; {counter} < {chain.width}; {counter}++)"
        self.lines.append(f"{head} assign {chain.name}[{counter}] = {step};")
        self.signals.append(chain)

    def resolved_net(self):
        kind = self.rng.choice(["tri", "tri0", "tri1"] if self.hazard(3) else ["wor", "wand"])
        signal = self.declare(self.signal(), kind)
        # If a driver only copies a net, Icarus lets the resolved value flow back into that.
        for _ in range(self.rng.randint(1, 3)):
            self.lines.append(f"assign {signal.name} = ~{self.expression(self.signals, 1)};")
        self.signals.append(signal)

    def gate(self):
        output = self.declare(Signal(self.name("s"), 1), "wire")
        kind = self.rng.choice(["and", "nand", "or", "nor", "xor", "xnor"])
        pins = [self.bit(self.word(self.signals)) for _ in range(2)]
        self.lines.append(
            f"{'bufif1' if self.hazard() else kind} ({output.name}, {', '.join(pins)});"
        )
        self.signals.append(output)

    def register(self):
        signal = self.signal()
        signal.rows = self.rng.choice([0, 0, 0, 2])
        return signal

    def clocked_block(self, targets, falling):
        rng = self.rng
        local = self.declare(self.signal(), "reg")
        operator = "=" if self.hazard(2) else "<="
        names = [
            f"{t.name}[{row}]" if t.rows else t.name for t in targets for row in range(t.rows or 1)
        ]
        # Every bit is written on some path, or it would be no register.
        loads = " ".join(
            f"{name} {operator}{self.delay(operator, name)} {self.expression(self.signals, 1)};"
            for name in names
        )
        body = self.initialise(local, self.signals)
        body += f" if ({self.bit(self.inputs[0])}) begin {loads} end "
        body += self.statement(targets, [*self.signals, local], 1, operators=[operator])
        with self.choosing(self.gating):
            clock = self.clock(falling)
        events = f"{'negedge' if falling else 'posedge'} {clock}"
        if rng.random() < 0.5:
            edge, test = rng.choice([("posedge", "rst"), ("negedge", "!rst")])
            events += f" or {edge} rst" * (rng.random() < 0.7)
            value = self.expression(self.inputs, 0) if self.hazard(3) else self.literal()
            body = f"if ({test}) {rng.choice(names)} {operator} {value}; else begin {body} end"
        self.lines.append(f"always @({events}) begin {body} end")

    def clock(self, falling):
        """The input, or a gate's output. Each hazard here is a way for a gate to glitch."""
        rng, source = self.rng, self.rng.choice(self.clocks)
        if rng.random() < 0.65:
            return source
        name, latch, enable = (f"{word}{len(self.clocks)}" for word in ("pulse", "kept", "on"))
        self.lines.append(f"wire {enable} = ^{{{self.sized(self.signals, 1)}}};")
        level = "!" * (falling == self.hazard(2))
        test = f"{level}{rng.choice(self.clocks) if self.hazard(2) else source}"
        heads = ["always @*", "always_latch", f"always @(clk or {source} or {enable})"]
        head = rng.choice([f"always @({source})"] if self.hazard() else heads)
        body = f"if ({test}) {latch} {rng.choice(['=', '<='])} {enable};"
        body = f"{latch} = 0; {body}" if self.hazard() else body
        self.lines.append(f"reg {latch}; {head} begin {body} end")
        passes = enable if self.hazard(2) else rng.choice([latch, latch, f"(~{latch})"])
        if rng.random() < 0.2:
            bypass = self.bit(rng.choice(self.inputs)) if self.hazard(8) else "1'b0"
            self.lines.append(f"wire {latch}_or = {bypass};")
            passes = f"({passes} | {latch}_or)"
        active = f"(~{source})" if falling else source
        forms = [f"{active} & {passes}", f"{passes} && {active}", f"~(~{active} | ~{passes})"]
        value = f"{'~' * falling}({rng.choice(forms)})"
        if rng.random() < 0.2:
            self.lines.append(f"reg {name}; always @* {name} {'<' * self.hazard(4)}= {value};")
        else:
            self.lines.append(f"wire {name}; assign {'#1 ' * self.hazard()}{name} = {value};")
        self.clocks.append(name)
        return name

    def delay(self, operator, name):
        """It depends on the name and the count of names, and draws no random number."""
        chance = random.Random(f"{name} {self.count}").random()
        return " #1" * (self.rare and operator == "<=" and chance < HAZARD)

    def feedback(self):
        """A block that reads, by way of a wire, what it writes."""
        early, late = (self.declare(self.signal(), "reg") for _ in range(2))
        echo = self.declare(self.signal(width=early.width), "wire")
        self.lines.append(f"assign {echo.name} = {'' if self.hazard(5) else '~'}{early.name};")
        parts = [f"{early.name} = {self.rng.choice('abc')} ^ {self.expression(self.signals, 1)};"]
        parts.append(f"{late.name} = {echo.name} + {self.expression(self.signals, 1)};")
        self.rng.shuffle(parts)
        self.lines.append(f"always @* begin {' '.join(parts)} end")
        self.signals += [early, late]

    # Each of the following gives the name of a signal that nothing else reads.

    def result(self, kind="reg"):
        return self.declare(self.signal(), kind).name

    def value(self):
        """It reads an input, so that a block with it runs."""
        return f"{self.rng.choice('abc')} ^ {self.expression(self.inputs, 1)}"

    def parameter(self):
        kind, label, result = self.name("part"), self.name("u"), self.result("wire")
        body = "assign q = ~K;"
        if self.hazard():
            body = "if (1) begin : g assign q = ~K; localparam K = 5; end"
        heading = f"#(parameter {'[5:0]' * (not self.hazard(3))} K = 1)"
        self.modules.append(f"module {kind} {heading} (output [7:0] q); {body} endmodule")
        setting = f"#(.K({self.literal()}))" * (self.rng.random() < 0.5)
        self.lines.append(f"{kind} {setting} {label}({result});")
        for _ in range(self.rng.randint(0, 1) + self.hazard()):
            self.lines.append(f"defparam {label}.K = {self.literal()};")
        return result

    def constant_function(self):
        name, constant, start = self.name("f"), self.name("K"), self.literal()
        local = f"integer t = {start}; begin" if self.hazard() else f"integer t; begin t = {start};"
        body = f"while (n > 0) begin t = t * 3 + n; n = n - 1; end {name} = t; end"
        self.lines.append(f"function integer {name}(input integer n); {local} {body} endfunction")
        self.lines.append(f"localparam [7:0] {constant} = {name}({self.rng.randrange(4)});")
        return constant

    def started(self):
        """A block that reads a variable which does not start as X."""
        copy, result = self.name("s"), self.result()
        kind, start = self.rng.choice([("bit", ""), ("reg", " = 0"), ("reg", " = 1")])
        self.lines.append(f"{kind} [1:0] {copy}{start}; always @* {copy} = {self.value()};")
        head = "always @*" if self.hazard(2) else "always_comb"
        self.lines.append(f"{head} {result} = {copy} + 1;")
        return result

    def macro(self):
        name, result = self.name("M"), self.result("wire")
        self.lines += [f"`define {name} {self.literal()}" for _ in range(self.rng.randint(1, 2))]
        self.lines.append(f"assign {result} = ~`{name};")
        return result

    def dead_branch(self):
        """Icarus rejects a reversed select even in a dead branch, unless that is generated."""
        width, copy, result = self.name("W"), self.name("s"), self.result()
        self.lines.append(f"localparam {width} = {self.rng.randint(1, 3)};")
        self.lines.append(f"wire [3:0] {copy} = {self.value()};")
        sides = [f"always @* {result} = {copy}{select};" for select in (f"[{width}-1:1]", "")]
        self.lines.append(f"if ({width} > 1) {sides[0]} else {sides[1]}")
        return result

    def asserting(self):
        result = self.result()
        action = f"{result} = 0;" if self.hazard() else '$display("failed");'
        test = f"assert ({self.expression(self.inputs, 1)}) else {action}"
        self.lines.append(f"always @* begin {result} = {self.value()}; {test} end")
        return result

    def forced(self):
        """The force is on a temporary, which may or may not be read."""
        temporary, result = self.result(), self.result()
        read = temporary if self.hazard(2) else self.value()
        self.lines.append(f"always @* begin {temporary} = {self.value()}; {result} = {read}; end")
        self.lines.append(f"initial {self.rng.choice(['force', 'assign'])} {temporary} = 0;")
        return result

    def delayed(self):
        result = self.result()
        delays = [self.rng.choice(["", "#1"])] * 2 if not self.hazard() else ["#1", ""]
        writes = [f"{result} <= {delay} {self.value()};" for delay in delays]
        self.lines.append(f"always @* begin {' '.join(writes)} end")
        return result

    def memory(self):
        name, result = self.name("s"), self.result("wire")
        self.lines.append(f"reg [7:0] {name} [0:1999]; always @* {name}[a] = {self.value()};")
        self.lines.append(f"assign {result} = {f'{name}[0]' if self.hazard() else self.value()};")
        return result


class GatedModule(Module):
    """Little but clock gates. Each register counts and is an output, so a stray pulse shows."""

    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.lines, self.clocks = [], ["clk"]
        self.inputs = [Signal(name, 2) for name in "abc"]
        registers = [self.declare(Signal(f"r{number}", 5), "reg") for number in range(4)]
        self.signals, falling = self.inputs + registers, rng.random() < 0.3
        for register in registers:
            name, events = register.name, f"{'neg' if falling else 'pos'}edge {self.clock(falling)}"
            body = f"{name} <= {name} + {rng.choice(self.signals).name} + 1;"
            if rng.random() < 0.2:
                events, body = f"{events} or posedge rst", f"if (rst) {name} <= 9; else {body}"
            self.lines.append(f"always @({events}) {body}")
        head = "module top(input wire [1:0] a, b, c, input wire clk, rst, output wire [19:0] p);"
        self.text = "\n".join([head, *self.lines, "assign p = {r0, r1, r2, r3};", "endmodule\n"])

    def sized(self, scope, depth=2):
        return f"{self.bit(self.word(scope))} {self.rng.choice('&|^')} {self.bit(self.word(scope))}"
