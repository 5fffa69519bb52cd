"""And-inverter graphs in AIGER."""
