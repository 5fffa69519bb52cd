; Unrolls a loop into a definition that keeps its sharing, and proves the two equal.

(in-package "ACL2")

(include-book "replay" :dir :rp-bridge)

(defund stir (n a b)
  (if (zp n)
      (list a b)
    (stir (- n 1) (logxor a (+ a b)) (logand a b))))

; Written out without LET, the body would have over 2^64 calls.
(rpb::def-simplified stir-64 (a b) (stir 64 a b) :enable-rules (stir))

(assert-event (equal (stir-64 12345 678) (stir 64 12345 678)))

(defthm stir-64-is-stir
  (equal (stir-64 a b) (stir 64 a b))
  :rule-classes nil
  :hints (("Goal" :use stir-64-correct :in-theory nil)))

; A hypothesis decides a test, and stays in the theorem.
(defund stir-if-natural (a b)
  (if (natp a) (stir 2 a b) nil))

(rpb::def-simplified stir-natural (a b) (stir-if-natural a b)
  :hyps ((natp a))
  :enable-rules (stir-if-natural stir))
