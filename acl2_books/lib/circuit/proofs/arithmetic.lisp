; The facts about integers that the other books here need.

(in-package "RPB")

(include-book "../../unit/arithmetic")

(encapsulate ()
  (local (include-book "centaur/bitops/ihsext-basics" :dir :system))
  (local (include-book "centaur/bitops/ihs-extensions" :dir :system))
  (local (include-book "arithmetic/top-with-meta" :dir :system))

  (local (defun halvings (n)
           (declare (xargs :measure (integer-length n)
                           :hints (("Goal" :in-theory (enable acl2::integer-length**)))))
           (or (zip n) (eql n -1) (halvings (acl2::logcdr n)))))

  (local (defthm halves-of-an-integer
           (implies (integerp n) (equal (+ (acl2::logcar n) (* 2 (acl2::logcdr n))) n))
           :hints (("Goal" :in-theory (e/d (acl2::logcar acl2::logcdr mod) (floor))))
           :rule-classes nil))

  (defthm bounds-of-integer-length
    (implies (integerp n)
             (and (<= (- (expt 2 (integer-length n))) n) (< n (expt 2 (integer-length n)))))
    :hints (("Goal" :induct (halvings n) :in-theory (enable acl2::logcons)
             :expand ((:with acl2::integer-length** (integer-length n))))
            (and stable-under-simplificationp '(:use halves-of-an-integer)))
    :rule-classes nil)

  (defthm equal-by-xor
    (implies (and (integerp x) (integerp y))
             (and (integerp (logxor x y)) (iff (equal (logxor x y) 0) (equal x y))))
    :rule-classes nil)

  (defthm counts-of-a-complement
    (and (equal (logcount (lognot x)) (logcount x))
         (equal (integer-length (lognot x)) (integer-length x)))
    :hints (("Goal" :induct (halvings x)
             :expand ((:with acl2::integer-length** (integer-length (lognot x)))
                      (:with acl2::integer-length** (integer-length x))
                      (:with acl2::logcount** (logcount (lognot x)))
                      (:with acl2::logcount** (logcount x)))))
    :rule-classes nil)

  (local (defun bit-by-bit (n x) (if (zp n) x (bit-by-bit (1- n) (acl2::logcdr x)))))

  (defthm counts-of-halves
    (implies (and (natp x) (natp n))
             (let ((low (acl2::loghead n x)) (high (acl2::logtail n x)))
               (and (equal (logcount x) (+ (logcount low) (logcount high)))
                    (equal (integer-length x)
                           (if (< 0 high) (+ n (integer-length high)) (integer-length low))))))
    :hints (("Goal" :induct (bit-by-bit n x)
             :in-theory (enable acl2::loghead** acl2::logtail** acl2::logcount**
                                acl2::integer-length**)))
    :rule-classes nil)

  (defthm half-a-length (natp (ash (integer-length n) -1)) :rule-classes nil))

(local (include-book "arithmetic-5/top" :dir :system))

(local (in-theory (disable integer-length)))

(defthm within-the-longer-bound
  (implies (and (integerp least) (integerp greatest) (<= least n) (<= n greatest)
                (natp count) (<= (integer-length least) count) (<= (integer-length greatest) count))
           (and (<= (- (expt 2 count)) n) (< n (expt 2 count))))
  :hints (("Goal" :use ((:instance bounds-of-integer-length (n least))
                        (:instance bounds-of-integer-length (n greatest)))
           :cases ((and (<= (expt 2 (integer-length least)) (expt 2 count))
                        (<= (expt 2 (integer-length greatest)) (expt 2 count))))))
  :rule-classes nil)

(defthm low-bits-within-bounds
  (implies (and (natp n) (integerp greatest) (<= n greatest))
           (equal (acl2::loghead (integer-length greatest) n) n))
  :hints (("Goal" :use (:instance bounds-of-integer-length (n greatest))))
  :rule-classes nil)

(local (defthm sign-of-a-short-integer
         (implies (and (integerp n) (natp count) (<= (- (expt 2 count)) n) (< n (expt 2 count)))
                  (equal (acl2::logtail count n) (if (< n 0) -1 0)))
         :rule-classes nil))

(defthm sign-above-the-bounds
  (implies (and (integerp least) (integerp greatest) (integerp n) (<= least n) (<= n greatest))
           (equal (acl2::logtail (max (integer-length least) (integer-length greatest)) n)
                  (if (< n 0) -1 0)))
  :hints (("Goal" :in-theory (disable acl2::logtail)
           :use ((:instance within-the-longer-bound
                            (count (max (integer-length least) (integer-length greatest))))
                 (:instance sign-of-a-short-integer
                            (count (max (integer-length least) (integer-length greatest)))))))
  :rule-classes nil)

(defthm shift-by-a-constant
  (implies (and (integerp x) (natp n))
           (and (equal (ash x n) (* (expt 2 n) x)) (equal (ash x (- n)) (acl2::logtail n x))))
  :rule-classes nil)

(local (defthm two-shifts
         (implies (and (integerp x) (natp m) (natp n))
                  (and (equal (ash (ash x m) n) (ash x (+ m n)))
                       (equal (ash (ash x (- m)) (- n)) (ash x (- (+ m n))))))
         :rule-classes nil))

(local (defthm top-bit-and-the-rest
         (implies (and (natp n) (natp top) (< n (expt 2 (1+ top))))
                  (and (natp (acl2::loghead top n))
                       (equal n (if (equal (acl2::loghead 1 (acl2::logtail top n)) 0)
                                    (acl2::loghead top n)
                                  (+ (acl2::loghead top n) (expt 2 top))))))
         :hints (("Goal" :cases ((< n (expt 2 top)))))
         :rule-classes nil))

(local (defthm power-is-natural
         (implies (natp n) (posp (expt 2 n)))
         :rule-classes nil))

(local (defthm below-the-next-power
         (implies (and (natp n) (integerp greatest) (<= n greatest))
                  (< n (expt 2 (1+ (nfix (1- (integer-length greatest)))))))
         :hints (("Goal" :use (:instance bounds-of-integer-length (n greatest))))
         :rule-classes nil))

(defthm last-stage-of-a-shift
  (implies (and (integerp x) (natp n) (integerp greatest) (<= n greatest))
           (let* ((top (nfix (1- (integer-length greatest)))) (low (acl2::loghead top n)))
             (if (equal (acl2::loghead 1 (acl2::logtail top n)) 0)
                 (equal low n)
               (and (equal (ash (ash x low) (expt 2 top)) (ash x n))
                    (equal (ash (ash x (- low)) (- (expt 2 top))) (ash x (- n)))))))
  :hints (("Goal" :in-theory '(nfix natp unicity-of-0 fix (:e expt) (:t integer-length) posp)
           :do-not-induct t
           :use (below-the-next-power
                 (:instance power-is-natural (n (nfix (1- (integer-length greatest)))))
                 (:instance top-bit-and-the-rest (top (nfix (1- (integer-length greatest)))))
                 (:instance two-shifts
                            (m (acl2::loghead (nfix (1- (integer-length greatest))) n))
                            (n (expt 2 (nfix (1- (integer-length greatest)))))))))
  :rule-classes nil)

(defthm integerp-of-rem
  (implies (and (integerp x) (integerp y)) (integerp (rem x y)))
  :rule-classes :type-prescription)

(defthm floor-by-truncate
  (implies (and (integerp x) (integerp y))
           (if (or (equal (rem x y) 0) (equal y 0) (equal (< x 0) (< y 0)))
               (and (equal (floor x y) (truncate x y)) (equal (mod x y) (rem x y)))
             (and (equal (floor x y) (1- (truncate x y))) (equal (mod x y) (+ (rem x y) y)))))
  :rule-classes nil)

(defthm division-of-negations
  (implies (and (integerp x) (integerp y))
           (and (equal (truncate (- x) y) (- (truncate x y))) (equal (rem (- x) y) (- (rem x y)))
                (equal (truncate x (- y)) (- (truncate x y))) (equal (rem x (- y)) (rem x y))))
  :rule-classes nil)

(defthm division-of-naturals
  (implies (and (natp x) (natp y))
           (and (natp (rem x y)) (<= (rem x y) x) (or (equal y 0) (< (rem x y) y))
                (equal x (+ (* y (truncate x y)) (rem x y)))
                (implies (or (< x y) (equal x 0) (equal y 0))
                         (and (equal (truncate x y) 0) (equal (rem x y) x)))))
  :rule-classes nil)

(local (defthm division-is-unique
         (implies (and (natp x) (posp y) (natp r) (< r y) (integerp q) (equal x (+ (* y q) r)))
                  (and (equal (truncate x y) q) (equal (rem x y) r)))
         :hints (("Goal" :nonlinearp t))
         :rule-classes nil))

(local (defthm halves
         (implies (natp x)
                  (and (natp (acl2::logtail 1 x)) (bitp (acl2::loghead 1 x))
                       (equal x (+ (* 2 (acl2::logtail 1 x)) (acl2::loghead 1 x)))))
         :rule-classes nil))

(local (defthm doubled
         (implies (and (equal half (+ (* y q) r)) (equal x (+ (* 2 half) bit)))
                  (and (equal x (+ (* y (* 2 q)) (+ (* 2 r) bit)))
                       (equal x (+ (* y (1+ (* 2 q))) (- (+ (* 2 r) bit) y)))))
         :rule-classes nil))

(local (defthm one-more-row
         (implies (and (natp half) (bitp bit) (natp y) (equal x (+ (* 2 half) bit)))
                  (let ((part (+ (* 2 (rem half y)) bit)))
                    (and (equal (rem x y) (if (< part y) part (- part y)))
                         (equal (truncate x y)
                                (+ (* 2 (truncate half y)) (if (and (<= y part) (< 0 y)) 1 0))))))
         :hints (("Goal" :in-theory '(natp posp bitp (:type-prescription truncate))
                  :do-not-induct t
                  :use ((:instance division-of-naturals (y 0))
                        (:instance division-of-naturals (x half))
                        (:instance doubled (q (truncate half y)) (r (rem half y)))
                        (:instance division-is-unique
                                   (q (* 2 (truncate half y))) (r (+ (* 2 (rem half y)) bit)))
                        (:instance division-is-unique
                                   (q (1+ (* 2 (truncate half y))))
                                   (r (- (+ (* 2 (rem half y)) bit) y))))))
         :rule-classes nil))

(defthm last-row-of-a-division
  (implies (and (natp x) (natp y))
           (let* ((half (acl2::logtail 1 x)) (part (+ (* 2 (rem half y)) (acl2::loghead 1 x))))
             (and (equal (rem x y) (if (< part y) part (- part y)))
                  (equal (truncate x y)
                         (+ (* 2 (truncate half y)) (if (and (<= y part) (< 0 y)) 1 0))))))
  :hints (("Goal" :in-theory nil
           :use (halves (:instance one-more-row
                                   (half (acl2::logtail 1 x)) (bit (acl2::loghead 1 x))))))
  :rule-classes nil)

(defthm dividend-less-remainder
  (implies (and (integerp x) (integerp y))
           (and (integerp (rem x y)) (integerp (truncate x y))
                (equal (* y (truncate x y)) (+ x (- (rem x y))))))
  :hints (("Goal" :in-theory (e/d (rem) (truncate))))
  :rule-classes nil)

(defthm division-of-a-successor
  (implies (and (natp u) (natp y))
           (let ((wraps (equal (+ 1 (rem u y)) y)))
             (and (equal (truncate (+ 1 u) y) (+ (if wraps 1 0) (truncate u y)))
                  (equal (rem (+ 1 u) y) (if wraps 0 (+ 1 (rem u y)))))))
  :hints (("Goal" :in-theory (set-difference-theories (theory 'ground-zero) '(rem truncate))
           :use ((:instance division-of-naturals (x u))
                 (:instance division-of-naturals (x (+ 1 u)))
                 (:instance dividend-less-remainder (x u))
                 (:instance division-is-unique (x (+ 1 u)) (q (truncate u y)) (r (+ 1 (rem u y))))
                 (:instance division-is-unique (x (+ 1 u)) (q (+ 1 (truncate u y))) (r 0)))))
  :rule-classes nil)

(local (defthm mod-of-a-sum-with-a-multiple
         (implies (and (integerp k) (integerp y) (posp m)) (equal (mod (+ y (* k m)) m) (mod y m)))
         :rule-classes nil))

(defthm remainders-of-congruent-numbers
  (implies (and (multiple-p (- x y) m) (integerp x) (integerp y) (posp m))
           (and (equal (mod x m) (mod y m))
                (implies (or (equal y 0) (and (<= 0 x) (<= 0 y))) (equal (rem x m) (rem y m)))))
  :hints (("Goal" :in-theory (enable multiple-p)
           :use (:instance mod-of-a-sum-with-a-multiple (k (/ (- x y) m)))))
  :rule-classes nil)

; Congruences.

(defthm congruent-to-its-low-bits
  (implies (and (integerp n) (natp count))
           (congruent-p n (acl2::loghead count n) (expt 2 count)))
  :hints (("Goal" :in-theory (enable congruent-p multiple-p acl2::loghead))))

(defthm congruent-modulo-one
  (implies (and (integerp x) (integerp y)) (congruent-p x y 1))
  :hints (("Goal" :in-theory (enable congruent-p multiple-p))))

(local (defthm integer-product
         (implies (and (integerp a) (integerp b) (equal c (* a b))) (integerp c))
         :rule-classes nil))

(local (defthm multiple-of-less
         (implies (and (multiple-p n (expt 2 more)) (natp more) (natp fewer) (<= fewer more))
                  (multiple-p n (expt 2 fewer)))
         :hints (("Goal" :in-theory (enable multiple-p)
                  :use (:instance integer-product (a (/ n (expt 2 more)))
                                  (b (expt 2 (- more fewer))) (c (/ n (expt 2 fewer))))))
         :rule-classes nil))

(defthm congruent-in-fewer-bits
  (implies (and (congruent-p x y (expt 2 more)) (natp more) (natp fewer) (<= fewer more))
           (congruent-p x y (expt 2 fewer)))
  :hints (("Goal" :in-theory '(congruent-p) :use (:instance multiple-of-less (n (- x y)))))
  :rule-classes nil)
