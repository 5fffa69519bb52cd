"""Explanations of a proof that failed or was slow."""
