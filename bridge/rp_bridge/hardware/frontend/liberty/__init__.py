"""Standard cells in Liberty."""
