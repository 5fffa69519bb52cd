; What contexts and claims mean, and that a premise may be believed.

(in-package "RPB")

(include-book "../premises")
(include-book "meaning")

(defmacro context-holds-p (context) `(context-holds-p$ ,context size cert a))

(defun-nx context-holds-p$ (context size cert a)
  (declare (xargs :measure (nfix context)))
  (or (zp context)
      (and (iff (node-value (context-node context)) (context-truth context))
           (context-holds-p (context-parent context)))))

(local
 (defun-nx ancestor-p (outer inner size cert)
   (declare (xargs :measure (nfix inner)))
   (or (equal outer inner)
       (and (not (zp inner)) (ancestor-p outer (context-parent inner) size cert)))))

(local
 (defthm ancestor-holds
   (implies (and (ancestor-p outer inner size cert) (context-holds-p inner))
            (context-holds-p outer))))

(local
 (defthm open-context-is-not-passed
   (implies (and (contexts-end-p from ancestor next)
                 (ancestor-p outer from size cert)
                 (<= next (context-last outer)))
            (ancestor-p outer ancestor size cert))
   :hints (("Goal" :in-theory (enable contexts-end-p) :induct (contexts-end-p from ancestor next)
            :expand ((ancestor-p outer from size cert))))))

(local
 (defthm open-context-is-ancestor
   (implies (and (contexts-nest-p inner) (natp outer) (natp inner)
                 (<= outer inner) (<= inner (context-last outer)))
            (ancestor-p outer inner size cert))
   :hints (("Goal" :in-theory (enable contexts-nest-p) :induct (contexts-nest-p inner)
            :expand ((ancestor-p outer inner size cert))))))

(local
 (defthm earlier-contexts-nest
   (implies (and (contexts-nest-p n) (integerp n) (integerp inner) (<= inner n))
            (contexts-nest-p inner))
   :hints (("Goal" :in-theory (enable contexts-nest-p) :induct (contexts-nest-p n)))))

(defmacro contexts-valid-p () '(contexts-nest-p (+ -1 (cert-context-count))))

(defthm context-zero-holds
  (context-holds-p 0))

(in-theory (disable context-holds-p$))

(defthm enclosing-context-holds
  (implies (and (context-encloses-p outer inner) (context-holds-p inner) (contexts-valid-p)
                (integerp outer) (integerp inner))
           (context-holds-p outer))
  :hints (("Goal" :in-theory (e/d (context-encloses-p) (open-context-is-ancestor ancestor-p))
           :use open-context-is-ancestor)))

(defmacro claim-holds-p (record) `(claim-holds-p$ ,record size cert a))

(defun-nx claim-holds-p$ (record size cert a)
  (implies (context-holds-p (record-context record))
           (related-p (record-iff-p record)
                      (node-value (record-left record))
                      (node-value (record-right record)))))

; What a step may rely on: the contexts nest, and the claims of all earlier steps hold.
(defmacro sound-before-p (step) `(sound-before-p$ ,step size cert a))

(defun-nx sound-before-p$ (step size cert a)
  (if (zp step)
      (contexts-valid-p)
    (and (claim-holds-p (step-record (+ -1 step)))
         (sound-before-p (+ -1 step)))))

(in-theory (disable claim-holds-p$ logand ash))

(local
 (defthm contexts-are-valid
   (implies (sound-before-p step) (contexts-valid-p))))

(defthm earlier-claim-holds
  (implies (and (sound-before-p step) (natp premise) (integerp step) (< premise step))
           (claim-holds-p (step-record premise)))
  :hints (("Goal" :induct (sound-before-p step)))
  :rule-classes nil)

(defthm sound-before-next-step
  (implies (natp step)
           (equal (sound-before-p (+ 1 step))
                  (and (claim-holds-p (step-record step)) (sound-before-p step))))
  :hints (("Goal" :expand ((sound-before-p (+ 1 step))))))

(defthm sound-before-first-step
  (equal (sound-before-p 0) (contexts-valid-p)))

(in-theory (disable sound-before-p$))

(defthm premise-holds
  (implies (and (premise-p premise x y iff-p context step)
                (sound-before-p step) (context-holds-p context)
                (integerp premise) (integerp step) (integerp context))
           (related-p iff-p (node-value x) (node-value y)))
  :hints (("Goal" :in-theory (enable premise-p claim-holds-p$) :use earlier-claim-holds))
  :rule-classes nil)

; A hint that cites PREMISE-HOLDS for every premise that the goal mentions.
(defun premise-instances (terms)
  (declare (xargs :mode :program))
  (cond ((endp terms) nil)
        ((or (atom (car terms)) (quotep (car terms))) (premise-instances (cdr terms)))
        ((eq (caar terms) 'premise-p$)
         (cons `(:instance premise-holds
                           ,@(pairlis$ '(premise x y iff-p context step)
                                       (pairlis$ (cdar terms) nil)))
               (premise-instances (cdr terms))))
        (t (premise-instances (append (cdar terms) (cdr terms))))))

(defmacro believe-premises ()
  '(and stable-under-simplificationp
        (premise-instances clause)
        (list :use (premise-instances clause))))
