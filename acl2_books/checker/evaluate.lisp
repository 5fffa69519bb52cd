; Evaluate steps: the value of a call on constants.

(in-package "RPB")

(include-book "steps")

(local (include-book "guard-theory"))

; The common functions are called directly.  These return :ASK-ACL2 for the rest.  If that happens
; to be a call's value, ACL2 is asked and says so.

(defund unary-value (function x)
  (declare (xargs :guard t))
  (case function
    (car (and (consp x) (car x)))
    (cdr (and (consp x) (cdr x)))
    (consp (consp x))
    (not (not x))
    (integerp (integerp x))
    (natp (natp x))
    (atom (atom x))
    (endp (atom x))
    (zp (not (posp x)))
    (posp (posp x))
    (bitp (bitp x))
    (symbolp (symbolp x))
    (stringp (stringp x))
    (rationalp (rationalp x))
    (acl2-numberp (acl2-numberp x))
    (unary-- (- (fix x)))
    (nfix (nfix x))
    (ifix (ifix x))
    (fix (fix x))
    (lognot (lognot (ifix x)))
    ((make-fast-alist fast-alist-free) x)
    (otherwise :ask-acl2)))

(defund binary-value (function x y)
  (declare (xargs :guard t))
  (the t
    (case function
      (cons (cons x y))
      ((equal eq eql =) (equal x y))
      (binary-+ (+ (fix x) (fix y)))
      (binary-* (* (fix x) (fix y)))
      (< (if (and (rationalp x) (rationalp y)) (< x y) :ask-acl2))
      (floor (if (and (integerp x) (posp y)) (floor x y) :ask-acl2))
      (mod (if (and (integerp x) (posp y)) (mod x y) :ask-acl2))
      (acl2::binary-logand (if (and (integerp x) (integerp y)) (logand x y) :ask-acl2))
      ((hons-get hons-assoc-equal) (hons-assoc-equal x y))
      (otherwise :ask-acl2))))

(defund ternary-value (function x y z)
  (declare (xargs :guard t))
  (case function
    (if (if x y z))
    (hons-acons (cons (cons x y) z))
    (otherwise :ask-acl2)))

(define-reader constant-arguments-p ((int node n))
  :measure (nfix n)
  (cond ((exhausted-p n) t)
        ((constant-node-p (node-argument node (int (- n 1))))
         (constant-arguments-p node (int (- n 1))))
        (t nil)))

(define-reader argument-constant ((int node i))
  (let ((argument (node-argument node i)))
    (declare (type (signed-byte 32) argument))
    (and (constant-node-p argument) (node-constant argument))))

; The first N arguments' values, in front of LATER.
(define-reader argument-constants ((int node n) later)
  :measure (nfix n)
  (if (exhausted-p n)
      later
    (argument-constants node (int (- n 1)) (cons (argument-constant node (int (- n 1))) later))))

(define-reader direct-value ((int node))
  (case (node-arity node)
    (1 (unary-value (node-head node) (argument-constant node 0)))
    (2 (binary-value (node-head node) (argument-constant node 0) (argument-constant node 1)))
    (3 (ternary-value (node-head node) (argument-constant node 0) (argument-constant node 1)
                      (argument-constant node 2)))
    (otherwise :ask-acl2)))

(local
 (defthm plist-worldp-of-w
   (implies (state-p1 state) (plist-worldp (w state)))
   :hints (("Goal" :in-theory (enable state-p1)))))

(local (in-theory (disable w)))

; The prover turns guard checking off, so this is the logical value.  No attachment is used.
(define-reader check-by-acl2 (function arguments value state)
  (require-all
   (and (symbolp function) (acl2::logicp function (w state)))
   "the left side is not a call of a logic-mode function"
   (mv-let (failed actual)
     (magic-ev-fncall function arguments state t nil)
     (require-all
      (not failed)
      "ACL2 cannot execute the left side"
      (equal (share-with-constants actual) value)
      "the right side is not the value of the left side"))))

(define-reader check-evaluate ((int left right) state)
  (let ((arity (node-arity left)))
    (declare (type (signed-byte 32) arity))
    (require-all
     (and (<= 0 left) (<= 0 arity) (constant-arguments-p left arity))
     "the left side is not a call on constants"
     (constant-node-p right)
     "the right side is not a constant"
     (let ((value (direct-value left)))
       (cond ((eq value :ask-acl2)
              (check-by-acl2 (node-head left) (argument-constants left arity nil)
                             (node-constant right) state))
             ((equal value (node-constant right)) nil)
             (t "the right side is not the value of the left side"))))))
