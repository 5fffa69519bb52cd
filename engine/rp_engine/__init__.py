"""The rewriter: terms, rules, matching, rewriting and certificates. It does no I/O."""
