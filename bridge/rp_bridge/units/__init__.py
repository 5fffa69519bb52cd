"""The search for proofs of claims about clocked designs. None of it is trusted."""
