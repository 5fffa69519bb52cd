"""Special results of the rewriter's parts."""

from rp_engine.proof.layout import StepId

# How a term fits a pattern. OPENED: a constant matched a call, as '(1 . 2) matches (cons x y), so
# the pattern's instance has the same value as the term but is another term.
NO_FIT, EXACT, OPENED = range(3)

# What `Context.normal_form` gives for a term that has not been rewritten here.
NOT_MEMOIZED = StepId(-1)
# What `Backchainer.backchain` gives for a hypothesis that may not be tried here.
CUT_OFF = StepId(-1)
# What stands for the step of a hypothesis whose value the checker can work out.
COMPUTED = StepId(-1)
# What `RuleApplier.fire` gives for a rule that applies, but whose step is yet to be made.
DIRECT = StepId(-1)

# A normal form that was found while backchaining was cut short is good only at that depth of
# backchaining, or a greater. The memo has the depth, up to MAX_LEVEL, above the bits of the step.
LEVEL_SHIFT, MAX_LEVEL = 29, 3
STEP_MASK = (1 << LEVEL_SHIFT) - 1
