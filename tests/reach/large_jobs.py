"""Symbolic execution, memories, unrolling and circuits. A group is a file of tests/cases/jobs."""

from tests.support.forms import theorem
from tests.support.paths import CASES
from tests.support.sessions import session_with

NAME = "large-jobs"
SECONDS_TO_LOAD, SECONDS_FOR_A_JOB = 1200, 300
CIPHERS = ":in-theory (union-theories *ciphers* (enable))"
UNDISTRIBUTED = ":in-theory (e/d (pfield::pow) (pfield::mul-of-add-arg1 pfield::mul-of-add-arg2))"
# For each file: a claim, and the options of its proof.
JOBS = {
    "m1": [
        ("(m1-goal horner 200)", ":runes *m1-rpb*"),
        ("(m1-goal branchy 100)", ":runes *m1-rpb*"),
        ("(m1-goal branchy 30)", ":in-theory (enable m1::m1 branchy)"),
    ],
    "machines": [
        ("(machine-claim 100)", ":runes *machine-rules*"),
        ("(machine-claim 100)", ":in-theory (enable execute turn turns)"),
    ],
    "memory": [
        ("(record-claim 5000)", ":runes *record-rules*"),
        ("(stobj-claim 5000)", ":runes *stobj-rules*"),
        ("(offset-claim 5000)", ":in-theory (enable)"),
        ("(stobj-claim 5000)", ":in-theory (enable)"),
        ("(reorder-claim 300)", ":in-theory (enable)"),
    ],
    "sha-256": [
        ("(block-claim)", ":runes *sha-rules*"),
        ("(block-claim)", ":in-theory (union-theories *sha-definitions* (enable))"),
    ],
    "mimc": [
        ("(feistel-claim 220)", ":in-theory (enable pfield::pow-opener)"),
        ("(cubing-claim 220)", UNDISTRIBUTED),
    ],
    "idle-rules": [("(idle-claim 1000)", ":in-theory (enable)")],
    "cheap-rule": [("(cheap-claim)", ":runes '(tag-cheap plain-is-itself)")],
    "ciphers": [
        ("(tea-claim 320)", CIPHERS),
        ("(chacha-claim 320)", CIPHERS),
        ("(undo-claim 8)", CIPHERS),
    ],
}
GROUPS = list(JOBS)


def proved(group: str, only: list[str] | None) -> list[str]:
    jobs = {" ".join(job): theorem(*job) for job in JOBS[group]}
    with session_with("top") as acl2:
        acl2.require((CASES / "jobs" / f"{group}.lisp").read_text(), timeout=SECONDS_TO_LOAD)
        return [
            name
            for name, event in jobs.items()
            if (only is None or name in only) and acl2.submit(event, timeout=SECONDS_FOR_A_JOB).ok
        ]
