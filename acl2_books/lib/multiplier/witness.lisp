; The checker of a witness that a netlist meets a specification.
;
; Modulo 2^n, the specification minus the output must be cancelled by a weighted sum of instances
; of identities.  A witness is (identities weights steps . parts):
;
;   identities  an alist from numbers to (size exact drivers . columns), with SIZE local wires
;   weights     a list of (number weight)
;   steps       a string of numbers: for each instance an identity, a weight and SIZE wires
;   parts       a list of (modulus polynomial . witness), each showing that its polynomial is
;               zero.  This serves a narrow product inside a wider sum.
;
; Each wire is given as its distance from the wire at that place in the previous step.

(in-package "RPB")

(include-book "identity")
(include-book "specification")
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable mv-nth)))

(local (in-theory (disable wire-bit nth gate-bit)))

; The netlist as a fast alist from wires to their drivers.

(defun wires-below-p (wires bound)
  (declare (xargs :guard (natp bound)))
  (if (atom wires)
      (null wires)
    (and (natp (car wires)) (< (car wires) bound) (wires-below-p (cdr wires) bound))))

(defun index-drivers (drivers wire index)
  (declare (xargs :guard (natp wire)))
  (if (atom drivers)
      index
    (let ((pins (tail (car drivers))))
      (index-drivers (cdr drivers) (1+ wire)
                     (if (and (wires-below-p pins wire)
                              (gate-fits-p (head (car drivers)) (len pins)))
                         (hons-acons wire (car drivers) index)
                       index)))))

; Reading steps.  A number is in base 46, least digit first.  The characters from # (35) are the
; digits that end a number, and those from Q (81) are the others.

(defun read-number (steps position)
  (declare (xargs :guard (and (stringp steps) (natp position))
                  :measure (nfix (- (length steps) (nfix position)))
                  :verify-guards nil))
  (if (and (mbt (natp position)) (< position (length steps)))
      (let ((code (char-code (char steps position))))
        (if (< code 81)
            (mv (- code 35) (1+ position))
          (mv-let (high position) (read-number steps (1+ position))
            (mv (+ (- code 81) (* 46 high)) position))))
    (mv 0 (nfix position))))

(local (defthm read-number-returns-integers
         (and (integerp (mv-nth 0 (read-number steps position)))
              (natp (mv-nth 1 (read-number steps position))))
         :rule-classes
         ((:type-prescription :corollary (integerp (mv-nth 0 (read-number steps position))))
          (:type-prescription :corollary (natp (mv-nth 1 (read-number steps position)))))))

(verify-guards read-number)

(local (in-theory (disable read-number)))

; Even numbers are distances forwards, and odd ones backwards.
(defun read-wires (count previous steps position wires)
  (declare (xargs :guard (and (natp count) (stringp steps) (natp position) (true-listp wires))))
  (if (zp count)
      (mv (revappend wires nil) (nfix position))
    (mv-let (number position) (read-number steps position)
      (let ((distance (if (logbitp 0 number) (lognot (ash number -1)) (ash number -1))))
        (read-wires (1- count) (tail previous) steps position
                    (cons (+ (ifix (head previous)) distance) wires))))))

(local (defthm read-wires-returns-a-list
         (true-listp (mv-nth 0 (read-wires count previous steps position wires)))
         :hints (("Goal" :in-theory (disable logbitp ash lognot)))
         :rule-classes :type-prescription))

(local (defthm read-wires-returns-a-position
         (natp (mv-nth 1 (read-wires count previous steps position wires)))
         :hints (("Goal" :in-theory (disable logbitp ash lognot)))
         :rule-classes :type-prescription))

(local (in-theory (disable read-wires)))

; One step.

(defun drivers-match-p (drivers wires index)
  (declare (xargs :guard (true-listp wires)))
  (or (atom drivers)
      (let ((entry (hons-get (global-wire (head (car drivers)) wires) index)))
        (and entry
             (equal (head (cdr entry)) (head (tail (car drivers))))
             (equal (tail (cdr entry)) (global-wires (tail (tail (car drivers))) wires))
             (drivers-match-p (cdr drivers) wires index)))))

(defun post-column (terms weight wires ledger)
  (declare (xargs :stobjs ledger :guard (and (integerp weight) (true-listp wires))))
  (if (atom terms)
      ledger
    (let ((ledger (post-term (* weight (ifix (head (car terms))))
                             (monomial-product (global-wires (tail (car terms)) wires) nil)
                             ledger)))
      (post-column (cdr terms) weight wires ledger))))

(defun post-columns (columns weight wires ledger)
  (declare (xargs :stobjs ledger :guard (and (integerp weight) (true-listp wires))))
  (if (atom columns)
      ledger
    (let ((ledger (post-column (car columns) weight wires ledger)))
      (post-columns (cdr columns) (* 2 weight) wires ledger))))

(defund instance-p (identity weight wires index modulus)
  (declare (xargs :guard (and (integerp weight) (true-listp wires) (posp modulus))))
  (and (drivers-match-p (head (tail (tail identity))) wires index)
       (or (head (tail identity))
           (multiple-p (* weight (expt 2 (len (tail (tail (tail identity)))))) modulus))))

; All steps.  A step that is no instance is left out, and the ledger then fails to vanish.

(defun post-steps (steps position previous identities weights index modulus ledger)
  (declare (xargs :stobjs ledger
                  :guard (and (stringp steps) (natp position) (posp modulus))
                  :measure (nfix (- (length steps) (nfix position)))))
  (mv-let (identity next) (read-number steps position)
    (mv-let (weight next) (read-number steps next)
      (let ((identity (cdr (hons-get identity identities)))
            (weight (ifix (head (cdr (hons-get weight weights))))))
        (mv-let (wires next)
          (read-wires (min (nfix (head identity)) (length steps)) previous steps next nil)
          (if (and (< (nfix position) next) (<= next (length steps)))
              (let ((ledger (if (instance-p identity weight wires index modulus)
                                (post-columns (tail (tail (tail identity))) weight wires ledger)
                              ledger)))
                (post-steps steps next wires identities weights index modulus ledger))
            ledger))))))

(defun identities-hold-p (identities)
  (declare (xargs :guard t))
  (or (atom identities)
      (let ((claim (tail (tail (car identities)))))
        (and (identity-holds-p (head (tail claim)) (tail (tail claim)) (head claim))
             (identities-hold-p (cdr identities))))))

(defun steps-cancel-p (terms steps identities weights index modulus)
  (declare (xargs :guard (and (stringp steps) (posp modulus))))
  (with-local-stobj ledger
    (mv-let (verdict ledger)
      (let* ((ledger (resize-buckets (+ 1021 (* 2 (floor (length steps) 8))) ledger))
             (ledger (post-polynomial terms ledger))
             (ledger (post-steps steps 0 nil identities weights index modulus ledger)))
        (mv (ledger-vanishes-p 0 modulus ledger) ledger))
      verdict)))

(defund terms-cancel-p (terms witness index modulus)
  (declare (xargs :guard (posp modulus)))
  (let ((identities (head witness))
        (weights (head (tail witness)))
        (steps (head (tail (tail witness)))))
    (and (stringp steps)
         (let ((verdict (identities-hold-p identities)))
           (prog2$ (clear-memoize-table 'combine) verdict))
         (with-fast-alist
          identities
          (with-fast-alist
           weights (steps-cancel-p terms steps identities weights index modulus))))))

; Parts.  A multiple of the modulus that lies strictly between it and its negation is zero.

(defun upper-bound (sign terms sum)
  (declare (xargs :guard (and (integerp sign) (integerp sum))))
  (if (atom terms)
      sum
    (let ((most (* sign (ifix (head (car terms))))))
      (upper-bound sign (cdr terms) (+ sum (if (atom (tail (car terms))) most (max 0 most)))))))

(local (defthm integerp-of-upper-bound
         (implies (and (integerp sign) (integerp sum)) (integerp (upper-bound sign terms sum)))
         :rule-classes :type-prescription))

(defund below-modulus-p (terms modulus)
  (declare (xargs :guard t))
  (and (posp modulus) (< (upper-bound 1 terms 0) modulus) (< (upper-bound -1 terms 0) modulus)))

(defun subtract-parts (parts index sum)
  (declare (xargs :guard t :guard-hints (("Goal" :in-theory (enable below-modulus-p)))))
  (if (atom parts)
      sum
    (let ((modulus (head (car parts)))
          (terms (head (tail (car parts))))
          (witness (tail (tail (car parts)))))
      (subtract-parts
       (cdr parts) index
       (if (and (below-modulus-p terms modulus)
                (terms-cancel-p (subtract-parts (tail (tail (tail witness))) index terms)
                                witness index modulus))
           (push-scaled -1 nil terms sum)
         sum)))))

(defund witness-proves-p (netlist spec witness)
  (declare (xargs :guard t))
  (let ((ports (entry-named :inputs netlist))
        (output (entry-named :output netlist)))
    (and (true-listp ports)
         (specification-p spec ports)
         (let ((index (index-drivers (netlist-drivers netlist) (ports-width ports) nil))
               (terms (push-scaled -1 nil (word-polynomial output 1)
                                   (specification-polynomial spec ports))))
           (fast-alist-free-on-exit
            index
            (terms-cancel-p (subtract-parts (tail (tail (tail witness))) index terms)
                            witness index (expt 2 (len output))))))))
