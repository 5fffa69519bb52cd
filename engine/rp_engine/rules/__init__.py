"""From the formulas in the rule log to compiled rules."""
