; Identities of small circuits, proved with decision diagrams.
;
; An identity speaks of numbered local wires, and WIRES, a list, says which wire of the netlist
; each one stands for.  Its drivers are a list of (wire gate . pins).  Its columns are polynomials
; with the weights 1, 2, 4...  It claims that their sum is zero if it is exact, and otherwise that
; the sum is a multiple of the next weight.  A full adder has the columns x + y + z - s and -c.
;
; A diagram is an integer, or (wire low . high).  Higher wires are tested first, so an adder whose
; inputs are numbered from its low end has small diagrams, whatever its structure.

(in-package "RPB")

(include-book "polynomial")
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable wire-bit nth floor)))

(defun-inline global-wire (local wires)
  (declare (xargs :guard (true-listp wires)))
  (nth (nfix local) wires))

(in-theory (disable global-wire))

(defun diagram-value (diagram wires bits)
  (cond ((atom diagram) (ifix diagram))
        ((eql (wire-bit (global-wire (car diagram) wires) bits) 1)
         (diagram-value (cddr diagram) wires bits))
        (t (diagram-value (cadr diagram) wires bits))))

(defun operate (operation x y)
  (declare (xargs :guard (and (integerp x) (integerp y))))
  (case operation
    (:add (+ x y))
    (:and (* x y))
    (:or (- (+ x y) (* x y)))
    (:floor (if (eql y 0) 0 (ifix (floor x y))))
    (otherwise (- (+ x y) (* 2 x y)))))

; What the operation gives when one operand is X, if the other one need not be looked into.
(defun shortcut (operation x other)
  (declare (xargs :guard t))
  (cond ((eq operation :floor) nil)
        ((eql x 0) (if (eq operation :and) 0 other))
        ((eql x 1) (case operation (:and other) (:or 1)))))

(defun-inline branch (wire low high)
  (declare (xargs :guard t))
  (if (hons-equal low high) low (hons wire (hons low high))))

(defun combine (operation x y)
  (declare (xargs :guard t :measure (+ (acl2-count x) (acl2-count y))))
  (cond ((and (atom x) (atom y)) (operate operation (ifix x) (ifix y)))
        ((shortcut operation x y))
        ((shortcut operation y x))
        ((and (consp x) (consp y) (equal (car x) (car y)))
         (branch (car x)
                 (combine operation (head (cdr x)) (head (cdr y)))
                 (combine operation (tail (cdr x)) (tail (cdr y)))))
        ((or (atom y) (and (consp x) (> (ifix (car x)) (ifix (car y)))))
         (branch (car x)
                 (combine operation (head (cdr x)) y)
                 (combine operation (tail (cdr x)) y)))
        (t (branch (car y)
                   (combine operation x (head (cdr y)))
                   (combine operation x (tail (cdr y)))))))

(memoize 'combine :condition '(and (or (consp x) (consp y))
                                   (not (shortcut operation x y))
                                   (not (shortcut operation y x))))

(local (defthm diagram-value-of-branch
         (equal (diagram-value (branch wire low high) wires bits)
                (if (eql (wire-bit (global-wire wire wires) bits) 1)
                    (diagram-value high wires bits)
                  (diagram-value low wires bits)))))

(local (defthm diagram-value-of-shortcut
         (implies (shortcut operation x y)
                  (equal (diagram-value (shortcut operation x y) wires bits)
                         (operate operation (diagram-value x wires bits)
                                  (diagram-value y wires bits))))))

(local (defthm operate-commutes-with-a-shortcut
         (implies (shortcut operation y x)
                  (equal (operate operation (diagram-value y wires bits) z)
                         (operate operation z (diagram-value y wires bits))))
         :rule-classes nil))

(local (defthm integerp-of-operate
         (implies (and (integerp x) (integerp y)) (integerp (operate operation x y)))
         :rule-classes :type-prescription))

(local (defthm diagram-value-of-combine
         (equal (diagram-value (combine operation x y) wires bits)
                (operate operation (diagram-value x wires bits) (diagram-value y wires bits)))
         :hints (("Goal" :induct (combine operation x y)
                  :in-theory (disable operate shortcut branch ifix))
                 (and stable-under-simplificationp
                      '(:use (:instance operate-commutes-with-a-shortcut
                                        (z (diagram-value x wires bits)))
                        :in-theory (disable operate shortcut branch))))))

(local (in-theory (disable combine)))

; KNOWN is a fast alist from driven wires to their diagrams.  Any other wire is a variable.
(defund wire-diagram (wire known)
  (declare (xargs :guard t))
  (let ((entry (hons-get wire known)))
    (if entry (cdr entry) (hons wire (hons 0 1)))))

(defun gate-diagram (gate pins known)
  (declare (xargs :guard (true-listp pins)))
  (cond ((natp gate) (wire-diagram (nth gate pins) known))
        ((atom gate) (if gate 1 0))
        ((eq (car gate) :not) (combine :xor 1 (gate-diagram (head (cdr gate)) pins known)))
        (t (combine (case (car gate) (:and :and) (:or :or) (otherwise :xor))
                    (gate-diagram (head (cdr gate)) pins known)
                    (gate-diagram (head (tail (cdr gate))) pins known)))))

; A gate may use only the pins that its driver lists.
(defun gate-fits-p (gate count)
  (declare (xargs :guard (natp count)))
  (cond ((natp gate) (< gate count))
        ((atom gate) t)
        (t (and (gate-fits-p (head (cdr gate)) count)
                (gate-fits-p (head (tail (cdr gate))) count)))))

(defun driver-diagrams (drivers known)
  (declare (xargs :guard t))
  (if (atom drivers)
      known
    (let ((gate (head (tail (car drivers))))
          (pins (tail (tail (car drivers)))))
      (driver-diagrams (cdr drivers)
                       (if (and (true-listp pins) (gate-fits-p gate (len pins)))
                           (hons-acons (head (car drivers)) (gate-diagram gate pins known) known)
                         known)))))

(defun monomial-diagram (monomial known)
  (declare (xargs :guard t))
  (if (atom monomial)
      1
    (combine :and (wire-diagram (car monomial) known) (monomial-diagram (cdr monomial) known))))

(defun add-column (terms sum known)
  (declare (xargs :guard t))
  (if (atom terms)
      sum
    (let ((term (combine :and
                         (ifix (head (car terms)))
                         (monomial-diagram (tail (car terms)) known))))
      (add-column (cdr terms) (combine :add sum term) known))))

; Adds as on paper: each column must leave no digit.
(defun columns-cancel-p (columns carry exact known)
  (declare (xargs :guard t))
  (if (atom columns)
      (or (not exact) (eql carry 0))
    (let* ((sum (add-column (car columns) carry known))
           (carry (combine :floor sum 2)))
      (and (hons-equal (combine :and 2 carry) sum)
           (columns-cancel-p (cdr columns) carry exact known)))))

(defund identity-holds-p (drivers columns exact)
  (declare (xargs :guard t))
  (let ((known (driver-diagrams drivers nil)))
    (fast-alist-free-on-exit known (columns-cancel-p columns 0 exact known))))

; Whether the drivers imply one more.
(defund driver-follows-p (driver drivers)
  (declare (xargs :guard t))
  (let ((known (driver-diagrams drivers nil))
        (gate (head (tail driver)))
        (pins (tail (tail driver))))
    (fast-alist-free-on-exit
     known
     (and (true-listp pins)
          (gate-fits-p gate (len pins))
          (hons-equal (wire-diagram (head driver) known) (gate-diagram gate pins known))))))

; What an identity says of the netlist's wires.

(defun global-wires (locals wires)
  (declare (xargs :guard (true-listp wires)))
  (if (atom locals)
      nil
    (cons (global-wire (car locals) wires) (global-wires (cdr locals) wires))))

(defun local-drivers-hold-p (drivers wires bits)
  (or (atom drivers)
      (and (equal (wire-bit (global-wire (caar drivers) wires) bits)
                  (gate-bit (cadar drivers) (global-wires (cddar drivers) wires) bits))
           (local-drivers-hold-p (cdr drivers) wires bits))))

(defun column-value (terms wires bits)
  (if (atom terms)
      0
    (+ (* (ifix (caar terms)) (monomial-value (global-wires (cdar terms) wires) bits))
       (column-value (cdr terms) wires bits))))

(defun columns-value (columns wires bits)
  (if (atom columns)
      0
    (+ (column-value (car columns) wires bits) (* 2 (columns-value (cdr columns) wires bits)))))

(local (defun known-holds-p (known wires bits)
         (or (atom known)
             (and (or (atom (car known))
                      (equal (diagram-value (cdar known) wires bits)
                             (wire-bit (global-wire (caar known) wires) bits)))
                  (known-holds-p (cdr known) wires bits)))))

(local (defthm diagram-value-of-wire-diagram
         (implies (known-holds-p known wires bits)
                  (equal (diagram-value (wire-diagram wire known) wires bits)
                         (wire-bit (global-wire wire wires) bits)))
         :hints (("Goal" :in-theory (enable wire-diagram)))))

(local (defthm nth-of-global-wires
         (implies (and (natp i) (< i (len locals)))
                  (equal (nth i (global-wires locals wires)) (global-wire (nth i locals) wires)))
         :hints (("Goal" :in-theory (enable nth)))))

(local (defthm operate-on-bits
         (implies (and (bitp x) (bitp y))
                  (and (equal (operate :and x y) (if (eql x 1) y 0))
                       (equal (operate :or x y) (if (eql x 1) 1 y))
                       (equal (operate :xor x y) (if (eql x y) 0 1))))))

(local (defthm diagram-value-of-gate-diagram
         (implies (and (known-holds-p known wires bits) (gate-fits-p gate (len pins)))
                  (equal (diagram-value (gate-diagram gate pins known) wires bits)
                         (gate-bit gate (global-wires pins wires) bits)))
         :hints (("Goal" :induct (gate-diagram gate pins known) :in-theory (disable operate)))))

(local (in-theory (disable operate-on-bits)))

(local (defthm known-holds-p-of-driver-diagrams
         (implies (and (known-holds-p known wires bits) (local-drivers-hold-p drivers wires bits))
                  (known-holds-p (driver-diagrams drivers known) wires bits))
         :hints (("Goal" :in-theory (disable gate-bit gate-diagram gate-fits-p)))))

(defthm following-driver-holds
  (implies (and (driver-follows-p driver drivers) (local-drivers-hold-p drivers wires bits))
           (equal (wire-bit (global-wire (car driver) wires) bits)
                  (gate-bit (cadr driver) (global-wires (cddr driver) wires) bits)))
  :hints (("Goal" :do-not-induct t
           :in-theory (e/d (driver-follows-p)
                           (diagram-value-of-wire-diagram gate-bit gate-diagram gate-fits-p))
           :use (:instance diagram-value-of-wire-diagram
                           (wire (car driver)) (known (driver-diagrams drivers nil)))))
  :rule-classes nil)

(local (defthm diagram-value-of-monomial-diagram
         (implies (known-holds-p known wires bits)
                  (equal (diagram-value (monomial-diagram monomial known) wires bits)
                         (monomial-value (global-wires monomial wires) bits)))))

(local (defthm diagram-value-of-add-column
         (implies (known-holds-p known wires bits)
                  (equal (diagram-value (add-column terms sum known) wires bits)
                         (+ (diagram-value sum wires bits) (column-value terms wires bits))))))

(local (defun last-carry (columns carry known)
         (if (atom columns)
             carry
           (last-carry (cdr columns)
                       (combine :floor (add-column (car columns) carry known) 2)
                       known))))

(local (defthm halving-is-exact
         (implies (and (equal (combine :and 2 half) (add-column terms carry known))
                       (known-holds-p known wires bits))
                  (equal (column-value terms wires bits)
                         (- (* 2 (diagram-value half wires bits))
                            (diagram-value carry wires bits))))
         :hints (("Goal" :use ((:instance diagram-value-of-combine (operation :and) (x 2) (y half)))
                  :in-theory (disable diagram-value-of-combine)))))

(local (defthm cancelled-columns
         (implies (and (columns-cancel-p columns carry exact known)
                       (known-holds-p known wires bits))
                  (equal (columns-value columns wires bits)
                         (- (* (expt 2 (len columns))
                               (diagram-value (last-carry columns carry known) wires bits))
                            (diagram-value carry wires bits))))
         :hints (("Goal" :induct (last-carry columns carry known)
                  :in-theory (disable diagram-value-of-combine diagram-value add-column)))))

(local (defthm last-carry-when-exact
         (implies (and (columns-cancel-p columns carry exact known) exact)
                  (equal (last-carry columns carry known) 0))))

(defthm identity-is-sound
  (implies (and (identity-holds-p drivers columns exact)
                (local-drivers-hold-p drivers wires bits)
                (or exact (multiple-p (* weight (expt 2 (len columns))) modulus)))
           (multiple-p (* weight (columns-value columns wires bits)) modulus))
  :hints (("Goal" :in-theory (e/d (identity-holds-p) (multiple-p-of-product cancelled-columns))
           :do-not-induct t
           :use ((:instance cancelled-columns (carry 0) (known (driver-diagrams drivers nil)))
                 (:instance multiple-p-of-product
                            (x (* weight (expt 2 (len columns))))
                            (y (diagram-value (last-carry columns 0 (driver-diagrams drivers nil))
                                              wires bits)))))))
