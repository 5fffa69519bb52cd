; Rules that establish the predicates FITS, Z-FREE and UNIFORM.

(in-package "RPB")

(include-book "predicates")
(local (include-book "bits"))
(local (prove-by-bits))

(defmacro fits-below (n x) `(and (< 0 depth) (fits-within (- depth 1) ,n ,x)))
(defmacro z-free-below (x) `(and (< 0 depth) (z-free-within (- depth 1) ,x)))
(defmacro uniform-below (x) `(and (< 0 depth) (uniform-within (- depth 1) ,x)))

(def-property zerox-fits (fits-within depth n (zerox m x)) (indices n m) (<= m n))
(def-property partsel-fits (fits-within depth n (partsel l w x)) (indices n l w) (<= w n))
(def-property concat-fits (fits-within depth n (concat m x y))
  (indices n m) (<= m n) (fits-below (- n m) y))
(def-property rsh-fits (fits-within depth n (rsh m x)) (indices n m) (fits-below (+ n m) x))
(def-property partinst-fits (fits-within depth n (partinst l w x y))
  (indices n l w) (<= (+ l w) n) (fits-below n x))
(def-property unfloat-fits (fits-within depth n (unfloat x)) (natp n) (fits-below n x))
(def-property bitand-fits-left (fits-within depth n (bitand x y)) (natp n) (fits-below n x))
(def-property bitand-fits-right (fits-within depth n (bitand x y)) (natp n) (fits-below n y))
(def-property bitor-fits (fits-within depth n (bitor x y))
  (natp n) (fits-below n x) (fits-below n y))
(def-property bitxor-fits (fits-within depth n (bitxor x y))
  (natp n) (fits-below n x) (fits-below n y))
(def-property ?-fits (fits-within depth n (? c x y)) (natp n) (fits-below n x) (fits-below n y))
(def-property ?*-fits (fits-within depth n (?* c x y)) (natp n) (fits-below n x) (fits-below n y))
(def-property ?!-fits (fits-within depth n (?! c x y)) (natp n) (fits-below n x) (fits-below n y))

(def-property integer-is-z-free (z-free-within depth x) (integerp x))
(def-property unfloat-is-z-free (z-free-within depth (unfloat x)))
(def-property bitnot-is-z-free (z-free-within depth (bitnot x)))
(def-property bitand-is-z-free (z-free-within depth (bitand x y)))
(def-property bitor-is-z-free (z-free-within depth (bitor x y)))
(def-property bitxor-is-z-free (z-free-within depth (bitxor x y)))
(def-property zerox-is-z-free (z-free-within depth (zerox n x)) (indices n) (z-free-below x))
(def-property signx-is-z-free (z-free-within depth (signx n x))
  (indices n) (< 0 n) (z-free-below x))
(def-property rsh-is-z-free (z-free-within depth (rsh n x)) (indices n) (z-free-below x))
(def-property partsel-is-z-free (z-free-within depth (partsel l w x))
  (indices l w) (z-free-below x))
(def-property concat-is-z-free (z-free-within depth (concat n x y))
  (indices n) (z-free-below x) (z-free-below y))
(def-property ?-is-z-free (z-free-within depth (? c x y)) (z-free-below x) (z-free-below y))

(def-property signx-1-is-uniform (uniform-within depth (signx 1 x)))
(def-property bitnot-is-uniform (uniform-within depth (bitnot x)) (uniform-below x))
(def-property bitand-is-uniform (uniform-within depth (bitand x y))
  (uniform-below x) (uniform-below y))
(def-property bitor-is-uniform (uniform-within depth (bitor x y))
  (uniform-below x) (uniform-below y))
(def-property bitxor-is-uniform (uniform-within depth (bitxor x y))
  (uniform-below x) (uniform-below y))

(local (set-default-hints nil))

(def-svex-rule comparisons-are-uniform
  (and (uniform-within depth (sv::4vec-< x y))
       (uniform-within depth (sv::4vec-== x y))
       (uniform-within depth (sv::4vec-=== x y))
       (uniform-within depth (sv::4vec-reduction-and x))
       (uniform-within depth (sv::4vec-reduction-or x)))
  :hints (("Goal" :in-theory (enable sv::4vec-< sv::4vec-== sv::3vec-== sv::4vec-===
                                     sv::4vec-reduction-and sv::3vec-reduction-and
                                     sv::4vec-reduction-or sv::3vec-reduction-or
                                     sv::bool->vec uniform-within))))

(local (defthm 2vec-is-z-free
         (equal (sv::3vec-fix (sv::2vec n)) (sv::2vec n))
         :hints (("Goal" :in-theory (e/d (sv::2vec) (sv::4vec-equal))
                  :use (:instance equal-when-bits-agree
                                  (x (sv::3vec-fix (sv::2vec n))) (y (sv::2vec n)))))))

(def-svex-rule arithmetic-is-z-free
  (and (z-free-within depth (sv::4vec-plus x y))
       (z-free-within depth (sv::4vec-minus x y))
       (z-free-within depth (sv::4vec-times x y))
       (z-free-within depth (sv::4vec-< x y))
       (z-free-within depth (sv::4vec-== x y))
       (z-free-within depth (sv::4vec-=== x y))
       (z-free-within depth (sv::4vec-reduction-and x))
       (z-free-within depth (sv::4vec-reduction-or x))
       (z-free-within depth (sv::4vec-parity x)))
  :hints (("Goal" :in-theory (enable sv::4vec-plus sv::4vec-minus sv::4vec-times sv::4vec-<
                                     sv::4vec-== sv::3vec-== sv::4vec-=== z-free-within))))

; The user's own facts about widths.
(def-svex-rule unsigned-byte-fits
  (implies (and (unsigned-byte-p width x) (natp n) (<= width n))
           (fits-within depth n x))
  :hints (("Goal" :in-theory (enable fits-within) :use rsh-of-unsigned-byte)))
