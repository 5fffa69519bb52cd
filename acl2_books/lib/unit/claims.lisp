; A claim about a clocked design follows from one evaluation of UNIT-PROVES-P.

(in-package "RPB")

(include-book "unrolling-soundness")
(include-book "derivation-soundness")
(local (include-book "arithmetic/top-with-meta" :dir :system))

; Whether the expression over the sources is a multiple of 2^WIDTH.
; PROOF is (leaves core hints derivation).  The core has the :TYPES and :CELLS of a netlist.
(defund unit-proves-p (design first last assumptions sources expression width proof)
  (declare (xargs :guard t))
  (and (integerp first) (integerp last) (natp width)
       (equal (expression-of (field 3 proof)) expression)
       (let* ((index (index-drivers (netlist-drivers (field 1 proof)) (len (field 0 proof)) nil))
              (words (unrolled-words sources design first last (field 2 proof) assumptions
                                     (field 0 proof) index)))
         (fast-alist-free-on-exit
          index
          (and (not (derived (field 3 proof) words))
               (derivation-p (field 3 proof) (expt 2 width) words index))))))

(defthm unit-is-sound
  (implies (and (unit-proves-p design first last assumptions sources (list :+ left (list :- right))
                               width proof)
                (assumptions-hold-p assumptions stimulus))
           (let ((values (source-values sources design stimulus start first last)))
             (low-bits-equal width (expression-value left values) (expression-value right values))))
  :hints (("Goal" :do-not-induct t
           :in-theory (e/d (unit-proves-p low-bits-equal)
                           (derivation-p derived expression-of netlist-drivers acl2::loghead))
           :use ((:instance derivation-is-sound
                            (d (cadddr proof))
                            (modulus (expt 2 width))
                            (index (index-drivers (netlist-drivers (cadr proof))
                                                  (len (car proof)) nil))
                            (words (unrolled-words sources design first last (caddr proof)
                                                   assumptions (car proof)
                                                   (index-drivers (netlist-drivers (cadr proof))
                                                                  (len (car proof)) nil)))
                            (values (source-values sources design stimulus start first last))
                            (core (core-bits (car proof) (netlist-drivers (cadr proof))
                                             stimulus start)))
                 (:instance congruent-low-bits
                            (x (expression-value
                                left (source-values sources design stimulus start first last)))
                            (y (expression-value
                                right (source-values sources design stimulus start first last)))))))
  :rule-classes nil)
