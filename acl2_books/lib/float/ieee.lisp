; Binary floating-point arithmetic, with the numbers of the clauses of IEEE 754-2019.
;
; An operand or a result is the integer of its bits.  The format has E bits of exponent and F of
; fraction.  Each operation decodes its operands to rationals, computes exactly, and rounds once.

(in-package "RPB")

(include-book "ihs/basic-definitions" :dir :system)

; 5.3.3.  LOGB is the greatest K with 2^K <= R, for a positive R.

(defund scale (r k) (* r (expt 2 k)))

(defund logb (r)
  (let ((k (integer-length (denominator r))))
    (- (integer-length (floor (scale r k) 1)) (+ k 1))))

; 3.4.  Encodings.

(defund fp-emin (e) (- 2 (expt 2 (- e 1))))
(defund fp-infinity (e f) (* (- (expt 2 e) 1) (expt 2 f)))
(defund fp-quiet-nan (e f) (+ (fp-infinity e f) (expt 2 (- f 1))))
(defund fp-with-sign (negative bits e f) (acl2::logapp (+ e f) bits (if negative 1 0)))

(defund fp-negative (x e f) (logbitp (+ e f) x))
(defund fp-exponent (x e f) (acl2::loghead e (acl2::logtail f x)))

(defund isfinite (x e f) (not (equal (fp-exponent x e f) (- (expt 2 e) 1))))
(defund isinf (x e f) (and (not (isfinite x e f)) (equal (acl2::loghead f x) 0)))
(defund isnan (x e f) (not (or (isfinite x e f) (isinf x e f))))
(defund issnan (x e f) (and (isnan x e f) (not (logbitp (- f 1) x))))
(defund iszero (x e f) (and (equal (fp-exponent x e f) 0) (equal (acl2::loghead f x) 0)))
(defund issubnormal (x e f) (and (equal (fp-exponent x e f) 0) (not (iszero x e f))))
(defund isnormal (x e f) (and (isfinite x e f) (not (equal (fp-exponent x e f) 0))))

; 3.3.  A finite number is an integer, times 2 to the power of its quantum.

(defund fp-significand (x e f) (acl2::logapp f x (if (equal (fp-exponent x e f) 0) 0 1)))

(defund fp-quantum (x e f)
  (+ (if (equal (fp-exponent x e f) 0) 1 (fp-exponent x e f)) (- (fp-emin e) (+ f 1))))

(defund with-sign (negative r) (if negative (- r) r))

(defund float-value (x e f)
  (with-sign (fp-negative x e f) (scale (fp-significand x e f) (fp-quantum x e f))))

; 4.3.  RM is 0 for ties-to-even, 2 for down, 3 for up and 4 for ties-away.  Any other value, such
; as 1, rounds toward zero.  In these functions R is a magnitude, and its sign is given apart.

(defund round-to-integer (r negative rm)
  (let* ((down (floor r 1)) (rest (- r down)))
    (if (cond ((equal rm 0) (or (< 1/2 rest) (and (equal rest 1/2) (oddp down))))
              ((equal rm 4) (<= 1/2 rest))
              (t (and (equal rm (if negative 2 3)) (< 0 rest))))
        (+ down 1)
      down)))

; R in units of the last place, where the leading place has the exponent K.
(defund in-ulps (r k f) (scale r (- f k)))

(defund result-exponent (r e) (max (logb r) (fp-emin e)))

; The leading bit of the significand adds 1 to the exponent's field, and so does a carry.
(defund unbounded-encoding (r negative rm e f)
  (+ (* (expt 2 f) (- (result-exponent r e) (fp-emin e)))
     (round-to-integer (in-ulps r (result-exponent r e) f) negative rm)))

; 7.4.  Overflow.
(defund fp-bounded-encoding (bits negative rm e f)
  (fp-with-sign negative
                (cond ((< bits (fp-infinity e f)) bits)
                      ((or (equal rm 0) (equal rm 4) (equal rm (if negative 2 3)))
                       (fp-infinity e f))
                      (t (- (fp-infinity e f) 1)))
                e f))

; 7.5.  TININESS is :BEFORE or :AFTER rounding.
(defund is-tiny (r negative rm e f tininess)
  (< (if (equal tininess :before)
         r
       (scale (round-to-integer (in-ulps r (logb r) f) negative rm) (- (logb r) f)))
     (scale 1 (fp-emin e))))

; The bits for any rational, and its flags: overflow is 4, underflow 2 and inexact 1.

(defund round-to-format (r zero-is-negative rm e f)
  (if (equal r 0)
      (fp-with-sign zero-is-negative 0 e f)
    (fp-bounded-encoding (unbounded-encoding (abs r) (< r 0) rm e f) (< r 0) rm e f)))

(defund rounding-flags (r rm e f tininess)
  (cond ((equal r 0) 0)
        ((<= (fp-infinity e f) (unbounded-encoding (abs r) (< r 0) rm e f)) 5)
        ((integerp (in-ulps (abs r) (result-exponent (abs r) e) f)) 0)
        ((is-tiny (abs r) (< r 0) rm e f tininess) 3)
        (t 1)))

; 6.3.  The signs of a product, and of a sum that is exactly zero.

(defund fp-signs-differ (a b e f) (not (iff (fp-negative a e f) (fp-negative b e f))))
(defund fp-zero-is-negative (first second rm) (if (iff first second) first (equal rm 2)))

; 7.2.  Invalid operations, whose flag is 16.  As on RISC-V, a fused product of infinity and zero is
; invalid even if its addend is a quiet NaN.

(defund fp-invalid-product (a b e f)
  (or (issnan a e f) (issnan b e f)
      (and (isinf a e f) (iszero b e f)) (and (iszero a e f) (isinf b e f))))

(defund fp-invalid-sum (a b e f)
  (or (issnan a e f) (issnan b e f) (and (isinf a e f) (isinf b e f) (fp-signs-differ a b e f))))

(defund fp-invalid-fma (a b c e f)
  (or (fp-invalid-product a b e f)
      (issnan c e f)
      (and (or (isinf a e f) (isinf b e f)) (not (isnan a e f)) (not (isnan b e f))
           (isinf c e f) (not (iff (fp-signs-differ a b e f) (fp-negative c e f))))))

; 5.4.1, with 6.1 and 6.2.  The operations.

(defund fmul (a b rm e f)
  (cond ((or (isnan a e f) (isnan b e f) (fp-invalid-product a b e f)) (fp-quiet-nan e f))
        ((or (isinf a e f) (isinf b e f))
         (fp-with-sign (fp-signs-differ a b e f) (fp-infinity e f) e f))
        (t (round-to-format (* (float-value a e f) (float-value b e f))
                            (fp-signs-differ a b e f) rm e f))))

(defund fadd (a b rm e f)
  (cond ((or (isnan a e f) (isnan b e f) (fp-invalid-sum a b e f)) (fp-quiet-nan e f))
        ((isinf a e f) (fp-with-sign (fp-negative a e f) (fp-infinity e f) e f))
        ((isinf b e f) (fp-with-sign (fp-negative b e f) (fp-infinity e f) e f))
        (t (round-to-format (+ (float-value a e f) (float-value b e f))
                            (fp-zero-is-negative (fp-negative a e f) (fp-negative b e f) rm)
                            rm e f))))

(defund fma (a b c rm e f)
  (cond ((or (isnan a e f) (isnan b e f) (isnan c e f) (fp-invalid-fma a b c e f))
         (fp-quiet-nan e f))
        ((or (isinf a e f) (isinf b e f))
         (fp-with-sign (fp-signs-differ a b e f) (fp-infinity e f) e f))
        ((isinf c e f) (fp-with-sign (fp-negative c e f) (fp-infinity e f) e f))
        (t (round-to-format (+ (* (float-value a e f) (float-value b e f)) (float-value c e f))
                            (fp-zero-is-negative (fp-signs-differ a b e f) (fp-negative c e f) rm)
                            rm e f))))

(defund fmul-flags (a b rm e f tininess)
  (cond ((fp-invalid-product a b e f) 16)
        ((and (isfinite a e f) (isfinite b e f))
         (rounding-flags (* (float-value a e f) (float-value b e f)) rm e f tininess))
        (t 0)))

(defund fadd-flags (a b rm e f tininess)
  (cond ((fp-invalid-sum a b e f) 16)
        ((and (isfinite a e f) (isfinite b e f))
         (rounding-flags (+ (float-value a e f) (float-value b e f)) rm e f tininess))
        (t 0)))

(defund fma-flags (a b c rm e f tininess)
  (cond ((fp-invalid-fma a b c e f) 16)
        ((and (isfinite a e f) (isfinite b e f) (isfinite c e f))
         (rounding-flags (+ (* (float-value a e f) (float-value b e f)) (float-value c e f))
                         rm e f tininess))
        (t 0)))
