; Kestrel's compression function of SHA-256, against one in IHS with the usual shortcuts.
; tests/support/bit_goals.py defines BLAST.
(include-book "kestrel/crypto/sha-2/sha-256" :dir :system)
(include-book "ihs/basic-definitions" :dir :system)

(defun turned (n x) (logior (logtail n x) (loghead 32 (ash x (- 32 n)))))
(defun big-sigma (i j k x) (logxor (turned i x) (turned j x) (turned k x)))
(defun small-sigma (i j k x) (logxor (turned i x) (turned j x) (logtail k x)))

; The schedule is a window of sixteen words, which moves along with the rounds.
(defun rounds (n a b c d e f g h window)
  (declare (xargs :measure (nfix (- 64 (nfix n)))))
  (if (<= 64 (nfix n))
      (list a b c d e f g h)
    (let ((sum (+ (first window) (sha2::k-256 n) h
                  (logxor g (logand e (logxor f g))) (big-sigma 6 11 25 e)))
          (majority (logior (logand a b) (logand c (logior a b))))
          (next (loghead 32 (+ (first window) (small-sigma 7 18 3 (second window))
                               (nth 9 window) (small-sigma 17 19 10 (nth 14 window))))))
      (rounds (+ 1 (nfix n)) (loghead 32 (+ sum majority (big-sigma 2 13 22 a))) a b c
              (loghead 32 (+ d sum)) e f g (append (rest window) (list next))))))

(defun word-sums (xs ys)
  (and (consp xs) (cons (loghead 32 (+ (car xs) (car ys))) (word-sums (cdr xs) (cdr ys)))))

(defun compress (block a b c d e f g h)
  (word-sums (list a b c d e f g h) (rounds 0 a b c d e f g h block)))

(in-theory (enable sha2::sha-256-process-block sha2::sha-256-inner-loop))
(blast sha-256 ((:nat 32 w0 w1 w2 w3 w4 w5 w6 w7 w8 w9 w10 w11 w12 w13 w14 w15 a b c d e f g h))
  (let ((block (list w0 w1 w2 w3 w4 w5 w6 w7 w8 w9 w10 w11 w12 w13 w14 w15)))
    (mv-let (s0 s1 s2 s3 s4 s5 s6 s7) (sha2::sha-256-process-block block a b c d e f g h)
      (equal (compress block a b c d e f g h) (list s0 s1 s2 s3 s4 s5 s6 s7)))))
