; Selections, extensions and shifts of one another, of concatenations and of part installs.
; With constant positions, BITSEL becomes PARTSEL, LSH becomes CONCAT, and a selection from bit 0
; becomes ZEROX.  A selection that straddles two parts is left alone: splitting it adds calls.

(in-package "RPB")

(include-book "predicates")
(local (include-book "bits"))
(local (prove-by-bits))

(def-identity bitsel-is-partsel (bitsel n x) (partsel n 1 x) (indices n))
(def-identity lsh-is-concat (lsh n x) (concat n 0 x) (indices n))
(def-identity lsh-by-negative (lsh n x) (rsh (- n) x) (constants n) (integerp n) (< n 0))
(def-identity rsh-by-negative (rsh n x) (concat (- n) 0 x) (constants n) (integerp n) (< n 0))

; Zero extension.

(def-identity zerox-of-zerox (zerox n (zerox m x)) (zerox (min n m) x) (indices n m))
(def-identity zerox-of-signx (zerox n (signx m x)) (zerox n x) (indices n m) (< 0 m) (<= n m))
(def-identity zerox-of-rsh (zerox n (rsh l x)) (partsel l n x) (indices n l))
(def-identity zerox-of-partsel (zerox n (partsel l w x)) (partsel l (min n w) x) (indices n l w))
(def-identity zerox-of-concat (zerox n (concat m x y)) (zerox n x) (indices n m) (<= n m))
(def-identity zerox-of-concat-constant (zerox n (concat m x c)) (concat m x (zerox (- n m) c))
  (constants c) (indices n m) (< m n) (< n (widest-constant)))
(def-identity zerox-below-partinst (zerox n (partinst l w x y)) (zerox n x)
  (indices n l w) (<= n l))
(def-identity zerox-inside-partinst (zerox n (partinst 0 w x y)) (zerox n y)
  (indices n w) (<= n w))
(def-identity zerox-when-fits (zerox n x) (just x) (indices n) (fits n x))
(def-identity zerox-of-width-0 (zerox 0 x) 0)

; Sign extension.

(def-identity signx-of-signx (signx n (signx m x)) (signx (min n m) x)
  (indices n m) (< 0 n) (< 0 m))
(def-identity signx-of-zerox (signx n (zerox m x)) (signx n x) (indices n m) (< 0 n) (<= n m))
(def-identity signx-of-concat (signx n (concat m x y)) (signx n x) (indices n m) (< 0 n) (<= n m))
(def-identity signx-below-partinst (signx n (partinst l w x y)) (signx n x)
  (indices n l w) (< 0 n) (<= n l))
(def-identity signx-when-fits (signx n x) (just x) (indices n) (< 0 n) (fits (- n 1) x))
(def-identity signx-when-uniform (signx n x) (just x) (indices n) (< 0 n) (uniform x))

; Right shifts.

(def-identity rsh-of-rsh (rsh n (rsh m x)) (rsh (+ n m) x) (indices n m))
(def-identity rsh-of-zerox (rsh n (zerox m x)) (partsel n (nfix (- m n)) x) (indices n m))
(def-identity rsh-of-partsel (rsh n (partsel l w x)) (partsel (+ l n) (nfix (- w n)) x)
  (indices n l w))
(def-identity rsh-of-concat (rsh n (concat m x y)) (rsh (- n m) y) (indices n m) (<= m n))
(def-identity rsh-of-constant-concat (rsh n (concat m c y)) (concat (- m n) (rsh n c) y)
  (constants c) (indices n m) (< n m) (< n (widest-constant)))
(def-identity rsh-of-concat-that-fits (rsh n (concat m x y)) (concat (- m n) 0 y)
  (indices n m) (< n m) (fits n x))
(def-identity rsh-above-partinst (rsh n (partinst l w x y)) (rsh n x)
  (indices n l w) (<= (+ l w) n))
(def-identity rsh-when-fits (rsh n x) 0 (indices n) (fits n x))
(def-identity rsh-when-uniform (rsh n x) (just x) (indices n) (uniform x))
(def-identity rsh-by-0 (rsh 0 x) (just x))

; Part selections.

(def-identity partsel-of-zerox (partsel l w (zerox n x)) (partsel l (min w (nfix (- n l))) x)
  (indices l w n))
(def-identity partsel-of-signx (partsel l w (signx n x)) (partsel l w x)
  (indices l w n) (< 0 n) (<= (+ l w) n))
(def-identity partsel-of-sign (partsel l 1 (signx n x)) (partsel (- n 1) 1 x)
  (indices l n) (< 0 n) (<= n l))
(def-identity partsel-of-rsh (partsel l w (rsh n x)) (partsel (+ l n) w x) (indices l w n))
(def-identity partsel-of-partsel (partsel l w (partsel k v x))
  (partsel (+ l k) (min w (nfix (- v l))) x)
  (indices l w k v))
(def-identity partsel-of-low-part (partsel l w (concat n x y)) (partsel l w x)
  (indices l w n) (<= (+ l w) n))
(def-identity partsel-of-high-part (partsel l w (concat n x y)) (partsel (- l n) w y)
  (indices l w n) (<= n l))
(def-identity partsel-below-partinst (partsel l w (partinst k v x y)) (partsel l w x)
  (indices l w k v) (<= (+ l w) k))
(def-identity partsel-above-partinst (partsel l w (partinst k v x y)) (partsel l w x)
  (indices l w k v) (<= (+ k v) l))
(def-identity partsel-inside-partinst (partsel l w (partinst k v x y)) (partsel (- l k) w y)
  (indices l w k v) (<= k l) (<= (+ l w) (+ k v)))
(def-identity partsel-when-fits (partsel l w x) 0 (indices l w) (fits l x))
(def-identity partsel-from-0 (partsel 0 w x) (zerox w x) (indices w))
(def-identity partsel-of-width-0 (partsel l 0 x) 0 (indices l))

(local (set-default-hints nil))

; A position or width with an X or Z bit, or a negative width, makes the whole result X.
(def-svex-rule invalid-position
  (implies (and (constants n) (sv::4vec-p n) (not (integerp n)))
           (and (equal (sv::4vec-rsh n x) (sv::4vec-x))
                (equal (sv::4vec-lsh n x) (sv::4vec-x))
                (equal (sv::4vec-part-select n w x) (sv::4vec-x))
                (equal (sv::4vec-part-install n w x y) (sv::4vec-x))))
  :hints (("Goal" :in-theory (enable sv::4vec-rsh sv::4vec-lsh sv::4vec-part-select
                                     sv::4vec-part-install sv::4vec-p
                                     sv::4vec->upper sv::4vec->lower))))

(def-svex-rule invalid-width
  (implies (and (constants n) (not (natp n)) (sv::4vec-p n))
           (and (equal (sv::4vec-zero-ext n x) (sv::4vec-x))
                (equal (sv::4vec-sign-ext n x) (sv::4vec-x))
                (equal (sv::4vec-concat n x y) (sv::4vec-x))
                (equal (sv::4vec-part-select l n x) (sv::4vec-x))
                (equal (sv::4vec-part-install l n x y) (sv::4vec-x))))
  :hints (("Goal" :in-theory (enable sv::4vec-zero-ext sv::4vec-sign-ext sv::4vec-concat
                                     sv::4vec-part-select sv::4vec-part-install sv::4vec-p
                                     sv::4vec->upper sv::4vec->lower))))
