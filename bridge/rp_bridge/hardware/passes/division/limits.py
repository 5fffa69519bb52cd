from rp_bridge.hardware.budgets import PassBudget

ROW_CONFLICTS = PassBudget("conflicts for one wire of a divider's row", 20_000)

# Division.
FAILED_ROWS = 3  # In a row.
ROWS_IN_A_WINDOW = (2, 4)  # A non-restoring row undoes the last. Radix 4 takes two at once.
ROWS_SIGHTED = 3  # Past the middle one. A design of a higher radix has only some.
SELECTS_TRIED = 8  # The first ones, for a split that puts each row in one cycle.
CORRECTION_CONFLICTS = PassBudget("conflicts for one bit of a reduction's corrections", 100_000)
CORRECTION_BITS = 6  # The corrections add no more than so large a multiple of the modulus.
CHOSEN_WORDS, ESTIMATES_TRIED = 16, 2  # Under the corrections; and of those, for a proof.
