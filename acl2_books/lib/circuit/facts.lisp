; The facts that steps add to the table.  Each is true of the values and of the wires' bits.
;
;   (:CLAUSES clause ...)     In each clause a literal is 1.  The literal 2w is the wire w, and
;                             2w + 1 is its complement.
;   (:NUMBER e least greatest width polynomial . row)
;                             The expression's value is within those bounds, and is the polynomial
;                             modulo 2^WIDTH, or exactly if WIDTH is NIL.  It has the row's bits.
;
; A word is a list of bits, least significant first: wires, :ONE and :ZERO.  A row is a word whose
; last bit stands for all higher ones.  If that is NIL, nothing is said of them.

(in-package "RPB")

(include-book "claims")
(include-book "../multiplier/polynomial")

; A step gives a fact, or else (:FAULT . message), with a message as ACL2's ~@ takes it.
(defmacro provided (&rest conditions-and-result)
  (if (cdr conditions-and-result)
      `(if ,(first conditions-and-result)
           (provided ,@(cddr conditions-and-result))
         '(:fault ,(second conditions-and-result)))
    (first conditions-and-result)))

(defun-inline higher-bits (row)
  (declare (xargs :guard t))
  (if (atom (tail row)) row (cdr row)))

(defun exact-p (row)
  (declare (xargs :guard t))
  (if (atom (tail row)) (head row) (exact-p (cdr row))))

; Whether the row has so many bits.
(defun reaches-p (count row)
  (declare (xargs :guard (natp count)))
  (cond ((zp count) t)
        ((atom (tail row)) (head row))
        (t (reaches-p (1- count) (cdr row)))))

(defun first-bits (count row rest)
  (declare (xargs :guard (natp count)))
  (if (zp count) rest (cons (or (head row) :zero) (first-bits (1- count) (higher-bits row) rest))))

(defun high-bits (count row)
  (declare (xargs :guard (natp count)))
  (if (or (zp count) (atom (tail row))) row (high-bits (1- count) (cdr row))))

; As LOGHEAD and LOGEXT do.
(defund cut-row (count signed row)
  (declare (xargs :guard (natp count)))
  (first-bits count row (and (not signed) '(:zero))))

(defun push-bit (weight bit terms)
  (declare (xargs :guard t))
  (cond ((natp bit) (cons (list weight bit) terms))
        ((eq bit :one) (cons (list weight) terms))
        (t terms)))

(defun row-polynomial (row weight)
  (declare (xargs :guard (integerp weight)))
  (if (atom (tail row))
      (push-bit (- weight) (head row) nil)
    (push-bit weight (car row) (row-polynomial (cdr row) (* 2 weight)))))

; The least value of an exact row if WIRES is 0, and the greatest if it is 1.
(defun row-bound (row wires)
  (declare (xargs :guard (bitp wires)))
  (let ((bit (if (eq (head row) :one) 1 0)))
    (if (atom (tail row))
        (- (if (natp (head row)) (if (eql wires 1) 0 1) bit))
      (+ (if (natp (head row)) (if (eql wires 1) 1 0) bit) (* 2 (row-bound (cdr row) wires))))))

(defund number-fact (e least greatest width polynomial row)
  (declare (xargs :guard t))
  (list* :number e least greatest width polynomial row))

(defund number-fact-p (fact) (declare (xargs :guard t)) (eq (head fact) :number))
(defund fact-expression (fact) (declare (xargs :guard t)) (item 1 fact))
(defund fact-least (fact) (declare (xargs :guard t)) (ifix (item 2 fact)))
(defund fact-greatest (fact) (declare (xargs :guard t)) (ifix (item 3 fact)))
(defund fact-width (fact) (declare (xargs :guard t)) (item 4 fact))
(defund fact-polynomial (fact) (declare (xargs :guard t)) (item 5 fact))
(defund fact-row (fact) (declare (xargs :guard t)) (tail (tail (tail (tail (tail (tail fact)))))))

(defund fact-clauses (fact)
  (declare (xargs :guard t))
  (and (eq (head fact) :clauses) (tail fact)))

; Whether the fact's polynomial is good modulo 2^WIDTH.
(defund serves-p (fact width)
  (declare (xargs :guard (natp width)))
  (or (not (fact-width fact)) (<= width (nfix (fact-width fact)))))

(defund exact-fact (e row)
  (declare (xargs :guard t))
  (number-fact e (row-bound row 0) (row-bound row 1) nil (row-polynomial row 1) row))

; From a row and bounds.  The row is exact if the bounds fit its bits.
(defund row-fact (e least greatest row)
  (declare (xargs :guard (and (integerp least) (integerp greatest))))
  (let* ((count (len (tail row)))
         (row (cond ((exact-p row) row)
                    ((and (unsigned-byte-p count least) (unsigned-byte-p count greatest))
                     (cut-row count nil row))
                    ((and (signed-byte-p count least) (signed-byte-p count greatest))
                     (cut-row count t row))
                    (t row))))
    (if (exact-p row)
        (number-fact e (max least (row-bound row 0)) (min greatest (row-bound row 1))
                     nil (row-polynomial row 1) row)
      (number-fact e least greatest count (row-polynomial row 1) row))))

(defun constant-bits (count n)
  (declare (xargs :guard (and (natp count) (integerp n))))
  (if (zp count)
      (list (case n (0 :zero) (-1 :one)))
    (cons (if (logbitp 0 n) :one :zero) (constant-bits (1- count) (acl2::logcdr n)))))

; FACTS is a fast alist from the numbers of steps.
(defund fact-numbered (number facts)
  (declare (xargs :guard t))
  (cdr (hons-get number facts)))

; The fact of that number, if it is about the expression.  An integer needs no step.
(defund fact-about (e number facts)
  (declare (xargs :guard t))
  (if (integerp e)
      (number-fact e e e nil (list (list e)) (constant-bits (integer-length e) e))
    (let ((fact (fact-numbered number facts)))
      (and (number-fact-p fact) (equal (fact-expression fact) e) fact))))
