; Facts about congruences, shifts and products.

(in-package "RPB")

(include-book "../multiplier/polynomial")

(defund congruent-p (x y modulus)
  (multiple-p (- x y) modulus))

(encapsulate ()
  (local (include-book "arithmetic-5/top" :dir :system))

  (defthm logtail-is-monotonic
    (implies (and (integerp x) (integerp y) (<= x y))
             (<= (acl2::logtail n x) (acl2::logtail n y)))
    :hints (("Goal" :in-theory (enable acl2::logtail) :nonlinearp t))
    :rule-classes nil)

  (defthm sign-of-logtail
    (implies (integerp x) (equal (< (acl2::logtail n x) 0) (< x 0)))
    :hints (("Goal" :in-theory (enable acl2::logtail)))
    :rule-classes nil)

  (local (defthm shifted-sum
           (implies (and (natp n) (integerp high) (natp low) (< low (expt 2 n)))
                    (equal (acl2::logtail n (+ low (* (expt 2 n) high))) high))
           :hints (("Goal" :in-theory (enable acl2::logtail)))
           :rule-classes nil))

  (local (defthm shifted-multiple
           (implies (and (equal x (+ low (* (expt 2 n) (+ high (* modulus k)))))
                         (natp n) (integerp k) (integerp high) (natp low) (< low (expt 2 n))
                         (posp modulus))
                    (congruent-p (acl2::logtail n x) high modulus))
           :hints (("Goal" :in-theory (e/d (congruent-p multiple-p) (acl2::logtail))
                    :use (:instance shifted-sum (high (+ high (* modulus k))))))
           :rule-classes nil))

  (defthm shifted-congruence
    (implies (and (congruent-p x (+ low (* (expt 2 n) high)) (* modulus (expt 2 n)))
                  (natp n) (integerp x) (integerp high) (natp low) (< low (expt 2 n))
                  (posp modulus))
             (congruent-p (acl2::logtail n x) high modulus))
    :hints (("Goal" :in-theory (e/d (congruent-p multiple-p) (acl2::logtail))
             :use (:instance shifted-multiple
                             (k (/ (- x (+ low (* (expt 2 n) high))) (* modulus (expt 2 n)))))))
    :rule-classes nil)

  (defthm congruent-low-bits
    (implies (and (congruent-p (- x y) 0 (expt 2 width)) (natp width) (integerp x) (integerp y))
             (equal (acl2::loghead width x) (acl2::loghead width y)))
    :hints (("Goal" :in-theory (enable congruent-p multiple-p acl2::loghead)))
    :rule-classes nil)

  (defthm mod-is-loghead
    (implies (and (natp width) (integerp n)) (equal (mod n (expt 2 width)) (acl2::loghead width n)))
    :hints (("Goal" :in-theory (enable acl2::loghead)))
    :rule-classes nil)

  (local (defthm small-multiple
           (implies (and (integerp k) (posp m) (< (* k m) m) (< (- m) (* k m))) (equal k 0))
           :hints (("Goal" :nonlinearp t))
           :rule-classes nil))

  (local (defthm near-integers-with-equal-remainders
           (implies (and (equal (mod x m) (mod y m)) (integerp x) (integerp y) (posp m)
                         (< (- x y) m) (< (- y x) m))
                    (equal x y))
           :hints (("Goal" :use (:instance small-multiple (k (/ (- x y) m)))))
           :rule-classes nil))

  (defthm near-integers-with-equal-low-bits
    (implies (and (equal (acl2::loghead width x) (acl2::loghead width y))
                  (natp width) (integerp x) (integerp y)
                  (< (- x y) (expt 2 width)) (< (- y x) (expt 2 width)))
             (equal x y))
    :hints (("Goal" :in-theory (disable mod acl2::loghead)
             :use ((:instance mod-is-loghead (n x)) (:instance mod-is-loghead (n y))
                   (:instance near-integers-with-equal-remainders (m (expt 2 width))))))
    :rule-classes nil))

(local (include-book "arithmetic/top-with-meta" :dir :system))

(defthm product-is-between
  (implies (and (integerp a) (integerp b) (integerp x) (integerp y) (<= a x) (<= x b))
           (and (<= (min (* a y) (* b y)) (* x y)) (<= (* x y) (max (* a y) (* b y)))))
  :hints (("Goal" :nonlinearp t :cases ((<= 0 y))))
  :rule-classes nil)

(defthm product-is-within-corners
  (implies (and (integerp a) (integerp b) (integerp c) (integerp d) (integerp x) (integerp y)
                (<= a x) (<= x b) (<= c y) (<= y d))
           (and (<= (min (min (* a c) (* a d)) (min (* b c) (* b d))) (* x y))
                (<= (* x y) (max (max (* a c) (* a d)) (max (* b c) (* b d))))))
  :hints (("Goal" :in-theory (union-theories '(min max commutativity-of-*) (theory 'minimal-theory))
           :use (product-is-between
                 (:instance product-is-between (a c) (b d) (x y) (y a))
                 (:instance product-is-between (a c) (b d) (x y) (y b)))))
  :rule-classes nil)

(defthm congruent-to-itself (congruent-p x x modulus)
  :hints (("Goal" :in-theory (enable congruent-p))))

(defthm congruent-sums
  (implies (and (congruent-p a x modulus) (congruent-p b y modulus))
           (congruent-p (+ a b) (+ x y) modulus))
  :hints (("Goal" :in-theory (e/d (congruent-p) (multiple-p-of-sum))
           :use (:instance multiple-p-of-sum (x (- a x)) (y (- b y))))))

(defthm congruent-products
  (implies (and (congruent-p a x modulus) (congruent-p b y modulus) (integerp b) (integerp x))
           (congruent-p (* a b) (* x y) modulus))
  :hints (("Goal" :in-theory (e/d (congruent-p) (multiple-p-of-sum multiple-p-of-product))
           :use ((:instance multiple-p-of-product (x (- a x)) (y b))
                 (:instance multiple-p-of-product (x (- b y)) (y x))
                 (:instance multiple-p-of-sum (x (* (- a x) b)) (y (* (- b y) x)))))))

(defthm congruent-negations
  (implies (congruent-p a x modulus) (congruent-p (- a) (- x) modulus))
  :hints (("Goal" :in-theory (e/d (congruent-p) (multiple-p-of-product))
           :use (:instance multiple-p-of-product (x (- a x)) (y -1)))))

(defthm congruence-is-transitive
  (implies (and (congruent-p x y modulus) (congruent-p y z modulus)) (congruent-p x z modulus))
  :hints (("Goal" :in-theory (e/d (congruent-p) (multiple-p-of-sum))
           :use (:instance multiple-p-of-sum (x (- x y)) (y (- y z)))))
  :rule-classes nil)

(defthm congruent-choice
  (implies (and (congruent-p a x modulus) (congruent-p b y modulus) (congruent-p c z modulus)
                (integerp a) (integerp b) (integerp z))
           (congruent-p (+ a (* c (- a b))) (+ x (* z (- x y))) modulus))
  :hints (("Goal" :in-theory '(congruent-sums congruent-products congruent-negations)))
  :rule-classes nil)
