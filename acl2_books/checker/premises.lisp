; Contexts, the claims of steps, and when an earlier step justifies a claim.

(in-package "RPB")

(include-book "nodes")

(local (include-book "guard-theory"))

(defmacro context-word (context field)
  `(cert-word (offset (cert-contexts) (the (signed-byte 40) (* 4 ,context)) ,field)))

(defmacro context-last (context) `(context-word ,context 1))
(defmacro context-node (context) `(context-word ,context 2))
(defmacro context-truth (context) `(not (eql (context-word ,context 3) 0)))

; A parent that does not precede its child is read as context 0.
(define-reader context-parent ((int context)) :returns int
  (let ((parent (context-word context 0)))
    (declare (type (signed-byte 32) parent))
    (if (and (<= 0 parent) (< parent context)) parent 0)))

(defthm-int context-parent-is-int (context-parent context)
  :hints (("Goal" :in-theory (enable context-parent))))

(defthm context-parent-precedes
  (and (<= 0 (context-parent context))
       (implies (< 0 context) (< (context-parent context) context)))
  :hints (("Goal" :in-theory (enable context-parent)))
  :rule-classes :linear)

; ANCESTOR encloses FROM, and each context on the way up to it ends before NEXT.
(define-reader contexts-end-p ((int from ancestor next))
  :measure (nfix from)
  (cond ((eql from ancestor) t)
        ((exhausted-p from) nil)
        (t (and (< (context-last from) next)
                (contexts-end-p (context-parent from) ancestor next)))))

; The contexts up to CONTEXT are in preorder.  Each is passed once, so the time is linear.
(define-reader contexts-nest-p ((int context))
  :measure (nfix context)
  (cond ((exhausted-p context) t)
        ((contexts-end-p (int (- context 1)) (context-parent context) context)
         (contexts-nest-p (int (- context 1))))
        (t nil)))

(define-reader context-encloses-p ((int outer inner))
  (or (eql outer inner)
      (eql outer 0)
      (and (< 0 outer)
           (< outer inner)
           (< inner (cert-context-count))
           (<= inner (context-last outer)))))

(defmacro step-record (step) `(cert-word (offset (cert-steps) ,step)))

(defmacro record-kind (record) `(the (signed-byte 32) (ash (cert-word ,record) -1)))
(defmacro record-iff-p (record) `(eql (the (signed-byte 32) (logand (cert-word ,record) 1)) 1))
(defmacro record-context (record) `(cert-word (offset ,record 1)))
(defmacro record-left (record) `(cert-word (offset ,record 2)))
(defmacro record-right (record) `(cert-word (offset ,record 3)))

; Whether PREMISE shows, for the use of STEP, that A and B are related in CONTEXT.
(define-reader premise-p ((int premise a b) iff-p (int context step))
  (or (eql a b)
      (and (<= 0 premise)
           (< premise step)
           (let* ((record (step-record premise))
                  (left (record-left record))
                  (right (record-right record)))
             (declare (type (signed-byte 32) record left right))
             (and (or (and (eql left a) (eql right b))
                      (and (eql left b) (eql right a)))
                  (context-encloses-p (record-context record) context)
                  (or iff-p (eql a (nil-node)) (eql b (nil-node)) (not (record-iff-p record))))))
      (and iff-p (constant-node-p a) (constant-node-p b) (node-constant a) (node-constant b) t)))
