; Facts about machine words, with no lemma.

(in-package "ACL2")

(include-book "replay" :dir :rp-bridge)
(include-book "lib/bit-blast" :dir :rp-bridge)

; The usual test for a power of two.
(rpb::defthmrp at-most-one-bit
  (implies (unsigned-byte-p 32 x)
           (equal (equal (logand x (- x 1)) 0) (<= (logcount x) 1)))
  :bit-blast t
  :rule-classes nil)

; The high half of a product, on a machine that has only the low half.
(defund high-half (x y)
  (let* ((x0 (logand x #xffff)) (x1 (ash x -16)) (y0 (logand y #xffff)) (y1 (ash y -16))
         (middle (+ (* x1 y0) (ash (* x0 y0) -16))))
    (+ (* x1 y1) (ash middle -16) (ash (+ (* x0 y1) (logand middle #xffff)) -16))))

(rpb::defthmrp high-half-is-right
  (implies (and (unsigned-byte-p 32 x) (unsigned-byte-p 32 y))
           (equal (high-half x y) (floor (* x y) (expt 2 32))))
  :enable-rules '(high-half)
  :bit-blast t
  :rule-classes nil)
