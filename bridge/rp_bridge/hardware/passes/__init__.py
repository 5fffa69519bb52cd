"""Each pass takes an obligation, and gives a proof, a counterexample or a smaller obligation."""
