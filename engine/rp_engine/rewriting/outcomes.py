"""Special results of the rewriter's parts. A compiled module cannot export its constants."""

from rp_engine.proof.layout import StepId

# How a term fits a pattern. OPENED: a constant matched a call, as '(1 . 2) matches (cons x y), so
# the pattern's instance has the same value as the term but is another term.
NO_FIT, EXACT, OPENED = range(3)

# What `Context.normal_form` gives for a term that has not been rewritten here.
NOT_MEMOIZED = StepId(-1)
# What `Backchainer.backchain` gives for a hypothesis that may not be tried here.
CUT_OFF = StepId(-1)
