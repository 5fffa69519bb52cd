; The checker of a derivation, which shows that an expression is congruent to a polynomial over
; the wires of a core.  An expression is one of these, and its derivation adds what is in brackets:
;
;   an integer, (:+ x y), (:* x y), (:- x)
;   (:UNSIGNED source low width), (:SIGNED source low width)   a slice of a source, by its number
;   (:>> x count [low high])     x is the polynomial LOW, which has COUNT bits, below HIGH
;   (:MIN x y [sign]), (:MAX x y [sign])        SIGN derives x - y, shifted down to -1 or 0
;
; Three more derivations stand for the expression of x:
;
;   (:SAME x polynomial witness)   by a witness or (:ARGUMENT . argument), as in ../multiplier/
;   (:EXACT x modulus)             x is too near to its polynomial to differ by that modulus
;   (:ZERO x y polynomial)         y can only be 0, so any multiple of it may be added

(in-package "RPB")

(include-book "../multiplier/argument")
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable mv-nth)))

(defmacro field (n x)
  (if (zp n) `(head ,x) `(field ,(1- n) (tail ,x))))

(defun expression-value (x values)
  (if (atom x)
      (ifix x)
    (case (car x)
      (:+ (+ (expression-value (cadr x) values) (expression-value (caddr x) values)))
      (:* (* (expression-value (cadr x) values) (expression-value (caddr x) values)))
      (:- (- (expression-value (cadr x) values)))
      (:>> (acl2::logtail (caddr x) (expression-value (cadr x) values)))
      (:min (min (expression-value (cadr x) values) (expression-value (caddr x) values)))
      (:max (max (expression-value (cadr x) values) (expression-value (caddr x) values)))
      (otherwise
       (let ((above (acl2::logtail (caddr x) (nth (cadr x) values))))
         (cond ((not (posp (cadddr x))) 0)
               ((eq (car x) :signed) (acl2::logext (cadddr x) above))
               (t (acl2::loghead (cadddr x) above))))))))

; (mv least greatest)
(defun expression-range (x)
  (declare (xargs :guard t :verify-guards nil))
  (cond
   ((atom x) (mv (ifix x) (ifix x)))
   ((member-eq (car x) '(:- :>>))
    (mv-let (a b) (expression-range (field 1 x))
      (if (eq (car x) :-)
          (mv (- b) (- a))
        (mv (acl2::logtail (nfix (field 2 x)) a) (acl2::logtail (nfix (field 2 x)) b)))))
   ((member-eq (car x) '(:+ :* :min :max))
    (mv-let (a b) (expression-range (field 1 x))
      (mv-let (c d) (expression-range (field 2 x))
        (case (car x)
          (:+ (mv (+ a c) (+ b d)))
          (:min (mv (min a c) (min b d)))
          (:max (mv (max a c) (max b d)))
          (otherwise (mv (min (min (* a c) (* a d)) (min (* b c) (* b d)))
                         (max (max (* a c) (* a d)) (max (* b c) (* b d)))))))))
   ((not (posp (field 3 x))) (mv 0 0))
   ((eq (car x) :signed) (mv (- (expt 2 (1- (field 3 x)))) (1- (expt 2 (1- (field 3 x))))))
   (t (mv 0 (1- (expt 2 (field 3 x)))))))

(defthm expression-range-gives-integers
  (and (integerp (mv-nth 0 (expression-range x))) (integerp (mv-nth 1 (expression-range x))))
  :hints (("Goal" :in-theory (disable acl2::logtail)))
  :rule-classes ((:type-prescription :corollary (integerp (mv-nth 0 (expression-range x))))
                 (:type-prescription :corollary (integerp (mv-nth 1 (expression-range x))))))

(verify-guards expression-range)

(in-theory (disable expression-range))

(defund range-within-p (x least greatest)
  (declare (xargs :guard (and (integerp least) (integerp greatest))))
  (mv-let (a b) (expression-range x) (and (<= least a) (<= b greatest))))

(defun expression-of (d)
  (declare (xargs :guard t))
  (if (atom d)
      d
    (case (car d)
      ((:+ :* :min :max) (list (car d) (expression-of (field 1 d)) (expression-of (field 2 d))))
      (:- (list :- (expression-of (field 1 d))))
      (:>> (list :>> (expression-of (field 1 d)) (field 2 d)))
      ((:same :exact :zero) (expression-of (field 1 d)))
      (otherwise d))))

; A word is a list of literals, as in unrolling.lisp.

(defun word-known-p (word width)
  (declare (xargs :guard (natp width)))
  (or (zp width)
      (and (or (natp (head word)) (member-eq (head word) '(:zero :one)))
           (word-known-p (tail word) (1- width)))))

(defun literals-polynomial (word width weight signed)
  (declare (xargs :guard (and (natp width) (integerp weight))))
  (and (not (zp width))
       (let ((coefficient (if (and signed (eql width 1)) (- weight) weight))
             (rest (literals-polynomial (tail word) (1- width) (* 2 weight) signed)))
         (case (head word)
           (:zero rest)
           (:one (cons (list coefficient) rest))
           (otherwise (cons (list coefficient (head word)) rest))))))

(defun tails (count x)
  (declare (xargs :guard (natp count)))
  (if (zp count) x (tails (1- count) (tail x))))

(defund slice-word (slice words)
  (declare (xargs :guard t))
  (tails (nfix (field 2 slice)) (head (tails (nfix (field 1 slice)) words))))

(defund minus (x y)
  (declare (xargs :guard t))
  (push-scaled -1 nil y x))

(defun derived (d words)
  (declare (xargs :guard t))
  (if (atom d)
      (list (list (ifix d)))
    (case (car d)
      (:+ (push-scaled 1 nil (derived (field 1 d) words) (derived (field 2 d) words)))
      (:* (push-product (derived (field 1 d) words) (derived (field 2 d) words) nil))
      (:- (minus nil (derived (field 1 d) words)))
      (:>> (field 4 d))
      ((:min :max)
       (let ((x (derived (field 1 d) words))
             (y (derived (field 2 d) words))
             (sign (derived (field 3 d) words)))
         (if (eq (car d) :min)
             (push-product sign (minus y x) y)
           (push-product sign (minus x y) x))))
      (:same (field 2 d))
      (:exact (derived (field 1 d) words))
      (:zero (push-product (derived (field 2 d) words) (field 3 d) (derived (field 1 d) words)))
      (otherwise
       (literals-polynomial (slice-word d words) (nfix (field 3 d)) 1 (eq (car d) :signed))))))

(defund witnessed-p (terms witness index modulus)
  (declare (xargs :guard (posp modulus)))
  (if (eq (head witness) :argument)
      (argument-cancels-p terms (tail witness) index modulus)
    (terms-cancel-p (subtract-parts (tail (tail (tail witness))) index terms)
                    witness index modulus)))

(defthm integerp-of-upper-bound-from-zero
  (implies (and (integerp sign) (integerp sum)) (integerp (upper-bound sign terms sum)))
  :rule-classes :type-prescription)

(defun derivation-p (d modulus words index)
  (declare (xargs :guard (posp modulus)))
  (or (atom d)
      (let ((x (field 1 d)) (y (field 2 d)))
        (case (car d)
          ((:+ :*) (and (derivation-p x modulus words index) (derivation-p y modulus words index)))
          (:- (derivation-p x modulus words index))
          (:>> (and (natp y)
                    (derivation-p x (* modulus (expt 2 y)) words index)
                    (< (upper-bound 1 (field 3 d) 0) (expt 2 y))
                    (<= (upper-bound -1 (field 3 d) 0) 0)
                    (witnessed-p (minus (derived x words)
                                        (push-scaled (expt 2 y) nil (field 4 d) (field 3 d)))
                                 '(nil nil "") index (* modulus (expt 2 y)))))
          ((:min :max)
           (let ((sign (expression-of (field 3 d))))
             (and (equal sign
                         `(:>> (:+ ,(expression-of x) (:- ,(expression-of y))) ,(field 2 sign)))
                  (range-within-p sign -1 0)
                  (derivation-p x modulus words index)
                  (derivation-p y modulus words index)
                  (derivation-p (field 3 d) modulus words index))))
          (:same (and (derivation-p x modulus words index)
                      (witnessed-p (minus (derived x words) y) (field 3 d) index modulus)))
          (:exact (and (posp y)
                       (derivation-p x y words index)
                       (let ((terms (derived x words)))
                         (range-within-p (expression-of x)
                                         (+ 1 (- y) (upper-bound 1 terms 0))
                                         (+ -1 y (- (upper-bound -1 terms 0)))))))
          (:zero (and (range-within-p (expression-of y) 0 0)
                      (derivation-p x modulus words index)
                      (derivation-p y modulus words index)))
          (otherwise (and (posp (field 3 d)) (word-known-p (slice-word d words) (field 3 d))))))))
