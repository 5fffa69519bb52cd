; A claim about a clocked design follows from one evaluation of UNIT-PROOF-P.

(in-package "RPB")

(include-book "unrolling-soundness")
(include-book "../circuit/soundness")

; The values are those of the sources.  LEAVES, CORE and HINTS are as in unrolling.lisp.
(defund unit-proof-p (design first last assumptions sources condition claim leaves core hints steps)
  (declare (xargs :guard t))
  (and (integerp first) (integerp last)
       (let ((index (index-drivers (netlist-drivers core) (len leaves) nil)))
         (steps-prove-p steps condition claim
                        (unrolled-words sources design first last hints assumptions leaves index)
                        index))))

(defthm unit-claim-holds
  (implies (and (unit-proof-p design first last assumptions sources condition claim
                              leaves core hints steps)
                (assumptions-hold-p assumptions stimulus)
                (equal values (source-values sources design stimulus start first last)))
           (equal (claim-true-p `(:if ,condition ,claim 1) values) t))
  :hints (("Goal" :do-not-induct t :in-theory (e/d (unit-proof-p) (netlist-drivers))
           :use (:instance circuit-is-sound
                           (index (index-drivers (netlist-drivers core) (len leaves) nil))
                           (words (unrolled-words sources design first last hints assumptions leaves
                                                  (index-drivers (netlist-drivers core)
                                                                 (len leaves) nil)))
                           (bits (core-bits leaves (netlist-drivers core) stimulus start)))))
  :rule-classes nil)
