; The bits of LOGAND, LOGIOR and LOGNOT.  Include it locally.  The community's books on this bring
; packages with them, which slow down every book above.

(in-package "RPB")

(local (include-book "arithmetic-5/top" :dir :system))

(local
 (defthmd half-then-shift
   (implies (and (integerp m) (posp i))
            (equal (floor (floor m 2) (expt 2 (- i 1))) (floor m (expt 2 i))))))

(local
 (defthmd bit-of-half
   (implies (and (integerp m) (posp i))
            (equal (logbitp (- i 1) (floor m 2)) (logbitp i m)))
   :hints (("Goal" :in-theory '(logbitp half-then-shift posp nfix ifix (:t floor))))))

(local
 (defthmd halves
   (implies (and (integerp m) (integerp n))
            (and (equal (logand (floor m 2) (floor n 2)) (floor (logand m n) 2))
                 (equal (lognot (floor m 2)) (floor (lognot m) 2))))
   :hints (("Goal" :in-theory (enable lognot)))))

(local
 (defthmd lowest-bits
   (implies (and (integerp m) (integerp n))
            (and (equal (logbitp 0 (logand m n)) (and (logbitp 0 m) (logbitp 0 n)))
                 (equal (logbitp 0 (lognot m)) (not (logbitp 0 m)))))
   :hints (("Goal" :in-theory (enable lognot)))))

(local
 (defun halving (i m n)
   (if (zp i) (list m n) (halving (- i 1) (floor m 2) (floor n 2)))))

(local
 (defthmd bits-of-integers
   (implies (and (natp i) (integerp m) (integerp n))
            (and (equal (logbitp i (logand m n)) (and (logbitp i m) (logbitp i n)))
                 (equal (logbitp i (lognot m)) (not (logbitp i m)))))
   :hints (("Goal" :induct (halving i m n)
            :in-theory '((:i halving) bit-of-half halves lowest-bits natp posp zp
                         (:t acl2::binary-logand) (:t lognot) (:t floor) (:t logbitp))))))

(defthm operands-are-fixed
  (and (equal (logand (ifix m) n) (logand m n))
       (equal (logand m (ifix n)) (logand m n))
       (equal (lognot (ifix m)) (lognot m)))
  :hints (("Goal" :in-theory (enable lognot))))

(defthm bits-of-masks
  (implies (natp i)
           (and (equal (logbitp i (logand m n)) (and (logbitp i (ifix m)) (logbitp i (ifix n))))
                (equal (logbitp i (lognot m)) (not (logbitp i (ifix m))))))
  :hints (("Goal" :use (:instance bits-of-integers (m (ifix m)) (n (ifix n)))
           :in-theory '(operands-are-fixed (:t ifix)))))

(defthm bits-of-extreme-masks
  (implies (natp i) (and (logbitp i -1) (not (logbitp i 0)))))

(in-theory (disable logbitp logand lognot))
