; What rows and facts say, and that the functions of ../facts.lisp keep to it.

(in-package "RPB")

(include-book "../facts")
(include-book "arithmetic")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "centaur/bitops/ihs-extensions" :dir :system))
(local (include-book "centaur/bitops/integer-length" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(in-theory (disable wire-bit push-product push-scaled acl2::loghead acl2::logext acl2::logtail
                    acl2::logcar acl2::logcdr))

(defund bit-value (bit bits)
  (cond ((natp bit) (wire-bit bit bits)) ((eq bit :one) 1) (t 0)))

(defthm bitp-of-bit-value (bitp (bit-value bit bits)) :rule-classes :type-prescription)

(defthm constant-bit-values
  (and (equal (bit-value nil bits) 0) (equal (bit-value :zero bits) 0)
       (equal (bit-value :one bits) 1))
  :hints (("Goal" :in-theory (enable bit-value))))

(defun row-holds-p (row n bits)
  (if (atom (cdr row))
      (or (not (car row)) (equal (ifix n) (- (bit-value (car row) bits))))
    (and (equal (bit-value (car row) bits) (acl2::logcar n))
         (row-holds-p (cdr row) (acl2::logcdr n) bits))))

(defund number-holds-p (fact n bits)
  (and (integerp n) (<= (fact-least fact) n) (<= n (fact-greatest fact))
       (if (fact-width fact)
           (congruent-p n (polynomial-value (fact-polynomial fact) bits)
                        (expt 2 (nfix (fact-width fact))))
         (equal n (polynomial-value (fact-polynomial fact) bits)))
       (row-holds-p (fact-row fact) n bits)))

(defthm parts-of-number-fact
  (let ((fact (number-fact e least greatest width polynomial row)))
    (and (number-fact-p fact) (not (fact-clauses fact))
         (equal (fact-expression fact) e)
         (equal (fact-least fact) (ifix least)) (equal (fact-greatest fact) (ifix greatest))
         (equal (fact-width fact) width) (equal (fact-polynomial fact) polynomial)
         (equal (fact-row fact) row)))
  :hints (("Goal" :in-theory (enable number-fact number-fact-p fact-clauses fact-expression
                                     fact-least fact-greatest fact-width fact-polynomial
                                     fact-row))))

(defthm bits-of-an-integer
  (implies (integerp n) (equal (+ (acl2::logcar n) (* 2 (acl2::logcdr n))) n))
  :hints (("Goal" :in-theory (e/d (acl2::logcar acl2::logcdr acl2::ifloor acl2::imod mod) (floor))))
  :rule-classes nil)

(defthm row-holds-p-of-ifix
  (implies (and (syntaxp (not (equal n ''0))) (not (integerp n)))
           (equal (row-holds-p row n bits) (row-holds-p row 0 bits)))
  :hints (("Goal" :in-theory (enable acl2::logcar acl2::logcdr) :do-not-induct t
           :expand (:free (n) (row-holds-p row n bits)))))

(defthm first-bit-of-a-row
  (implies (and (row-holds-p row n bits) (or (consp (cdr row)) (car row)))
           (equal (bit-value (car row) bits) (acl2::logcar n)))
  :hints (("Goal" :do-not-induct t :cases ((equal (bit-value (car row) bits) 1)))
          (and stable-under-simplificationp '(:in-theory (enable acl2::logcar))))
  :rule-classes nil)

(defthm higher-bits-hold
  (implies (row-holds-p row n bits) (row-holds-p (higher-bits row) (acl2::logcdr n) bits))
  :hints (("Goal" :do-not-induct t :cases ((equal (bit-value (car row) bits) 1)))
          (and stable-under-simplificationp '(:in-theory (enable acl2::logcdr)))))

(defthm reaches-p-by-bits
  (implies (and (reaches-p count row) (not (zp count)))
           (and (or (consp (cdr row)) (car row)) (reaches-p (1- count) (higher-bits row))))
  :rule-classes nil)

(defthm value-of-push-bit
  (implies (integerp weight)
           (equal (polynomial-value (push-bit weight bit terms) bits)
                  (+ (* weight (bit-value bit bits)) (polynomial-value terms bits))))
  :hints (("Goal" :in-theory (enable bit-value))))

(in-theory (disable push-bit))

(local (defun weight-induction (row n weight)
         (if (atom (cdr row))
             (list n weight)
           (weight-induction (cdr row) (acl2::logcdr n) (* 2 weight)))))

(local (defthm weighted-bits
         (implies (integerp n)
                  (equal (+ (* weight (acl2::logcar n)) (* 2 weight (acl2::logcdr n)))
                         (* weight n)))
         :hints (("Goal" :use (bits-of-an-integer
                               (:instance distributivity (acl2::x weight) (acl2::y (acl2::logcar n))
                                          (acl2::z (* 2 (acl2::logcdr n)))))
                  :in-theory (disable distributivity)))))

(defthm value-of-row-polynomial
  (implies (and (row-holds-p row n bits) (integerp n) (integerp weight))
           (equal (polynomial-value (row-polynomial row weight) bits)
                  (* weight (if (exact-p row) n (acl2::loghead (len (cdr row)) n)))))
  :hints (("Goal" :induct (weight-induction row n weight)
           :in-theory (enable acl2::loghead** acl2::logcons)))
  :rule-classes nil)

(defthm row-bounds-hold
  (implies (and (row-holds-p row n bits) (exact-p row) (integerp n))
           (and (<= (row-bound row 0) n) (<= n (row-bound row 1))))
  :hints (("Goal" :induct (row-holds-p row n bits) :in-theory (enable bit-value))
          (and stable-under-simplificationp '(:use bits-of-an-integer)))
  :rule-classes nil)

(defun count-bits-induction (count row n)
  (if (zp count)
      (list row n)
    (count-bits-induction (1- count) (higher-bits row) (acl2::logcdr n))))

(defthm consp-of-low-bits
  (equal (consp (first-bits count row rest)) (or (not (zp count)) (consp rest))))

(local
 (progn
   (in-theory (disable higher-bits))

   (defthm unsigned-bits-hold
     (implies (and (row-holds-p row n bits) (reaches-p count row))
              (row-holds-p (first-bits count row '(:zero)) (acl2::loghead count n) bits))
     :hints (("Goal" :induct (count-bits-induction count row n) :in-theory (disable reaches-p))
             (and stable-under-simplificationp
                  '(:use (first-bit-of-a-row reaches-p-by-bits)
                    :expand (:with acl2::loghead** (acl2::loghead count n))))))

   (defthm signed-bits-hold
     (implies (and (row-holds-p row n bits) (reaches-p count row) (posp count))
              (row-holds-p (first-bits count row nil) (acl2::logext count n) bits))
     :hints (("Goal" :induct (count-bits-induction count row n) :in-theory (disable reaches-p))
             (and stable-under-simplificationp
                  '(:use (first-bit-of-a-row reaches-p-by-bits)
                    :expand ((reaches-p 1 row) (first-bits 1 row nil)
                             (:with acl2::logext** (acl2::logext count n))
                             (:with acl2::logext** (acl2::logext 1 n)))))))

   (defthm low-bits-are-exact
     (and (exact-p (first-bits count row '(:zero)))
          (implies (posp count) (exact-p (first-bits count row nil)))))))

(defthm cut-row-holds
  (implies (and (row-holds-p row n bits) (reaches-p count row) (or (not signed) (posp count)))
           (and (exact-p (cut-row count signed row))
                (row-holds-p (cut-row count signed row)
                             (if signed (acl2::logext count n) (acl2::loghead count n))
                             bits)))
  :hints (("Goal" :in-theory (e/d (cut-row) (first-bits))))
  :rule-classes nil)

(defthm high-bits-hold
  (implies (and (row-holds-p row n bits) (integerp n))
           (row-holds-p (high-bits count row) (acl2::logtail count n) bits))
  :hints (("Goal" :induct (count-bits-induction count row n)
           :in-theory (e/d (higher-bits) (higher-bits-hold))
           :expand (:with acl2::logtail** (acl2::logtail count n)))
          (and stable-under-simplificationp
               '(:use higher-bits-hold :in-theory (e/d (higher-bits) (higher-bits-hold))
                 :cases ((equal (bit-value (car row) bits) 1))))))

(defthm row-reaches-its-length
  (implies (<= count (len (cdr row))) (reaches-p count row)))

(in-theory (disable row-holds-p reaches-p exact-p row-polynomial row-bound high-bits))

(defthm exact-fact-holds
  (implies (and (row-holds-p row n bits) (exact-p row) (integerp n))
           (number-holds-p (exact-fact e row) n bits))
  :hints (("Goal" :in-theory (enable exact-fact number-holds-p)
           :use (row-bounds-hold (:instance value-of-row-polynomial (weight 1))))))

(local (defthm fits-between
         (implies (and (integerp n) (<= least n) (<= n greatest))
                  (and (implies (and (unsigned-byte-p count least) (unsigned-byte-p count greatest))
                                (unsigned-byte-p count n))
                       (implies (and (signed-byte-p count least) (signed-byte-p count greatest))
                                (and (signed-byte-p count n) (posp count)))))
         :hints (("Goal" :in-theory (enable unsigned-byte-p signed-byte-p)))
         :rule-classes nil))

(local (defthm exact-row-with-bounds
         (implies (and (row-holds-p row n bits) (exact-p row) (integerp n)
                       (integerp least) (integerp greatest) (<= least n) (<= n greatest))
                  (number-holds-p (number-fact e (max least (row-bound row 0))
                                               (min greatest (row-bound row 1))
                                               nil (row-polynomial row 1) row)
                                  n bits))
         :hints (("Goal" :in-theory (enable number-holds-p)
                  :use (row-bounds-hold (:instance value-of-row-polynomial (weight 1)))))))

(defthm row-fact-holds
  (implies (and (row-holds-p row n bits) (integerp n) (integerp least) (integerp greatest)
                (<= least n) (<= n greatest))
           (number-holds-p (row-fact e least greatest row) n bits))
  :hints (("Goal" :in-theory (e/d (row-fact) (min max signed-byte-p unsigned-byte-p))
           :do-not-induct t
           :use ((:instance fits-between (count (len (cdr row))))
                 (:instance cut-row-holds (count (len (cdr row))) (signed t))
                 (:instance cut-row-holds (count (len (cdr row))) (signed nil))))
          (and stable-under-simplificationp
               '(:in-theory (e/d (number-holds-p) (congruent-to-its-low-bits))
                 :use ((:instance value-of-row-polynomial (weight 1))
                       (:instance congruent-to-its-low-bits (count (len (cdr row)))))))))

(defthm expressions-of-row-facts
  (and (number-fact-p (row-fact e least greatest row)) (number-fact-p (exact-fact e row))
       (equal (fact-expression (row-fact e least greatest row)) e)
       (equal (fact-expression (exact-fact e row)) e))
  :hints (("Goal" :in-theory '(row-fact exact-fact parts-of-number-fact))))

(defthm constant-bits-hold
  (implies (integerp n) (row-holds-p (constant-bits count n) n bits))
  :hints (("Goal" :in-theory (enable row-holds-p acl2::logbitp**))))

(defthm served-congruence
  (implies (and (number-holds-p fact n bits) (serves-p fact width) (natp width))
           (congruent-p n (polynomial-value (fact-polynomial fact) bits) (expt 2 width)))
  :hints (("Goal" :in-theory (enable number-holds-p serves-p)
           :use (:instance congruent-in-fewer-bits
                           (x n) (y (polynomial-value (fact-polynomial fact) bits))
                           (more (nfix (fact-width fact))) (fewer width)))))

(defthm parts-of-a-number
  (implies (number-holds-p fact n bits)
           (and (integerp n) (<= (fact-least fact) n) (<= n (fact-greatest fact))
                (row-holds-p (fact-row fact) n bits)))
  :hints (("Goal" :in-theory (enable number-holds-p)))
  :rule-classes :forward-chaining)

; The table.

(defund literal-true-p (literal bits)
  (not (equal (wire-bit (acl2::logcdr (nfix literal)) bits) (acl2::logcar (nfix literal)))))

(defun clause-holds-p (clause bits)
  (and (consp clause) (or (literal-true-p (car clause) bits) (clause-holds-p (cdr clause) bits))))

(defun clauses-hold-p (clauses bits)
  (or (atom clauses) (and (clause-holds-p (car clauses) bits) (clauses-hold-p (cdr clauses) bits))))

(defund fact-holds-p (fact values bits)
  (if (number-fact-p fact)
      (number-holds-p fact (claim-value (fact-expression fact) values) bits)
    (clauses-hold-p (fact-clauses fact) bits)))

(defun facts-hold-p (facts values bits)
  (or (atom facts)
      (and (fact-holds-p (cdar facts) values bits) (facts-hold-p (cdr facts) values bits))))

(defthm other-facts-hold
  (and (fact-holds-p nil values bits)
       (equal (fact-holds-p (cons :clauses clauses) values bits) (clauses-hold-p clauses bits)))
  :hints (("Goal" :in-theory (enable fact-holds-p number-fact-p fact-clauses))))

(defthm a-fault-says-nothing
  (implies (equal (car fact) :fault) (fact-holds-p fact values bits))
  :hints (("Goal" :in-theory (enable fact-holds-p number-fact-p fact-clauses))))

(defthm number-fact-holds
  (implies (number-fact-p fact)
           (equal (fact-holds-p fact values bits)
                  (number-holds-p fact (claim-value (fact-expression fact) values) bits)))
  :hints (("Goal" :in-theory (enable fact-holds-p))))

(defthm clauses-of-a-fact-hold
  (implies (fact-holds-p fact values bits) (clauses-hold-p (fact-clauses fact) bits))
  :hints (("Goal" :in-theory (enable fact-holds-p number-fact-p fact-clauses))))

(defthm numbered-fact-holds
  (implies (facts-hold-p facts values bits) (fact-holds-p (fact-numbered number facts) values bits))
  :hints (("Goal" :in-theory (e/d (fact-numbered) (number-fact-holds)))))

(defthm fact-about-holds
  (implies (and (facts-hold-p facts values bits) (fact-about e number facts))
           (number-holds-p (fact-about e number facts) (claim-value e values) bits))
  :hints (("Goal" :in-theory (e/d (fact-about) (numbered-fact-holds)) :do-not-induct t
           :use numbered-fact-holds :cases ((integerp e)))
          (and stable-under-simplificationp '(:in-theory (enable number-holds-p claim-value)))))
