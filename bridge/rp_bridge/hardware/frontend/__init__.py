"""TRUSTED: from Verilog, Liberty or AIGER to a netlist. No proof covers this step."""
