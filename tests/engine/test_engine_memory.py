"""A long session does not make the engine grow."""

from tests.support.forms import leaves_unproved
from tests.support.paths import CASES
from tests.support.processes import descendants, resident_megabytes

# A failure under the rule set, and one that reads a long memory and so has more parts to free.
FAILURES = [("(equal (tagged-{} a) (datum a))", ""), ("(record-claim 20)", ":runes *all-but-one*")]


def engine_megabytes(acl2):
    commands = descendants(acl2.pid)
    engines = [pid for pid, command in commands.items() if "-m rp_bridge.service" in command[-60:]]
    return max(map(resident_megabytes, engines))


def test_failures_that_alternate_with_new_rules_leave_nothing_behind(acl2):
    acl2.require((CASES / "jobs" / "memory.lisp").read_text())
    acl2.require("(defconst *all-but-one* (remove 'g-same-s *record-rules*))")
    acl2.require("(assign rpb::engine-log nil)")  # A new engine has no freed memory to use up.
    sizes = []
    for n in range(80):
        acl2.require(f"(defund tagged-{n} (x) (cons {n} x)) (rpb::add-rp-rule tagged-{n})")
        goal, options = FAILURES[n % 2]
        assert leaves_unproved(acl2, goal.format(n), options)
        sizes += [engine_megabytes(acl2)] if n in (9, 79) else []
    assert sizes[1] - sizes[0] < 5
