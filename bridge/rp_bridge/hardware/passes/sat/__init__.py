"""The passes that use a SAT solver. Its proofs are checked, and its models are only candidates."""
