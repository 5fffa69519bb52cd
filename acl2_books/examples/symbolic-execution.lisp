; A program that copies a table, and branches on each entry.  The arms of each branch are merged,
; and each read goes straight to its write.

(in-package "ACL2")

(include-book "replay" :dir :rp-bridge)
(include-book "misc/records" :dir :system)

; The state is (pc index memory).
(defund move (pc i memory)
  (case pc
    (0 (list (if (< (g i memory) 0) 1 2) i memory))
    (1 (list 0 (+ i 1) (s (+ i 1000) (- (g i memory)) memory)))
    (otherwise (list 0 (+ i 1) (s (+ i 1000) (g i memory) memory)))))

(defund tick (st) (move (first st) (second st) (third st)))

(defthm tick-at-a-known-place
  (implies (syntaxp (quotep pc))
           (equal (tick (list pc i memory)) (move pc i memory)))
  :hints (("Goal" :in-theory (enable tick))))

(defund run (n st) (if (zp n) st (run (- n 1) (tick st))))

(defund cells (n start memory)
  (if (zp n) nil (cons (g start memory) (cells (- n 1) (+ start 1) memory))))

(defund magnitudes (numbers)
  (if (endp numbers) nil (cons (abs (car numbers)) (magnitudes (cdr numbers)))))

(rpb::defthmrp copies-the-magnitudes
  (equal (cells 100 1000 (third (run 200 (list 0 0 memory))))
         (magnitudes (cells 100 0 memory)))
  :runes '(run tick-at-a-known-place move cells magnitudes abs minusp g-same-s g-diff-s)
  :rule-classes nil)
