"""Finds the words of a specification in the network, and joins their proofs."""
