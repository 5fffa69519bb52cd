"""Every number that steers the search. docs/search.md lists the budgets.

A budget ends a pass, and `--effort` multiplies it. Each is a round number at which a pass that
finds nothing has taken some seconds. A threshold says what a structure looks like, so more would
not be better. It comes from the structure that its comment names, or else is a round number that
the designs of `make test-reach` stay within.
"""

from typing import NamedTuple


class PassBudget(NamedTuple):
    unit: str
    size: int
    per_wire: float = 0


SECONDS = PassBudget("seconds of processor time", 30, 0.01)
SIMULATED_CASES = PassBudget("cases", 4096)
SPECIFICATION_TERMS = PassBudget("partial products", 100_000, 16)
# Beyond these two, the same adders keep returning with new weights.
ADDER_CELLS = PassBudget("adder cells", 1000, 8)
VECTOR_ADDERS = PassBudget("vector adders", 100, 0.1)
QUICK_FAILURES = PassBudget("failures of a quick guess", 50)
CORRECTED_FAILURES = PassBudget("failures of a corrected guess", 6)
NONLINEAR_FAILURES = PassBudget("failures of a nonlinear guess", 2)
FLIPPED_VALUES = PassBudget("values simulated with a wire flipped", 400_000_000, 2000)
# An adder's diagrams take about ten steps for each pair of leaves. These come on top.
DIAGRAM_STEPS = PassBudget("spare steps of a decision diagram", 50_000)
MOMENT_STEPS = PassBudget("spare steps of a nonlinear adder's diagram", 1_000_000)
WHOLE_DIAGRAM = PassBudget("spare steps of a diagram of a whole word", 2_000_000)
LARGEST_DIAGRAM = PassBudget("steps of any decision diagram", 25_000_000)
HEAD_START = PassBudget("seconds for the algebra before a word is rebuilt", 0, 0.0002)
TWIN_WIRES = PassBudget("wires under a word that is rebuilt", 400_000)  # For memory.
TWIN_SECONDS = PassBudget("seconds to rebuild a word", 20, 0.005)
GENERATIONS = PassBudget("generations of cases that set rare wires", 20)
BRED_CASES = PassBudget("cases that set rare wires", 8000)
COLUMN_TRIES = PassBudget("other ways to add one column", 80)
TIE_CONFLICTS = PassBudget("conflicts to tie a wire of a twin", 30_000)
OUTPUT_CONFLICTS = PassBudget("conflicts to tie an output of a twin", 100_000)
REFINEMENTS = PassBudget("columns that are planned again", 200)
FAILED_TIES = PassBudget("wires of a twin that stay undecided", 5)
FAILED_WORDS = PassBudget("inner words that fail", 3)
SUBSTITUTED_TERMS = PassBudget("substituted terms", 1_500_000, 60)
# A sign may multiply every partial product, but a step much larger than that is a blow-up.
TERMS_OF_A_STEP = PassBudget("terms in one substitution", 10_000, 2)
BUILT_CELLS = PassBudget("cells that compute the specification", 300_000, 2)
QUICK_CONFLICTS = PassBudget("conflicts before anything else is tried", 2000)
PAIR_CONFLICTS = PassBudget("conflicts to merge two wires", 500)
CONFLICTS = PassBudget("conflicts", 1_000_000)
UNCUT_CONFLICTS = PassBudget("conflicts below the cut points", 30_000)
SUSPECT_CONFLICTS = PassBudget("conflicts to find a rare fault", 200_000)
ROW_CONFLICTS = PassBudget("conflicts for one wire of a divider's row", 20_000)
CORRECTION_CONFLICTS = PassBudget("conflicts for one bit of a reduction's corrections", 100_000)
UNDECIDED_WORDS = PassBudget("pairs of words that stay undecided", 8)
CASES = PassBudget("cases of the control bits", 256)
GLANCE_SECONDS = PassBudget("seconds for a first look at a candidate word", 1)
NARROWING_SECONDS = PassBudget("seconds to find the bits in doubt", 10)
ADVICE_SECONDS = PassBudget("seconds to find advice", 5)

# Simulation.
EXHAUSTIVE_BITS = 14  # So few input bits are tried in every combination.
SPLIT_CASES = 512  # In each case of a split. The whole has been simulated before.
FEWEST_CASES = 128
SIMULATED_BITS = 1 << 27  # Wires times cases, for memory.
SIMULATED_WORDS = 100_000  # Input words times cases, for time.
SIMULATED_PARTS = 1_000_000  # Parts of the claim times cases, likewise.
GUESSING_CASES = 1536  # On which wires look equal or related.
VARIANTS = 24  # Of an input word, to see whether it has an effect.

# The network.
MAX_SUPPORT = 10  # The most inputs of a truth table.
PRODUCT_BITS = 5  # A partial product's inputs. Booth radix 4 needs five.
WINDOW_STEP, WINDOW_GATES = 4, 150  # A window grows by so many leaves, up to so many gates.
PRIVATE_LEAVES = 3  # Of gates that are substituted as one: a full adder's.

# Sweeping.
SWEEP_LEAVES = (8, 4)  # Of a window, in the first sweep and in the second.
LEAVES_AT_THE_INPUTS = 4

# Adder cells.
CELL_SIZES = (3, 7)  # Operands among gates: full adders first, and then compressors.
SMALL_CUTS, PARITY_CUTS = 16, 300  # Kept for each wire.
SHALLOW_GATES = 120  # With so few under each wire, substitution is quicker than adders.

# Vector adders.
ADDER_SEEDS, CORRECTIONS, NONLINEAR_CORRECTIONS = 6, 3, 5
GATES_PER_BIT, LEAVES_PER_BIT = 100, 4  # More, and the adder has spread into the tree.
FEWEST_OUTPUTS = 6  # Of a nonlinear adder.
MANY_LEAVES = 256
LOW_COLUMNS = 6  # Synthesis merges these with their partial products.
PAIRED_INPUTS = 140  # Two 64-bit operands, and some more.
FLIPPING_CASES, FLIPS_AT_ONCE, FLIPPED_VALUES_AT_ONCE = 192, 256, 20_000_000
TERMS_OF_A_LEAF, TERMS_OF_AN_INPUT = 150, 2000  # In a nonlinear adder's polynomial.
NEIGHBOURS = 3  # Of a leaf with more terms, which join the adder with it.
SMALL_SUM_INPUTS = 16

# Inner words.
WORD_NESTING = 3
WORD_WIRES = 1100  # Linear algebra is cubic in them.
SPARE_TRIALS, TRIALS_AT_ONCE = 64, 128

# Substitution.
PRODUCTS_TRIED = 200  # To estimate the growth that a substitution causes.
FREE_POLARITIES = 4
READERS_REVISITED = 12
RELATION_LEAVES = 12
CONTROL_BITS = 6  # Booth radix 16 reads five. A wire over more has arithmetic of its own.
SELECTION_LEAVES = 16

# Rebuilding. A doubt is what speaks against an adder, where a carry that no wire has counts 1.
MISSING_DOUBTS = (0, 0.5, 1, 2)  # If the design lacks nothing, the sum, the carry, or both.
HALF_ADDER_DOUBT, SPLIT_DOUBT = 0.3, 0.3  # Full adders are the rule.
TERM_DOUBT = 0.15  # Of a half adder whose carry may be only a term of a majority.
CARRY_DOUBTS = (0.5, 3)  # Of a half and a full adder, if only another polarity's carry is there.
REPEAT_DOUBTS = (0.7, 0.05)  # Of a bit that the next column gets too: at first, and then again.
ONE_DOUBT, MIXED_DOUBT, BANNED_DOUBT = 0.2, 2, 9
ABSENT_PRODUCT, MISPLACED_PRODUCT = 0.25, 2  # Where each bit for the adders counts 1.
BLIND_GUESSES = 7  # Among so few bits, every adder is tried.
UNEXPLAINED_BITS, LOST_COLUMNS = 6, 4  # With more a column is lost, and with more of those a twin.
TWIN_SAMPLES, CORNER_SAMPLES, LEAST_SHARE = 1536, 512, 0.1
RARE_WITNESSES, MUTANTS = 16, 2048  # For each wire, and in each generation.
ROW_NEIGHBOURS = 2  # Bits of the multiplicand in a partial product, as in Booth radix 4.
SHORTEST_ROW, ROW_SHARE = 3, 4  # A row has so many products, and at one place in so many.

# The specification's words.
SUMS_OF_A_COLUMN = 12
SMALL_PRODUCT = 25  # With so few partial products, the solver is as quick as the algebra.
SOLVABLE_PRODUCT = 64  # The solver takes some seconds to compare two 8-bit multipliers.
SOLVABLE_DIVIDEND = 10  # With no more bits, the solver has no trouble with a long division.
HARD_SUM = 4  # So many addends, in another order, are too much for the solver.
GUESSED_OPERANDS, NARROWEST_OPERAND = 6, 4  # Input words whose products may be in the design.
FEWEST_COPIED_BITS = 7  # The solver compares fewer bits of two products by itself.
SIEVE_CASES = 512  # They leave few wires to be compared with a dropped bit in all cases.
INTERPOLATED_INPUTS = 300  # Four 64-bit operands. Each pair of them is one simulated case.

# Division.
FAILED_ROWS = 3  # One after another. Then the design is no long division.
ROWS_IN_A_WINDOW = (2, 4)  # A non-restoring row undoes the last. Radix 4 takes two at once.
ROWS_SIGHTED = 3  # Past the middle one. A design of a higher radix has only some.
SELECTS_TRIED = 8  # The first ones, for a split that puts each row in one cycle.
CORRECTION_BITS = 6  # The corrections add no more than so large a multiple of the modulus.
CHOSEN_WORDS, ESTIMATES_TRIED = 16, 3  # Under the corrections; and of those, for a proof.

# Word sweeping.
RARE_SHARE = 64  # A bit that changes in fewer cases than one in so many tells no two words apart.
SPARE_CARRIES = 8  # Of a sum of up to 256 words.
GATE_TERMS = 30  # For each term of the sums. More, and the gates are logic for the solver.
SHIFTS_TRIED = 8  # Each limb of a long product may ask for more low bits.
PAIR_WINDOW = 20_000  # Gates under two words.
TWIN_CASES, TWINS_TRIED = 32, 2  # For calls, and for words, that look alike.

# SAT.
SUSPECT_WIRES, SUSPECT_TERMS, TERMS_SCANNED = 24, 8, 100_000
CONFLICTS_AT_ONCE = 5000  # Between two looks at the clock.
EXAMPLES = 64  # Of inputs that meet the condition.
SWEPT_CASES, NEIGHBOURING_CASES = 1024, 63  # At the start, and beside each counterexample.
FAILED_PAIRS = 40  # Then the sweep ends: the wires above a pair that is too hard are harder.
FILLINGS = 32  # Of the inputs that play no part in a model.

# Cases.
CONTROL_WORD_BITS = 8  # An input with more bits that matter is data.
WIDE_CHOICE = 8  # So many gates read the select of a word.
DECIDED_SHARE = 4  # An early exit decides at least one multiplexer in so many.

# Reports.
NARROWING_SHARE = 0.1  # Of the substituted terms, for each try at fewer bits.
CONFIRMED_CASES, CONFIRMED_RUNS = 300, 6  # Cases that break a hypothesis cost less than runs.
X_SOURCES_TRIED = 16
SIGNED_PORTS, CONTROL_PORT_BITS, NEAR_CYCLES, CURES = 4, 3, 2, 4
