; A netlist with an argument meets its specification.

(in-package "RPB")

(include-book "argument")
(include-book "soundness")
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable wire-bit nth gate-bit push-product push-scaled upper-bound)))

(local (defthm index-holds-p-of-rewire
         (implies (index-holds-p index bits) (index-holds-p (rewire rewirings index) bits))
         :hints (("Goal" :induct (rewire rewirings index)
                  :in-theory (disable drivers-match-p local-drivers-hold-p))
                 (and stable-under-simplificationp
                      '(:use ((:instance matched-drivers-hold
                                         (drivers (caar rewirings)) (wires (cddar rewirings)))
                              (:instance following-driver-holds
                                         (drivers (caar rewirings)) (driver (cadar rewirings))
                                         (wires (cddar rewirings)))))))))

; Wires that exclude each other.

(local (defthm member-of-a-true-monomial
         (implies (and (member-equal wire wires) (equal (monomial-value wires bits) 1))
                  (equal (wire-bit wire bits) 1))
         :hints (("Goal" :induct (len wires))
                 (and stable-under-simplificationp
                      '(:cases ((equal (wire-bit (car wires) bits) 1)))))))

(local (defthm monomial-value-without-ones
         (implies (equal (monomial-value wires bits) 1)
                  (equal (monomial-value (set-difference-equal monomial wires) bits)
                         (monomial-value monomial bits)))
         :hints (("Goal" :induct (len monomial)))))

(local (defthm monomial-value-of-true-list-fix
         (equal (monomial-value (true-list-fix monomial) bits) (monomial-value monomial bits))))

(local (defthm polynomial-value-of-given-ones
         (implies (equal (monomial-value wires bits) 1)
                  (equal (polynomial-value (given-ones wires terms rest) bits)
                         (+ (polynomial-value terms bits) (polynomial-value rest bits))))))

(local (defthm bitp-of-monomial-value
         (bitp (monomial-value wires bits))
         :hints (("Goal" :in-theory (enable wire-bit)))
         :rule-classes nil))

(local (defthm excluded-wires
         (implies (and (excludes-p wires terms modulus)
                       (multiple-p (polynomial-value terms bits) modulus)
                       (posp modulus))
                  (equal (monomial-value wires bits) 0))
         :hints (("Goal" :in-theory (e/d (excludes-p) (given-ones monomial-value))
                  :do-not-induct t
                  :use (bitp-of-monomial-value
                        (:instance upper-bound-is-one
                                   (sign 1) (sum 0) (terms (given-ones wires terms nil)))
                        (:instance upper-bound-is-one
                                   (sign -1) (sum 0) (terms (given-ones wires terms nil)))
                        (:instance small-multiple-is-zero (x (polynomial-value terms bits))))))
         :rule-classes nil))

; The other two consequences of a lemma.

(local (defthm bounded-terms-are-zero
         (implies (and (below-modulus-p terms modulus)
                       (multiple-p (polynomial-value terms bits) modulus))
                  (equal (polynomial-value terms bits) 0))
         :hints (("Goal" :in-theory (enable below-modulus-p)
                  :do-not-induct t
                  :use ((:instance upper-bound-is-one (sign 1) (sum 0))
                        (:instance upper-bound-is-one (sign -1) (sum 0))
                        (:instance small-multiple-is-zero (x (polynomial-value terms bits))))))
         :rule-classes nil))

(local (defthm vanishing-polynomial
         (implies (polynomial-vanishes-p terms modulus)
                  (multiple-p (polynomial-value terms bits) modulus))
         :rule-classes nil))

(local (defthm multiple-of-a-multiple
         (implies (and (multiple-p x modulus) (multiple-p (* modulus y) goal) (posp modulus))
                  (multiple-p (* x y) goal))
         :hints (("Goal" :in-theory (disable multiple-p-of-product)
                  :expand (multiple-p x modulus)
                  :use (:instance multiple-p-of-product
                                  (x (* modulus y)) (y (/ x modulus)) (modulus goal))))
         :rule-classes nil))

(local (defthm consequence-vanishes
         (implies (and (multiple-p (polynomial-value terms bits) modulus) (posp modulus))
                  (multiple-p (polynomial-value (consequence multiplier excluded terms modulus goal)
                                                bits)
                              goal))
         :hints (("Goal" :in-theory (enable consequence)
                  :do-not-induct t
                  :use (bounded-terms-are-zero
                        (:instance excluded-wires (wires excluded))
                        (:instance vanishing-polynomial
                                   (terms (push-scaled modulus nil multiplier nil)) (modulus goal))
                        (:instance multiple-of-a-multiple
                                   (x (polynomial-value terms bits))
                                   (y (polynomial-value multiplier bits))))))))

(local (defthm multiple-p-of-negation
         (implies (multiple-p x modulus) (multiple-p (- x) modulus))
         :hints (("Goal" :in-theory (disable multiple-p-of-product)
                  :use (:instance multiple-p-of-product (y -1))))))

(local (defthm lemmas-keep-the-residue
         (implies (index-holds-p index bits)
                  (iff (multiple-p (polynomial-value (subtract-lemmas lemmas index goal sum) bits)
                                   goal)
                       (multiple-p (polynomial-value sum bits) goal)))
         :hints (("Goal" :induct (subtract-lemmas lemmas index goal sum)
                  :in-theory (disable polynomial-value index-holds-p))
                 (and stable-under-simplificationp
                      '(:use (:instance terms-cancel-p-is-sound
                                        (modulus (caddar lemmas))
                                        (witness (cadr (cdddar lemmas)))
                                        (terms (subtract-lemmas (cddr (cdddar lemmas)) index
                                                                (caddar lemmas)
                                                                (car (cdddar lemmas))))))))))

(defthm argued-terms-vanish
  (implies (and (argument-cancels-p terms argument index modulus) (index-holds-p index bits))
           (multiple-p (polynomial-value terms bits) modulus))
  :hints (("Goal" :in-theory (e/d (argument-cancels-p) (subtract-lemmas polynomial-value rewire))
           :do-not-induct t
           :use (:instance terms-cancel-p-is-sound
                           (index (rewire (car argument) index))
                           (witness (cadr argument))
                           (terms (subtract-lemmas (cddr argument) (rewire (car argument) index)
                                                   modulus terms)))))
  :rule-classes nil)

; More drivers change no earlier wire.

(local (defthm later-drivers-keep-a-monomial
         (implies (and (wires-below-p wires end) (natp end))
                  (equal (monomial-value wires (run-drivers more end bits))
                         (monomial-value wires bits)))
         :hints (("Goal" :induct (len wires) :in-theory (disable run-drivers)))))

(local (defthm later-drivers-keep-a-polynomial
         (implies (and (terms-below-p terms end) (natp end))
                  (equal (polynomial-value terms (run-drivers more end bits))
                         (polynomial-value terms bits)))
         :hints (("Goal" :induct (len terms) :in-theory (disable run-drivers)))))

(defthm run-drivers-of-append
  (implies (natp wire)
           (equal (run-drivers (append drivers more) wire bits)
                  (run-drivers more (+ wire (len drivers)) (run-drivers drivers wire bits))))
  :hints (("Goal" :induct (run-drivers drivers wire bits))))

(defthm index-drivers-of-append
  (implies (natp wire)
           (equal (index-drivers (append drivers more) wire index)
                  (index-drivers more (+ wire (len drivers))
                                 (index-drivers drivers wire index))))
  :hints (("Goal" :induct (index-drivers drivers wire index))))

(local (defthm terms-vanish-without-the-inverses
         (let ((end (+ wire (len drivers))))
           (implies (and (argument-cancels-p
                          terms argument (index-drivers more end (index-drivers drivers wire nil))
                          modulus)
                         (terms-below-p terms end)
                         (natp wire))
                    (multiple-p (polynomial-value terms (run-drivers drivers wire bits)) modulus)))
         :hints (("Goal" :do-not-induct t
                  :in-theory (disable index-holds-p-of-index-drivers)
                  :use ((:instance index-holds-p-of-index-drivers
                                   (drivers (append drivers more)) (index nil))
                        (:instance argued-terms-vanish
                                   (index (index-drivers (append drivers more) wire nil))
                                   (bits (run-drivers (append drivers more) wire bits))))))
         :rule-classes nil))

(defthm argument-is-sound
  (implies (argument-proves-p netlist spec inverted argument)
           (equal (netlist-output netlist inputs)
                  (acl2::loghead (output-width netlist) (specification-value spec inputs))))
  :hints (("Goal"
           :do-not-induct t
           :in-theory (e/d (argument-proves-p)
                           (netlist-drivers entry-named specification-value specification-p
                                            acl2::loghead inverters))
           :use (cancelled-output
                 (:instance terms-vanish-without-the-inverses
                            (terms (push-scaled -1 nil
                                                (word-polynomial (entry-named :output netlist) 1)
                                                (specification-polynomial
                                                 spec (entry-named :inputs netlist))))
                            (drivers (netlist-drivers netlist))
                            (more (inverters inverted nil))
                            (wire (ports-width (entry-named :inputs netlist)))
                            (modulus (expt 2 (output-width netlist)))
                            (bits (bind-inputs (entry-named :inputs netlist) inputs 0 nil))))))
  :rule-classes nil)
