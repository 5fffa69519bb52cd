"""Frames to and from ACL2, and the questions that the engine asks it."""
