"""Symbolic execution, memories and unrolled specifications, beside RP-Rewriter and ACL2."""

from dataclasses import dataclass, replace

from tests.benchmarks.table import Table
from tests.benchmarks.tools import BUILT_IN, HINTS, OURS, PEER, Run, Tool
from tests.support.paths import CASES

TOOLS = (OURS, PEER, BUILT_IN)
LEAST_THEORY = """(append '(car-cons cdr-cons) (theory 'minimal-theory)
                          (executable-counterpart-theory :here))"""
# RP-Rewriter has no loop stoppers, so its commutativity rules say the order themselves.
ORDERED_SUM = """
(rp::def-rp-rule ordered-{f}
  (and (equal ({f} n ({f} n x y) z) ({f} n x ({f} n y z)))
       (implies (syntaxp (and (not (and (consp y) (eq (car y) '{f}))) (not (lexorder x y))))
                (equal ({f} n x y) ({f} n y x)))
       (implies (syntaxp (not (lexorder x y)))
                (equal ({f} n x ({f} n y z)) ({f} n y ({f} n x z))))))
"""


@dataclass
class Job:
    """`goal` and the lists of rules are forms. With `whole_theory` we and ACL2 use (ENABLE) too."""

    name: str
    file: str
    goal: str
    rules: str
    peer_rules: str = ""
    acl2_rules: str = ""
    whole_theory: bool = False
    # The recursions that ACL2 must be told to open, and the operators that RP-Rewriter must sort.
    unrolled: tuple[str, ...] = ()
    sums: tuple[str, ...] = ()
    # With lemmas, the phases would be those of the last one, not of the goal.
    has_phases: bool = False

    def prepare(self, tool: Tool) -> None:
        tool.include()
        tool.define("(set-rewrite-stack-limit nil)")
        tool.define((CASES / "jobs" / f"{self.file}.lisp").read_text())
        if tool.name == PEER:
            for function in self.sums:
                tool.define(ORDERED_SUM.format(f=function))
            tool.define(f"""
              (make-event (cons 'progn (loop$ for name in {self.peer_rules or self.rules}
                                              collect (list 'rp::add-rp-rule name))))""")
        tool.theorems(["(equal (car (cons a b)) a)"], self._hints(tool))

    def run(self, tool: Tool, size: int) -> Run:
        run = tool.prove(self.goal.format(size), self._hints(tool))
        return run if self.has_phases else replace(run, phases={})

    def _hints(self, tool: Tool) -> str:
        if tool.name == PEER:
            return HINTS[PEER]
        theory = f"(union-theories {self.rules} (enable))"
        if tool.is_ours:
            option = f":in-theory {theory}" if self.whole_theory else f":runes {self.rules}"
            return f"((rpb::rp-hint {option}))"
        if not self.whole_theory:
            theory = f"(union-theories {self.acl2_rules or self.rules} {LEAST_THEORY})"
        formals = [tool.session.evaluate_text(f"(formals '{f} (w state))") for f in self.unrolled]
        calls = " ".join(
            f"(:free {v} ({f} . {v}))" for f, v in zip(self.unrolled, formals, strict=True)
        )
        return f"""(("Goal" :do-not-induct t :do-not '(preprocess)
                            :expand ({calls}) :in-theory {theory}))"""


def cipher(name: str) -> Job:
    unrolled, sums = (name, f"other-{name}"), ("bvplus", "bvxor")
    goal = f"'({name}-claim {{}})"
    return Job(name, "ciphers", goal, "*ciphers*", whole_theory=True, unrolled=unrolled, sums=sums)


OFFSET_RULES = "(cons 'offsets-cancel *record-rules*)"
BRANCHY = Job("branchy", "m1", "(m1-claim 'branchy {})", "*m1-rpb*", "*m1-peer*", "*m1-peer*")
HORNER = Job("horner", "m1", "(m1-claim 'horner {})", "*m1-rpb*", "*m1-peer*", has_phases=True)
SHA = Job(
    "sha-256",
    "sha-256",
    "'(sha-claim {})",
    "*sha-rules*",
    peer_rules="*sha-definitions*",
    unrolled=("sha2::sha-256-inner-loop", "our-rounds"),
    sums=("bvplus",),
)
# Each job, a size that a peer can hope to finish, and the full size.
GROWING = [
    (BRANCHY, 4, 500),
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
