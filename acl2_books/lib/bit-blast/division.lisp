; Takes a quotient and its remainder as unknowns, and the dividend as made of them.  Stored
; certificates cite these theorems.

(in-package "RPB")

(include-book "ihs/basic-definitions" :dir :system)
(local (include-book "arithmetic-5/top" :dir :system))

; No rule knows these.
(defund unknown-quotient (x y) (floor x y))
(defund unknown-remainder (x y) (mod x y))

(defthm dividend-by-its-parts
  (implies (and (unsigned-byte-p n x) (unsigned-byte-p m y) (< 0 y))
           (equal x (+ (mod x y) (* y (floor x y)))))
  :rule-classes nil)

(defthm remainder-is-small
  (implies (and (unsigned-byte-p n x) (unsigned-byte-p m y) (< 0 y))
           (equal (< (mod x y) y) t))
  :rule-classes nil)

(local (defthm low-bits-of-less
         (implies (and (natp part) (<= part whole) (unsigned-byte-p n whole))
                  (equal (acl2::loghead n part) part))
         :rule-classes nil))

(local (defthm truncation-of-naturals
         (implies (and (natp x) (posp y))
                  (and (equal (truncate x y) (floor x y)) (equal (rem x y) (mod x y))))
         :hints (("Goal" :in-theory (enable truncate floor rem mod)))
         :rule-classes nil))

(local (defthm quotient-is-small
         (implies (and (natp x) (posp y)) (and (natp (floor x y)) (<= (floor x y) x)))
         :hints (("Goal" :nonlinearp t))
         :rule-classes nil))

(defthm parts-of-a-division
  (implies (and (unsigned-byte-p n x) (unsigned-byte-p m y) (< 0 y))
           (and (equal (floor x y) (acl2::loghead n (unknown-quotient x y)))
                (equal (mod x y) (acl2::loghead m (unknown-remainder x y)))
                (equal (truncate x y) (floor x y))
                (equal (rem x y) (mod x y))))
  :hints (("Goal" :in-theory (e/d (unknown-quotient unknown-remainder) (acl2::loghead))
           :use (truncation-of-naturals quotient-is-small
                 (:instance low-bits-of-less (part (floor x y)) (whole x))
                 (:instance low-bits-of-less (part (mod x y)) (whole y) (n m)))))
  :rule-classes nil)
