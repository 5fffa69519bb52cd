"""Quotients and remainders: dividers row by row, and reductions by a constant modulus."""
