; Rules that lead to the functions which ../circuit/terms.lisp reads.
;
; Of a function that is read there, a rule is tried only where that reading fails: for a count that
; is no constant, or an operand with no bounds.  Stored certificates cite these theorems.

(in-package "RPB")

(include-book "tables")
(local (include-book "lemmas"))
(local (include-book "../circuit/proofs/arithmetic"))
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "centaur/bitops/ihs-extensions" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable floor mod ceiling rem truncate evenp)))

(defmacro def-blasting-rule (name formula &rest hints)
  `(defthm ,name ,formula :rule-classes nil :hints ,hints))

(defmacro constant-p (n test)
  `(syntaxp (and (quotep ,n) (let ((,n (cadr ,n))) ,test))))

(defmacro call-p (x function)
  `(and (consp ,x) (eq (car ,x) ',function)))

; Arithmetic.

(def-blasting-rule more-arithmetic
  (and (equal (nfix x) (if (< (ifix x) 0) 0 (ifix x)))
       (implies (integerp x)
                (and (equal (fix x) x)
                     (equal (evenp x) (not (logbitp 0 x)))))
       (implies (and (integerp x) (integerp y))
                (equal (ceiling x y) (- (floor (- x) y))))
       (equal (if (integerp x) x 0) (ifix x)))
  ("Goal" :use (ceiling-by-floor evenp-by-a-bit)
   :in-theory (enable nfix ifix acl2::negp) :do-not-induct t))

; Libraries of arithmetic make these of shifts and divisions.
(def-blasting-rule fractions
  (implies (and (constant-p c (not (integerp c))) (rationalp c) (integerp x))
           (and (equal (floor (* c x) 1) (floor (* (numerator c) x) (denominator c)))
                (equal (floor x c) (floor (* (denominator c) x) (numerator c)))
                (equal (integerp (* c x)) (equal (mod (* (numerator c) x) (denominator c)) 0))
                (equal (ifix (* c x))
                       (if (integerp (* c x)) (floor (* (numerator c) x) (denominator c)) 0))
                (implies (integerp (* c x))
                         (equal (* c x) (floor (* (numerator c) x) (denominator c))))))
  ("Goal" :use (:instance multiples-of-a-fraction (a (numerator c)) (b (denominator c)))
   :in-theory '(acl2::rational-implies2 posp ifix)))

(def-blasting-rule powers
  (and (implies (<= 0 (ifix n)) (equal (expt 2 n) (ash 1 n)))
       (equal (ifix (expt 2 n)) (ash 1 n))
       (equal (integerp (expt 2 n)) (<= 0 (ifix n)))
       (equal (expt x 0) 1)
       (implies (and (constant-p n (and (posp n) (<= n 64))) (posp n))
                (equal (expt x n) (* x (expt x (1- n))))))
  ("Goal" :use (:instance shifts-by-powers (x 1)) :expand ((expt x 0) (expt x n))))

; These come before any reading, which would make a multiplier or a divider of a shift.
(def-blasting-rule powers-of-two
  (and (implies (and (constant-p mask (and (posp mask) (acl2::bitmaskp mask)))
                     (acl2::bitmaskp mask))
                (and (equal (logand mask x) (acl2::loghead (integer-length mask) x))
                     (equal (logand x mask) (acl2::loghead (integer-length mask) x))))
       (implies (integerp x)
                (and (equal (floor (* x (expt 2 n)) 1) (ash x n))
                     (equal (floor (* (expt 2 n) x) 1) (ash x n))))
       (implies (and (integerp x) (<= 0 (ifix n)))
                (and (equal (mod x (expt 2 n)) (acl2::loghead n x))
                     (equal (floor x (expt 2 n)) (acl2::logtail n x))
                     (equal (* x (expt 2 n)) (ash x n))
                     (equal (* (expt 2 n) x) (ash x n)))))
  ("Goal" :use shifts-by-powers))

(def-blasting-rule variable-counts
  (and (equal (acl2::loghead 0 x) 0)
       (implies (syntaxp (not (and (quotep n) (natp (cadr n)))))
                (and (equal (acl2::loghead n x) (logand x (lognot (ash -1 (nfix n)))))
                     (equal (acl2::logtail n x) (ash x (- (nfix n))))
                     (equal (logbitp n x) (logbitp 0 (ash x (- (nfix n)))))))
       (equal (acl2::logapp n x y) (logior (acl2::loghead n x) (ash y (nfix n)))))
  ("Goal" :use (loghead-by-a-mask logtail-by-a-shift logbitp-by-a-shift logapp-by-a-shift)
   :in-theory '((:e zp) acl2::loghead**)))

; Operands with no bounds, of which only the low bits are used.

(def-blasting-rule bits-in-use
  (and (implies (and (constant-p n (posp n)) (posp n))
                (equal (acl2::logext n x) (acl2::logext n (acl2::loghead n x))))
       (implies (and (constant-p n (natp n)) (natp n))
                (equal (logbitp n x) (logbitp n (acl2::loghead (1+ n) x))))
       (implies (and (constant-p m (and (posp m) (equal (logcount m) 1)))
                     (equal m (expt 2 (integer-length (1- m))))
                     (integerp x))
                (and (equal (mod x m) (acl2::loghead (integer-length (1- m)) x))
                     (equal (floor x m) (acl2::logtail (integer-length (1- m)) x)))))
  ("Goal" :use (:instance shifts-by-powers (n (integer-length (1- m))))))

(def-blasting-rule masked-bits
  (implies (unsigned-byte-p n y)
           (and (equal (logand x y) (logand (acl2::loghead n x) y))
                (equal (logand y x) (logand y (acl2::loghead n x)))))
  ("Goal" :use bits-under-a-mask))

(defmacro low (x) `(acl2::loghead n ,x))

(def-blasting-rule low-bits-of-calls
  (implies (constant-p n (posp n))
           (and (equal (low (ifix x)) (low x))
                (equal (low (lognot x)) (low (lognot (low x))))
                (equal (low (logand x y)) (low (logand (low x) (low y))))
                (equal (low (logior x y)) (low (logior (low x) (low y))))
                (equal (low (logxor x y)) (low (logxor (low x) (low y))))
                (equal (low (if p x y)) (if p (low x) (low y)))
                (equal (low (expt 2 m)) (low (ash 1 m)))
                (implies (and (constant-p m (natp m)) (natp m) (natp n))
                         (equal (low (acl2::logtail m x))
                                (acl2::logtail m (acl2::loghead (+ n m) x))))
                (implies (integerp x) (equal (low (- x)) (low (- (low x)))))
                (implies (and (integerp x) (integerp y))
                         (and (equal (low (+ x y)) (low (+ (low x) (low y))))
                              (equal (low (* x y)) (low (* (low x) (low y))))))))
  ("Goal" :use (low-bits-of-arithmetic (:instance low-bits-of-arithmetic (y 0)) low-bits-of-lognot
                low-bits-of-a-power)
   :in-theory (enable nfix) :do-not-induct t))

(def-blasting-rule low-bits-of-a-fixed-term
  (equal (low (if (integerp x) x 0)) (low x))
  ("Goal" :by low-bits-of-a-written-ifix))

; The count is at least -M.
(def-blasting-rule low-bits-of-a-shift
  (implies (and (natp n) (natp m) (<= (- m) (ifix count)))
           (equal (low (ash x count)) (low (ash (acl2::loghead (+ n m) x) count))))
  ("Goal" :use (:instance low-bits-of-ash (count (ifix count)))))

(def-blasting-rule low-bits-of-a-long-shift
  (implies (and (natp n) (<= 0 (ifix count)))
           (equal (low (ash x count))
                  (if (< (ifix count) n)
                      (low (ash (low x) (acl2::loghead (integer-length n) count)))
                    0)))
  ("Goal" :use ((:instance low-bits-of-ash (count (ifix count)) (m 0))
                (:instance low-bits-of-a-far-ash (count (ifix count)))
                (:instance low-bits-within-bounds (n (ifix count)) (greatest n)))))

(def-blasting-rule integer-results
  (and (equal (integerp (ifix x)) t)
       (equal (integerp (lognot x)) t)
       (equal (integerp (logand x y)) t)
       (equal (integerp (logior x y)) t)
       (equal (integerp (logxor x y)) t)
       (equal (integerp (ash x y)) t)
       (equal (integerp (floor x y)) t)
       (equal (integerp (truncate x y)) t)
       (equal (integerp (logcount x)) t)
       (equal (integerp (integer-length x)) t)
       (equal (integerp (acl2::loghead n x)) t)
       (equal (integerp (acl2::logtail n x)) t)
       (equal (integerp (acl2::logext n x)) t)
       (equal (integerp (acl2::logapp n x y)) t)
       (implies (integerp x) (and (equal (integerp (- x)) t) (equal (integerp (abs x)) t)))
       (implies (and (integerp x) (integerp y))
                (and (equal (integerp (+ x y)) t) (equal (integerp (* x y)) t)
                     (equal (integerp (mod x y)) t) (equal (integerp (rem x y)) t)
                     (equal (integerp (min x y)) t) (equal (integerp (max x y)) t)))
       (equal (integerp (if p x y)) (if p (integerp x) (integerp y)))
       (equal (ifix (if p x y)) (if p (ifix x) (ifix y))))
  ("Goal" :use integer-remainders))

; A proof by bit-blasting would build all that lies under the word.
(defmacro fits (x) `(unsigned-byte-p n ,x))

(def-blasting-rule bounded-results
  (and (implies (and (natp n) (natp m) (<= m n)) (equal (fits (acl2::loghead m x)) t))
       (implies (and (natp n) (natp m) (unsigned-byte-p (+ m n) x))
                (equal (fits (acl2::logtail m x)) t))
       (implies (and (constant-p m (<= m 0)) (natp n) (integerp m) (<= m 0)
                     (unsigned-byte-p (- n m) x))
                (equal (fits (ash x m)) t))
       (implies (fits x)
                (and (equal (fits (ifix x)) t) (equal (fits (nfix x)) t)
                     (equal (fits (logand y x)) t) (equal (fits (logand x y)) t)))
       (implies (and (fits x) (fits y))
                (and (equal (fits (logior x y)) t) (equal (fits (logxor x y)) t)
                     (equal (fits (if p x y)) t))))
  ("Goal" :in-theory (enable nfix)))

; A branch that is no integer may be out of reach, as the NIL beyond a table is.
(def-blasting-rule integer-branches
  (implies (and (syntaxp (not (and (or (call-p x ifix) (and (quotep x) (integerp (cadr x))))
                                   (or (call-p y ifix) (and (quotep y) (integerp (cadr y)))))))
                (integerp (if p x y)))
           (equal (if p x y) (if p (ifix x) (ifix y)))))

; An unknown within bounds is its low bits.  M is 2^N.
(def-blasting-rule bounded-unknown
  (implies (and (natp n) (equal m (expt 2 n)) (integerp x) (< x m))
           (and (implies (<= 0 x) (equal (acl2::loghead n x) x))
                (implies (<= (- m) x) (equal (acl2::logext (1+ n) x) x))))
  ("Goal" :cases ((unsigned-byte-p n x) (signed-byte-p (1+ n) x))
   :in-theory (enable unsigned-byte-p signed-byte-p)))

; Truths.  Only T and NIL are read, so any other test goes under NOT.

(defund truth-bit (x) (if x 1 0))

(def-blasting-rule unknown-truth
  (equal (not x) (equal (acl2::loghead 1 (truth-bit x)) 0))
  ("Goal" :in-theory (enable truth-bit)))

(def-blasting-rule doubly-negated
  (implies (booleanp x) (equal x (not (not x)))))

(def-blasting-rule truths-of-calls
  (and (implies (syntaxp (not (call-p p not))) (equal (if p x y) (if (not p) y x)))
       (equal (not (if p x y)) (if p (not x) (not y)))
       (equal (implies p q) (if (not p) t (not (not q))))
       (equal (iff p q) (equal (not p) (not q)))))

; Lists.

(def-blasting-rule equal-choices
  (and (equal (equal (if p x y) z) (if p (equal x z) (equal y z)))
       (equal (equal z (if p x y)) (if p (equal z x) (equal z y)))))

(def-blasting-rule parts-of-lists
  (and (equal (equal x x) t)
       (equal (equal (cons a b) (cons x y)) (and (equal a x) (equal b y)))
       (equal (equal (cons a b) x) (and (consp x) (equal a (car x)) (equal b (cdr x))))
       (equal (equal x (cons a b)) (and (consp x) (equal (car x) a) (equal (cdr x) b)))
       (equal (not (cons x y)) nil)
       (equal (consp (cons x y)) t)
       (equal (car (cons x y)) x)
       (equal (cdr (cons x y)) y)
       (equal (len (cons x y)) (+ 1 (len y)))
       (implies (syntaxp (quotep n))
                (and (equal (nth n (cons x y)) (if (zp n) x (nth (1- n) y)))
                     (equal (nth n (if p x y)) (if p (nth n x) (nth n y)))
                     (equal (mv-nth n x) (nth n x))))
       (equal (consp (if p x y)) (if p (consp x) (consp y)))
       (equal (car (if p x y)) (if p (car x) (car y)))
       (equal (cdr (if p x y)) (if p (cdr x) (cdr y))))
  ("Goal" :in-theory (enable mv-nth)))
