"""Symbolic execution, memories and unrolled specifications, beside RP-Rewriter and ACL2."""

from dataclasses import dataclass

from tests.benchmarks.table import Table
from tests.benchmarks.tools import BUILT_IN, HINTS, OURS, PEER, Run, Tool
from tests.support.paths import CASES

TOOLS = (OURS, PEER, BUILT_IN)
LEAST_THEORY = """(append '(car-cons cdr-cons) (theory 'minimal-theory)
                          (executable-counterpart-theory :here))"""
BIT_VECTOR_SUMS = """'(bvplus-associative bvplus-commutative bvplus-commutative-2
                       bvxor-associative bvxor-commutative bvxor-commutative-2)"""


@dataclass
class Job:
    """`goal` and the lists of rules are forms. With `whole_theory` we and ACL2 use (ENABLE) too."""

    name: str
    file: str
    goal: str
    rules: str
    peer_rules: str = ""
    whole_theory: bool = False

    def prepare(self, tool: Tool) -> None:
        tool.include()
        tool.define((CASES / "jobs" / f"{self.file}.lisp").read_text())
        if tool.name == PEER:
            tool.define(f"""
              (make-event (cons 'progn (loop$ for name in {self.peer_rules or self.rules}
                                              collect (list 'rp::add-rp-rule name))))""")
        tool.theorems(["(equal (car (cons a b)) a)"], self._hints(tool))

    def run(self, tool: Tool, size: int) -> Run:
        return tool.prove(self.goal.format(size), self._hints(tool))

    def _hints(self, tool: Tool) -> str:
        if tool.name == PEER:
            return HINTS[PEER]
        theory = f"(union-theories {self.rules} (enable))"
        if tool.is_ours:
            option = f":in-theory {theory}" if self.whole_theory else f":runes {self.rules}"
            return f"((rpb::rp-hint {option}))"
        if not self.whole_theory:
            theory = f"(union-theories {self.peer_rules or self.rules} {LEAST_THEORY})"
        return f"""(("Goal" :do-not-induct t :do-not '(preprocess) :in-theory {theory}))"""


def cipher(name: str) -> Job:
    peer_rules = f"(append *ciphers* {BIT_VECTOR_SUMS})"
    return Job(name, "ciphers", f"'({name}-claim {{}})", "*ciphers*", peer_rules, whole_theory=True)


OFFSET_RULES = "(cons 'offsets-cancel *record-rules*)"
SHA = Job("sha-256", "sha-256", "'(sha-claim {})", "*sha-rules*")
# Each job, a size that a peer can hope to finish, and the full size.
GROWING = [
    (Job("branchy", "m1", "(m1-claim 'branchy {})", "*m1-rpb*", "*m1-peer*"), 4, 500),
    (Job("stobj", "memory", "'(stobj-claim {})", "*stobj-rules*"), 300, 30_000),
    (Job("record", "memory", "'(record-claim {})", "*record-rules*"), 300, 30_000),
    (Job("offset", "memory", "'(offset-claim {})", OFFSET_RULES), 300, 30_000),
]
UNROLLED = [(SHA, 4, 64), (cipher("tea"), 2, 320), (cipher("chacha"), 1, 320)]


def measure_jobs(repeats: int, limit: float) -> dict[str, object]:
    table = Table(repeats, limit)

    def measure(job: Job, sizes: list[int]) -> None:
        """A peer that fails at one size is not asked for the next."""
        tools = list(TOOLS)
        for size in sizes:
            table.measure(job, size, *tools)
            row = table.rows[f"{job.name} {size}"]
            tools = [tool for tool in tools if tool == OURS or row[tool].seconds is not None]

    for job, small, size in GROWING:
        measure(job, [small, size // 10, size])
        table.growth(f"{job.name} {size // 10}", f"{job.name} {size}", 10)
    for job, *sizes in UNROLLED:
        measure(job, sizes)
    table.target("sha-256 64: seconds", table.rows["sha-256 64"][OURS].seconds, 10)
    return table.summary()
