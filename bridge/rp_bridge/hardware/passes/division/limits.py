from rp_bridge.hardware.budgets import PassBudget

ROW_CONFLICTS = PassBudget("conflicts for one wire of a divider's row", 20_000)

# Division.
ROWS_IN_A_WINDOW = (2, 4)  # A non-restoring row undoes the last. Radix 4 takes two at once.
ROWS_SIGHTED = 5  # Around the middle one. A design of a higher radix has only some.
