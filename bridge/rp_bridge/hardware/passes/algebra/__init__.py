"""Reduces a weighted sum of wires to a polynomial of the inputs."""
