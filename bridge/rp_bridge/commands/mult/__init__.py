"""The command `mult`: its options, its runs of ACL2 and its reports."""
