; SHA-256's compression function as Kestrel specifies it, and with each sum in another order.
;   (sha-claim N)  the two agree on their last N rounds
;   (block-claim)  the two agree on a whole block, with its schedule

(include-book "kestrel/crypto/sha-2/sha-256" :dir :system)
(include-book "kestrel/bv/bvplus" :dir :system)

(defmacro sum32 (x &rest others)
  (if others `(bvplus 32 (sum32 ,@others) ,x) x))

(defund our-schedule (i w)
  (declare (xargs :measure (nfix (- 64 i))))
  (if (and (natp i) (< i 64))
      (our-schedule (+ 1 i)
                    (append w (list (sum32 (nth (- i 7) w) (nth (- i 16) w)
                                           (sha2::little-sigma-256-1 (nth (- i 2) w))
                                           (sha2::little-sigma-256-0 (nth (- i 15) w))))))
    w))

; Neither of the usual temporaries is a subterm here.
(defund our-rounds (i a b c d e f g h w)
  (declare (xargs :measure (nfix (- 64 i))))
  (if (and (natp i) (< i 64))
      (let ((mixed (sum32 (nth i w) (sha2::ch32 e f g) h)))
        (our-rounds (+ 1 i)
                    (sum32 (sha2::k-256 i) (sha2::maj32 a b c) (sha2::big-sigma-256-1 e) mixed
                           (sha2::big-sigma-256-0 a))
                    a b c
                    (sum32 mixed (sha2::k-256 i) d (sha2::big-sigma-256-1 e))
                    e f g w))
    (list a b c d e f g h)))

(defund add-words (x y)
  (and (consp x) (cons (sum32 (car x) (car y)) (add-words (cdr x) (cdr y)))))

(defund our-block (words a b c d e f g h)
  (add-words (our-rounds 0 a b c d e f g h (our-schedule 16 words)) (list a b c d e f g h)))

(defmacro sha-claim (rounds)
  `(equal (sha2::sha-256-inner-loop ,(- 64 rounds) a b c d e f g h w)
          (our-rounds ,(- 64 rounds) a b c d e f g h w)))

(defmacro block-claim ()
  '(let ((words (list m0 m1 m2 m3 m4 m5 m6 m7 m8 m9 m10 m11 m12 m13 m14 m15)))
     (equal (sha2::sha-256-process-block words a b c d e f g h) (our-block words a b c d e f g h))))

(defconst *sha-definitions*
  '(sha2::sha-256-inner-loop sha2::sha-256-process-block
    our-schedule our-rounds add-words our-block))

; What the claims need of a rule set, where ACL2's theory is not used.
(defconst *sha-rules*
  (append *sha-definitions*
          '(sha2::sha-256-prepare-message-schedule sha2::sha-256-prepare-message-schedule-aux
            nth binary-append bvplus-associative bvplus-commutative bvplus-commutative-2)))
