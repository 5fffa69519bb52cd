; Writes rows without sharing, for the engine to read.  No proof rests on this.
;
; A listing is (nodes . rows).  Each node is (NIL number place) or (gate . pins).  Pins and rows
; have 0, 1, NIL, or 2 more than the position of a node.

(in-package "RPB")

(include-book "nodes")
(include-book "std/util/bstar" :dir :system)

(defun node-numbers (nodes numbers)
  (declare (xargs :guard t))
  (and (consp nodes)
       (cons (if (atom (car nodes)) (car nodes) (cdr (hons-get (car nodes) numbers)))
             (node-numbers (cdr nodes) numbers))))

(defun push-new-nodes (nodes numbers stack)
  (declare (xargs :guard t))
  (cond ((atom nodes) stack)
        ((or (atom (car nodes)) (hons-get (car nodes) numbers))
         (push-new-nodes (cdr nodes) numbers stack))
        (t (cons (car nodes) (push-new-nodes (cdr nodes) numbers stack)))))

; A loop, as logic may be deeper than Lisp's stack.  A node is entered, and left after its pins.
(defund number-nodes (fuel stack next numbers listed)
  (declare (type (unsigned-byte 59) fuel) (xargs :guard (and (natp next) (true-listp listed))))
  (b* (((when (or (zp fuel) (atom stack))) (mv numbers (revappend listed nil)))
       (leaving (eq (car stack) :leave))
       (stack (if leaving (cdr stack) stack))
       (node (head stack))
       ((when (or (atom node) (and (not leaving) (hons-get node numbers))))
        (number-nodes (- fuel 1) (tail stack) next numbers listed))
       ((when (and (consp (car node)) (not leaving)))
        (number-nodes (- fuel 1) (push-new-nodes (cdr node) numbers (cons :leave stack))
                      next numbers listed))
       (entry (if leaving
                  (cons (car node) (node-numbers (cdr node) numbers))
                (list nil (car node) (cdr node)))))
    (number-nodes (- fuel 1) (tail stack) (1+ next) (hons-acons node next numbers)
                  (cons entry listed))))

(defun push-rows (rows stack)
  (declare (xargs :guard t))
  (if (atom rows) stack (push-new-nodes (car rows) nil (push-rows (cdr rows) stack))))

(defun numbered-rows (rows numbers)
  (declare (xargs :guard t))
  (and (consp rows) (cons (node-numbers (car rows) numbers) (numbered-rows (cdr rows) numbers))))

(defund listing (rows)
  (declare (xargs :guard t))
  (b* (((mv numbers nodes) (number-nodes (- (expt 2 59) 1) (push-rows rows nil) 2 nil nil)))
    (fast-alist-free-on-exit numbers (cons nodes (numbered-rows rows numbers)))))
