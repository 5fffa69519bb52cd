; The steps for quotients and remainders that a design does not compute as their definition does.

(in-package "RPB")

(include-book "clauses")

(local (defthm integerp-of-upper-bound
         (implies (and (integerp sign) (integerp sum)) (integerp (upper-bound sign terms sum)))
         :rule-classes :type-prescription))

(defund renamed-fact (e fact)
  (declare (xargs :guard t))
  (number-fact e (fact-least fact) (fact-greatest fact) (fact-width fact) (fact-polynomial fact)
               (fact-row fact)))

; (:COMPLEMENT e f g).  F is about a second definition, which divides the complement of a negative
; dividend and not its magnitude.  G bounds the dividend.

(defund complement-definition (quotient x y a b)
  (declare (xargs :guard (and (integerp a) (integerp b))))
  (let* ((natural `(:head (:if (:< ,x 0) (:not ,x) ,x) ,(integer-length (max (lognot a) b))))
         (q `(:truncate ,natural ,y))
         (r `(:rem ,natural ,y))
         (up `(:= (:not ,r) (:- ,y)))
         (down `(:= (:not ,r) ,y)))
    (if quotient
        `(:if (:< ,x 0) (:+ (:- ,q) (:+ ,down (:- ,up))) ,q)
      `(:if (:< ,x 0) (:if ,up 0 (:if ,down 0 (:not ,r))) ,r))))

(defund complement-step (e f g facts)
  (declare (xargs :guard t))
  (let* ((x (fact-about (item 1 e) g facts))
         (fact (fact-about (complement-definition (eq (head e) :truncate) (item 1 e) (item 2 e)
                                                  (fact-least x) (fact-greatest x))
                           f facts)))
    (provided (member-eq (head e) '(:truncate :rem)) "its expression is no division"
              x "it cites no fact about a dividend"
              fact "it cites no fact about the definition"
              (renamed-fact e fact))))

; (:MULTIPLE e f g h).  E is the product of y and a number that has the word of (:TRUNCATE x y), by
; the facts G and H.  So it is x less the remainder, which F is about.

(defund multiple-step (e f g h facts)
  (declare (xargs :guard t))
  (let* ((factor (fact-numbered g facts))
         (quotient (fact-numbered h facts))
         (x (item 1 (fact-expression quotient)))
         (y (item 2 (fact-expression quotient)))
         (fact (fact-about `(:+ ,x (:- (:rem ,x ,y))) f facts)))
    (provided (and (number-fact-p factor) (number-fact-p quotient)
                   (eq (head (fact-expression quotient)) :truncate)
                   (or (equal e `(:* ,(fact-expression factor) ,y))
                       (equal e `(:* ,y ,(fact-expression factor)))))
              "it cites no factor, or no quotient by the other one"
              (and (not (fact-width factor)) (not (fact-width quotient))
                   (equal (fact-polynomial factor) (fact-polynomial quotient)))
              "the factor and the quotient have different words"
              fact "it cites no fact about the dividend less the remainder"
              (renamed-fact e fact))))

; (:CONGRUENT e f g h k zeros argument).  Two numbers that differ by a multiple of a constant have
; one remainder by it.
;
; E is (:REM x m) or (:MOD x m), and the fact F is about the same of y.  G and H are about x and y.
; The argument shows that x - y + ZEROS is a multiple of m.  In each term of that polynomial, the
; first wire is 0 by a clause of the fact K.  So the algebra can use what a solver has proved.

; Whether the number is its polynomial, since they are too close to differ by 2^WIDTH.
(defund is-its-polynomial-p (fact)
  (declare (xargs :guard t))
  (or (not (fact-width fact))
      (let ((modulus (expt 2 (nfix (fact-width fact)))) (terms (fact-polynomial fact)))
        (and (< (+ (upper-bound -1 terms 0) (fact-greatest fact)) modulus)
             (< (- (upper-bound 1 terms 0) (fact-least fact)) modulus)))))

(defun are-zeros-p (terms clauses)
  (declare (xargs :guard (true-listp clauses)))
  (or (atom terms)
      (and (natp (item 1 (car terms)))
           (member-equal (list (wire-literal (item 1 (car terms)) 0)) clauses)
           (are-zeros-p (cdr terms) clauses))))

(defund congruence-fault (e other x y clauses zeros argument index)
  (declare (xargs :guard t))
  (provided
   (and (member-eq (head e) '(:rem :mod)) (posp (item 2 e))
        (equal (head other) (head e)) (equal (item 2 other) (item 2 e)))
   "it has no two remainders by one constant"
   (and x y) "it cites no fact about a dividend"
   (and (is-its-polynomial-p x) (is-its-polynomial-p y)) "a dividend has too few bits"
   (or (eq (head e) :mod) (eql (item 1 other) 0)
       (and (<= 0 (fact-least x)) (<= 0 (fact-least y))))
   "the dividends may differ in sign"
   (and (true-listp clauses) (are-zeros-p zeros clauses))
   "its clauses do not make those terms zero"
   (argument-cancels-p (push-scaled -1 nil (fact-polynomial y)
                                    (push-scaled 1 nil zeros (fact-polynomial x)))
                       argument index (item 2 e))
   "the argument does not cancel the difference of the dividends"
   nil))

(defund congruent-step (e f g h k zeros argument facts index)
  (declare (xargs :guard t))
  (let* ((fact (fact-numbered f facts)) (other (fact-expression fact)))
    (provided (number-fact-p fact) "it cites no fact about an expression"
              (or (congruence-fault e other (fact-about (item 1 e) g facts)
                                    (fact-about (item 1 other) h facts)
                                    (fact-clauses (fact-numbered k facts)) zeros argument index)
                  (renamed-fact e fact)))))
