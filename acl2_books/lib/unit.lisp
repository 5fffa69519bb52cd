; Proves a claim about a clocked design:
;
;   (rpb::defthmrp high-half
;     (implies (rpb::input-is stimulus "op" 3 :bits (1 0) :cycles (0 2))
;              (rpb::low-bits-equal
;               8
;               (loghead 8 (rpb::output-at *unit* "p" stimulus start 0 2))
;               (logtail 8 (* (loghead 8 (rpb::input-at stimulus "a" 0))
;                             (loghead 8 (rpb::input-at stimulus "b" 0)))))))
;
; A Python meta function reads the claim and its hypotheses, and finds a proof, which UNIT-PROOF-P
; checks.  Stored certificates cite LOW-BITS-ARE-EQUAL and the last two rules.

(in-package "RPB")

(include-book "multiplier/top")
(include-book "unit/claims")
(include-book "unit/front-end")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))

(defthm low-bits-are-equal
  (implies (and (unit-proves-p design first last assumptions sources (list :+ left (list :- right))
                               width proof)
                (assumptions-hold-p assumptions stimulus)
                (equal x (expression-value
                          left (source-values sources design stimulus start first last)))
                (equal y (expression-value
                          right (source-values sources design stimulus start first last))))
           (equal (low-bits-equal width x y) t))
  :hints (("Goal" :use unit-is-sound :in-theory '((:type-prescription low-bits-equal))))
  :rule-classes nil)

(def-netlist-rule open-assumptions-hold-p
  (implies (syntaxp (quotep assumptions))
           (equal (assumptions-hold-p assumptions stimulus)
                  (let ((x (car assumptions)))
                    (cond ((not (consp assumptions)) t)
                          ((if (equal (car x) :is)
                               (input-is-fn stimulus (nth 1 x) (nth 2 x) (nth 3 x) (nth 4 x)
                                            (nth 5 x) (nth 6 x))
                             (input-holds-fn stimulus (nth 1 x) (nth 2 x) (nth 3 x)))
                           (assumptions-hold-p (cdr assumptions) stimulus))
                          (t nil)))))
  ("Goal" :in-theory (disable nth)))

(def-netlist-rule open-operand-values
  (implies (syntaxp (quotep operands))
           (equal (operand-values operands design reference stimulus start reference-start first)
                  (and (consp operands)
                       (let ((port (cadar operands)) (cycle (caddar operands)))
                         (cons (cond ((equal (caar operands) :input) (input-at stimulus port cycle))
                                     ((equal (caar operands) :output)
                                      (output-at design port stimulus start first cycle))
                                     (t (output-at reference port stimulus reference-start
                                                   first cycle)))
                               (operand-values (cdr operands) design reference stimulus
                                               start reference-start first)))))))

(def-netlist-rule open-source-values
  (implies (syntaxp (quotep sources))
           (equal (source-values sources design stimulus start first last)
                  (and (consp sources)
                       (cons (if (equal (caar sources) :input)
                                 (input-at stimulus (cadar sources) (caddar sources))
                               (output-at design (cadar sources) stimulus start first last))
                             (source-values (cdr sources) design stimulus start first last))))))

(def-netlist-rule open-expression-value
  (implies (syntaxp (quotep x))
           (equal (expression-value x values)
                  (cond ((not (consp x)) (ifix x))
                        ((equal (car x) :+)
                         (+ (expression-value (cadr x) values) (expression-value (caddr x) values)))
                        ((equal (car x) :*)
                         (* (expression-value (cadr x) values) (expression-value (caddr x) values)))
                        ((equal (car x) :-) (- (expression-value (cadr x) values)))
                        ((equal (car x) :>>)
                         (acl2::logtail (caddr x) (expression-value (cadr x) values)))
                        ((equal (car x) :min)
                         (min (expression-value (cadr x) values)
                              (expression-value (caddr x) values)))
                        ((equal (car x) :max)
                         (max (expression-value (cadr x) values)
                              (expression-value (caddr x) values)))
                        ((not (posp (cadddr x))) 0)
                        ((equal (car x) :signed)
                         (acl2::logext (cadddr x) (input-above (caddr x) (cadr x) values)))
                        (t (acl2::loghead (cadddr x) (input-above (caddr x) (cadr x) values))))))
  ("Goal" :in-theory (e/d (input-above) (min max)) :expand (expression-value x values)))
