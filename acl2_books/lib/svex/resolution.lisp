; A wire whose slices have different drivers is a RES of parts that are padded with Z.  These rules
; turn it into a concatenation, or pick the driver of the bits that are seen.

(in-package "RPB")

(include-book "predicates")
(local (include-book "bits"))

; Every bit of X in MASK is Z.  DEPTH only bounds the backchaining.
(defund floats-within (depth mask x)
  (declare (ignore depth) (xargs :verify-guards nil))
  (equal (keep mask x) (keep mask (sv::4vec-z))))

(defmacro floats (mask x) `(floats-within 64 ,mask ,x))
(defmacro floats-below (mask x) `(and (< 0 depth) (floats-within (- depth 1) ,mask ,x)))

(local (defthm bits-when-floats
         (implies (and (floats-within depth mask x) (logbitp i mask))
                  (and (not (upper-bit i x)) (lower-bit i x)))
         :hints (("Goal" :in-theory '(floats-within bits-of-x-and-z)
                  :use (bits-of-keep (:instance bits-of-keep (x (sv::4vec-z))))))))

(local (encapsulate
         ()
         (local (include-book "centaur/bitops/ihsext-basics" :dir :system))
         (local (include-book "arithmetic/top-with-meta" :dir :system))
         (defthm bits-of-right-shift
           (implies (and (natp i) (natp n))
                    (equal (logbitp i (ash x (- n))) (logbitp (+ i n) x))))))

(local (prove-by-bits))

(def-property concat-floats (floats-within depth mask (concat n x y))
  (indices n) (< n (widest-constant))
  (floats-below (logand mask (lognot (ash -1 n))) x)
  (floats-below (ash mask (- n)) y))
(def-property res-floats (floats-within depth mask (res x y))
  (floats-below mask x) (floats-below mask y))
(def-property no-bits-float (floats-within depth 0 x))

(def-identity res-constant-first (res x c) (res c x)
  (syntaxp (and (quotep c) (not (quotep x)))))
(def-identity res-of-constants (res c (res d x)) (res (res c d) x) (constants c d))

(def-identity res-is-concat-left (res (concat n (sv::4vec-z) y) x) (concat n x y)
  (indices n) (< n (widest-constant)) (floats (ash -1 n) x))
(def-identity res-is-concat-right (res x (concat n (sv::4vec-z) y)) (concat n x y)
  (indices n) (< n (widest-constant)) (floats (ash -1 n) x))

(def-identity unseen-driver-left (keep mask (res x y)) (keep mask y) (floats mask x))
(def-identity unseen-driver-right (keep mask (res x y)) (keep mask x) (floats mask y))
