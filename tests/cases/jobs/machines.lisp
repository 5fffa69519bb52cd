; A machine that runs until it halts, with no clock.  Its state is a record, and the arms of its
; branches have different lengths.
;   (machine-claim N)  N turns of a loop with an if-else, a nested if, and an if with no else

(include-book "misc/records" :dir :system)

(defstub test (which x) t)
(defstub work (which x) t)

(defund execute (instruction s)
  (let ((next (+ 1 (g :pc s))))
    (case (car instruction)
      (:work (s :pc next (s :x (work (cadr instruction) (g :x s)) s)))
      (:unless (s :pc (if (test (cadr instruction) (g :x s)) next (caddr instruction)) s))
      (:count (if (zp (g :n s)) (s :pc (cadr instruction) s) (s :pc next (s :n (- (g :n s) 1) s))))
      (otherwise (s :pc (cadr instruction) s)))))

(defconst *program*
  '((:count 12)
    (:unless a 7) (:work a) (:unless b 5) (:work b) (:work c) (:jump 8) (:work d)
    (:unless c 10) (:work e)
    (:work f) (:jump 0)))

(defund fetch (pc) (nth pc *program*))

(include-book "misc/defpun" :dir :system)

(defpun run (s)
  (if (fetch (g :pc s)) (run (execute (fetch (g :pc s)) s)) s))

(in-theory (disable run-def))

(defthm run-opens
  (and (implies (not (fetch (g :pc s))) (equal (run s) s))
       (implies (and (equal instruction (fetch (g :pc s)))
                     (syntaxp (quotep instruction))
                     instruction)
                (equal (run s) (run (execute instruction s)))))
  :hints (("Goal" :use run-def)))

(defund turn (x)
  (let* ((x (if (test 'a x)
                (let ((x (work 'a x))) (work 'c (if (test 'b x) (work 'b x) x)))
              (work 'd x))))
    (work 'f (if (test 'c x) (work 'e x) x))))

(defund turns (n x) (if (zp n) x (turns (- n 1) (turn x))))

(defconst *machine-rules* '(run-opens execute turn turns g-same-s g-diff-s s-same-s s-diff-s))

(defmacro machine-claim (n)
  `(equal (g :x (run (s :pc 0 (s :n ,n (s :x x s))))) (turns ,n x)))
