; Two spellings of a cipher agree for 200 rounds, by the rules of a library written for ACL2.

(in-package "ACL2")

(include-book "replay" :dir :rp-bridge)
(include-book "kestrel/bv/bvplus" :dir :system)
(include-book "kestrel/bv/bvxor" :dir :system)

(defund rounds (n left right key)
  (if (zp n)
      (list left right)
    (let* ((left (bvplus 32 left (bvplus 32 (bvxor 32 right key) n)))
           (right (bvplus 32 right (bvxor 32 left n))))
      (rounds (- n 1) left right key))))

(defund other-rounds (n left right key)
  (if (zp n)
      (list left right)
    (let* ((left (bvplus 32 (bvxor 32 key right) (bvplus 32 n left)))
           (right (bvplus 32 (bvxor 32 n left) right)))
      (other-rounds (- n 1) left right key))))

(rpb::defthmrp rounds-agree
  (equal (rounds 200 left right key) (other-rounds 200 left right key))
  :in-theory (enable rounds other-rounds)
  :rule-classes nil)
