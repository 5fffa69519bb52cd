; The checker of an argument: a witness with rewirings and lemmas, for netlists whose adders are
; not in plain sight.  An argument is (rewirings witness . lemmas).
;
; A rewiring is (drivers driver . wires), with local wires as in an identity.  The drivers imply
; the new driver, which then takes the place of that wire's own.  This merges equal wires.
;
; A lemma is (multiplier excluded modulus polynomial witness . lemmas).  Its own witness and lemmas
; show that the polynomial is a multiple of the modulus.  One of three things may follow:
;
;   - the polynomial is zero, being too small for any other multiple;
;   - the polynomial times the multiplier is a multiple of the modulus that the lemma serves;
;   - the wires of EXCLUDED are never 1 together, as the polynomial would be between two multiples.
;
; What vanishes is multiplied by the multiplier, a polynomial, and taken from the sum.

(in-package "RPB")

(include-book "witness")
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable wire-bit nth gate-bit push-product push-scaled upper-bound)))

(defun rewire (rewirings index)
  (declare (xargs :guard t))
  (if (atom rewirings)
      index
    (let ((drivers (head (car rewirings)))
          (driver (head (tail (car rewirings))))
          (wires (tail (tail (car rewirings)))))
      (rewire (cdr rewirings)
              (if (and (true-listp wires)
                       (drivers-match-p drivers wires index)
                       (driver-follows-p driver drivers))
                  (hons-acons (global-wire (head driver) wires)
                              (cons (head (tail driver)) (global-wires (tail (tail driver)) wires))
                              index)
                index)))))

; The polynomial when all of WIRES are 1.
(defun given-ones (wires terms rest)
  (declare (xargs :guard (true-listp wires)))
  (if (atom terms)
      rest
    (given-ones wires (cdr terms)
                (cons (cons (head (car terms))
                            (set-difference-equal (true-list-fix (tail (car terms))) wires))
                      rest))))

(local (defthm integerp-of-upper-bound
         (implies (and (integerp sign) (integerp sum)) (integerp (upper-bound sign terms sum)))
         :hints (("Goal" :in-theory (enable upper-bound)))
         :rule-classes :type-prescription))

(defund excludes-p (wires terms modulus)
  (declare (xargs :guard (posp modulus)))
  (and (true-listp wires)
       (let ((terms (given-ones wires terms nil)))
         (and (< (upper-bound -1 terms 0) 0) (< (upper-bound 1 terms 0) modulus)))))

; A multiple of GOAL, if TERMS is one of MODULUS.
(defund consequence (multiplier excluded terms modulus goal)
  (declare (xargs :guard (and (posp modulus) (posp goal))))
  (cond (excluded (and (excludes-p excluded terms modulus) (push-scaled 1 excluded multiplier nil)))
        ((or (below-modulus-p terms modulus)
             (polynomial-vanishes-p (push-scaled modulus nil multiplier nil) goal))
         (push-product multiplier terms nil))))

(defun subtract-lemmas (lemmas index goal sum)
  (declare (xargs :guard (posp goal)))
  (if (atom lemmas)
      sum
    (let* ((multiplier (head (car lemmas)))
           (excluded (head (tail (car lemmas))))
           (rest (tail (tail (car lemmas))))
           (modulus (head rest))
           (terms (head (tail rest)))
           (proof (tail (tail rest))))
      (subtract-lemmas
       (cdr lemmas) index goal
       (if (and (posp modulus)
                (terms-cancel-p (subtract-lemmas (tail proof) index modulus terms)
                                (head proof) index modulus))
           (push-scaled -1 nil (consequence multiplier excluded terms modulus goal) sum)
         sum)))))

; Rewiring takes the hash table from INDEX, so a caller that has several arguments gets a new one.
(defund argument-cancels-p (terms argument index modulus)
  (declare (xargs :guard (posp modulus)))
  (let* ((index (rewire (head argument) (make-fast-alist index)))
         (verdict (terms-cancel-p (subtract-lemmas (tail (tail argument)) index modulus terms)
                                  (head (tail argument)) index modulus)))
    (prog2$ (and (head argument) (fast-alist-free index)) verdict)))

; An argument may speak of the inverses of some wires, which are numbered after the netlist's own.

(defun inverters (wires drivers)
  (declare (xargs :guard (true-listp drivers)))
  (if (atom wires)
      (revappend drivers nil)
    (inverters (cdr wires) (cons (list '(:not 0) (car wires)) drivers))))

(defun terms-below-p (terms bound)
  (declare (xargs :guard (natp bound)))
  (or (atom terms)
      (and (wires-below-p (tail (car terms)) bound) (terms-below-p (cdr terms) bound))))

(defund argument-proves-p (netlist spec inverted argument)
  (declare (xargs :guard t))
  (let ((ports (entry-named :inputs netlist))
        (output (entry-named :output netlist)))
    (and (true-listp ports)
         (specification-p spec ports)
         (let* ((drivers (netlist-drivers netlist))
                (end (+ (ports-width ports) (len drivers)))
                (index (index-drivers (inverters inverted nil) end
                                      (index-drivers drivers (ports-width ports) nil)))
                (terms (push-scaled -1 nil (word-polynomial output 1)
                                    (specification-polynomial spec ports))))
           (fast-alist-free-on-exit
            index
            (and (terms-below-p terms end)
                 (argument-cancels-p terms argument index (expt 2 (len output)))))))))
