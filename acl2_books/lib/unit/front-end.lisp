; A claim about a clocked design follows from one evaluation of UNIT-PROOF-P.

(in-package "RPB")

(include-book "unrolling-soundness")
(include-book "../circuit/soundness")

; The values are those of the operands.  LEAVES, CORE and the hints are as in unrolling.lisp.
; Without a reference, REFERENCE and its hints are NIL.
(defund unit-proof-p (design reference first assumptions operands condition claim
                             leaves core hints reference-hints steps)
  (declare (xargs :guard t))
  (and (integerp first)
       (let ((index (index-drivers (netlist-drivers core) (len leaves) nil)))
         (steps-prove-p steps condition claim
                        (unrolled-operands operands design reference first hints reference-hints
                                           assumptions leaves index)
                        index))))

(defthm unit-claim-holds
  (implies (and (unit-proof-p design reference first assumptions operands condition claim
                              leaves core hints reference-hints steps)
                (assumptions-hold-p assumptions stimulus)
                (equal values (operand-values operands design reference stimulus
                                              start reference-start first)))
           (equal (claim-true-p `(:if ,condition ,claim 1) values) t))
  :hints (("Goal" :do-not-induct t :in-theory (e/d (unit-proof-p) (netlist-drivers entry-named))
           :use (:instance circuit-is-sound
                           (index (index-drivers (netlist-drivers core) (len leaves) nil))
                           (words (unrolled-operands operands design reference first
                                                     hints reference-hints assumptions leaves
                                                     (index-drivers (netlist-drivers core)
                                                                    (len leaves) nil)))
                           (bits (core-bits leaves (netlist-drivers core) stimulus
                                            (joined-starts (entry-named :registers design)
                                                           start reference-start))))))
  :rule-classes nil)
