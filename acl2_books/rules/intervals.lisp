; The lemmas by which the engine bounds a call on X and Y, from constant bounds of X and Y.  It
; finds the tightest constant for a hypothesis such as (<= LOW-X X), and decides the others.

(in-package "RPB")

(local (include-book "arithmetic-5/top" :dir :system))

(local
 (defthm product-of-distances
   (implies (and (rationalp a) (rationalp b) (rationalp c) (rationalp d) (<= a b) (<= c d))
            (<= (+ (* a d) (* b c)) (+ (* a c) (* b d))))
   :hints (("Goal" :nonlinearp t))
   :rule-classes nil))

; McCormick's envelope: the product of two distances from bounds is not negative.
(defthm bounds-of-product
  (implies (and (rationalp x) (rationalp y))
           (and (implies (and (<= low-x x) (<= low-y y) (rationalp low-x) (rationalp low-y))
                         (<= (+ (* low-x y) (* low-y x) (- (* low-x low-y))) (* x y)))
                (implies (and (<= x high-x) (<= y high-y) (rationalp high-x) (rationalp high-y))
                         (<= (+ (* high-x y) (* high-y x) (- (* high-x high-y))) (* x y)))
                (implies (and (<= low-x x) (<= y high-y) (rationalp low-x) (rationalp high-y))
                         (<= (* x y) (+ (* low-x y) (* high-y x) (- (* low-x high-y)))))
                (implies (and (<= x high-x) (<= low-y y) (rationalp high-x) (rationalp low-y))
                         (<= (* x y) (+ (* high-x y) (* low-y x) (- (* high-x low-y)))))))
  :hints (("Goal" :use ((:instance product-of-distances (a low-x) (b x) (c low-y) (d y))
                        (:instance product-of-distances (a x) (b high-x) (c y) (d high-y))
                        (:instance product-of-distances (a low-x) (b x) (c y) (d high-y))
                        (:instance product-of-distances (a x) (b high-x) (c low-y) (d y)))
           :in-theory (union-theories '(commutativity-of-*) (theory 'acl2::minimal-theory))))
  :rule-classes nil)

(local
 (defthm products-grow
   (implies (and (rationalp a) (rationalp b) (rationalp c) (rationalp d)
                 (<= 0 a) (<= a b) (<= 0 c) (<= c d))
            (<= (* a c) (* b d)))
   :hints (("Goal" :nonlinearp t))
   :rule-classes nil))

(local
 (defun count-down (n)
   (if (zp n) n (count-down (+ -1 n)))))

(local
 (defthm power-grows-with-base
   (implies (and (rationalp a) (rationalp b) (<= 0 a) (<= a b) (natp n))
            (<= (expt a n) (expt b n)))
   :hints (("Goal" :induct (count-down n))
           ("Subgoal *1/2"
            :use (:instance products-grow (c (expt a (+ -1 n))) (d (expt b (+ -1 n))))))
   :rule-classes nil))

(local
 (defthm power-grows-with-exponent
   (implies (and (rationalp a) (<= 1 a) (integerp m) (integerp n) (<= m n))
            (<= (expt a m) (expt a n)))
   :hints (("Goal" :cases ((equal a 1))))
   :rule-classes nil))

(defthm bounds-of-power
  (implies (and (rationalp x) (integerp y))
           (and (implies (and (<= low-x x) (<= low-y y) (rationalp low-x) (natp low-y)
                              (<= 1 low-x))
                         (<= (expt low-x low-y) (expt x y)))
                (implies (and (<= x high-x) (<= y high-y) (rationalp high-x) (integerp high-y)
                              (<= 1 high-x) (<= 0 x) (<= 0 y))
                         (<= (expt x y) (expt high-x high-y)))
                ; The exponent may be negative.
                (implies (and (<= low-y y) (integerp low-y) (<= 1 x))
                         (<= (expt x low-y) (expt x y)))
                (implies (and (<= y high-y) (integerp high-y) (<= 1 x))
                         (<= (expt x y) (expt x high-y)))
                ; The base may be less than 1.
                (implies (and (<= low-x x) (rationalp low-x) (<= 0 low-x) (<= 0 y))
                         (<= (expt low-x y) (expt x y)))
                (implies (and (<= x high-x) (rationalp high-x) (<= 0 x) (<= 0 y))
                         (<= (expt x y) (expt high-x y)))))
  :hints (("Goal" :use ((:instance power-grows-with-base (a low-x) (b x) (n y))
                        (:instance power-grows-with-base (a x) (b high-x) (n y))
                        (:instance power-grows-with-exponent (a low-x) (m low-y) (n y))
                        (:instance power-grows-with-exponent (a high-x) (m y) (n high-y))
                        (:instance power-grows-with-exponent (a x) (m low-y) (n y))
                        (:instance power-grows-with-exponent (a x) (m y) (n high-y)))
           :in-theory (union-theories '(natp) (theory 'acl2::minimal-theory))))
  :rule-classes nil)

(defthm bounds-of-reciprocal
  (implies (rationalp x)
           (and (implies (and (<= low-x x) (rationalp low-x) (< 0 low-x)) (<= (/ x) (/ low-x)))
                (implies (and (<= x high-x) (rationalp high-x) (< 0 x)) (<= (/ high-x) (/ x)))))
  :rule-classes nil)
