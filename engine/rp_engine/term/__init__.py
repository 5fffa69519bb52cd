"""Atoms, the table of hash-consed terms, and walks over shared terms."""
