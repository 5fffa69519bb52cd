; The words of a claim's operands, in a run of a design and of its reference on one stimulus.
;
; An operand is (:INPUT port cycle width), (:OUTPUT port cycle) or (:REFERENCE port cycle).
; Among the leaves, the reference's registers are numbered after the design's.

(in-package "RPB")

(include-book "unrolling")

(defun operand-values (operands design reference stimulus start reference-start first)
  (if (atom operands)
      nil
    (let ((port (cadar operands)) (cycle (caddar operands)))
      (cons (case (caar operands)
              (:input (input-at stimulus port cycle))
              (:output (output-at design port stimulus start first cycle))
              (otherwise (output-at reference port stimulus reference-start first cycle)))
            (operand-values (cdr operands) design reference stimulus start reference-start
                            first)))))

(defun output-words (outputs known)
  (declare (xargs :guard t))
  (cond ((atom outputs) nil)
        ((atom (car outputs)) (output-words (cdr outputs) known))
        (t (cons (cons (caar outputs) (output-word (cdar outputs) known))
                 (output-words (cdr outputs) known)))))

; For each cycle that HINTS has, an alist from the outputs to their words.
(defun outputs-by-cycle (design cycle contents hints assumptions leaves index)
  (declare (xargs :guard (integerp cycle) :measure (len hints)))
  (and (consp hints)
       (let ((known (cycle-literals design cycle contents (car hints) assumptions leaves index)))
         (cons (output-words (entry-named :outputs design) known)
               (outputs-by-cycle design (1+ cycle)
                                 (fast-alist-free-on-exit
                                  known (next-literals (entry-named :registers design) known))
                                 (cdr hints) assumptions leaves index)))))

(defund run-outputs (design first first-register hints assumptions leaves index)
  (declare (xargs :guard (and (integerp first) (natp first-register))))
  (outputs-by-cycle design first
                    (start-literals (entry-named :registers design) first-register leaves)
                    hints assumptions leaves index))

(defun operand-words (operands first outputs reference-outputs assumptions leaves)
  (declare (xargs :guard (and (integerp first) (true-listp outputs)
                              (true-listp reference-outputs))))
  (if (atom operands)
      nil
    (let* ((operand (car operands))
           (port (head (tail operand)))
           (cycle (head (tail (tail operand)))))
      (cons (and (integerp cycle)
                 (case (head operand)
                   (:input (input-word port cycle 0 (nfix (head (tail (tail (tail operand)))))
                                       assumptions leaves))
                   (:output (entry-named port (nth (nfix (- cycle first)) outputs)))
                   (otherwise (entry-named port (nth (nfix (- cycle first)) reference-outputs)))))
            (operand-words (cdr operands) first outputs reference-outputs assumptions leaves)))))

(defund unrolled-operands (operands design reference first hints reference-hints
                                    assumptions leaves index)
  (declare (xargs :guard (integerp first)))
  (let ((leaves (make-fast-alist (number-leaves leaves 0))))
    (fast-alist-free-on-exit
     leaves
     (operand-words operands first
                    (run-outputs design first 0 hints assumptions leaves index)
                    (run-outputs reference first (len (entry-named :registers design))
                                 reference-hints assumptions leaves index)
                    assumptions leaves))))
