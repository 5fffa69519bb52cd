; What the other proofs need of SCALE, FLOOR and LOGB, so that they can leave EXPT closed.

(in-package "RPB")

(include-book "../ieee")
(local (include-book "arithmetic-5/top" :dir :system))

(defund fl (r) (floor r 1))

(local (in-theory (enable scale fl)))

(defthm integerp-of-fl (integerp (fl r)) :rule-classes :type-prescription)

(defthm fl-bounds
  (implies (rationalp r) (and (<= (fl r) r) (< r (+ 1 (fl r)))))
  :rule-classes ((:linear :trigger-terms ((fl r)))))

(defthm fl-of-an-integer (implies (integerp r) (equal (fl r) r)))

(defthm rationalp-of-scale
  (implies (rationalp r) (rationalp (scale r k)))
  :rule-classes :type-prescription)

(defthm integerp-of-scale
  (implies (and (integerp r) (natp k)) (integerp (scale r k)))
  :rule-classes (:rewrite :type-prescription))

(defthm scale-is-not-negative
  (implies (and (rationalp r) (<= 0 r)) (<= 0 (scale r k)))
  :rule-classes :type-prescription)

(defthm sign-of-scale
  (implies (rationalp r)
           (and (equal (< 0 (scale r k)) (< 0 r))
                (equal (< (scale r k) 0) (< r 0))
                (equal (equal (scale r k) 0) (equal r 0)))))

(defthm scale-of-scale
  (implies (and (integerp i) (integerp j)) (equal (scale (scale r i) j) (scale r (+ i j)))))

(defthm scale-by-zero (implies (rationalp r) (equal (scale r 0) r)))
(defthm scale-of-zero (equal (scale 0 k) 0))
(defthm scale-of-negation (equal (scale (- r) k) (- (scale r k))))
(defthmd scale-of-sum (equal (scale (+ x y) k) (+ (scale x k) (scale y k))))

(defthm product-of-scales
  (implies (and (integerp i) (integerp j))
           (equal (* (scale x i) (scale y j)) (scale (* x y) (+ i j)))))

(defthm doubled-scale
  (implies (integerp k)
           (and (equal (scale r (+ 1 k)) (* 2 (scale r k)))
                (equal (scale (* 2 r) k) (* 2 (scale r k)))))
  :rule-classes nil)

(local
 (defthm compared-multiple
   (implies (and (rationalp r) (rationalp n) (rationalp p) (< 0 p))
            (and (equal (< (* r p) n) (< r (* n (/ p))))
                 (equal (< n (* r p)) (< (* n (/ p)) r))))
   :hints (("Goal" :nonlinearp t))
   :rule-classes nil))

(defthm compared-scale
  (implies (and (rationalp r) (rationalp n) (integerp k))
           (and (equal (< (scale r k) n) (< r (scale n (- k))))
                (equal (< n (scale r k)) (< (scale n (- k)) r))))
  :hints (("Goal" :use (:instance compared-multiple (p (expt 2 k)))))
  :rule-classes nil)

(defthm scale-down
  (implies (and (rationalp r) (<= 0 r) (integerp k) (<= k 0)) (<= (scale r k) r))
  :hints (("Goal" :nonlinearp t))
  :rule-classes nil)

(defthm scale-of-at-least-one
  (implies (and (rationalp r) (<= 1 r)) (<= (scale 1 k) (scale r k)))
  :rule-classes nil)

(defthm ash-as-scale
  (implies (and (integerp x) (integerp k)) (equal (ash x k) (fl (scale x k)))))

(defthmd unsigned-byte-p-by-scale
  (equal (unsigned-byte-p w m) (and (natp w) (natp m) (< m (scale 1 w)))))

(local
 (defun halving (n j) (if (or (zp n) (zp j)) 0 (halving (floor n 2) (- j 1)))))

(defthmd natural-below-a-power
  (implies (and (natp n) (natp j)) (equal (< n (scale 1 j)) (<= (integer-length n) j)))
  :hints (("Goal" :induct (halving n j) :in-theory (enable integer-length))))

(local
 (defthmd below-a-power-by-length
   (implies (and (rationalp r) (<= 1 r) (integerp j))
            (equal (< r (scale 1 j)) (<= (integer-length (fl r)) j)))
   :hints (("Goal" :use ((:instance natural-below-a-power (n (fl r)))
                         (:instance scale-down (r 1) (k j))
                         (:instance integerp-of-scale (r 1) (k j)))
                   :cases ((< (fl r) (scale 1 j)))
                   :in-theory (disable scale fl integer-length integerp-of-scale)))))

(local
 (defthm greater-multiple
   (implies (and (rationalp r) (rationalp d) (rationalp p) (< 0 r) (<= 1 (* r d)) (< d p))
            (<= 1 (* r p)))
   :hints (("Goal" :nonlinearp t))
   :rule-classes nil))

(local
 (defthm scaled-past-the-denominator
   (implies (and (rationalp r) (< 0 r)) (<= 1 (scale r (integer-length (denominator r)))))
   :hints (("Goal" :use ((:instance natural-below-a-power
                                    (n (denominator r)) (j (integer-length (denominator r))))
                         (:instance greater-multiple
                                    (d (denominator r))
                                    (p (expt 2 (integer-length (denominator r))))))
                   :in-theory (disable integer-length)))
   :rule-classes nil))

(local (in-theory (disable scale fl integer-length)))

(defthm integerp-of-logb (integerp (logb r)) :rule-classes :type-prescription)

(defthm below-a-power
  (implies (and (rationalp r) (< 0 r) (integerp j)) (equal (< r (scale 1 j)) (< (logb r) j)))
  :hints (("Goal" :use (scaled-past-the-denominator
                        (:instance below-a-power-by-length
                                   (r (scale r (integer-length (denominator r))))
                                   (j (+ j (integer-length (denominator r)))))
                        (:instance compared-scale
                                   (k (integer-length (denominator r)))
                                   (n (scale 1 (+ j (integer-length (denominator r)))))))
                  :in-theory (e/d (logb fl) (floor)))))

(local
 (defthm logb-of-scale-below
   (implies (and (rationalp r) (< 0 r) (integerp j) (integerp k))
            (equal (< (logb (scale r k)) j) (< (logb r) (- j k))))
   :hints (("Goal" :use (:instance compared-scale (n (scale 1 j)))))
   :rule-classes nil))

(defthm logb-of-scale
  (implies (and (rationalp r) (< 0 r) (integerp k)) (equal (logb (scale r k)) (+ k (logb r))))
  :hints (("Goal" :use ((:instance logb-of-scale-below (j (+ k (logb r))))
                        (:instance logb-of-scale-below (j (+ 1 k (logb r))))))))

(defthm integer-length-of-a-positive
  (implies (posp m) (equal (integer-length m) (+ 1 (logb m))))
  :hints (("Goal" :use ((:instance below-a-power-by-length (r m) (j (logb m)))
                        (:instance below-a-power-by-length (r m) (j (+ 1 (logb m))))))))

(defthm logb-is-not-negative
  (implies (and (rationalp r) (< 0 r)) (equal (< (logb r) 0) (< r 1)))
  :hints (("Goal" :use (:instance below-a-power (j 0))))
  :rule-classes nil)

(defthm logb-of-a-positive
  (implies (posp m) (<= 0 (logb m)))
  :hints (("Goal" :use (:instance logb-is-not-negative (r m))))
  :rule-classes :linear)

(local
 (defthm product-below-a-square
   (implies (and (natp x) (natp y) (rationalp p) (< x p) (< y p)) (< (* x y) (* p p)))
   :hints (("Goal" :nonlinearp t))
   :rule-classes nil))

(defthm product-below-a-power
  (implies (and (unsigned-byte-p w x) (unsigned-byte-p w y)) (unsigned-byte-p (* 2 w) (* x y)))
  :hints (("Goal" :use (:instance product-below-a-square (p (expt 2 w)))))
  :rule-classes nil)

; The operators on bits.

(defthm loghead-of-what-fits
  (implies (unsigned-byte-p w m) (equal (acl2::loghead w m) m))
  :hints (("Goal" :in-theory (enable acl2::loghead))))

(defthm low-bits-are-zero
  (implies (and (integerp x) (natp count))
           (equal (equal (acl2::loghead count x) 0) (integerp (scale x (- count)))))
  :hints (("Goal" :in-theory (enable acl2::loghead scale)))
  :rule-classes nil)

(defthm one-bit-appended
  (implies (and (bitp bit) (integerp x)) (equal (acl2::logapp 1 bit x) (+ bit (* 2 x))))
  :hints (("Goal" :in-theory (enable acl2::logapp acl2::loghead))))

(defthm two-bits-apart
  (implies (and (integerp x) (member low '(0 1 2 3)))
           (and (equal (acl2::loghead 2 (+ low (* 4 x))) low)
                (equal (acl2::logtail 2 (+ low (* 4 x))) x)
                (equal (logbitp 0 x) (oddp x))))
  :hints (("Goal" :in-theory (enable acl2::loghead acl2::logtail logbitp)))
  :rule-classes nil)

(defthm integerp-of-fp-emin
  (implies (posp e) (integerp (fp-emin e)))
  :hints (("Goal" :in-theory (enable fp-emin)))
  :rule-classes :type-prescription)

(defthm infinity-is-positive
  (implies (and (posp e) (natp f)) (< 0 (fp-infinity e f)))
  :hints (("Goal" :in-theory (enable fp-infinity))))
