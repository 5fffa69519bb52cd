; The facts about integers that rules.lisp needs.

(in-package "RPB")

(include-book "../multiplier/slices")

(defmacro def-fact (name formula &rest hints)
  `(defthm ,name ,formula :hints ,hints :rule-classes nil))

(defmacro low (x) `(acl2::loghead n ,x))

(encapsulate ()
  (local (include-book "ihs/basic-definitions" :dir :system))
  (local (include-book "arithmetic-5/top" :dir :system))

  (def-fact ceiling-by-floor
    (implies (and (integerp x) (integerp y)) (equal (ceiling x y) (- (floor (- x) y)))))

  (def-fact evenp-by-a-bit
    (implies (integerp x) (equal (evenp x) (not (logbitp 0 x)))))

  (def-fact multiples-of-a-fraction
    (implies (and (integerp a) (posp b) (integerp x) (equal (* (/ b) a) c))
             (and (equal (floor (* c x) 1) (floor (* a x) b))
                  (equal (floor x c) (floor (* b x) a))
                  (equal (integerp (* c x)) (equal (mod (* a x) b) 0))
                  (implies (integerp (* c x)) (equal (* c x) (floor (* a x) b))))))

  (def-fact shifts-by-powers
    (and (equal (ifix (expt 2 n)) (ash 1 n))
         (equal (integerp (expt 2 n)) (<= 0 (ifix n)))
         (implies (integerp x) (equal (floor (* x (expt 2 n)) 1) (ash x n)))
         (implies (and (integerp x) (<= 0 (ifix n)))
                  (and (equal (mod x (expt 2 n)) (acl2::loghead n x))
                       (equal (floor x (expt 2 n)) (acl2::logtail n x))
                       (equal (* x (expt 2 n)) (ash x n)))))
    ("Goal" :cases ((not (integerp n)) (< n 0))))

  (def-fact low-bits-of-a-power (equal (low (expt 2 m)) (low (ash 1 m)))
    ("Goal" :use (:instance shifts-by-powers (n m) (x 1))
     :in-theory '(acl2::loghead acl2::imod ifix)))

  (def-fact low-bits-of-a-written-ifix (equal (low (if (integerp x) x 0)) (low x)))

  (def-fact integer-remainders
    (implies (and (integerp x) (integerp y)) (and (integerp (mod x y)) (integerp (rem x y)))))

  (def-fact low-bits-of-arithmetic
    (implies (and (integerp x) (integerp y))
             (and (equal (low (- x)) (low (- (low x))))
                  (equal (low (+ x y)) (low (+ (low x) (low y))))
                  (equal (low (* x y)) (low (* (low x) (low y))))))))

(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "centaur/bitops/ihs-extensions" :dir :system))
(local (include-book "centaur/bitops/equal-by-logbitp" :dir :system))
(local (include-book "centaur/bitops/integer-length" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(defmacro def-bit-fact (name formula)
  `(def-fact ,name ,formula (acl2::logbitp-reasoning)))

(def-bit-fact loghead-by-a-mask (equal (low x) (logand x (lognot (ash -1 (nfix n))))))
(def-bit-fact logtail-by-a-shift (equal (acl2::logtail n x) (ash x (- (nfix n)))))
(def-fact logbitp-by-a-shift (equal (logbitp n x) (logbitp 0 (ash x (- (nfix n))))))
(def-bit-fact logapp-by-a-shift (equal (acl2::logapp n x y) (logior (low x) (ash y (nfix n)))))

(def-bit-fact bits-under-a-mask (equal (logand x (low y)) (logand (low x) (low y))))
(def-bit-fact low-bits-of-lognot (equal (low (lognot x)) (low (lognot (low x)))))

(def-bit-fact low-bits-of-ash
  (implies (and (natp n) (natp m) (integerp count) (<= (- m) count))
           (equal (low (ash x count)) (low (ash (acl2::loghead (+ n m) x) count)))))

(def-bit-fact low-bits-of-a-far-ash
  (implies (and (natp n) (integerp count) (<= n count)) (equal (low (ash x count)) 0)))
