"""Builds a plain twin of a multiplier that synthesis has blurred, and proves the two equal."""
