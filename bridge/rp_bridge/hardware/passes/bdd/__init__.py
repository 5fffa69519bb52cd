"""Decision diagrams, which decide an identity between the wires of a subcircuit."""
