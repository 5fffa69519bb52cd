; Rewrite steps: an instance of a rule, with what happens to its arguments, its hypotheses and its
; result.

(in-package "RPB")

(include-book "follow")
(include-book "rules")

(local (include-book "guard-theory"))
(local (in-theory (disable rulebookp rule-entriesi rule-entries-length)))

(define-reader follow-hypotheses (hypotheses variables (int bindings at context step))
  :guard (alistp hypotheses)
  :measure (len hypotheses)
  (and (consp hypotheses)
       (after-match (follow (caar hypotheses) (truth-node (cdar hypotheses)) t)
                    (follow-hypotheses (cdr hypotheses) variables bindings at context step)
                    "a hypothesis of the rule is not established")))

(define-reader check-rewrite ((int record left right) iff-p (int context step) rulebook)
  (let* ((number (step-operand 0))
         (entry (numbered-entry number))
         (variables (car entry))
         (rule (cdr entry))
         (bindings (words-after record 5))
         (at (after-bindings variables bindings)))
    (declare (type (signed-byte 32) number bindings at))
    (require-all
     rule
     "there is no such rule"
     (or iff-p (eq (second rule) 'equal))
     "it claims EQUAL by a rule that gives only IFF"
     (after-match
      (follow (third rule) left iff-p)
      (after-match (follow (fourth rule) right iff-p)
                   (follow-hypotheses (first rule) variables bindings at context step)
                   "the rule's right side does not lead to the step's")
      "the rule's left side does not lead to the step's"))))
