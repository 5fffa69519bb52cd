; The theory for the checker's guard proofs.  Include it locally.

(in-package "RPB")

(include-book "nodes")

(defthm-int int-fix-is-int (int-fix x)
  :hints (("Goal" :in-theory (enable int-fix))))

(defthm offsets-of-ints-are-small
  (and (implies (signed-byte-p 32 x)
                (and (signed-byte-p 40 x) (signed-byte-p 40 (* 4 x))))
       (implies (and (signed-byte-p 32 x) (signed-byte-p 32 y))
                (and (signed-byte-p 40 (+ x y))
                     (implies (signed-byte-p 32 z) (signed-byte-p 40 (+ x y z)))))))

(defthm int-fix-of-int
  (implies (signed-byte-p 32 x) (equal (int-fix x) x))
  :hints (("Goal" :in-theory (enable int-fix))))

(local (include-book "arithmetic-5/top" :dir :system))

(defthm-int halved-int-is-int (ash x -1) :hyp (signed-byte-p 32 x))

(defthm-int low-bit-is-int (logand x 1))

(defthm-int eighth-of-int-is-int (ash x -3) :hyp (signed-byte-p 32 x))

(defthm-int low-bits-are-int (logand x 7))

(in-theory (disable certp wordsi words-length objectsi objects-length ash logand
                    signed-byte-p unsigned-byte-p))

; The guard conjectures have many cases, and these would be tried in vain in each.
(in-theory (disable (tau-system) acl2::state-p1-forward acl2::default-+-1 acl2::default-+-2
                    acl2::default-<-1 acl2::default-<-2 default-car default-cdr))
