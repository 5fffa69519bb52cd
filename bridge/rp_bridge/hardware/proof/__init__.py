"""The steps of a proof, and their form in ACL2."""
