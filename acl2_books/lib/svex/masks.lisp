; Which bits of each call the rest of the graph can see.  OPERAND-MASKS is proved right in the book
; "pruning".  PRUNING-PLAN needs no proof: the rules check each mask that they take from it.

(in-package "RPB")

(include-book "graph")
(include-book "library")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))

(defun positionp (n)
  (declare (xargs :guard t))
  (and (natp n) (< n (widest-constant))))

; The masks of the four operands of a call of OP that is seen through MASK.  P and Q are its first
; two operands where those are integer constants, and NIL elsewhere.
(defund operand-masks (op mask p q)
  (declare (xargs :guard t))
  (let ((mask (ifix mask)))
    (case op
      (sv::bitand
       (if (integerp p) (list -1 (logand mask p) -1 -1) (list mask mask -1 -1)))
      (sv::bitor
       (if (integerp p) (list -1 (logand mask (lognot p)) -1 -1) (list mask mask -1 -1)))
      ((sv::bitnot sv::unfloat sv::onp sv::offp)
       (list mask -1 -1 -1))
      ((sv::bitxor sv::res sv::resand sv::resor sv::override)
       (list mask mask -1 -1))
      ((sv::bit? sv::bit?!)
       (if (integerp p)
           (list -1 (logand mask p) (logand mask (lognot p)) -1)
         (list mask mask mask -1)))
      ((sv::? sv::?* sv::?!)
       (list -1 mask mask -1))
      (t
       (if (positionp p)
           (case op
             (sv::zerox (list -1 (acl2::loghead p mask) -1 -1))
             (sv::concat (list -1 (acl2::loghead p mask) (acl2::logtail p mask) -1))
             (sv::rsh (list -1 (ash mask p) -1 -1))
             (sv::signx (list -1 (if (< 0 p) (acl2::logapp (- p 1) mask 1) -1) -1 -1))
             (sv::partsel
              (list -1 -1 (if (positionp q) (ash (acl2::loghead q mask) p) -1) -1))
             (sv::partinst
              (if (positionp q)
                  (list -1 -1
                        (logand mask (lognot (ash (acl2::loghead q -1) p)))
                        (acl2::loghead q (acl2::logtail p mask)))
                (list -1 -1 -1 -1)))
             (t (list -1 -1 -1 -1)))
         (list -1 -1 -1 -1))))))

(defund literal (x)
  (declare (xargs :guard t))
  (and (integerp x) x))

(defund masks-of-call (call mask)
  (declare (xargs :guard t))
  (b* ((call (true-list-fix call)))
    (operand-masks (first call) mask (literal (second call)) (literal (third call)))))

; SEEN maps each call to the union of the masks through which it is used.
(defund see-operands (operands masks seen)
  (declare (xargs :guard t))
  (b* (((when (or (atom operands) (atom masks))) seen)
       (operand (car operands))
       (mask (ifix (car masks)))
       ((when (or (not (callp operand)) (eql mask 0)))
        (see-operands (cdr operands) (cdr masks) seen))
       (old (ifix (cdr (hons-get operand seen))))
       (new (if (< (integer-length mask) (widest-constant)) (logior mask old) -1)))
    (see-operands (cdr operands) (cdr masks)
                  (if (eql new old) seen (hons-acons operand new seen)))))

(defund see-calls (users-first seen)
  (declare (xargs :guard t))
  (b* (((when (atom users-first)) seen)
       (call (car users-first))
       (mask (cdr (hons-get call seen))))
    (see-calls (cdr users-first)
               (if (and mask (consp call))
                   (see-operands (cdr call) (masks-of-call call mask) seen)
                 seen))))

; A plan is a graph of the same shape as its SVEX.  The plan of a call is its mask followed by a
; pair (MASK . PLAN) for each operand.  A variable or constant has the plan NIL.

(defund operand-plans (operands masks plans reversed)
  (declare (xargs :guard (true-listp reversed)))
  (if (or (atom operands) (atom masks))
      (reverse reversed)
    (operand-plans (cdr operands) (cdr masks) plans
                   (cons (hons (car masks)
                               (and (callp (car operands)) (cdr (hons-get (car operands) plans))))
                         reversed))))

(defund plan-calls (operands-first seen plans)
  (declare (xargs :guard t))
  (b* (((when (atom operands-first)) plans)
       (call (car operands-first))
       (mask (cdr (hons-get call seen))))
    (plan-calls (cdr operands-first) seen
                (if (and mask (consp call))
                    (hons-acons call
                                (hons mask (operand-plans (cdr call) (masks-of-call call mask)
                                                          plans nil))
                                plans)
                  plans))))

; A pair (-1 . PLAN) for each of the SVEXES.
(defund pruning-plan (svexes)
  (declare (xargs :guard t))
  (b* ((svexes (hons-copy svexes))
       (users-first (calls-users-first svexes))
       (whole (make-list (len svexes) :initial-element -1))
       (seen (see-calls users-first (see-operands svexes whole nil)))
       (plans (plan-calls (reverse (true-list-fix users-first)) seen nil))
       (result (hons-copy (operand-plans svexes whole plans nil))))
    (fast-alist-free seen)
    (fast-alist-free plans)
    result))
