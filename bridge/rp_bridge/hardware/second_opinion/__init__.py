"""Compares our netlist with what other tools make of the same sources."""
