; Each step of ../operators.lisp gives a true fact.

(in-package "RPB")

(include-book "../operators")
(include-book "meaning")
(include-book "../../multiplier/argument-soundness")
(include-book "../../unit/literals")
(local (include-book "definitions"))
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "centaur/bitops/ihs-extensions" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable nth ash logand logior logxor integer-length truncate rem floor mod)))

; Sources.

(local
 (progn
   (defun word-induction (count word value)
     (if (zp count)
         (list word value)
       (word-induction (1- count) (cdr word) (acl2::logcdr value))))

   (defthm items-of-a-word
     (implies (word-holds-p word value bits)
              (word-holds-p (items-from low word) (acl2::logtail low value) bits))
     :hints (("Goal" :induct (word-induction low word value)
              :in-theory (disable literal-holds-p)
              :expand (:with acl2::logtail** (acl2::logtail low value)))
             (and stable-under-simplificationp '(:expand (word-holds-p word (ifix value) bits)))))

   (defthm one-of-the-words
     (implies (words-hold-p words values bits)
              (word-holds-p (car (items-from n words)) (nth n values) bits))
     :hints (("Goal" :in-theory (enable nth) :induct (list (nth n values) (items-from n words)))))

   (defthm value-of-settled-bit
     (implies (index-holds-p index bits)
              (equal (bit-value (settled-bit bit index) bits) (bit-value bit bits)))
     :hints (("Goal" :in-theory (enable settled-bit bit-value nth) :do-not-induct t
              :use (:instance indexed-driver-holds (wire bit)))))

   (defthm source-row-holds
     (implies (and (word-holds-p word value bits) (index-holds-p index bits))
              (row-holds-p (source-row word index) value bits))
     :hints (("Goal" :in-theory (enable row-holds-p) :induct (word-holds-p word value bits))
             (and stable-under-simplificationp '(:in-theory (enable row-holds-p bit-value)))))))

(defthm source-step-holds
  (implies (and (words-hold-p words values bits) (index-holds-p index bits))
           (fact-holds-p (source-step e words index) values bits))
  :hints (("Goal" :in-theory (e/d (source-step) (source-row items-from)) :do-not-induct t
           :expand (claim-value e values)
           :use (:instance cut-row-holds
                           (count (cadddr e)) (signed (eq (car e) :signed))
                           (n (acl2::logtail (caddr e) (nth (cadr e) values)))
                           (row (source-row (items-from (caddr e) (car (items-from (cadr e) words)))
                                            index))))))

; Moving bits.

(local (defthm shifted-fact-holds
         (implies (and (number-holds-p x n bits) (natp count))
                  (number-holds-p (row-fact e (acl2::logtail count (fact-least x))
                                            (acl2::logtail count (fact-greatest x))
                                            (high-bits count (fact-row x)))
                                  (acl2::logtail count n) bits))
         :hints (("Goal" :use ((:instance logtail-is-monotonic (n count) (x (fact-least x)) (y n))
                               (:instance logtail-is-monotonic
                                          (n count) (x n) (y (fact-greatest x))))))
         :rule-classes nil))

(defthm bits-step-holds
  (implies (facts-hold-p facts values bits) (fact-holds-p (bits-step e f facts) values bits))
  :hints (("Goal" :in-theory (e/d (bits-step) (fact-about-holds)) :do-not-induct t
           :expand (claim-value e values)
           :use ((:instance fact-about-holds (e (cadr e)) (number f))
                 (:instance shifted-fact-holds
                            (x (fact-about (cadr e) f facts)) (count (caddr e))
                            (n (claim-value (cadr e) values)))
                 (:instance cut-row-holds
                            (count (caddr e)) (signed (eq (car e) :ext))
                            (n (claim-value (cadr e) values))
                            (row (fact-row (fact-about (cadr e) f facts))))))))

; Polynomials.

(local
 (progn
   (defthm a-sum-fact-holds
     (implies (and (natp width) (integerp least) (integerp greatest))
              (equal (number-holds-p (number-fact e least greatest width polynomial nil) n bits)
                     (and (integerp n) (<= least n) (<= n greatest)
                          (congruent-p n (polynomial-value polynomial bits) (expt 2 width)))))
     :hints (("Goal" :in-theory (enable number-holds-p row-holds-p))))

   (defthm integerp-of-product-bound
     (implies (and (integerp a) (integerp b) (integerp c) (integerp d))
              (integerp (product-bound greatest a b c d)))
     :hints (("Goal" :in-theory (enable product-bound)))
     :rule-classes :type-prescription)

   (defthm product-is-within-its-bounds
     (implies (and (number-holds-p x m bits) (number-holds-p y n bits))
              (let ((a (fact-least x)) (b (fact-greatest x))
                    (c (fact-least y)) (d (fact-greatest y)))
                (and (<= (product-bound nil a b c d) (* m n))
                     (<= (* m n) (product-bound t a b c d)))))
     :hints (("Goal" :in-theory (e/d (product-bound) (min max commutativity-of-*))
              :use (:instance product-is-within-corners
                              (a (fact-least x)) (b (fact-greatest x))
                              (c (fact-least y)) (d (fact-greatest y)) (x m) (y n))))
     :rule-classes nil)

   (defthm arithmetic-fact-holds
     (implies (and (number-holds-p x m bits) (number-holds-p y n bits)
                   (natp width) (serves-p x width) (serves-p y width)
                   (equal result (case (car e) (:+ (+ m n)) (:* (* m n)) (otherwise (- m)))))
              (number-holds-p (arithmetic-fact e width x y) result bits))
     :hints (("Goal" :in-theory (e/d (arithmetic-fact) (commutativity-of-* commutativity-of-+))
              :do-not-induct t
              :use (product-is-within-its-bounds
                    (:instance congruent-sums
                               (a m) (b n) (modulus (expt 2 width))
                               (x (polynomial-value (fact-polynomial x) bits))
                               (y (polynomial-value (fact-polynomial y) bits)))))
             (and stable-under-simplificationp '(:in-theory (enable commutativity-of-+))))
     :rule-classes nil)

   (defund bitwise (operator m n)
     (case operator (:and (logand m n)) (:or (logior m n)) (otherwise (logxor m n))))

   (defund bitwise-bit (operator x y)
     (case operator (:and (* x y)) (:or (- (+ x y) (* x y))) (otherwise (- (+ x y) (* 2 x y)))))

   (defthm parts-of-bitwise
     (and (equal (acl2::logcdr (bitwise operator m n))
                 (bitwise operator (acl2::logcdr m) (acl2::logcdr n)))
          (equal (acl2::logcar (bitwise operator m n))
                 (bitwise-bit operator (acl2::logcar m) (acl2::logcar n))))
     :hints (("Goal" :in-theory (enable bitwise bitwise-bit acl2::b-and acl2::b-ior acl2::b-xor))))

   (defthm low-bits-by-parts
     (equal (* weight (acl2::loghead count n))
            (if (zp count)
                0
              (+ (* weight (acl2::logcar n))
                 (* 2 weight (acl2::loghead (1- count) (acl2::logcdr n))))))
     :hints (("Goal" :in-theory (enable acl2::logcons)
              :expand (:with acl2::loghead** (acl2::loghead count n))))
     :rule-classes nil)

   (defun bitwise-induction (count x y m n weight)
     (if (zp count)
         (list x y m n weight)
       (bitwise-induction (1- count) (higher-bits x) (higher-bits y)
                          (acl2::logcdr m) (acl2::logcdr n) (* 2 weight))))

   (defthm first-bits-of-bitwise-polynomial
     (implies (integerp weight)
              (equal (polynomial-value (bitwise-polynomial operator count x y weight) bits)
                     (if (zp count)
                         0
                       (+ (* weight (bitwise-bit operator (bit-value (car x) bits)
                                                 (bit-value (car y) bits)))
                          (polynomial-value (bitwise-polynomial operator (1- count) (higher-bits x)
                                                                (higher-bits y) (* 2 weight))
                                            bits)))))
     :hints (("Goal" :in-theory (e/d (bitwise-bit) (higher-bits)) :do-not-induct t
              :expand (:free (operator) (bitwise-polynomial operator count x y weight))))
     :rule-classes nil)

   (defthm value-of-bitwise-polynomial
     (implies (and (row-holds-p x m bits) (row-holds-p y n bits)
                   (reaches-p count x) (reaches-p count y) (integerp weight))
              (equal (polynomial-value (bitwise-polynomial operator count x y weight) bits)
                     (* weight (acl2::loghead count (bitwise operator m n)))))
     :hints (("Goal" :induct (bitwise-induction count x y m n weight)
              :in-theory (disable higher-bits reaches-p bitwise-polynomial))
             (and stable-under-simplificationp
                  '(:use (first-bits-of-bitwise-polynomial
                          (:instance low-bits-by-parts (n (bitwise operator m n)))
                          (:instance reaches-p-by-bits (row x))
                          (:instance reaches-p-by-bits (row y))
                          (:instance first-bit-of-a-row (row x) (n m))
                          (:instance first-bit-of-a-row (row y))))))
     :rule-classes nil)

   (defthm bitwise-keeps-a-length
     (implies (and (signed-byte-p size m) (signed-byte-p size n))
              (signed-byte-p size (bitwise operator m n)))
     :hints (("Goal" :in-theory (e/d (bitwise) (signed-byte-p))))
     :rule-classes nil)

   (defthm within-its-length
     (implies (and (number-holds-p x n bits) (natp count) (<= (fact-length x) count))
              (signed-byte-p (1+ count) n))
     :hints (("Goal" :in-theory (enable fact-length signed-byte-p)
              :use (:instance within-the-longer-bound
                              (least (fact-least x)) (greatest (fact-greatest x)))))
     :rule-classes nil)

   (defthm bitwise-fact-holds
     (implies (and (number-holds-p x m bits) (number-holds-p y n bits) (natp width)
                   (reaches-p width (fact-row x)) (reaches-p width (fact-row y)))
              (number-holds-p (bitwise-fact e width x y) (bitwise (car e) m n) bits))
     :hints (("Goal" :in-theory (e/d (bitwise-fact signed-byte-p) (bitwise-polynomial))
              :do-not-induct t
              :use ((:instance value-of-bitwise-polynomial
                               (operator (car e)) (count width) (weight 1)
                               (x (fact-row x)) (y (fact-row y)))
                    (:instance within-its-length
                               (n m) (count (max (fact-length x) (fact-length y))))
                    (:instance within-its-length
                               (x y) (count (max (fact-length x) (fact-length y))))
                    (:instance bitwise-keeps-a-length
                               (operator (car e))
                               (size (1+ (max (fact-length x) (fact-length y))))))))
     :rule-classes nil)

   (defthm congruent-mux
     (implies (and (congruent-p k c modulus) (congruent-p m y modulus) (congruent-p n z modulus)
                   (integerp m) (integerp n) (integerp c))
              (congruent-p (+ (* k (+ m (- n))) n) (+ (* c (+ y (- z))) z) modulus))
     :hints (("Goal" :in-theory '(congruent-sums congruent-products congruent-negations)))
     :rule-classes nil)

   (defthm choice-fact-holds
     (implies (and (number-holds-p test k bits) (number-holds-p y m bits) (number-holds-p z n bits)
                   (natp width) (serves-p test width) (serves-p y width) (serves-p z width)
                   (<= 0 (fact-least test)) (<= (fact-greatest test) 1))
              (number-holds-p (choice-fact e width test y z) (if (equal k 0) n m) bits))
     :hints (("Goal" :in-theory (enable choice-fact) :do-not-induct t :cases ((equal k 1))
              :use (:instance congruent-mux
                              (modulus (expt 2 width))
                              (c (polynomial-value (fact-polynomial test) bits))
                              (y (polynomial-value (fact-polynomial y) bits))
                              (z (polynomial-value (fact-polynomial z) bits)))))
     :rule-classes nil)

   (defthm expressions-of-polynomial-facts
     (and (number-fact-p (arithmetic-fact e width x y))
          (number-fact-p (bitwise-fact e width x y))
          (number-fact-p (choice-fact e width x y z))
          (equal (fact-expression (arithmetic-fact e width x y)) e)
          (equal (fact-expression (bitwise-fact e width x y)) e)
          (equal (fact-expression (choice-fact e width x y z)) e))
     :hints (("Goal" :in-theory '(arithmetic-fact bitwise-fact choice-fact parts-of-number-fact))))

   (defthm operands-give-a-true-fact
     (implies (and (number-holds-p x (claim-value (cadr e) values) bits)
                   (number-holds-p y (claim-value (caddr e) values) bits)
                   (number-holds-p z (claim-value (cadddr e) values) bits))
              (fact-holds-p (polynomial-fact e width x y z) values bits))
     :hints (("Goal" :in-theory (enable polynomial-fact bitwise) :do-not-induct t
              :expand (claim-value e values)
              :use ((:instance arithmetic-fact-holds
                               (m (claim-value (cadr e) values)) (n (claim-value (caddr e) values))
                               (result (claim-value e values)))
                    (:instance bitwise-fact-holds
                               (m (claim-value (cadr e) values)) (n (claim-value (caddr e) values)))
                    (:instance choice-fact-holds
                               (test x) (k (claim-value (cadr e) values))
                               (m (claim-value (caddr e) values))
                               (n (claim-value (cadddr e) values)))))))))

(defthm polynomial-step-holds
  (implies (facts-hold-p facts values bits)
           (fact-holds-p (polynomial-step e width f g h facts) values bits))
  :hints (("Goal" :in-theory (e/d (polynomial-step) (fact-about-holds)) :do-not-induct t
           :use ((:instance fact-about-holds (e (or (cadr e) 0)) (number f))
                 (:instance fact-about-holds (e (or (caddr e) 0)) (number g))
                 (:instance fact-about-holds (e (or (cadddr e) 0)) (number h))))))

; Definitions.

(local (defthm definition-is-right
         (implies (and (implies x (number-holds-p x (claim-value (cadr e) values) bits))
                       (implies y (number-holds-p y (claim-value (caddr e) values) bits))
                       (definition e x y))
                  (equal (claim-value (definition e x y) values) (claim-value e values)))
         :hints (("Goal" :in-theory (enable definition) :do-not-induct t)
                 (and stable-under-simplificationp '(:expand (claim-value e values))))
         :rule-classes nil))

(defthm renamed-fact-holds
  (implies (number-holds-p fact n bits)
           (number-holds-p (number-fact e (fact-least fact) (fact-greatest fact) (fact-width fact)
                                        (fact-polynomial fact) (fact-row fact))
                           n bits))
  :hints (("Goal" :in-theory (enable number-holds-p))))

(defthm definition-step-holds
  (implies (facts-hold-p facts values bits)
           (fact-holds-p (definition-step e f g h facts) values bits))
  :hints (("Goal" :in-theory (enable definition-step) :do-not-induct t
           :use ((:instance definition-is-right
                            (x (fact-about (cadr e) g facts)) (y (fact-about (caddr e) h facts)))
                 (:instance fact-about-holds
                            (number f)
                            (e (definition e (fact-about (cadr e) g facts)
                                           (fact-about (caddr e) h facts))))))))

; Algebra.

(defun bits-induction (word n)
  (if (atom word) n (bits-induction (cdr word) (acl2::logcdr n))))

(defun bits-value (word bits)
  (if (atom word) 0 (+ (bit-value (car word) bits) (* 2 (bits-value (cdr word) bits)))))

(defthm parts-of-bits-value
  (and (equal (acl2::logcar (bits-value word bits)) (bit-value (car word) bits))
       (equal (acl2::logcdr (bits-value word bits)) (bits-value (cdr word) bits)))
  :hints (("Goal" :do-not-induct t :expand (bits-value word bits)
           :cases ((equal (bits-value word bits)
                          (acl2::logcons (bit-value (car word) bits)
                                         (bits-value (cdr word) bits)))))
          ("Subgoal 2" :in-theory (enable acl2::logcons))
          ("Subgoal 1" :in-theory (disable bits-value))))

(local
 (progn
   (defthm value-of-a-word
     (implies (integerp weight)
              (equal (polynomial-value (row-polynomial (word-row word) weight) bits)
                     (* weight (bits-value word bits))))
     :hints (("Goal" :in-theory (enable row-polynomial acl2::logcons)
              :induct (word-polynomial word weight))))

   (defthm word-row-holds
     (implies (equal (acl2::loghead (len word) n) (acl2::loghead (len word) (bits-value word bits)))
              (row-holds-p (word-row word) n bits))
     :hints (("Goal" :induct (bits-induction word n)
              :in-theory (e/d (row-holds-p acl2::loghead**) (bits-value))))
     :rule-classes nil)))

(defthm argued-word-holds
  (implies (and (word-is-argued-p word polynomial argument index) (index-holds-p index bits)
                (congruent-p n (polynomial-value polynomial bits) (expt 2 (len word)))
                (integerp n))
           (row-holds-p (word-row word) n bits))
  :hints (("Goal" :in-theory (e/d (word-is-argued-p congruent-p) (word-row bits-value))
           :do-not-induct t
           :use (word-row-holds
                 (:instance argued-terms-vanish
                            (terms (push-scaled -1 nil (row-polynomial (word-row word) 1)
                                                polynomial))
                            (modulus (expt 2 (len word))))
                 (:instance congruence-is-transitive
                            (x n) (y (polynomial-value polynomial bits)) (z (bits-value word bits))
                            (modulus (expt 2 (len word))))
                 (:instance congruent-low-bits
                            (x n) (y (bits-value word bits)) (width (len word))))))
  :rule-classes nil)

(defthm algebra-step-holds
  (implies (and (facts-hold-p facts values bits) (index-holds-p index bits))
           (fact-holds-p (algebra-step f argument word facts index) values bits))
  :hints (("Goal" :in-theory (e/d (algebra-step) (word-row numbered-fact-holds)) :do-not-induct t
           :use ((:instance numbered-fact-holds (number f))
                 (:instance argued-word-holds
                            (polynomial (fact-polynomial (fact-numbered f facts)))
                            (n (claim-value (fact-expression (fact-numbered f facts)) values)))))))
