"""From Verilog to a netlist and the book that states its claim.

This package is TRUSTED: no proof covers it. It imports nothing from the search for a proof.
"""
