; Products as programs compute them.  tests/support/bit_goals.py defines BLAST.
(include-book "ihs/basic-definitions" :dir :system)

; Carries are found by comparing, as they are in C.
(defun wide-product (x y)
  (let* ((x0 (loghead 32 x)) (x1 (logtail 32 x)) (y0 (loghead 32 y)) (y1 (logtail 32 y))
         (middle (loghead 64 (+ (* x0 y1) (* x1 y0))))
         (low (loghead 64 (+ (* x0 y0) (ash middle 32)))))
    (list low
          (loghead 64 (+ (* x1 y1) (ash middle -32)
                         (if (< middle (* x0 y1)) (expt 2 32) 0) (if (< low (* x0 y0)) 1 0))))))
(blast limbs ((:nat 64 x y))
  (equal (wide-product x y) (list (loghead 64 (* x y)) (logtail 64 (* x y)))))

(blast karatsuba ((:nat 64 x y))
  (let* ((x0 (loghead 32 x)) (x1 (logtail 32 x)) (y0 (loghead 32 y)) (y1 (logtail 32 y))
         (middle (- (* (+ x0 x1) (+ y0 y1)) (+ (* x0 y0) (* x1 y1)))))
    (equal (+ (* x0 y0) (ash middle 32) (ash (* x1 y1) 64)) (* x y))))

(defun peasant (n x y sum)
  (if (zp n)
      sum
    (peasant (- n 1) (loghead 32 (* 2 x)) (floor y 2) (if (oddp y) (loghead 32 (+ sum x)) sum))))
(blast shift-and-add ((:nat 32 x y)) (equal (peasant 32 x y 0) (loghead 32 (* x y))))

(blast signed-high-half ((:nat 32 x y))
  (equal (loghead 32 (ash (* (logext 32 x) (logext 32 y)) -32))
         (loghead 32 (- (ash (* x y) -32) (+ (* y (logbit 31 x)) (* x (logbit 31 y)))))))
