"""The limits on a design and its claims. The manual's table of limits has them all."""

MAX_NODES = 50_000_000
"""Gates and wires."""
MAX_MEMBERS = 20_000_000
"""The instances, signals and assignments that generate loops and recursion may come to."""
MAX_GENERATE_ROUNDS = 1 << 18
MAX_INSTANCE_ARRAY = 1 << 22
MAX_INSTANCE_DEPTH = 1000
MAX_SYNTAX_DEPTH = 20_000
MAX_INCLUDE_DEPTH = 50
MAX_INCLUDES = 100_000

MAX_CALL_DEPTH = 1000
MAX_BLOCK_ROUNDS = 1 << 21
"""The calls and rounds of loops in one run of a block."""
MAX_FORESEEN_ROUNDS = 1 << 17
"""Of a loop whose counter shows when it ends."""
MAX_UNFORESEEN_WORK = 2_000_000
"""Of any other loop, or a recursion. A unit is one gate, or takes about as long."""
MAX_UNDECIDED_ROUNDS = 1 << 12
"""Those whose test depends on the inputs."""

MAX_CHOICES = 4_000_000
"""The bits of an array, times the elements that a variable index selects at once."""
MAX_EXPONENT = 1 << 16

MAX_AIGER_INPUTS = 1 << 20
MAX_LIBERTY_DEPTH = 100

MAX_LATENCY = 1000
"""Also the length of a reset."""
MAX_SPEC_DEPTH = 50
"""Of brackets, signs and names of subexpressions."""
MAX_OPERATOR_DEPTH = 200
MAX_SPEC_SHIFT = 1 << 16
MAX_SPEC_BITS = 1 << 22
MAX_EXPONENT_BITS, MAX_FRACTION_BITS = 15, 255
"""Of a floating-point format."""
MAX_UNROLLED_CELLS = 10_000_000
