; Defines most operators by simpler ones, so that few need steps of their own.
;
; The operands x and y are known to lie from A to B, and from C to D.  Each function gives an
; expression with the same value.  A definition may use its own operator on smaller operands.

(in-package "RPB")

(include-book "claims")

; These need no bounds.
(defund plain-definition (e)
  (declare (xargs :guard t))
  (let ((x (item 1 e)) (y (item 2 e)))
    (case (head e)
      (:min `(:if (:< ,x ,y) ,x ,y))
      (:max `(:if (:< ,y ,x) ,x ,y))
      (:not `(:+ -1 (:- ,x)))
      (:= `(:if (:< (:xor ,x ,y) 0) 0 (:< (:xor ,x ,y) 1)))
      ((:floor :mod)
       (let ((rounded-up `(:if (:= (:rem ,x ,y) 0)
                               0
                               (:if (:= ,y 0) 0 (:xor (:< ,x 0) (:< ,y 0))))))
         (if (eq (head e) :floor)
             `(:+ (:truncate ,x ,y) (:- ,rounded-up))
           `(:+ (:rem ,x ,y) (:if ,rounded-up ,y 0))))))))

(defund choice-definition (x y z a b)
  (declare (xargs :guard (and (integerp a) (integerp b))))
  (cond ((or (< 0 a) (< b 0)) y)
        ((and (eql a 0) (eql b 0)) z)
        (t `(:if (:= ,x 0) ,z ,y))))

; The sign of the difference.
(defund less-definition (x y a b c d)
  (declare (xargs :guard (and (integerp a) (integerp b) (integerp c) (integerp d))))
  (cond ((< b c) 1)
        ((<= d a) 0)
        (t `(:head (:>> (:+ ,x (:- ,y)) ,(max (integer-length (- a d)) (integer-length (- b c))))
                   1))))

; A barrel shifter, from its last stage.
(defund shift-definition (left x y c d)
  (declare (xargs :guard (and (integerp c) (integerp d))))
  (let ((this (if left :left :right)) (other (if left :right :left)))
    (cond ((< c 0)
           `(:if (:< ,y 0)
                 (,other ,x (:head (:- ,y) ,(integer-length (- c))))
                 (,this ,x (:head ,y ,(integer-length (max d 0))))))
          ((<= d c) (if left `(:* ,(expt 2 c) ,x) `(:>> ,x ,c)))
          (t (let* ((top (nfix (1- (integer-length d))))
                    (before `(,this ,x (:head ,y ,top))))
               `(:if (:head (:>> ,y ,top) 1) (,this ,before ,(expt 2 top)) ,before))))))

; LOGCOUNT or else INTEGER-LENGTH, from those of the two halves.
(defund halving-definition (count x a b)
  (declare (xargs :guard (and (integerp a) (integerp b))))
  (let* ((this (if count :count :length))
         (half (ash (integer-length b) -1))
         (low `(,this (:head ,x ,half)))
         (high `(,this (:>> ,x ,half))))
    (cond ((< a 0)
           `(,this (:head (:if (:< ,x 0) (:not ,x) ,x) ,(integer-length (max (lognot a) b)))))
          ((<= b 1) x)
          (count `(:+ ,low ,high))
          (t `(:if (:< 0 (:>> ,x ,half)) (:+ ,half ,high) ,low)))))

(defund magnitude-definition (x a b)
  (declare (xargs :guard (and (integerp a) (integerp b))))
  `(:head (:if (:< ,x 0) (:- ,x) ,x) ,(integer-length (max (abs a) (abs b)))))

; Long division of the magnitudes, from its last row.
(defund division-definition (quotient x y a b c d)
  (declare (xargs :guard (and (integerp a) (integerp b) (integerp c) (integerp d))))
  (let ((this (if quotient :truncate :rem)))
    (cond ((< a 0)
           (let ((positive `(,this ,(magnitude-definition x a b) ,y)))
             `(:if (:< ,x 0) (:- ,positive) ,positive)))
          ((< c 0)
           (let ((positive `(,this ,x ,(magnitude-definition y c d))))
             (if quotient `(:if (:< ,y 0) (:- ,positive) ,positive) positive)))
          ((or (< b c) (eql b 0)) (if quotient 0 x))
          (t (let ((part `(:+ (:* 2 (:rem (:>> ,x 1) ,y)) (:head ,x 1))))
               (if quotient
                   `(:+ (:* 2 (:truncate (:>> ,x 1) ,y)) (:if (:< ,part ,y) 0 (:< 0 ,y)))
                 `(:head (:if (:< ,part ,y) ,part (:+ ,part (:- ,y)))
                         ,(integer-length (if (< 0 c) (min b (1- d)) b)))))))))
