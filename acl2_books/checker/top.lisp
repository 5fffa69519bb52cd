; The verified checker.  With a certificate in the stobj CERT, use it as
;
;   :clause-processor (rpb::check-clause clause '(origin . runes) rpb::cert state)

(in-package "RPB")

(include-book "check")
(include-book "evaluator")

(local (include-book "proofs/check"))

(defthm check-clause-is-sound
  (implies (and (pseudo-term-listp clause)
                (alistp a)
                (world-facts-hold)
                (theorem-p (acl2::conjoin-clauses
                            (acl2::clauses-result (check-clause clause hint cert state)))))
           (checker-ev (acl2::disjoin clause) a))
  :hints (("Goal" :use check-clause-is-sound-lemma :in-theory nil))
  :rule-classes :clause-processor)

(in-theory (disable checker-ev-constraints))
