; A side condition is a fact about a rule's result.  It stays known after that
; result has been rewritten into something that no rule could recognise.
;
; Here an address is padded to a word boundary, and a sum of padded addresses is
; divided by the word size.  Sorting the sum parts each address from its padding.

(in-package "ACL2")

(include-book "top" :dir :rp-bridge :ttags :all)
(include-book "std/testing/must-fail" :dir :system)

(defund aligned (x) (integerp (/ x 4)))
(defund padding (x) (- (* 4 (ceiling x 4)) x))
(defund pad (x) (+ x (padding x)))
(defund exact-words (x) (/ x 4))
(defund whole-words (x) (floor x 4))

(rpb::def-rp-rule sum-commutes
  (implies (syntaxp (and (not (lexorder x y))
                         (not (and (consp y) (eq (car y) 'binary-+)))))
           (and (equal (+ x y) (+ y x))
                (equal (+ x y z) (+ y x z))))
  :disabled-for-acl2 t)

(rpb::add-rp-rule associativity-of-+)

(encapsulate ()
  (local (include-book "arithmetic/top" :dir :system))
  (local (in-theory (e/d (aligned padding exact-words whole-words) (ceiling))))

  (local (defthm sum-of-integers
           (implies (and (integerp (+ x y)) (integerp z)) (integerp (+ x y z)))
           :hints (("Goal" :in-theory nil :cases ((integerp (+ (+ x y) z)))
                    :use associativity-of-+))))

  ; The newest rule is tried first, so this one regroups aligned sums.
  (rpb::def-rp-rule regroup-aligned
    (implies (and (aligned (+ x y)) (aligned z))
             (equal (+ (+ x y) z) (+ x y z)))
    :disabled-for-acl2 t)

  (defthmd regrouped-is-aligned
    (implies (and (aligned (+ x y)) (aligned z))
             (aligned (+ x y z))))

  (rpb::rp-attach-sc regroup-aligned regrouped-is-aligned)

  (rpb::add-rp-rule pad)

  (defthmd padded-is-aligned (aligned (+ x (padding x))))

  (rpb::rp-attach-sc pad padded-is-aligned)

  (rpb::def-rp-rule exact-words-when-aligned
    (implies (aligned x) (equal (exact-words x) (whole-words x)))))

(rpb::defthmrp words-in-three-buffers
  (equal (exact-words (+ (pad head) (pad body) (pad tail)))
         (whole-words (+ head body tail (padding head) (padding body) (padding tail)))))

; Nothing says that the second buffer is aligned, and the claim is false.
(must-fail
 (rpb::defthmrp words-with-a-ragged-buffer
   (equal (exact-words (+ (pad head) body))
          (whole-words (+ head body (padding head))))))
