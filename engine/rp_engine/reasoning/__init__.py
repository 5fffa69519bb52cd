"""What a proof may use beyond rewriting by the rule set."""
