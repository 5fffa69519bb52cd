; Tricks on words against their plain meanings.  tests/support/bit_goals.py defines BLAST.
(include-book "ihs/basic-definitions" :dir :system)

(blast average ((:int 64 x y))
  (equal (- (logior x y) (ash (logxor x y) -1)) (ceiling (+ x y) 2)))

(defun borrow (x y)
  (logbitp 63 (logior (logand (lognot x) y) (logand (logeqv x y) (- x y)))))
(blast comparison ((:nat 64 x y)) (equal (borrow x y) (< x y)))

(defun turn-right (x n) (logior (ash x (- n)) (loghead 32 (ash x (- 32 n)))))
(blast rotation ((:nat 32 x) (:nat 5 n)) (equal (turn-right (turn-right x n) (mod (- n) 32)) x))

(defun population (bits x)
  (let* ((all (logmask bits))
         (x (- x (logand (ash x -1) (floor all 3))))
         (x (+ (logand x (floor all 5)) (logand (ash x -2) (floor all 5))))
         (x (logand (+ x (ash x -4)) (floor all 17))))
    (logtail (- bits 8) (loghead bits (* x (floor all 255))))))
(blast count-32 ((:nat 32 x)) (equal (population 32 x) (logcount x)))
(blast count-64 ((:nat 64 x)) (equal (population 64 x) (logcount x)))
(blast lowest-bit ((:nat 32 x))
  (implies (< 0 x) (equal (logcount (logand x (- x 1))) (- (logcount x) 1))))

(defun smeared (n x) (if (zp n) x (smeared (- n 1) (logior x (ash x (- (expt 2 (- n 1))))))))
(blast length ((:nat 32 x)) (equal (smeared 5 x) (- (expt 2 (integer-length x)) 1)))

(defun crc-steps (n crc)
  (if (zp n) crc (crc-steps (- n 1) (logxor (floor crc 2) (if (oddp crc) #x82f63b78 0)))))
(defun crc-entries (n found)
  (if (zp n) found (crc-entries (- n 1) (cons (crc-steps 8 (- n 1)) found))))
(defconst *crc-entries* (crc-entries 256 nil))
(blast table ((:nat 32 crc))
  (equal (crc-steps 8 crc) (logxor (nth (loghead 8 crc) *crc-entries*) (logtail 8 crc))))
