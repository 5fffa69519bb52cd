; A cell stands for a small module that keeps no state, such as a full adder.  The module is run
; once, on leaves, and each bit of its outputs becomes a gate.  An instance then costs one node for
; each of those bits, and the search sees the adder whole.
;
; A cell is (count . outputs): its number of inputs, and a list of gates for each output.

(in-package "RPB")

(include-book "../sv/expressions")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))

; Of the inputs from NUMBER on.  Only the lowest bit of each is known.
(defun leaf-operands (number count)
  (declare (xargs :guard (and (natp number) (natp count))))
  (and (not (zp count))
       (let ((row (list (hons number 0) nil)))
         (cons (cons row row) (leaf-operands (1+ number) (1- count))))))

(defun gate-over (gate pins)
  (declare (xargs :guard (true-listp pins)))
  (cond ((natp gate) (nth gate pins))
        ((atom gate) gate)
        ((eq (car gate) :not) (list :not (gate-over (head (cdr gate)) pins)))
        (t (list (car gate)
                 (gate-over (head (cdr gate)) pins)
                 (gate-over (head (tail (cdr gate))) pins)))))

; (mv ok gates), where a leaf's number becomes a pin.
(defun nodes-as-gates (nodes)
  (declare (xargs :guard t :verify-guards nil))
  (b* (((when (atom nodes)) (mv t nil))
       (node (car nodes))
       ((mv ok rest) (nodes-as-gates (cdr nodes)))
       ((when (atom node)) (mv (and ok node t) (cons (eql node 1) rest)))
       ((when (atom (car node)))
        (mv (and ok (natp (car node)) (eql (cdr node) 0)) (cons (car node) rest)))
       ((mv pins-ok pins) (nodes-as-gates (cdr node))))
    (mv (and ok pins-ok) (cons (gate-over (car node) pins) rest))))

(defthm gates-are-a-list (true-listp (mv-nth 1 (nodes-as-gates nodes))))

(verify-guards nodes-as-gates)

; A list of gates for each, or else :TOO-HARD among them.
(defun outputs-as-gates (outputs)
  (declare (xargs :guard t))
  (and (consp outputs)
       (cons (b* ((row (integer-row (car outputs)))
                  ((when (or (not row) (zp (budget-after row 400)))) :too-hard)
                  ((mv ok gates) (nodes-as-gates row)))
               (if ok (hons-copy gates) :too-hard))
             (outputs-as-gates (cdr outputs)))))

; The lowest bit of each operand, or NIL for one that may be X, or is a constant that should fold.
(defun operand-pins (operands)
  (declare (xargs :guard t))
  (and (consp operands)
       (let ((node (head (head (car operands)))))
         (hons (and (consp node) (same-node-p node (head (tail (car operands)))) node)
               (operand-pins (cdr operands))))))

(defthm pins-are-a-list (true-listp (operand-pins operands)))

(defun gates-row (gates pins)
  (declare (xargs :guard (true-listp pins)))
  (and (consp gates) (cons (gate-node (car gates) pins) (gates-row (cdr gates) pins))))

(defun cell-outputs (outputs pins)
  (declare (xargs :guard (true-listp pins)))
  (and (consp outputs)
       (let ((row (gates-row (car outputs) pins)))
         (cons (cons row row) (cell-outputs (cdr outputs) pins)))))

(local
 (progn
   (defun gate-values (gates bits)
     (and (consp gates) (cons (gate-value (car gates) bits) (gate-values (cdr gates) bits))))

   (defthm nth-of-gate-values
     (equal (equal (nth n (gate-values gates bits)) 1) (equal (gate-value (nth n gates) bits) 1))
     :hints (("Goal" :induct (nth n gates))))

   (defthm value-of-gate-over
     (equal (gate-value (gate-over gate pins) bits) (gate-value gate (gate-values pins bits)))
     :hints (("Goal" :induct (gate-over gate pins) :in-theory (disable nth))))

   (defthm pin-of-node-bits
     (equal (acl2::logbit 0 (nth n (node-bits pins values)))
            (if (equal (nth n (node-bits pins values)) 1) 1 0))
     :hints (("Goal" :induct (nth n pins) :in-theory (enable node-bits))
             (and stable-under-simplificationp '(:cases ((equal (node-bit (car pins) values) 1)))))
     :rule-classes nil)

   (defthm gates-have-the-bits-of-their-nodes
     (implies (mv-nth 0 (nodes-as-gates nodes))
              (equal (gate-values (mv-nth 1 (nodes-as-gates nodes)) (node-bits pins values))
                     (node-bits nodes (node-bits pins values))))
     :hints (("Goal" :induct (nodes-as-gates nodes) :in-theory (disable nth gate-over)
              :expand ((:free (bits) (node-bits nodes bits))
                       (:free (bits) (node-bit (car nodes) bits))))
             (and stable-under-simplificationp
                  '(:use (:instance pin-of-node-bits (n (caar nodes)))))))

   (defthm row-of-the-same-bits
     (implies (and (row-is-p row n bits) (known-nodes-p row)
                   (equal (gate-values gates (node-bits pins values)) (node-bits row bits)))
              (row-is-p (gates-row gates pins) n values))
     :hints (("Goal" :induct (list (row-is-p row n bits) (acl2::pairlis$ row gates))
              :in-theory (e/d (row-is-p node-is-p node-bits) (gate-value gate-node-is-right)))
             (and stable-under-simplificationp
                  '(:use (:instance gate-node-is-right (gate (car gates)))
                    :expand ((gates-row gates pins) (gates-row (cdr gates) pins)
                             (gate-values (cdr gates) (node-bits pins values))))))
     :rule-classes nil)

   (defthm convertible-nodes-are-known
     (implies (mv-nth 0 (nodes-as-gates nodes)) (known-nodes-p nodes)))

   (defthm one-output-is-right
     (implies (and (rails-are-p rails x (node-bits pins values)) (integer-row rails)
                   (mv-nth 0 (nodes-as-gates (integer-row rails))))
              (let ((row (gates-row (mv-nth 1 (nodes-as-gates (integer-row rails))) pins)))
                (rails-are-p (cons row row) x values)))
     :hints (("Goal" :do-not-induct t :in-theory (disable nodes-as-gates gates-row)
              :use ((:instance integer-row-is-right (values (node-bits pins values)))
                    (:instance row-of-the-same-bits (row (integer-row rails)) (n x)
                               (bits (node-bits pins values))
                               (gates (mv-nth 1 (nodes-as-gates (integer-row rails)))))))))

   (defthm lowest-bit-of-an-operand
     (implies (and (rails-are-p rails x values) (caar rails) (equal (caar rails) (cadr rails))
                   (natp number) (equal (nth number bits) (node-bit (caar rails) values)))
              (rails-are-p (cons (list (cons number 0) nil) (list (cons number 0) nil)) x bits))
     :hints (("Goal" :do-not-induct t
              :in-theory (e/d (rails-are-p node-is-p) (parts-of-a-row nth))
              :expand ((:free (n) (row-is-p (list (cons number 0) nil) n bits))
                       (:free (n) (row-is-p '(nil) n bits))
                       (node-bit (cons number 0) bits))
              :use ((:instance parts-of-a-row (row (car rails)) (n (sv::4vec->upper x)))
                    (:instance parts-of-a-row (row (cdr rails)) (n (sv::4vec->lower x))))))
     :rule-classes nil)

   (defthm parts-of-nthcdr
     (implies (natp n)
              (and (equal (nth n x) (car (nthcdr n x)))
                   (equal (nthcdr (1+ n) x) (cdr (nthcdr n x)))))
     :hints (("Goal" :in-theory (enable nth nthcdr) :induct (nthcdr n x))))

   (defun leaf-induction (operands xs number)
     (if (atom operands) (list xs number) (leaf-induction (cdr operands) (cdr xs) (1+ number))))

   (defthm leaf-operands-from-a-number
     (implies (and (operands-are-p operands xs values) (known-nodes-p (operand-pins operands))
                   (natp number)
                   (equal (nthcdr number bits) (node-bits (operand-pins operands) values)))
              (operands-are-p (leaf-operands number (len operands)) xs bits))
     :hints (("Goal" :induct (leaf-induction operands xs number)
              :expand (leaf-operands number (+ 1 (len (cdr operands))))
              :in-theory (e/d (node-bits) (nth nthcdr)))
             (and stable-under-simplificationp
                  '(:use (:instance lowest-bit-of-an-operand (rails (car operands)) (x (car xs))))))
     :rule-classes nil)))

(defthm leaf-operands-are-right
  (implies (and (operands-are-p operands xs values) (known-nodes-p (operand-pins operands)))
           (operands-are-p (leaf-operands 0 (len operands)) xs
                           (node-bits (operand-pins operands) values)))
  :hints (("Goal" :use (:instance leaf-operands-from-a-number
                                  (number 0) (bits (node-bits (operand-pins operands) values))))))

(defthm cell-outputs-are-right
  (implies (and (operands-are-p outputs xs (node-bits pins values))
                (not (member-equal :too-hard (outputs-as-gates outputs))))
           (operands-are-p (cell-outputs (outputs-as-gates outputs) pins) xs values))
  :hints (("Goal" :in-theory (disable nodes-as-gates gates-row)
           :induct (operands-are-p outputs xs (node-bits pins values)))))

(in-theory (disable leaf-operands outputs-as-gates operand-pins cell-outputs))
