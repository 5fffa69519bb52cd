"""The meta functions: each reads an ACL2 goal as an obligation, and cites a checker."""
