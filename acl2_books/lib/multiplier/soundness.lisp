; A netlist with a witness meets its specification.

(in-package "RPB")

(include-book "witness")
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable wire-bit nth gate-bit read-number read-wires)))

(defun index-holds-p (index bits)
  (or (atom index)
      (and (equal (wire-bit (caar index) bits) (gate-bit (cadar index) (cddar index) bits))
           (index-holds-p (cdr index) bits))))

(local (defthm wire-bit-of-cons
         (equal (wire-bit wire (cons (cons key value) bits))
                (if (equal wire key) (if (eql value 1) 1 0) (wire-bit wire bits)))
         :hints (("Goal" :in-theory (enable wire-bit)))))

(local (defthm pin-is-below
         (implies (and (wires-below-p pins bound) (natp i) (< i (len pins)))
                  (and (integerp (nth i pins)) (<= 0 (nth i pins)) (< (nth i pins) bound)))
         :hints (("Goal" :in-theory (enable nth)))))

(local (defthm later-drivers-keep-a-gate
         (implies (and (wires-below-p pins wire) (gate-fits-p gate (len pins)) (natp wire))
                  (equal (gate-bit gate pins (run-drivers drivers wire bits))
                         (gate-bit gate pins bits)))
         :hints (("Goal" :induct (gate-bit gate pins bits)
                  :in-theory (e/d (gate-bit) (run-drivers))))
         :rule-classes nil))

(local (defthm wires-below-p-of-a-list
         (implies (wires-below-p pins wire) (true-listp pins))
         :rule-classes :forward-chaining))

(local (defthm first-driver-holds
         (implies (and (consp drivers)
                       (wires-below-p (cdar drivers) wire)
                       (gate-fits-p (caar drivers) (len (cdar drivers)))
                       (natp wire))
                  (equal (gate-bit (caar drivers) (cdar drivers) (run-drivers drivers wire bits))
                         (wire-bit wire (run-drivers drivers wire bits))))
         :hints (("Goal" :do-not-induct t
                  :expand (run-drivers drivers wire bits)
                  :use (:instance later-drivers-keep-a-gate
                                  (gate (caar drivers)) (pins (cdar drivers)))))
         :rule-classes nil))

(local (defun driver-induction (drivers wire index bits)
         (if (atom drivers)
             (list wire index bits)
           (let ((gate (caar drivers)) (pins (cdar drivers)))
             (driver-induction
              (cdr drivers) (1+ wire)
              (if (and (wires-below-p pins wire) (gate-fits-p gate (len pins)))
                  (cons (cons wire (car drivers)) index)
                index)
              (cons (cons wire (if (true-listp pins) (gate-bit gate pins bits) 0)) bits))))))

(defthm index-holds-p-of-index-drivers
  (implies (and (natp wire) (index-holds-p index (run-drivers drivers wire bits)))
           (index-holds-p (index-drivers drivers wire index) (run-drivers drivers wire bits)))
  :hints (("Goal" :induct (driver-induction drivers wire index bits)
           :in-theory (disable gate-fits-p wires-below-p))
          (and stable-under-simplificationp '(:use first-driver-holds))))

(defthm indexed-driver-holds
  (implies (and (index-holds-p index bits) (hons-assoc-equal wire index))
           (equal (wire-bit wire bits)
                  (gate-bit (cadr (hons-assoc-equal wire index))
                            (cddr (hons-assoc-equal wire index))
                            bits))))

(defthm matched-drivers-hold
  (implies (and (drivers-match-p drivers wires index) (index-holds-p index bits))
           (local-drivers-hold-p drivers wires bits)))

(in-theory (disable indexed-driver-holds))

(local (defthm ledger-value-of-post-column
         (implies (integerp weight)
                  (equal (ledger-value (post-column terms weight wires ledger) bits)
                         (+ (* weight (column-value terms wires bits))
                            (ledger-value ledger bits))))))

(local (defthm ledger-value-of-post-columns
         (implies (integerp weight)
                  (equal (ledger-value (post-columns columns weight wires ledger) bits)
                         (+ (* weight (columns-value columns wires bits))
                            (ledger-value ledger bits))))))

(local (defthm listed-identity-holds
         (implies (and (identities-hold-p identities) (hons-assoc-equal number identities))
                  (let ((claim (cddr (hons-assoc-equal number identities))))
                    (identity-holds-p (cadr claim) (cddr claim) (car claim))))
         :rule-classes nil))

(local (defthm instance-vanishes
         (let ((identity (cdr (hons-assoc-equal number identities))))
           (implies (and (instance-p identity weight wires index modulus)
                         (identities-hold-p identities)
                         (index-holds-p index bits))
                    (multiple-p (* weight (columns-value (cdddr identity) wires bits)) modulus)))
         :hints (("Goal" :in-theory (e/d (instance-p) (identity-is-sound))
                  :do-not-induct t
                  :use (listed-identity-holds
                        (:instance identity-is-sound
                                   (exact (caddr (hons-assoc-equal number identities)))
                                   (drivers (cadddr (hons-assoc-equal number identities)))
                                   (columns (cddddr (hons-assoc-equal number identities)))))))))

(local (defthm steps-keep-the-residue
         (implies (and (identities-hold-p identities) (index-holds-p index bits))
                  (equal (multiple-p (ledger-value (post-steps steps position previous identities
                                                               weights index modulus ledger)
                                                   bits)
                                     modulus)
                         (multiple-p (ledger-value ledger bits) modulus)))
         :hints (("Goal" :induct (post-steps steps position previous identities
                                             weights index modulus ledger)
                  :in-theory (disable commutativity-of-* ifix nfix min length post-columns
                                      identities-hold-p index-holds-p hons-assoc-equal)))))

(local (defthm cancelled-terms-vanish
         (implies (and (steps-cancel-p terms steps identities weights index modulus)
                       (identities-hold-p identities)
                       (index-holds-p index bits))
                  (multiple-p (polynomial-value terms bits) modulus))
         :hints (("Goal" :do-not-induct t
                  :in-theory (disable vanishing-ledger resize-buckets floor post-steps length)
                  :use (:instance
                        vanishing-ledger
                        (ledger (post-steps
                                 steps 0 nil identities weights index modulus
                                 (post-polynomial
                                  terms
                                  (resize-buckets (+ 1021 (* 2 (floor (length steps) 8)))
                                                  '((nil)))))))))
         :rule-classes nil))

(in-theory (disable matched-drivers-hold))

(defthm terms-cancel-p-is-sound
  (implies (and (terms-cancel-p terms witness index modulus) (index-holds-p index bits))
           (multiple-p (polynomial-value terms bits) modulus))
  :hints (("Goal" :in-theory (e/d (terms-cancel-p) (steps-cancel-p))
           :use (:instance cancelled-terms-vanish
                           (identities (car witness))
                           (weights (cadr witness))
                           (steps (caddr witness)))))
  :rule-classes nil)

(defthm upper-bound-is-one
  (implies (and (member-equal sign '(1 -1)) (integerp sum))
           (<= (+ sum (* sign (polynomial-value terms bits))) (upper-bound sign terms sum)))
  :hints (("Goal" :induct (upper-bound sign terms sum))
          (and stable-under-simplificationp
               '(:cases ((equal (monomial-value (cdar terms) bits) 1)))))
  :rule-classes nil)

(defthm small-multiple-is-zero
  (implies (and (multiple-p x modulus) (integerp x) (posp modulus)
                (< x modulus) (< (- x) modulus))
           (equal x 0))
  :hints (("Goal" :in-theory (enable multiple-p) :nonlinearp t
           :cases ((<= 1 (/ x modulus)) (<= (/ x modulus) -1))))
  :rule-classes nil)

(local (defthm part-is-zero
         (implies (and (terms-cancel-p rest witness index modulus)
                       (below-modulus-p terms modulus)
                       (index-holds-p index bits)
                       (equal (polynomial-value rest bits) (polynomial-value terms bits)))
                  (equal (polynomial-value terms bits) 0))
         :hints (("Goal" :in-theory (enable below-modulus-p)
                  :do-not-induct t
                  :use ((:instance terms-cancel-p-is-sound (terms rest))
                        (:instance upper-bound-is-one (sign 1) (sum 0))
                        (:instance upper-bound-is-one (sign -1) (sum 0))
                        (:instance small-multiple-is-zero (x (polynomial-value terms bits))))))
         :rule-classes nil))

(local (defthm polynomial-value-of-subtract-parts
         (implies (index-holds-p index bits)
                  (equal (polynomial-value (subtract-parts parts index sum) bits)
                         (polynomial-value sum bits)))
         :hints (("Goal" :induct (subtract-parts parts index sum)
                  :in-theory (disable polynomial-value push-scaled index-holds-p))
                 (and stable-under-simplificationp
                      '(:use (:instance part-is-zero
                                        (modulus (caar parts))
                                        (terms (cadar parts))
                                        (witness (cddar parts))
                                        (rest (subtract-parts (cdddr (cddar parts)) index
                                                              (cadar parts)))))))))

(defthm witnessed-terms-vanish
  (implies (and (terms-cancel-p (subtract-parts (cdddr witness) index terms) witness index modulus)
                (index-holds-p index bits))
           (multiple-p (polynomial-value terms bits) modulus))
  :hints (("Goal" :in-theory (disable subtract-parts polynomial-value)
           :use (:instance terms-cancel-p-is-sound
                           (terms (subtract-parts (cdddr witness) index terms)))))
  :rule-classes nil)

(local (defthm word-value-is-bounded
         (< (word-value wires bits) (expt 2 (len wires)))
         :rule-classes :linear))

(local (encapsulate ()
         (local (include-book "ihs/quotient-remainder-lemmas" :dir :system))
         (local (defthm mod-drops-a-multiple
                  (implies (and (integerp i) (natp x) (integerp modulus) (< x modulus))
                           (equal (mod (+ x (* i modulus)) modulus) x))
                  :hints (("Goal" :in-theory (disable mod floor)))
                  :rule-classes nil))
         (defthm residue-is-unique
           (implies (and (multiple-p (- y x) modulus)
                         (natp x) (integerp y) (integerp modulus) (< x modulus))
                    (equal (mod y modulus) x))
           :hints (("Goal" :in-theory (e/d (multiple-p) (mod floor))
                    :use (:instance mod-drops-a-multiple (i (/ (- y x) modulus)))))
           :rule-classes nil)))

(local (defthm index-holds-p-of-netlist
         (index-holds-p (index-drivers (netlist-drivers netlist)
                                       (ports-width (entry-named :inputs netlist))
                                       nil)
                        (netlist-bits netlist inputs))
         :hints (("Goal" :in-theory (disable netlist-drivers entry-named)))))

(local (defthm integerp-of-specification-value
         (integerp (specification-value spec inputs))
         :hints (("Goal" :in-theory (disable acl2::loghead acl2::logext acl2::logtail)))
         :rule-classes :type-prescription))

(defun output-width (netlist)
  (declare (xargs :guard t))
  (len (entry-named :output netlist)))

(defthm cancelled-output
  (let ((ports (entry-named :inputs netlist)))
    (implies (and (specification-p spec ports)
                  (multiple-p (polynomial-value
                               (push-scaled -1 nil (word-polynomial (entry-named :output netlist) 1)
                                            (specification-polynomial spec ports))
                               (netlist-bits netlist inputs))
                              (expt 2 (output-width netlist))))
             (equal (netlist-output netlist inputs)
                    (acl2::loghead (output-width netlist) (specification-value spec inputs)))))
  :hints (("Goal"
           :do-not-induct t
           :in-theory (e/d (netlist-output)
                           (netlist-bits entry-named mod specification-value specification-p))
           :use (:instance residue-is-unique
                           (x (netlist-output netlist inputs))
                           (y (specification-value spec inputs))
                           (modulus (expt 2 (output-width netlist))))))
  :rule-classes nil)

(defthm witness-is-sound
  (implies (witness-proves-p netlist spec witness)
           (equal (netlist-output netlist inputs)
                  (acl2::loghead (output-width netlist) (specification-value spec inputs))))
  :hints (("Goal"
           :do-not-induct t
           :in-theory (e/d (witness-proves-p)
                           (subtract-parts netlist-bits netlist-drivers entry-named acl2::loghead
                                           specification-value specification-p))
           :use (cancelled-output
                 (:instance witnessed-terms-vanish
                            (terms (push-scaled -1 nil
                                                (word-polynomial (entry-named :output netlist) 1)
                                                (specification-polynomial
                                                 spec (entry-named :inputs netlist))))
                            (index (index-drivers (netlist-drivers netlist)
                                                  (ports-width (entry-named :inputs netlist))
                                                  nil))
                            (modulus (expt 2 (output-width netlist)))
                            (bits (netlist-bits netlist inputs))))))
  :rule-classes nil)
