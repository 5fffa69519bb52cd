"""Connects the engine to ACL2."""
