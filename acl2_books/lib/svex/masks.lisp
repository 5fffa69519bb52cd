; Which bits of each call the rest of the graph can see, and the plan for a pruning pass.
; OPERAND-MASKS is proved right in the book "pruning".  The plan needs no proof: the rules check
; each mask that they take from it.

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
       (x (car operands))
       (mask (ifix (car masks)))
       ((when (or (not (callp x)) (eql mask 0)))
        (see-operands (cdr operands) (cdr masks) seen))
       (old (ifix (cdr (hons-get x seen))))
       (new (if (< (integer-length mask) (widest-constant)) (logior mask old) -1)))
    (see-operands (cdr operands) (cdr masks)
                  (if (eql new old) seen (hons-acons x new seen)))))

(defund see-calls (users-first seen)
  (declare (xargs :guard t))
  (b* (((when (atom users-first)) seen)
       (call (car users-first))
       (mask (cdr (hons-get call seen))))
    (see-calls (cdr users-first)
               (if (and mask (consp call))
                   (see-operands (cdr call) (masks-of-call call mask) seen)
                 seen))))

; Guesses at where the rules of the book "pruning" will apply.

(defund part-of (n call)
  (declare (xargs :guard (natp n)))
  (nth n (true-list-fix call)))

(defund call-of-p (operators x)
  (declare (xargs :guard (symbol-listp operators)))
  (and (consp x) (member-eq (car x) operators) t))

; Through MASK, CALL looks like one of its operands or like 0.
(defund idlep (call mask)
  (declare (xargs :guard (integerp mask)))
  (b* ((p (part-of 1 call))
       (q (part-of 2 call)))
    (case (part-of 0 call)
      ((sv::zerox sv::signx sv::concat)
       (and (positionp p)
            (or (eql (acl2::logtail p mask) 0)
                (and (eql (acl2::loghead p mask) 0)
                     (or (call-of-p '(sv::zerox) call) (call-of-p '(sv::rsh) (part-of 3 call)))))))
      (sv::partsel (and (positionp q) (eql (acl2::loghead q mask) 0)))
      (sv::partinst
       (and (positionp p) (positionp q)
            (or (eql (acl2::loghead q (acl2::logtail p mask)) 0)
                (and (eql p 0) (eql (acl2::logtail q mask) 0)))))
      ((sv::bitand sv::bitor sv::bitxor sv::bit? sv::bit?!)
       (and (integerp p) (or (eql (logand mask p) 0) (eql (logand mask p) mask))))
      (t nil))))

; USES maps a call to :ONCE or :OFTEN.
(defund note-uses (operands uses)
  (declare (xargs :guard t))
  (cond ((atom operands) uses)
        ((callp (car operands))
         (let ((count (if (hons-get (car operands) uses) :often :once)))
           (note-uses (cdr operands) (hons-acons (car operands) count uses))))
        (t (note-uses (cdr operands) uses))))

(defund note-uses-in-calls (calls uses)
  (declare (xargs :guard t))
  (if (or (atom calls) (atom (car calls)))
      uses
    (note-uses-in-calls (cdr calls) (note-uses (cdar calls) uses))))

(defund unshared-p (operators x uses)
  (declare (xargs :guard (symbol-listp operators)))
  (and (call-of-p operators x) (eq (cdr (hons-get x uses)) :once)))

; A selection from X costs no more calls than X does.
(defund absorbs-selection-p (x uses)
  (declare (xargs :guard t))
  (or (sv::4vec-p x)
      (and (unshared-p '(sv::rsh sv::zerox sv::partsel) x uses) (natp (part-of 1 x)))))

; Moving CALL into its operand, which nothing else uses, saves a call.
(defund regroupablep (call uses)
  (declare (xargs :guard t))
  (b* ((op (part-of 0 call))
       (inner (part-of (case op (sv::partsel 3) ((sv::rsh sv::zerox) 2) (t 1)) call)))
    (case op
      ((sv::rsh sv::zerox sv::partsel)
       (cond ((not (natp (part-of 1 call))) nil)
             ((unshared-p '(sv::concat) inner uses)
              (and (or (eq op 'sv::zerox) (absorbs-selection-p (part-of 2 inner) uses))
                   (or (eq op 'sv::rsh) (absorbs-selection-p (part-of 3 inner) uses))))
             ((unshared-p '(sv::bitand sv::bitor sv::bitxor) inner uses)
              (and (absorbs-selection-p (part-of 1 inner) uses)
                   (absorbs-selection-p (part-of 2 inner) uses)))
             (t (and (eq op 'sv::rsh)
                     (unshared-p '(sv::bitnot) inner uses)
                     (absorbs-selection-p (part-of 1 inner) uses)))))
      (sv::bitnot
       (and (unshared-p '(sv::bitand sv::bitor) inner uses)
            (or (unshared-p '(sv::bitnot) (part-of 1 inner) uses)
                (unshared-p '(sv::bitnot) (part-of 2 inner) uses))))
      ((sv::bitand sv::bitor)
       (and (unshared-p '(sv::bitnot) inner uses) (unshared-p '(sv::bitnot) (part-of 2 call) uses)))
      (t nil))))

(defund count-idle-operands (operands masks count)
  (declare (xargs :guard (natp count)))
  (if (or (atom operands) (atom masks))
      (nfix count)
    (let ((idle (if (eql (car masks) 0)
                    (not (eql (car operands) 0))
                  (and (callp (car operands)) (idlep (car operands) (ifix (car masks)))))))
      (count-idle-operands (cdr operands) (cdr masks) (if idle (+ count 1) count)))))

; About how many calls a pruning pass would save.
(defund expected-saving (calls seen uses count)
  (declare (xargs :guard (natp count)))
  (b* (((when (atom calls)) (nfix count))
       (call (car calls))
       (mask (cdr (hons-get call seen))))
    (expected-saving (cdr calls) seen uses
                     (if (and mask (consp call) (not (regroupablep call uses)))
                         (count-idle-operands (cdr call) (masks-of-call call mask) count)
                       (+ count 1)))))

; A plan is a graph of the same shape as its SVEX.  The plan of a call is its mask followed by a
; pair (MASK . PLAN) for each operand, perhaps with :REGROUP in front.  A leaf has the plan NIL.

(defund operand-plans (operands masks plans reversed)
  (declare (xargs :guard (true-listp reversed)))
  (if (or (atom operands) (atom masks))
      (reverse reversed)
    (operand-plans (cdr operands) (cdr masks) plans
                   (cons (hons (car masks)
                               (and (callp (car operands)) (cdr (hons-get (car operands) plans))))
                         reversed))))

(defund plan-calls (operands-first seen uses plans)
  (declare (xargs :guard t))
  (b* (((when (atom operands-first)) plans)
       (call (car operands-first))
       (mask (cdr (hons-get call seen)))
       ((unless (and mask (consp call))) (plan-calls (cdr operands-first) seen uses plans))
       (plan (hons mask (operand-plans (cdr call) (masks-of-call call mask) plans nil))))
    (plan-calls (cdr operands-first) seen uses
                (hons-acons call (if (regroupablep call uses) (hons :regroup plan) plan) plans))))

; A pair (-1 . PLAN) for each of the SVEXES.  NIL if the pass, which rewrites the whole graph,
; would not save one call in 200.
(defund pruning-plan (svexes)
  (declare (xargs :guard t))
  (b* ((svexes (hons-copy svexes))
       (calls (true-list-fix (calls-users-first svexes)))
       (whole (make-list (len svexes) :initial-element -1))
       (seen (see-calls calls (see-operands svexes whole nil)))
       (uses (note-uses-in-calls calls (note-uses svexes nil)))
       (worthwhile (< (len calls) (* 200 (expected-saving calls seen uses 0))))
       (plans (and worthwhile (plan-calls (reverse calls) seen uses nil)))
       (result (and worthwhile (hons-copy (operand-plans svexes whole plans nil)))))
    (progn$ (fast-alist-free seen) (fast-alist-free uses) (fast-alist-free plans) result)))
