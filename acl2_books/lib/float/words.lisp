; The rounding of ieee.lisp in words of a few times F bits, with the operators that claims have.
;
; A number is (M, Q, NEGATIVE): M * 2^Q with that sign, where M is a natural number of W bits.
; WANTED is :BITS for the result, or the tininess for its flags.  A LOGHEAD that drops nothing is
; there to bound a word.

(in-package "RPB")

(include-book "ieee")

; X shifted right, and then one more bit, which is 1 if any that was shifted out is.
(defund fp-with-sticky (x count w)
  (let ((count (acl2::loghead (integer-length w) (min count w))))
    (acl2::logapp 1 (if (equal (logand x (lognot (ash -1 count))) 0) 0 1) (ash x (- count)))))

; M in quarters of the last place, if its bit LEADING is the leading place.
(defund fp-quarters (m leading w f) (fp-with-sticky (ash m (+ f 1)) leading (+ w f 1)))

(defund fp-round-quarters (quarters negative rm)
  (let ((down (acl2::logtail 2 quarters)) (rest (acl2::loghead 2 quarters)))
    (+ down
       (if (cond ((equal rm 0) (or (equal rest 3) (and (equal rest 2) (logbitp 0 down))))
                 ((equal rm 4) (< 1 rest))
                 (t (and (equal rm (if negative 2 3)) (< 0 rest))))
           1
         0))))

(defund fp-is-tiny (m q negative rm tininess w e f)
  (let ((leading (- (integer-length m) 1)))
    (if (equal tininess :before)
        (< (+ leading q) (fp-emin e))
      (let ((rounded (fp-round-quarters (fp-quarters m leading w f) negative rm)))
        (or (equal rounded 0) (<= (+ (integer-length rounded) leading q) (+ (fp-emin e) f)))))))

(defund fp-round (m q negative rm wanted w e f)
  (let* ((leading (max (- (integer-length m) 1) (- (fp-emin e) q)))
         (quarters (fp-quarters m leading w f))
         (bits (+ (* (expt 2 f) (- (+ leading q) (fp-emin e)))
                  (fp-round-quarters quarters negative rm))))
    (cond ((equal wanted :bits)
           (fp-bounded-encoding (if (equal m 0) 0 bits) negative rm e f))
          ((equal m 0) 0)
          ((<= (fp-infinity e f) bits) 5)
          ((equal (acl2::loghead 2 quarters) 0) 0)
          ((fp-is-tiny m q negative rm wanted w e f) 3)
          (t 1))))

; X has the greater quantum, unless Y is 0.  Of a Y that lies far below it, a sticky bit is enough.
(defund fp-ordered-sum (x qx negative y qy subtract zero-is-negative rm wanted w e f)
  (let* ((high (ash x (+ w 2)))
         (low (fp-with-sticky (ash y (+ w 1)) (max 0 (- qx qy)) (+ w w 1)))
         (sum (if subtract (- high low) (+ high low))))
    (fp-round (acl2::loghead (+ w w 3) (if (< sum 0) (- sum) sum))
              (- qx (+ w 2))
              (cond ((equal sum 0) zero-is-negative) ((< sum 0) (not negative)) (t negative))
              rm wanted (+ w w 3) e f)))

(defund fp-sum (x qx nx y qy ny zero-is-negative rm wanted w e f)
  (let ((swap (or (equal x 0) (and (not (equal y 0)) (< qx qy)))))
    (fp-ordered-sum (if swap y x) (if swap qy qx) (if swap ny nx) (if swap x y) (if swap qx qy)
                    (not (iff nx ny)) zero-is-negative rm wanted w e f)))

; A design takes the significands as they come, or it normalises those of subnormal numbers first.

(defund fp-leading-zeros (x normalise e f)
  (if normalise
      (acl2::loghead (integer-length (+ f 1)) (- (+ f 1) (integer-length (fp-significand x e f))))
    0))

(defund fp-factor (x normalise e f)
  (if normalise
      (acl2::loghead (+ f 1) (ash (fp-significand x e f) (fp-leading-zeros x t e f)))
    (fp-significand x e f)))

(defund fp-factor-quantum (x normalise e f)
  (- (fp-quantum x e f) (fp-leading-zeros x normalise e f)))

(defund fp-product (a b normalise e f) (* (fp-factor a normalise e f) (fp-factor b normalise e f)))

(defund fp-product-quantum (a b normalise e f)
  (+ (fp-factor-quantum a normalise e f) (fp-factor-quantum b normalise e f)))

(defund fp-multiply (a b normalise rm wanted e f)
  (fp-round (fp-product a b normalise e f) (fp-product-quantum a b normalise e f)
            (fp-signs-differ a b e f) rm wanted (* 2 (+ f 1)) e f))

(defund fp-add (a b normalise zero-is-negative rm wanted e f)
  (fp-sum (fp-factor a normalise e f) (fp-factor-quantum a normalise e f) (fp-negative a e f)
          (fp-factor b normalise e f) (fp-factor-quantum b normalise e f) (fp-negative b e f)
          zero-is-negative rm wanted (+ f 1) e f))

(defund fp-multiply-add (a b c normalise zero-is-negative rm wanted e f)
  (fp-sum (fp-product a b normalise e f) (fp-product-quantum a b normalise e f)
          (fp-signs-differ a b e f)
          (fp-factor c normalise e f) (fp-factor-quantum c normalise e f) (fp-negative c e f)
          zero-is-negative rm wanted (* 2 (+ f 1)) e f))
