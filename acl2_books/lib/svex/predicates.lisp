; Properties of operands that rules ask for.  DEPTH has no logical meaning: it bounds the
; backchaining, so that a question costs the same however deep the graph is.

(in-package "RPB")

(include-book "library")

; Every bit from position N up is 0.
(defund fits-within (depth n x)
  (declare (ignore depth) (xargs :verify-guards nil))
  (equal (sv::4vec-rsh n x) 0))

; No bit is Z.
(defund z-free-within (depth x)
  (declare (ignore depth) (xargs :verify-guards nil))
  (equal (sv::3vec-fix x) (sv::4vec-fix x)))

; All bits are the same, as in the result of a comparison.
(defund uniform-within (depth x)
  (declare (ignore depth) (xargs :verify-guards nil))
  (equal (sv::4vec-sign-ext 1 x) (sv::4vec-fix x)))

(defmacro fits (n x) `(fits-within 4 ,n ,x))
(defmacro z-free (x) `(z-free-within 4 ,x))
(defmacro uniform (x) `(uniform-within 4 ,x))

; As the test of a conditional, C has a bit that is 1, or only bits that are 0.
(defund surely-true (c)
  (declare (xargs :verify-guards nil))
  (not (equal (sv::4vec->lower (sv::3vec-fix c)) 0)))

(defund surely-false (c)
  (declare (xargs :verify-guards nil))
  (equal (sv::4vec->upper (sv::3vec-fix c)) 0))

; X with 0 in place of the bits outside MASK.
(defund keep (mask x)
  (declare (xargs :verify-guards nil))
  (sv::4vec (logand mask (sv::4vec->upper x)) (logand mask (sv::4vec->lower x))))
