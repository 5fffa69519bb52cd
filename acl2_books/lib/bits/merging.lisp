; Finds that two nodes are one bit, where they only differ on a path that nothing takes.  Such are
; the two rails of a Verilog case statement that covers all values and has X as its default.

(in-package "RPB")

(include-book "rows")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))

(defmacro pin (n node)
  (if (zp n) `(head (tail ,node)) `(pin ,(1- n) (tail ,node))))

; The node in the case that TEST is BIT, looking that far down.
(defund cofactor (node test bit depth)
  (declare (xargs :guard (natp depth) :measure (nfix depth)))
  (cond ((atom node) node)
        ((same-node-p node test) bit)
        ((zp depth) node)
        ((equal (car node) *not-gate*) (not-node (cofactor (pin 0 node) test bit (1- depth))))
        ((equal (car node) *and-gate*) (and-node (cofactor (pin 0 node) test bit (1- depth))
                                                 (cofactor (pin 1 node) test bit (1- depth))))
        ((equal (car node) *or-gate*) (or-node (cofactor (pin 0 node) test bit (1- depth))
                                               (cofactor (pin 1 node) test bit (1- depth))))
        ((equal (car node) *mux-gate*)
         (case (cofactor (pin 2 node) test bit (1- depth))
           (0 (pin 0 node))
           (1 (pin 1 node))
           (otherwise node)))
        (t node)))

(defun plain-gate-p (node)
  (declare (xargs :guard t))
  (member-equal (head node) (list *not-gate* *and-gate* *or-gate*)))

; What is left of the budget after one for each NOT, AND and OR at the top of the nodes' trees.
(defund budget-after-gates (nodes budget)
  (declare (xargs :guard (natp budget) :verify-guards nil))
  (cond ((or (atom nodes) (zp budget)) (nfix budget))
        ((and (consp (car nodes)) (plain-gate-p (car nodes)))
         (budget-after-gates (cdr nodes) (budget-after-gates (cdar nodes) (1- budget))))
        (t (budget-after-gates (cdr nodes) budget))))

(verify-guards budget-after-gates)

(defund first-operand (node)
  (declare (xargs :guard t))
  (if (and (consp node) (plain-gate-p node)) (first-operand (pin 0 node)) node))

(defconst *most-gates* 1000)

(defund never-p (node splits)
  (declare (xargs :guard (natp splits) :measure (nfix splits)))
  (or (eql node 0)
      (and (consp node) (not (zp splits))
           (let ((test (first-operand node)))
             (and (never-p (cofactor node test 0 *most-gates*) (1- splits))
                  (never-p (cofactor node test 1 *most-gates*) (1- splits)))))))

; What a mux, or what is left of one that had a constant, selects by.
(defund selector (node)
  (declare (xargs :guard t))
  (let ((test (cond ((equal (head node) *mux-gate*) (pin 2 node))
                    ((plain-gate-p node) (pin 0 node))
                    (t node))))
    (if (equal (head test) *not-gate*) (pin 0 test) test)))

; A value of TEST for which the nodes are the same, or NIL.
(defund agreeing-bit (x y test)
  (declare (xargs :guard t))
  (and (consp test)
       (cond ((and (cofactor x test 1 2) (same-node-p (cofactor x test 1 2) (cofactor y test 1 2)))
              1)
             ((and (cofactor x test 0 2) (same-node-p (cofactor x test 0 2) (cofactor y test 0 2)))
              0))))

; A node that is 1 whenever the two differ.
(defund path-to-difference (x y length)
  (declare (xargs :guard (natp length) :measure (nfix length)))
  (cond ((or (not x) (not y) (zp length)) 1)
        ((same-node-p x y) 0)
        (t (let* ((test (if (agreeing-bit x y (selector x)) (selector x) (selector y)))
                  (bit (agreeing-bit x y test))
                  (other (if (eql bit 1) 0 1)))
             (if bit
                 (and-node (if (eql bit 1) (not-node test) test)
                           (path-to-difference (cofactor x test other 2)
                                               (cofactor y test other 2) (1- length)))
               (xor-node x y))))))

(defund merged-node (x y)
  (declare (xargs :guard t))
  (let ((path (path-to-difference x y 64)))
    (if (and (posp (budget-after-gates (list path) *most-gates*)) (never-p path 8)) x y)))

; Y, with the nodes of X where they are found to be the same bits.
(defun merged-row (x y)
  (declare (xargs :guard t :measure (+ (len x) (len y))))
  (if (and (last-p x) (last-p y))
      (list (merged-node (head x) (head y)))
    (row-cons (merged-node (head x) (head y)) (merged-row (row-above x) (row-above y)))))

(local
 (progn
   (defthm bit-of-a-bit
     (equal (node-bit (node-bit node values) values) (node-bit node values))
     :hints (("Goal" :cases ((equal (node-bit node values) 1)))))

   (defthm node-is-its-bit
     (node-is-p node (node-bit node values) values)
     :hints (("Goal" :in-theory (enable node-is-p))))

   (defthm cofactor-is-right
     (node-is-p (cofactor node test (node-bit test values) depth) (node-bit node values) values)
     :hints (("Goal" :induct (cofactor node test (node-bit test values) depth)
              :in-theory (enable cofactor))
             (and stable-under-simplificationp '(:use bit-of-a-primitive))
             (and stable-under-simplificationp
                  '(:in-theory (enable node-is-p)
                    :cases ((and (cofactor (cadr node) test (node-bit test values) (1- depth))
                                 (cofactor (caddr node) test (node-bit test values) (1- depth)))))))
     :rule-classes nil)

   (defthm bit-of-a-cofactor
     (implies (and (equal (node-bit test values) bit) (cofactor node test bit depth))
              (equal (node-bit (cofactor node test bit depth) values) (node-bit node values)))
     :hints (("Goal" :use cofactor-is-right :in-theory (enable node-is-p))))

   (defthm never-is-right
     (implies (never-p node splits) (and node (equal (node-bit node values) 0)))
     :hints (("Goal" :induct (never-p node splits) :in-theory (enable never-p))
             (and stable-under-simplificationp
                  '(:cases ((equal (node-bit (first-operand node) values) 1)))))
     :rule-classes nil)

   (defthm type-of-agreeing-bit
     (implies (agreeing-bit x y test) (and test (bitp (agreeing-bit x y test))))
     :hints (("Goal" :in-theory (enable agreeing-bit)))
     :rule-classes :forward-chaining)

   (defthm nodes-agree
     (implies (equal (agreeing-bit x y test) (node-bit test values))
              (equal (node-bit x values) (node-bit y values)))
     :hints (("Goal" :in-theory (e/d (agreeing-bit) (bit-of-a-cofactor))
              :use ((:instance bit-of-a-cofactor (node x) (bit (node-bit test values)) (depth 2))
                    (:instance bit-of-a-cofactor (node y) (bit (node-bit test values)) (depth 2)))))
     :rule-classes nil)

   (defthm path-is-known
     (path-to-difference x y length)
     :hints (("Goal" :in-theory (enable path-to-difference))))

   (defthm path-without-a-node
     (and (equal (path-to-difference nil y length) 1) (equal (path-to-difference x nil length) 1))
     :hints (("Goal" :in-theory (enable path-to-difference))))

   (defthm path-is-taken
     (implies (not (equal (node-bit x values) (node-bit y values)))
              (equal (node-bit (path-to-difference x y length) values) 1))
     :hints (("Goal" :induct (path-to-difference x y length)
              :in-theory (enable path-to-difference acl2::b-xor))
             (and stable-under-simplificationp
                  '(:use ((:instance nodes-agree (test (selector x)))
                          (:instance nodes-agree (test (selector y))))))
             (and stable-under-simplificationp
                  (let ((test (if (member-equal '(agreeing-bit x y (selector x)) clause)
                                  '(selector y)
                                '(selector x))))
                    `(:cases ((and (cofactor x ,test (node-bit ,test values) 2)
                                   (cofactor y ,test (node-bit ,test values) 2)))))))
     :rule-classes nil)

   (defthm merged-node-is-the-same-bit
     (and (iff (merged-node x y) y)
          (equal (node-bit (merged-node x y) values) (node-bit y values)))
     :hints (("Goal" :in-theory (enable merged-node) :cases ((and x y))
              :use ((:instance path-is-taken (length 64))
                    (:instance never-is-right (node (path-to-difference x y 64)) (splits 8))))))

   (defthm merged-node-is-right
     (equal (node-is-p (merged-node x y) bit values) (node-is-p y bit values))
     :hints (("Goal" :in-theory (enable node-is-p))))

   (defun two-rows (x y n)
     (declare (xargs :measure (+ (len x) (len y))))
     (if (and (last-p x) (last-p y)) n (two-rows (row-above x) (row-above y) (acl2::logcdr n))))))

(defthm merged-row-is-right
  (implies (row-is-p y n values) (row-is-p (merged-row x y) n values))
  :hints (("Goal" :induct (two-rows x y n) :in-theory (enable row-of-one-node))))

(in-theory (disable merged-row))
