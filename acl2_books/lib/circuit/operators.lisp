; The steps that give a fact about an expression.  F, G and H are the numbers of facts.

(in-package "RPB")

(include-book "definitions")
(include-book "facts")
(include-book "../multiplier/argument")

; (:SOURCE e).  WORDS has the low bits of each value, with NIL for one that is not known.

(defun items-from (count x)
  (declare (xargs :guard (natp count)))
  (if (or (zp count) (atom x)) (and (consp x) x) (items-from (1- count) (cdr x))))

; A wire that is driven by a constant or by another wire gives way to that.
(defund settled-bit (bit index)
  (declare (xargs :guard t))
  (let ((entry (and (natp bit) (hons-get bit index))))
    (cond ((equal (tail entry) '(nil)) :zero)
          ((equal (tail entry) '(t)) :one)
          ((and (eql (item 1 entry) 0) (natp (item 2 entry))) (item 2 entry))
          (t bit))))

(defun source-row (word index)
  (declare (xargs :guard t))
  (if (or (natp (head word)) (member-eq (head word) '(:zero :one)))
      (cons (settled-bit (car word) index) (source-row (cdr word) index))
    '(nil)))

(defund source-step (e words index)
  (declare (xargs :guard t))
  (provided
   (and (member-eq (head e) '(:unsigned :signed))
        (natp (item 1 e)) (natp (item 2 e)) (posp (item 3 e)))
   "its expression is no slice"
   (let ((row (source-row (items-from (item 2 e) (head (items-from (item 1 e) words))) index)))
     (provided (reaches-p (item 3 e) row)
               "the network does not have those bits of the design"
               (exact-fact e (cut-row (item 3 e) (eq (head e) :signed) row))))))

; (:BITS e f), for the operators that only move bits.

(defund bits-step (e f facts)
  (declare (xargs :guard t))
  (let ((x (fact-about (item 1 e) f facts)) (count (item 2 e)))
    (provided
     (and (member-eq (head e) '(:head :ext :>>))
          (natp count)
          (or (posp count) (not (eq (head e) :ext))))
     "its operator does not move bits"
     x "it cites no fact about its operand"
     (reaches-p count (fact-row x)) "its operand has too few bits"
     (if (eq (head e) :>>)
         (row-fact e (ash (fact-least x) (- count)) (ash (fact-greatest x) (- count))
                   (high-bits count (fact-row x)))
       (exact-fact e (cut-row count (eq (head e) :ext) (fact-row x)))))))

; (:POLYNOMIAL e width f g h), from the polynomials of the operands, or from their bits.

(defund product-bound (greatest a b c d)
  (declare (xargs :guard (and (integerp a) (integerp b) (integerp c) (integerp d))))
  (if greatest
      (max (max (* a c) (* a d)) (max (* b c) (* b d)))
    (min (min (* a c) (* a d)) (min (* b c) (* b d)))))

(defund arithmetic-fact (e width x y)
  (declare (xargs :guard (natp width)))
  (let ((a (fact-least x)) (b (fact-greatest x)) (c (fact-least y)) (d (fact-greatest y))
        (p (fact-polynomial x)) (q (fact-polynomial y)))
    (case (head e)
      (:+ (number-fact e (+ a c) (+ b d) width (push-scaled 1 nil q p) nil))
      (:* (number-fact e (product-bound nil a b c d) (product-bound t a b c d) width
                       (push-product p q nil) nil))
      (otherwise (number-fact e (- b) (- a) width (push-scaled -1 nil p nil) nil)))))

; For bits, x AND y is xy, x OR y is x + y - xy, and x XOR y is x + y - 2xy.
(defun bitwise-polynomial (operator count x y weight)
  (declare (xargs :guard (and (natp count) (integerp weight))))
  (and (not (zp count))
       (let ((rest (bitwise-polynomial operator (1- count) (higher-bits x) (higher-bits y)
                                       (* 2 weight))))
         (push-product (push-bit (* weight (case operator (:and 1) (:or -1) (otherwise -2)))
                                 (head x) nil)
                       (push-bit 1 (head y) nil)
                       (if (eq operator :and)
                           rest
                         (push-bit weight (head x) (push-bit weight (head y) rest)))))))

(defund fact-length (fact)
  (declare (xargs :guard t))
  (max (integer-length (fact-least fact)) (integer-length (fact-greatest fact))))

(defund bitwise-fact (e width x y)
  (declare (xargs :guard (natp width)))
  (let ((limit (expt 2 (max (fact-length x) (fact-length y)))))
    (number-fact e (- limit) (1- limit) width
                 (bitwise-polynomial (head e) width (fact-row x) (fact-row y) 1) nil)))

; If the test is 0 or 1, a choice is z + test * (y - z).
(defund choice-fact (e width test y z)
  (declare (xargs :guard (natp width)))
  (number-fact e (min (fact-least y) (fact-least z)) (max (fact-greatest y) (fact-greatest z)) width
               (push-product (fact-polynomial test)
                             (push-scaled -1 nil (fact-polynomial z) (fact-polynomial y))
                             (fact-polynomial z))
               nil))

(defund polynomial-fact (e width x y z)
  (declare (xargs :guard t))
  (provided
   (and (natp width) (serves-p x width) (serves-p y width) (serves-p z width))
   "an operand has too few bits"
   (case (head e)
     ((:+ :* :-) (arithmetic-fact e width x y))
     ((:and :or :xor)
      (provided (and (reaches-p width (fact-row x)) (reaches-p width (fact-row y)))
                "an operand has too few bits"
                (bitwise-fact e width x y)))
     (:if (provided (and (<= 0 (fact-least x)) (<= (fact-greatest x) 1))
                    "its test may be neither 0 nor 1"
                    (choice-fact e width x y z)))
     (otherwise '(:fault "its operator has no polynomial")))))

; An operand that the operator lacks counts as 0.
(defund polynomial-step (e width f g h facts)
  (declare (xargs :guard t))
  (let ((x (fact-about (or (item 1 e) 0) f facts))
        (y (fact-about (or (item 2 e) 0) g facts))
        (z (fact-about (or (item 3 e) 0) h facts)))
    (provided (and x y z) "it cites no fact about an operand" (polynomial-fact e width x y z))))

; (:DEFINITION e f g h).  F is about the definition, and G and H bound the operands that need it.

(defund definition (e x y)
  (declare (xargs :guard t))
  (let ((a (fact-least x)) (b (fact-greatest x)) (c (fact-least y)) (d (fact-greatest y)))
    (case (head e)
      (:if (and x (choice-definition (item 1 e) (item 2 e) (item 3 e) a b)))
      (:< (and x y (less-definition (item 1 e) (item 2 e) a b c d)))
      ((:left :right) (and y (shift-definition (eq (head e) :left) (item 1 e) (item 2 e) c d)))
      ((:count :length) (and x (halving-definition (eq (head e) :count) (item 1 e) a b)))
      ((:truncate :rem)
       (and x y (division-definition (eq (head e) :truncate) (item 1 e) (item 2 e) a b c d)))
      (otherwise (plain-definition e)))))

(defund definition-step (e f g h facts)
  (declare (xargs :guard t))
  (let* ((same (definition e (fact-about (item 1 e) g facts) (fact-about (item 2 e) h facts)))
         (fact (fact-about same f facts)))
    (provided same "its operator has no definition, or an operand has no bounds"
              fact "it cites no fact about the definition"
              (number-fact e (fact-least fact) (fact-greatest fact) (fact-width fact)
                           (fact-polynomial fact) (fact-row fact)))))

; (:ALGEBRA f argument word).  The argument is as in ../multiplier/argument.lisp.

(defun word-row (word)
  (declare (xargs :guard t))
  (if (atom word) '(nil) (cons (car word) (word-row (cdr word)))))

(defund word-is-argued-p (word polynomial argument index)
  (declare (xargs :guard t))
  (argument-cancels-p (push-scaled -1 nil (row-polynomial (word-row word) 1) polynomial)
                      argument index (expt 2 (len word))))

(defund algebra-step (f argument word facts index)
  (declare (xargs :guard t))
  (let ((x (fact-numbered f facts)))
    (provided (number-fact-p x) "it cites no fact about an expression"
              (serves-p x (len word)) "the polynomial has too few bits"
              (word-is-argued-p word (fact-polynomial x) argument index)
              "the argument does not cancel the polynomial against the word"
              (row-fact (fact-expression x) (fact-least x) (fact-greatest x) (word-row word)))))
