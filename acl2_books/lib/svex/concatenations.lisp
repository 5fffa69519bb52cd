; Concatenations and part installs: trimming their operands, and joining neighbouring slices.

(in-package "RPB")

(include-book "predicates")
(local (include-book "bits"))
(local (prove-by-bits))

; Only the low N bits of a concatenation's first part matter.

(def-identity concat-of-zerox (concat n (zerox m x) y) (concat n x y) (indices n m) (<= n m))
(def-identity concat-of-signx (concat n (signx m x) y) (concat n x y)
  (indices n m) (< 0 m) (<= n m))
(def-identity concat-of-concat (concat n (concat m x z) y) (concat n x y) (indices n m) (<= n m))
(def-identity concat-below-partinst (concat n (partinst l w x z) y) (concat n x y)
  (indices n l w) (<= n l))
(def-identity concat-inside-partinst (concat n (partinst 0 w x z) y) (concat n z y)
  (indices n w) (<= n w))

; Constant parts.

(def-identity concat-of-constants (concat n c (concat m d x)) (concat (+ n m) (concat n c d) x)
  (constants c d) (indices n m) (< n (widest-constant)))
(def-identity concat-continues-constant (concat n (concat m x c) d)
  (concat m x (concat (- n m) c d))
  (constants c d) (indices n m) (< m n) (< n (widest-constant)))

; Neighbouring slices of one vector.  K is where the second slice begins.

(def-identity join-low-and-rest (concat n x (rsh n x)) (just x) (indices n))
(def-identity join-low-and-slice (concat n x (partsel n w x)) (zerox (+ n w) x) (indices n w))
(def-identity join-shift-and-rest (concat n (rsh l x) (rsh k x)) (rsh l x)
  (indices n l k) (equal k (+ l n)))
(def-identity join-shift-and-slice (concat n (rsh l x) (partsel k w x)) (partsel l (+ n w) x)
  (indices n l k w) (equal k (+ l n)))
(def-identity join-slice-and-rest (concat n (partsel l v x) (rsh k x)) (rsh l x)
  (indices n l v k) (<= n v) (equal k (+ l n)))
(def-identity join-slices (concat n (partsel l v x) (partsel k w x)) (partsel l (+ n w) x)
  (indices n l v k w) (<= n v) (equal k (+ l n)))

; The same, with more parts above them.

(def-identity join-low-and-shift-below (concat n x (concat m (rsh n x) y)) (concat (+ n m) x y)
  (indices n m))
(def-identity join-low-and-slice-below (concat n x (concat m (partsel n w x) y))
  (concat (+ n m) x y)
  (indices n m w) (<= m w))
(def-identity join-shifts-below (concat n (rsh l x) (concat m (rsh k x) y))
  (concat (+ n m) (rsh l x) y)
  (indices n m l k) (equal k (+ l n)))
(def-identity join-shift-and-slice-below (concat n (rsh l x) (concat m (partsel k w x) y))
  (concat (+ n m) (rsh l x) y)
  (indices n m l k w) (<= m w) (equal k (+ l n)))
(def-risky-identity join-slice-and-shift-below (concat n (partsel l v x) (concat m (rsh k x) y))
  (concat (+ n m) (rsh l x) y)
  (indices n m l v k) (<= n v) (equal k (+ l n)))
(def-risky-identity join-slices-below (concat n (partsel l v x) (concat m (partsel k w x) y))
  (concat (+ n m) (rsh l x) y)
  (indices n m l v k w) (<= n v) (<= m w) (equal k (+ l n)))

(def-identity concat-is-partinst (concat l x (concat w y (rsh k x))) (partinst l w x y)
  (indices l w k) (equal k (+ l w)))
(def-identity concat-with-0 (concat n x 0) (zerox n x) (indices n))
(def-identity concat-of-width-0 (concat 0 x y) (just y))

; Part installs.

(def-identity partinst-of-zerox (partinst l w x (zerox n y)) (partinst l w x y)
  (indices l w n) (<= w n))
(def-identity partinst-of-signx (partinst l w x (signx n y)) (partinst l w x y)
  (indices l w n) (< 0 n) (<= w n))
(def-identity partinst-of-concat (partinst l w x (concat n y z)) (partinst l w x y)
  (indices l w n) (<= w n))
(def-identity partinst-over-partinst (partinst l w (partinst k v x z) y) (partinst l w x y)
  (indices l w k v) (<= l k) (<= (+ k v) (+ l w)))
(def-identity partinst-over-low-part (partinst 0 w (concat w x z) y) (concat w y z) (indices w))
(def-identity partinst-at-0-of-constant (partinst 0 w c y) (concat w y (rsh w c))
  (constants c) (indices w) (< w (widest-constant)))
(def-identity partinst-of-own-low-part (partinst 0 w x x) (just x) (indices w))
(def-identity partinst-of-own-shift (partinst l w x (rsh l x)) (just x) (indices l w))
(def-identity partinst-of-own-slice (partinst l w x (partsel l v x)) (just x)
  (indices l w v) (<= w v))
(def-identity partinst-of-width-0 (partinst l 0 x y) (just x) (indices l))
