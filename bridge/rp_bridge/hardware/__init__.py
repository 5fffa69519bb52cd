"""Proofs about circuits. docs/architecture.md shows the one path through these folders."""
