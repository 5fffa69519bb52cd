"""TRUSTED: a design, a claim about it, and the book that states the claim."""
