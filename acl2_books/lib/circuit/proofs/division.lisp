; Each step of ../division.lisp gives a true fact.

(in-package "RPB")

(include-book "../division")
(include-book "clauses")
(local (include-book "definitions"))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable truncate rem floor mod upper-bound integer-length)))

(local (defthm renamed-fact-is-true
         (implies (number-holds-p fact (claim-value e values) bits)
                  (fact-holds-p (renamed-fact e fact) values bits))
         :hints (("Goal" :in-theory (enable renamed-fact)))))

; Complements.

(local
 (progn
   (defthm division-of-a-complement
     (implies (and (integerp x) (< x 0) (integerp y))
              (let* ((q (truncate (lognot x) y)) (r (rem (lognot x) y))
                     (up (equal (lognot r) (- y))) (down (equal (lognot r) y)))
                (and (equal (truncate x y) (+ (- q) (if down 1 0) (if up -1 0)))
                     (equal (rem x y) (if (or up down) 0 (lognot r))))))
     :hints (("Goal" :in-theory (enable lognot) :do-not-induct t
              :use ((:instance division-of-a-successor (u (lognot x)) (y (abs y)))
                    (:instance dividend-less-remainder (x (lognot x)) (y (abs y)))
                    (:instance division-of-naturals (x (lognot x)) (y (abs y)))
                    division-of-negations
                    (:instance division-of-negations (x (- x)))
                    (:instance division-of-negations (x (lognot x))))))
     :rule-classes nil)

   (defthm complement-definition-is-right
     (implies (within a (value-of x) b)
              (equal (value-of (complement-definition quotient x y a b))
                     (if quotient
                         (truncate (value-of x) (value-of y))
                       (rem (value-of x) (value-of y)))))
     :hints (("Goal" :in-theory (enable complement-definition lognot) :do-not-induct t
              :use ((:instance division-of-a-complement (x (value-of x)) (y (value-of y)))
                    (:instance low-bits-within-bounds
                               (n (max (value-of x) (lognot (value-of x))))
                               (greatest (max (lognot a) b)))))))))

(defthm complement-step-holds
  (implies (facts-hold-p facts values bits)
           (fact-holds-p (complement-step e f g facts) values bits))
  :hints (("Goal" :in-theory (e/d (complement-step) (fact-about-holds)) :do-not-induct t
           :expand (claim-value e values)
           :use ((:instance fact-about-holds (e (cadr e)) (number g))
                 (:instance fact-about-holds
                            (number f)
                            (e (let ((x (fact-about (cadr e) g facts)))
                                 (complement-definition (eq (car e) :truncate) (cadr e) (caddr e)
                                                        (fact-least x) (fact-greatest x)))))))))

; Multiples.

(local (defthm exact-number
         (implies (and (number-holds-p fact n bits) (not (fact-width fact)))
                  (equal (polynomial-value (fact-polynomial fact) bits) n))
         :hints (("Goal" :in-theory (enable number-holds-p)))
         :rule-classes :forward-chaining))

(defthm multiple-step-holds
  (implies (facts-hold-p facts values bits)
           (fact-holds-p (multiple-step e f g h facts) values bits))
  :hints (("Goal" :in-theory (e/d (multiple-step) (fact-about-holds numbered-fact-holds))
           :do-not-induct t
           :expand (claim-value (fact-expression (fact-numbered h facts)) values)
           :use ((:instance numbered-fact-holds (number g))
                 (:instance numbered-fact-holds (number h))
                 (:instance dividend-less-remainder
                            (x (value-of (cadr (fact-expression (fact-numbered h facts)))))
                            (y (value-of (caddr (fact-expression (fact-numbered h facts))))))
                 (:instance fact-about-holds
                            (number f)
                            (e (let ((x (cadr (fact-expression (fact-numbered h facts))))
                                     (y (caddr (fact-expression (fact-numbered h facts)))))
                                 `(:+ ,x (:- (:rem ,x ,y))))))))))

; Congruences.

(local
 (progn
   (defthm number-is-its-polynomial
     (implies (and (number-holds-p fact n bits) (is-its-polynomial-p fact))
              (equal (polynomial-value (fact-polynomial fact) bits) n))
     :hints (("Goal" :in-theory (enable number-holds-p is-its-polynomial-p congruent-p)
              :do-not-induct t
              :use ((:instance upper-bound-is-one (sign 1) (sum 0) (terms (fact-polynomial fact)))
                    (:instance upper-bound-is-one (sign -1) (sum 0) (terms (fact-polynomial fact)))
                    (:instance small-multiple-is-zero
                               (x (- n (polynomial-value (fact-polynomial fact) bits)))
                               (modulus (expt 2 (nfix (fact-width fact))))))))
     :rule-classes nil)

   (defthm unit-clause-holds
     (implies (and (member-equal (list (wire-literal wire 0)) clauses)
                   (clauses-hold-p clauses bits) (natp wire))
              (equal (wire-bit wire bits) 0)))

   (defthm value-of-zeros
     (implies (and (are-zeros-p terms clauses) (clauses-hold-p clauses bits))
              (equal (polynomial-value terms bits) 0)))

   (defthm remainders-agree
     (implies (and (not (congruence-fault e other x y clauses zeros argument index))
                   (implies x (number-holds-p x (claim-value (cadr e) values) bits))
                   (implies y (number-holds-p y (claim-value (cadr other) values) bits))
                   (clauses-hold-p clauses bits) (index-holds-p index bits))
              (equal (claim-value e values) (claim-value other values)))
     :hints (("Goal" :in-theory (enable congruence-fault) :do-not-induct t
              :expand ((claim-value e values) (claim-value other values) (claim-value 0 values)
                       (claim-value (caddr e) values) (claim-value (caddr other) values))
              :use ((:instance number-is-its-polynomial (fact x) (n (claim-value (cadr e) values)))
                    (:instance number-is-its-polynomial
                               (fact y) (n (claim-value (cadr other) values)))
                    (:instance argued-terms-vanish
                               (terms (push-scaled -1 nil (fact-polynomial y)
                                                   (push-scaled 1 nil zeros (fact-polynomial x))))
                               (modulus (caddr e)))
                    (:instance remainders-of-congruent-numbers
                               (x (claim-value (cadr e) values))
                               (y (claim-value (cadr other) values)) (m (caddr e))))))
     :rule-classes nil)

   (defthm congruence-fault-is-one
     (implies (congruence-fault e other x y clauses zeros argument index)
              (equal (car (congruence-fault e other x y clauses zeros argument index)) :fault))
     :hints (("Goal" :in-theory (enable congruence-fault))))))

(defthm congruent-step-holds
  (implies (and (facts-hold-p facts values bits) (index-holds-p index bits))
           (fact-holds-p (congruent-step e f g h k zeros argument facts index) values bits))
  :hints (("Goal" :in-theory (e/d (congruent-step) (numbered-fact-holds)) :do-not-induct t
           :use ((:instance numbered-fact-holds (number f))
                 (:instance numbered-fact-holds (number k))
                 (:instance clauses-of-a-fact-hold (fact (fact-numbered k facts)))
                 (:instance remainders-agree
                            (other (fact-expression (fact-numbered f facts)))
                            (x (fact-about (cadr e) g facts))
                            (y (fact-about (cadr (fact-expression (fact-numbered f facts)))
                                           h facts))
                            (clauses (fact-clauses (fact-numbered k facts))))))))
