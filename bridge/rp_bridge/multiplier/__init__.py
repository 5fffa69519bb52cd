"""Proves that a Verilog design computes a sum of products. See docs/multipliers.md."""
