; How a theorem is read as rules.  Certificates name a rule by its position in
; FORMULA-RULES, so a change here is a change of their format.

(in-package "RPB")

; The term that a guard holder stands for, or NIL if TERM is no guard holder.
(defun held-term (term)
  (declare (xargs :guard t))
  (case-match term
    (('return-last & & x) x)
    (('acl2::the-check & & x) x)
    (('mv-list & x) x)
    (('force x) x)
    (('case-split x) x)
    (('double-rewrite x) x)
    (('acl2::synp & & &) ''t)
    (& nil)))

; Whether a call of FN may be a guard holder: a quick test before HELD-TERM.
(defmacro guard-holder-name-p (fn)
  `(case ,fn
     ((return-last acl2::the-check mv-list force case-split double-rewrite acl2::synp) t)
     (otherwise nil)))

(defthm held-term-is-smaller
  (implies (held-term term)
           (< (acl2-count (held-term term)) (acl2-count term)))
  :rule-classes :linear)

(in-theory (disable held-term))

; A rule is (hypotheses mode left right).  A hypothesis is (term . truth).
(defun rule-p (rule)
  (declare (xargs :guard t))
  (and (true-listp rule) (alistp (first rule))))

(defun rule-list-p (rules)
  (declare (xargs :guard t))
  (if (atom rules)
      (null rules)
    (and (rule-p (car rules)) (rule-list-p (cdr rules)))))

; The hypotheses that say TERM has the given TRUTH.
(defun term-hypotheses (term truth)
  (declare (xargs :guard t))
  (case-match term
    (('if a b ''nil)
     (if truth
         (append (term-hypotheses a t) (term-hypotheses b t))
       (list (cons term nil))))
    (('not p) (term-hypotheses p (not truth)))
    (& (list (cons term truth)))))

(defun assume-in-rules (hypotheses rules)
  (declare (xargs :guard (and (true-listp hypotheses) (rule-list-p rules))))
  (if (atom rules)
      nil
    (cons (cons (append hypotheses (first (car rules))) (rest (car rules)))
          (assume-in-rules hypotheses (cdr rules)))))

(defun wrap-term (term formals actuals)
  (declare (xargs :guard t))
  (cons (list 'lambda formals term) actuals))

(defun wrap-hypotheses (hypotheses formals actuals)
  (declare (xargs :guard (alistp hypotheses)))
  (if (atom hypotheses)
      nil
    (cons (cons (wrap-term (caar hypotheses) formals actuals) (cdar hypotheses))
          (wrap-hypotheses (cdr hypotheses) formals actuals))))

(defun wrap-rules (rules formals actuals)
  (declare (xargs :guard (rule-list-p rules)))
  (if (atom rules)
      nil
    (let ((rule (car rules)))
      (cons (list (wrap-hypotheses (first rule) formals actuals)
                  (second rule)
                  (wrap-term (third rule) formals actuals)
                  (wrap-term (fourth rule) formals actuals))
            (wrap-rules (cdr rules) formals actuals)))))

(defun conclusion-rules (term)
  (declare (xargs :guard t))
  (case-match term
    (('quote value) (if value nil `((nil iff ,term 't))))
    (('equal l r) `((nil equal ,l ,r)))
    (('eq l r) `((nil equal ,l ,r)))
    (('eql l r) `((nil equal ,l ,r)))
    (('= l r) `((nil equal ,l ,r)))
    (('iff l r) `((nil iff ,l ,r)))
    (('not p) `((nil equal ,p 'nil)))
    (& `((nil iff ,term 't)))))

(local
 (defthm alistp-of-append
   (implies (and (alistp x) (alistp y)) (alistp (append x y)))))

(local
 (defthm rule-lists-are-preserved
   (and (alistp (term-hypotheses term truth))
        (alistp (wrap-hypotheses hypotheses formals actuals))
        (rule-list-p (conclusion-rules term)))))

(local
 (defthm rule-list-p-of-wrap-rules
   (rule-list-p (wrap-rules rules formals actuals))))

(local
 (defthm rule-list-p-of-assume-in-rules
   (implies (and (alistp hypotheses) (rule-list-p rules))
            (rule-list-p (assume-in-rules hypotheses rules)))))

(local
 (defthm rule-list-p-of-append
   (implies (and (rule-list-p x) (rule-list-p y)) (rule-list-p (append x y)))))

(local
 (defthm rule-list-is-true-list
   (implies (rule-list-p x) (true-listp x))))

(in-theory (disable term-hypotheses conclusion-rules))

(defun formula-rules (term)
  (declare (xargs :guard t :verify-guards nil))
  (case-match term
    (('implies h c) (assume-in-rules (term-hypotheses h t) (formula-rules c)))
    (('if a b c)
     (if (equal c ''nil)
         (append (formula-rules a) (formula-rules b))
       (append (and (not (equal b a))
                    (assume-in-rules (term-hypotheses a t) (formula-rules b)))
               (assume-in-rules (term-hypotheses a nil) (formula-rules c)))))
    ((('lambda formals body) . actuals) (wrap-rules (formula-rules body) formals actuals))
    (& (if (held-term term)
           (formula-rules (held-term term))
         (conclusion-rules term)))))

(defthm rule-list-p-of-formula-rules
  (rule-list-p (formula-rules term)))

(verify-guards formula-rules)

(in-theory (disable formula-rules))

; A theorem as just one rule, which says that its conclusion is true, whatever that looks like.
(defund whole-rules (term)
  (declare (xargs :guard t :verify-guards nil))
  (case-match term
    (('implies h c) (assume-in-rules (term-hypotheses h t) (whole-rules c)))
    ((('lambda formals body) . actuals) (wrap-rules (whole-rules body) formals actuals))
    (& `((nil iff ,term 't)))))

(defthm rule-list-p-of-whole-rules
  (rule-list-p (whole-rules term))
  :hints (("Goal" :in-theory (enable whole-rules))))

(verify-guards whole-rules)
