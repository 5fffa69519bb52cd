; The sticky bit.  (JAM r) is twice R for an integer, and else the odd number nearest to twice R.
; Half of it compares with each integer just as R does, which is all that rounding asks.

(in-package "RPB")

(include-book "../words")
(include-book "scaling")
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable acl2::loghead acl2::logtail acl2::logapp ash integer-length floor
                           unsigned-byte-p logbitp oddp lognot logand)))

(defund jam (r) (+ (* 2 (fl r)) (if (integerp r) 0 1)))

(defthm jam-compares-alike
  (implies (and (rationalp r) (integerp n))
           (and (iff (< (jam r) (* 2 n)) (< r n))
                (iff (< (* 2 n) (jam r)) (< n r))))
  :hints (("Goal" :in-theory (enable jam) :cases ((< (fl r) n) (equal (fl r) r))))
  :rule-classes nil)

(defthm sign-of-jam
  (implies (rationalp r)
           (and (equal (< (jam r) 0) (< r 0))
                (equal (< 0 (jam r)) (< 0 r))
                (equal (equal (jam r) 0) (equal r 0))))
  :hints (("Goal" :use (:instance jam-compares-alike (n 0)))))

(local
 (defthm fl-is-unique
   (implies (and (rationalp r) (integerp n) (<= n r) (< r (+ 1 n))) (equal (fl r) n))
   :rule-classes nil))

(defthmd jam-of-an-integer (implies (integerp r) (equal (jam r) (* 2 r)))
  :hints (("Goal" :in-theory (enable jam))))

(local
 (defthm jam-between
   (implies (and (rationalp r) (integerp n) (< n r) (< r (+ 1 n))) (equal (jam r) (+ 1 (* 2 n))))
   :hints (("Goal" :use fl-is-unique :in-theory (enable jam)))
   :rule-classes nil))

(defthm jam-of-negation
  (implies (rationalp r) (equal (jam (- r)) (- (jam r))))
  :hints (("Goal" :use ((:instance jam-between (n (fl r)))
                        (:instance jam-between (r (- r)) (n (- -1 (fl r)))))
                  :cases ((equal r (fl r)))
                  :in-theory (enable jam-of-an-integer))))

(defthm jam-of-a-sum
  (implies (and (integerp n) (rationalp r)) (equal (jam (+ n r)) (+ (* 2 n) (jam r))))
  :hints (("Goal" :use ((:instance jam-between (n (fl r)))
                        (:instance jam-between (r (+ n r)) (n (+ n (fl r)))))
                  :cases ((equal r (fl r)))
                  :in-theory (enable jam-of-an-integer)))
  :rule-classes nil)

(local
 (defthm scaled-jam-compares-alike
   (implies (and (rationalp r) (integerp n) (natp count))
            (and (equal (< (scale (jam r) (- -1 count)) n) (< (scale r (- count)) n))
                 (equal (< n (scale (jam r) (- -1 count))) (< n (scale r (- count))))))
   :hints (("Goal" :use ((:instance jam-compares-alike (n (scale n count)))
                         (:instance doubled-scale (r n) (k count))
                         (:instance compared-scale (r (jam r)) (k (- -1 count)))
                         (:instance compared-scale (k (- count))))))
   :rule-classes nil))

(local
 (defthm jams-are-equal
   (implies (and (rationalp r) (rationalp s)
                 (equal (< s (fl r)) (< r (fl r)))
                 (equal (< (fl r) s) (< (fl r) r))
                 (equal (< s (+ 1 (fl r))) (< r (+ 1 (fl r)))))
            (equal (jam s) (jam r)))
   :hints (("Goal" :use ((:instance jam-between (n (fl r)))
                         (:instance jam-between (r s) (n (fl r))))
                   :cases ((equal s r))))
   :rule-classes nil))

(defthm jam-of-a-shifted-jam
  (implies (and (rationalp r) (integerp k) (< k 0))
           (equal (jam (scale (jam r) k)) (jam (scale r (+ 1 k)))))
  :hints (("Goal" :use ((:instance jams-are-equal (r (scale r (+ 1 k))) (s (scale (jam r) k)))
                        (:instance scaled-jam-compares-alike
                                   (count (- -1 k)) (n (fl (scale r (+ 1 k)))))
                        (:instance scaled-jam-compares-alike
                                   (count (- -1 k)) (n (+ 1 (fl (scale r (+ 1 k))))))))))

(local
 (defthm logb-of-jam-below
   (implies (and (rationalp r) (< 0 r) (natp k))
            (equal (< (logb (jam r)) (+ 1 k)) (< (logb r) k)))
   :hints (("Goal" :use ((:instance jam-compares-alike (n (scale 1 k)))
                         (:instance doubled-scale (r 1))
                         (:instance below-a-power (r (jam r)) (j (+ 1 k)))
                         (:instance below-a-power (j k)))
                   :in-theory (disable below-a-power)))
   :rule-classes nil))

(defthm logb-of-jam
  (implies (and (rationalp r) (< 0 r) (<= 0 (logb r))) (equal (logb (jam r)) (+ 1 (logb r))))
  :hints (("Goal" :use ((:instance logb-of-jam-below (k (logb r)))
                        (:instance logb-of-jam-below (k (+ 1 (logb r))))))))

; Widths.

(defthmd width-by-logb
  (equal (unsigned-byte-p w m) (and (natp w) (natp m) (or (equal m 0) (< (logb m) w))))
  :hints (("Goal" :in-theory (enable unsigned-byte-p-by-scale))))

(defthm width-of-scale
  (implies (and (natp k) (unsigned-byte-p (- w k) m) (integerp w)) (unsigned-byte-p w (scale m k)))
  :hints (("Goal" :in-theory (enable width-by-logb))))

(defthm width-of-a-shifted-jam
  (implies (and (unsigned-byte-p w x) (natp count))
           (unsigned-byte-p (+ 1 w) (jam (scale x (- count)))))
  :hints (("Goal" :use ((:instance jam-compares-alike (r (scale x (- count))) (n (scale 1 w)))
                        (:instance doubled-scale (r 1) (k w))
                        (:instance scale-down (r x) (k (- count))))
                  :in-theory (e/d (unsigned-byte-p-by-scale) (below-a-power))))
  :rule-classes nil)

(defthm width-of-a-sum
  (implies (and (unsigned-byte-p w x) (unsigned-byte-p w y))
           (unsigned-byte-p (+ 1 w) (abs (if subtract (- x y) (+ x y)))))
  :hints (("Goal" :use (:instance doubled-scale (r 1) (k w))
                  :in-theory (e/d (unsigned-byte-p-by-scale) (below-a-power))))
  :rule-classes nil)

(defthm loghead-of-a-count
  (implies (and (natp count) (integerp w) (<= count w))
           (equal (acl2::loghead (integer-length w) count) count))
  :hints (("Goal" :use ((:instance natural-below-a-power (n w) (j (integer-length w)))
                        (:instance loghead-of-what-fits (w (integer-length w)) (m count)))
                  :in-theory (e/d (unsigned-byte-p-by-scale)
                                  (below-a-power integer-length-of-a-positive
                                                 loghead-of-what-fits)))))

; The words.

(encapsulate ()
  (local (include-book "centaur/bitops/ihsext-basics" :dir :system))
  (local (in-theory (disable ash-as-scale)))

  (defthm width-of-a-significand
    (implies (natp f) (unsigned-byte-p (+ 1 f) (fp-significand x e f)))
    :hints (("Goal" :in-theory (e/d (fp-significand) (unsigned-byte-p)))))

  (defthm masked-bits
    (implies (natp count) (equal (logand x (lognot (ash -1 count))) (acl2::loghead count x)))
    :hints (("Goal" :in-theory (acl2::enable* acl2::ihsext-inductions
                                              acl2::ihsext-recursive-redefs)))
    :rule-classes nil))

(local
 (defthm shifted-with-sticky
   (implies (and (integerp x) (natp count))
            (equal (acl2::logapp 1 (if (equal (logand x (lognot (ash -1 count))) 0) 0 1)
                                 (ash x (- count)))
                   (jam (scale x (- count)))))
   :hints (("Goal" :use (masked-bits low-bits-are-zero) :in-theory (enable jam)))
   :rule-classes nil))

(local
 (defthm all-shifted-out
   (implies (and (unsigned-byte-p w x) (integerp count) (<= w count))
            (equal (jam (scale x (- count))) (if (equal x 0) 0 1)))
   :hints (("Goal" :use ((:instance jam-between (r (scale x (- count))) (n 0))
                         (:instance logb-is-not-negative (r (scale x (- count)))))
                   :in-theory (enable width-by-logb)))
   :rule-classes nil))

(defthm fp-with-sticky-is-a-jam
  (implies (and (unsigned-byte-p w x) (natp count))
           (equal (fp-with-sticky x count w) (jam (scale x (- count)))))
  :hints (("Goal" :use ((:instance shifted-with-sticky (count (min count w)))
                        all-shifted-out
                        (:instance all-shifted-out (count w)))
                  :in-theory (e/d (fp-with-sticky unsigned-byte-p)
                                  (ash-as-scale one-bit-appended integer-length-of-a-positive)))))

(local
 (defun quarter (rest) (cond ((equal rest 0) 0) ((< rest 1/2) 1) ((equal rest 1/2) 2) (t 3))))

(local
 (defthm jam-of-twice-a-fraction
   (implies (and (rationalp rest) (<= 0 rest) (< rest 1)) (equal (jam (* 2 rest)) (quarter rest)))
   :hints (("Goal" :use ((:instance jam-between (r (* 2 rest)) (n 0))
                         (:instance jam-between (r (* 2 rest)) (n 1)))))
   :rule-classes nil))

(local
 (defthm parts-of-quarters
   (implies (rationalp r)
            (and (equal (acl2::loghead 2 (jam (* 2 r))) (quarter (- r (fl r))))
                 (equal (acl2::logtail 2 (jam (* 2 r))) (fl r))
                 (equal (logbitp 0 (fl r)) (oddp (fl r)))))
   :hints (("Goal" :use ((:instance jam-of-a-sum (n (* 2 (fl r))) (r (* 2 (- r (fl r)))))
                         (:instance jam-of-twice-a-fraction (rest (- r (fl r))))
                         (:instance two-bits-apart (x (fl r)) (low (quarter (- r (fl r))))))))))

(local
 (defthm floor-as-fl (equal (floor r 1) (fl r)) :hints (("Goal" :in-theory '(fl)))))

(defthm rounding-by-quarters
  (implies (rationalp r)
           (and (equal (round-to-integer r negative rm)
                       (fp-round-quarters (jam (* 2 r)) negative rm))
                (equal (integerp r) (equal (acl2::loghead 2 (jam (* 2 r))) 0))))
  :hints (("Goal" :in-theory (enable round-to-integer fp-round-quarters)))
  :rule-classes nil)

(defthm natp-of-rounding
  (implies (and (rationalp r) (<= 0 r)) (natp (round-to-integer r negative rm)))
  :hints (("Goal" :in-theory (enable round-to-integer)))
  :rule-classes nil)
