; One-bit logic over the bits of a list of integers, the VALUES.  A node is one of these:
;
;   0 or 1
;   (number . place)    a leaf: that bit of that value
;   (gate . nodes)      a gate, as in ../multiplier/netlist.lisp, with a node for each pin
;   NIL                 a bit of which nothing is known
;
; Nodes are honsed, so equal ones are one object.  The constructors fold constants.

(in-package "RPB")

(include-book "../multiplier/netlist")
(include-book "ihs/basic-definitions" :dir :system)
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))

(defun gate-value (gate bits)
  (cond ((natp gate) (if (eql (nth gate bits) 1) 1 0))
        ((atom gate) (if gate 1 0))
        ((eq (car gate) :not) (acl2::b-not (gate-value (cadr gate) bits)))
        (t (let ((x (gate-value (cadr gate) bits)) (y (gate-value (caddr gate) bits)))
             (case (car gate)
               (:and (acl2::b-and x y))
               (:or (acl2::b-ior x y))
               (otherwise (acl2::b-xor x y)))))))

(defthm bitp-of-gate-value (bitp (gate-value gate bits)) :rule-classes :type-prescription)

(mutual-recursion
 (defun node-bit (node values)
   (cond ((atom node) (if (eql node 1) 1 0))
         ((atom (car node)) (acl2::logbit (cdr node) (nth (car node) values)))
         (t (gate-value (car node) (node-bits (cdr node) values)))))
 (defun node-bits (nodes values)
   (if (atom nodes) nil (cons (node-bit (car nodes) values) (node-bits (cdr nodes) values)))))

(defthm bitp-of-node-bit
  (bitp (node-bit node values))
  :hints (("Goal" :expand (node-bit node values)))
  :rule-classes :type-prescription)

(defun node-is-p (node bit values)
  (or (not node) (equal (node-bit node values) bit)))

(defconst *not-gate* (hons-copy '(:not 0)))
(defconst *and-gate* (hons-copy '(:and 0 1)))
(defconst *or-gate* (hons-copy '(:or 0 1)))
(defconst *xor-gate* (hons-copy '(:xor 0 1)))
(defconst *mux-gate* (hons-copy '(:or (:and (:not 2) 0) (:and 2 1))))
(defconst *sum-gate* (hons-copy '(:xor (:xor 0 1) 2)))
(defconst *carry-gate* (hons-copy '(:or (:and 0 1) (:and (:xor 0 1) 2))))

(defmacro gate-on (&rest parts)
  (and parts `(hons ,(car parts) (gate-on ,@(cdr parts)))))

(defun-inline same-node-p (x y)
  (declare (xargs :guard t))
  (hons-equal x y))

(defun-inline inverse-p (x y)
  (declare (xargs :guard t))
  (and (consp x) (equal (car x) *not-gate*) (same-node-p (head (cdr x)) y)))

(defun not-node (x)
  (declare (xargs :guard t))
  (cond ((atom x) (and x (if (eql x 1) 0 1)))
        ((and (equal (car x) *not-gate*) (head (cdr x))))
        (t (gate-on *not-gate* x))))

(defun and-node (x y)
  (declare (xargs :guard t))
  (cond ((or (eql x 0) (eql y 0)) 0)
        ((eql x 1) y)
        ((eql y 1) x)
        ((not (and x y)) nil)
        ((same-node-p x y) x)
        ((or (inverse-p x y) (inverse-p y x)) 0)
        (t (gate-on *and-gate* x y))))

(defun or-node (x y)
  (declare (xargs :guard t))
  (cond ((or (eql x 1) (eql y 1)) 1)
        ((eql x 0) y)
        ((eql y 0) x)
        ((not (and x y)) nil)
        ((same-node-p x y) x)
        ((or (inverse-p x y) (inverse-p y x)) 1)
        (t (gate-on *or-gate* x y))))

(defun xor-node (x y)
  (declare (xargs :guard t))
  (cond ((not (and x y)) nil)
        ((eql x 0) y)
        ((eql y 0) x)
        ((same-node-p x y) 0)
        ((eql x 1) (not-node y))
        ((eql y 1) (not-node x))
        (t (gate-on *xor-gate* x y))))

(defun mux-node (test then else)
  (declare (xargs :guard t))
  (cond ((or (eql test 1) (same-node-p then else)) then)
        ((eql test 0) else)
        ((not (and test then else)) nil)
        ((eql then 1) (or-node test else))
        ((eql else 0) (and-node test then))
        ((eql then 0) (and-node (not-node test) else))
        ((eql else 1) (or-node (not-node test) then))
        (t (gate-on *mux-gate* else then test))))

; A full adder's two outputs share their pins, which is how the search knows it at a glance.

(defun sum-node (x y z)
  (declare (xargs :guard t))
  (if (and (consp x) (consp y) (consp z))
      (gate-on *sum-gate* x y z)
    (xor-node (xor-node x y) z)))

(defun carry-node (x y z)
  (declare (xargs :guard t))
  (cond ((not (and x y z)) nil)
        ((atom x) (mux-node x (or-node y z) (and-node y z)))
        ((atom y) (mux-node y (or-node x z) (and-node x z)))
        ((atom z) (mux-node z (or-node x y) (and-node x y)))
        (t (gate-on *carry-gate* x y z))))

(defund b-mux (test then else)
  (acl2::b-ior (acl2::b-and test then) (acl2::b-and (acl2::b-not test) else)))

(defund b-carry (x y z)
  (acl2::b-ior (acl2::b-and x y) (acl2::b-and (acl2::b-xor x y) z)))

(local (in-theory (enable acl2::b-not acl2::b-and acl2::b-ior acl2::b-xor b-mux b-carry)))

(local (defthm bit-of-a-gate
         (implies (consp (car node))
                  (equal (node-bit node values)
                         (gate-value (car node) (node-bits (cdr node) values))))))

(local (defthm nth-of-node-bits
         (equal (equal (nth n (node-bits nodes values)) 1)
                (equal (node-bit (nth n nodes) values) 1))
         :hints (("Goal" :induct (nth n nodes)))))

(local (defthm value-of-a-pin
         (implies (natp n)
                  (equal (gate-value n (node-bits nodes values)) (node-bit (nth n nodes) values)))
         :hints (("Goal" :in-theory (disable nth)))))

(local (defthm bit-of-an-atom
         (implies (atom node) (equal (node-bit node values) (if (eql node 1) 1 0)))))

(local (in-theory (disable node-bit node-bits)))

(local (defthm gate-value-opens
         (implies (and (syntaxp (quotep gate)) (consp gate))
                  (equal (gate-value gate bits)
                         (let ((x (gate-value (cadr gate) bits)) (y (gate-value (caddr gate) bits)))
                           (case (car gate)
                             (:not (acl2::b-not x))
                             (:and (acl2::b-and x y))
                             (:or (acl2::b-ior x y))
                             (otherwise (acl2::b-xor x y))))))))

(local (in-theory (disable gate-value)))

(defthm bit-of-a-primitive
  (let ((x (node-bit (cadr node) values)) (y (node-bit (caddr node) values)))
    (and (implies (equal (car node) *not-gate*) (equal (node-bit node values) (acl2::b-not x)))
         (implies (equal (car node) *and-gate*) (equal (node-bit node values) (acl2::b-and x y)))
         (implies (equal (car node) *or-gate*) (equal (node-bit node values) (acl2::b-ior x y)))
         (implies (equal (car node) *mux-gate*)
                  (equal (node-bit node values) (if (eql (node-bit (cadddr node) values) 1) y x)))))
  :rule-classes nil)

(defthm not-node-is-known (iff (not-node x) x))

(defthm bit-of-not-node
  (implies x (equal (node-bit (not-node x) values) (acl2::b-not (node-bit x values)))))

(in-theory (disable not-node))

(defthm bit-of-and-node
  (implies (and x y)
           (and (and-node x y)
                (equal (node-bit (and-node x y) values)
                       (acl2::b-and (node-bit x values) (node-bit y values))))))

(defthm bit-of-or-node
  (implies (and x y)
           (and (or-node x y)
                (equal (node-bit (or-node x y) values)
                       (acl2::b-ior (node-bit x values) (node-bit y values))))))

(defthm bit-of-xor-node
  (implies (and x y)
           (and (xor-node x y)
                (equal (node-bit (xor-node x y) values)
                       (acl2::b-xor (node-bit x values) (node-bit y values))))))

(defthm nodes-of-unknowns
  (and (equal (and-node nil x) (and (eql x 0) 0)) (equal (and-node x nil) (and (eql x 0) 0))
       (equal (or-node nil x) (and (eql x 1) 1)) (equal (or-node x nil) (and (eql x 1) 1))
       (not (xor-node nil x)) (not (xor-node x nil))))

(in-theory (disable and-node or-node xor-node))

(defthm bit-of-mux-node
  (implies (and test then else)
           (and (mux-node test then else)
                (equal (node-bit (mux-node test then else) values)
                       (if (eql (node-bit test values) 1)
                           (node-bit then values)
                         (node-bit else values))))))

(defthm mux-node-of-unknowns
  (and (equal (mux-node nil then else) (and (equal then else) then))
       (equal (mux-node test nil else) (and (eql test 0) else))
       (equal (mux-node test then nil) (and (eql test 1) then))))

(in-theory (disable mux-node))

(defthm not-node-is-right
  (implies (node-is-p x a values) (node-is-p (not-node x) (acl2::b-not a) values)))

(defthm binary-nodes-are-right
  (implies (and (node-is-p x a values) (node-is-p y b values))
           (and (node-is-p (and-node x y) (acl2::b-and a b) values)
                (node-is-p (or-node x y) (acl2::b-ior a b) values)
                (node-is-p (xor-node x y) (acl2::b-xor a b) values)))
  :hints (("Goal" :cases ((and x y)))))

(defthm mux-node-is-right
  (implies (and (node-is-p x a values) (node-is-p y b values) (node-is-p z c values))
           (node-is-p (mux-node x y z) (b-mux a b c) values))
  :hints (("Goal" :cases ((and x y z)))))

(defthm sum-node-is-right
  (implies (and (node-is-p x a values) (node-is-p y b values) (node-is-p z c values))
           (node-is-p (sum-node x y z) (acl2::b-xor (acl2::b-xor a b) c) values))
  :hints (("Goal" :cases ((and x y z)))))

(defthm carry-node-is-right
  (implies (and (node-is-p x a values) (node-is-p y b values) (node-is-p z c values))
           (node-is-p (carry-node x y z) (b-carry a b c) values))
  :hints (("Goal" :cases ((and x y z)))))

; Any gate, as it stands.

(defun known-nodes-p (nodes)
  (declare (xargs :guard t))
  (or (atom nodes) (and (car nodes) (known-nodes-p (cdr nodes)))))

(defund gate-node (gate pins)
  (declare (xargs :guard (true-listp pins)))
  (cond ((natp gate) (nth gate pins))
        ((atom gate) (if gate 1 0))
        (t (hons gate pins))))

(defthm gate-node-is-right
  (node-is-p (gate-node gate pins) (gate-value gate (node-bits pins values)) values)
  :hints (("Goal" :in-theory (enable gate-node)
           :expand (:free (bits) (gate-value gate bits)))))

(defthm bit-of-a-constant
  (and (equal (node-bit 0 values) 0) (equal (node-bit 1 values) 1) (equal (node-bit nil values) 0)))

(defthm constant-node-is-right
  (and (node-is-p nil bit values)
       (equal (node-is-p 0 bit values) (equal bit 0))
       (equal (node-is-p 1 bit values) (equal bit 1))))

(in-theory (disable node-bit node-is-p sum-node carry-node))
