; Two ciphers, written with the functions of kestrel/bv.
;   (tea-claim N)      N rounds of TEA are the same with their operands in another order
;   (undo-claim N)     deciphering undoes N rounds of a Feistel network
;   (chacha-claim N)   N quarter rounds of ChaCha are the same with their operands in another order

(include-book "kestrel/bv/top" :dir :system)

(defund tea (n sum y z k0 k1 k2 k3)
  (if (zp n)
      (list y z)
    (let* ((sum (bvplus 32 sum #x9e3779b9))
           (y (bvplus 32 y (bvxor 32 (bvplus 32 (bvcat 28 z 4 0) k0)
                                  (bvxor 32 (bvplus 32 z sum) (bvplus 32 (slice 31 5 z) k1)))))
           (z (bvplus 32 z (bvxor 32 (bvplus 32 (bvcat 28 y 4 0) k2)
                                  (bvxor 32 (bvplus 32 y sum) (bvplus 32 (slice 31 5 y) k3))))))
      (tea (- n 1) sum y z k0 k1 k2 k3))))

(defund tea-mix (x sum first second)
  (bvxor 32 (bvxor 32 (bvplus 32 second (slice 31 5 x)) (bvplus 32 first (bvcat 28 x 4 0)))
         (bvplus 32 sum x)))

(defund other-tea (n sum y z k0 k1 k2 k3)
  (if (zp n)
      (list y z)
    (let* ((sum (bvplus 32 #x9e3779b9 sum))
           (y (bvplus 32 (tea-mix z sum k0 k1) y)))
      (other-tea (- n 1) sum y (bvplus 32 (tea-mix y sum k2 k3) z) k0 k1 k2 k3))))

(defmacro tea-claim (n) `(equal (tea ,n 0 y z k0 k1 k2 k3) (other-tea ,n 0 y z k0 k1 k2 k3)))

(defund scramble (n x key) (bvplus 32 (bvand 32 (bvcat 31 x 1 (getbit 31 x)) key) n))

(defund encipher (n left right key)
  (if (zp n)
      (cons left right)
    (encipher (- n 1) right (bvxor 32 left (scramble n right key)) key)))

(defund decipher (i n left right key)
  (declare (xargs :measure (nfix (- n i))))
  (if (and (natp i) (natp n) (< i n))
      (decipher (+ i 1) n (bvxor 32 right (scramble (+ i 1) left key)) left key)
    (cons left right)))

(defmacro undo-claim (n)
  `(implies (and (unsigned-byte-p 32 left) (unsigned-byte-p 32 right))
            (let ((text (encipher ,n left right key)))
              (equal (decipher 0 ,n (car text) (cdr text) key) (cons left right)))))

(defmacro rotated (amount x)
  `(let ((x ,x)) (bvcat ,(- 32 amount) x ,amount (slice 31 ,(- 32 amount) x))))

(defund chacha (n a b c d)
  (if (zp n)
      (list a b c d)
    (let* ((a (bvplus 32 a b)) (d (rotated 16 (bvxor 32 d a)))
           (c (bvplus 32 c d)) (b (rotated 12 (bvxor 32 b c)))
           (a (bvplus 32 a b)) (d (rotated 8 (bvxor 32 d a)))
           (c (bvplus 32 c d)) (b (rotated 7 (bvxor 32 b c))))
      (chacha (- n 1) a b c d))))

(defund other-chacha (n a b c d)
  (if (zp n)
      (list a b c d)
    (let* ((d1 (rotated 16 (bvxor 32 (bvplus 32 b a) d)))
           (b1 (rotated 12 (bvxor 32 (bvplus 32 d1 c) b)))
           (a (bvplus 32 b (bvplus 32 b1 a)))
           (d (rotated 8 (bvxor 32 a d1)))
           (c (bvplus 32 (bvplus 32 d d1) c)))
      (other-chacha (- n 1) a (rotated 7 (bvxor 32 c b1)) c d))))

(defmacro chacha-claim (n) `(equal (chacha ,n a b c d) (other-chacha ,n a b c d)))

(defconst *ciphers* '(tea tea-mix other-tea scramble encipher decipher chacha other-chacha))
