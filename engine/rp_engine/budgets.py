"""The budget of each search, and the points at which a strategy gives way, with their origins.

`:effort` multiplies each `Allowance`. docs/theories.md has the same table, which a test checks.
"""

from typing import NamedTuple


class Allowance(NamedTuple):
    search: str
    size: int
    unit: str


# Round numbers at which a search that finds nothing has taken seconds, and not minutes.
SPLIT_TERMS = Allowance("The case split", 300_000, "terms")
SPLIT_DEPTH = Allowance("The case split", 60, "nested cases")
LINEAR_ATOMS = Allowance("Linear arithmetic", 400, "terms")
LINEAR_ROWS = Allowance("Linear arithmetic", 4000, "rows")
LINEAR_PRODUCTS = Allowance("Linear arithmetic", 200, "products and powers")
FORWARD_FACTS = Allowance("Forward chaining", 400, "facts")
FREE_VARIABLE_FACTS = Allowance("The search for free variables", 500_000, "facts")
BACKCHAINED_TRIES = Allowance("Backchaining", 400_000, "tries of a rule")
TEST_CALLS = Allowance("A test on a term", 100_000, "calls")
SUM_OPERANDS = Allowance("Comparing two sums", 1_000_000, "operands")
SAMPLE_CALLS = Allowance("Evaluation for a report", 400_000, "calls")
FINISHED_CASES = Allowance("Bit-blasting", 16, "splits on a test")

# These make two of the above grow with the job, so that size alone never reaches them.
BACKCHAINED_SHARE = Allowance("Backchaining", 50, "more for each try outside hypotheses")
TEST_SHARE = Allowance("A test on a term", 10, "more for each term that tests have seen")

# Each inequation is tried again whenever another has been used, which takes quadratic time.
LINEAR_GAPS = Allowance("Linear arithmetic", 8, "inequations")
# A longer sum is one atom, so that the sums inside it do not cost quadratic time.
LINEAR_SUM = Allowance("Linear arithmetic", 64, "terms in a sum")
# As many as there are rounds of destructor elimination. A goal that needs more needs induction.
OPENINGS = Allowance("The case split", 3, "openings of a recursion")
# Each further test doubles the arms to run. A jump table of four bits has 16 cases.
BRANCH_TESTS = Allowance("Branching", 6, "tests at once")
BRANCH_CASES = Allowance("Branching", 16, "cases at once")

# The rest only decide when the next strategy is tried. A later one takes up what was given up, so
# `:effort` leaves them alone. They were set on the jobs of tests/cases/jobs: high enough that a
# lemma seldom reaches them, and so low that a large job loses a few seconds at most.

# MV-NTH has a rule or two for each function of a model, and a proof meets few of them. Beyond so
# many runes, a rule is compiled only once the functions in its pattern have been met.
CROWDED_FUNCTION = 32
# Flattening a sum costs the square of its operands. Nobody writes this many by hand.
LONG_SUM = 48
# A read that has passed more writes than a register file has is far, and so many further passes
# cost as much as starting over.
LONG_WALK, MAX_WALKED = 32, 4000
# Some functions only look like memories, as GETBIT of BVCAT does. For each so many reads in a row
# that no lemma takes past their chain, one more is left to the rules unseen, up to the second.
REFUSALS_FOR_A_PAUSE, LONGEST_PAUSE = 16, 64
# How often a function's rules may be found sorting or opening one long chain of writes. One in
# 4,096 applications is looked at, and plain rewriting is the faster by about this ratio.
MAX_WASTE, MAX_PLAIN_WASTE = 4, 128
# An attempt is costly after so many tries inside hypotheses, and so many for each one outside.
COSTLY_BACKCHAINING = (20_000, 2)
# Or after so many tries of any rule, and so many for each success. Either first number is a second
# or two of reasoning under a large theory.
FRUITLESS_TRIES = (30_000, 5)
# With fewer terms in its conclusion than a few rounds of a cipher have, a goal is not worth
# evaluating to spare it the later strategies.
LARGE_REMAINDER = 100
