; What a claim means.  An expression is an integer or one of these, where n is a natural number:
;
;   (:UNSIGNED source low width), (:SIGNED source low width)   a slice of one of the values
;   (:HEAD x n), (:EXT x n), (:>> x n)                         LOGHEAD, LOGEXT and LOGTAIL
;   (:- x), (:NOT x), (:COUNT x), (:LENGTH x), (:IF x y z), and (operator x y) for the others below
;
; Its value is always an integer.  Equal parts are one object, so an expression is a graph, and
; CLAIM-VALUE is never run: the checker looks at one operator at a time.

(in-package "RPB")

(include-book "../multiplier/netlist")

(defmacro item (n x)
  (if (zp n) `(head ,x) `(item ,(1- n) (tail ,x))))

(defun claim-value (e values)
  (cond
   ((atom e) (ifix e))
   ((member-eq (car e) '(:unsigned :signed))
    (let ((above (acl2::logtail (caddr e) (nth (cadr e) values))))
      (if (eq (car e) :signed) (acl2::logext (cadddr e) above) (acl2::loghead (cadddr e) above))))
   (t (let ((x (claim-value (cadr e) values)) (y (claim-value (caddr e) values)))
        (case (car e)
          (:head (acl2::loghead (caddr e) x))
          (:ext (acl2::logext (caddr e) x))
          (:>> (acl2::logtail (caddr e) x))
          (:+ (+ x y))
          (:* (* x y))
          (:- (- x))
          (:truncate (truncate x y))
          (:rem (rem x y))
          (:floor (floor x y))
          (:mod (mod x y))
          (:min (min x y))
          (:max (max x y))
          (:not (lognot x))
          (:count (logcount x))
          (:length (integer-length x))
          (:and (logand x y))
          (:or (logior x y))
          (:xor (logxor x y))
          (:left (ash x y))
          (:right (ash x (- y)))
          (:< (if (< x y) 1 0))
          (:= (if (equal x y) 1 0))
          (:if (if (equal x 0) (claim-value (cadddr e) values) y))
          (otherwise 0))))))

(encapsulate ()
  (local (in-theory (disable acl2::loghead acl2::logext acl2::logtail truncate floor ash lognot
                             logand logior logxor logcount integer-length nth)))
  (defthm integerp-of-claim-value
    (integerp (claim-value e values))
    :rule-classes :type-prescription))

(defund claim-true-p (e values)
  (not (equal (claim-value e values) 0)))

(in-theory (disable claim-value))
