"""The engine as a child process of ACL2."""
