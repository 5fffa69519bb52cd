; The rules of a true formula are true.

(in-package "RPB")

(include-book "../evaluator")
(include-book "../formula")

(defthm checker-ev-of-held-term
  (implies (held-term term)
           (equal (checker-ev (held-term term) a) (checker-ev term a)))
  :hints (("Goal" :in-theory (enable held-term))))

(defun hypotheses-hold-p (hypotheses a)
  (or (atom hypotheses)
      (and (iff (checker-ev (caar hypotheses) a) (cdar hypotheses))
           (hypotheses-hold-p (cdr hypotheses) a))))

(defun rule-holds-p (rule a)
  (implies (hypotheses-hold-p (first rule) a)
           (if (eq (second rule) 'equal)
               (equal (checker-ev (third rule) a) (checker-ev (fourth rule) a))
             (iff (checker-ev (third rule) a) (checker-ev (fourth rule) a)))))

(defun rules-hold-p (rules a)
  (or (atom rules)
      (and (rule-holds-p (car rules) a) (rules-hold-p (cdr rules) a))))

(defthm hypotheses-hold-p-of-append
  (equal (hypotheses-hold-p (append x y) a)
         (and (hypotheses-hold-p x a) (hypotheses-hold-p y a))))

(defthm hypotheses-hold-p-of-term-hypotheses
  (equal (hypotheses-hold-p (term-hypotheses term truth) a)
         (iff (checker-ev term a) truth))
  :hints (("Goal" :in-theory (enable term-hypotheses) :induct (term-hypotheses term truth))))

(defthm rules-hold-p-of-assume-in-rules
  (equal (rules-hold-p (assume-in-rules hypotheses rules) a)
         (implies (hypotheses-hold-p hypotheses a) (rules-hold-p rules a))))

(defthm hypotheses-hold-p-of-wrap-hypotheses
  (equal (hypotheses-hold-p (wrap-hypotheses hypotheses formals actuals) a)
         (hypotheses-hold-p hypotheses (pairlis$ formals (checker-ev-list actuals a)))))

(defthm rules-hold-p-of-wrap-rules
  (equal (rules-hold-p (wrap-rules rules formals actuals) a)
         (rules-hold-p rules (pairlis$ formals (checker-ev-list actuals a)))))

(defthm conclusion-rules-hold
  (implies (checker-ev term a) (rules-hold-p (conclusion-rules term) a))
  :hints (("Goal" :in-theory (enable conclusion-rules))))

(defthm nil-is-a-true-rule
  (rule-holds-p nil a))

(in-theory (disable rule-holds-p))

(defthm rules-hold-p-of-append
  (equal (rules-hold-p (append x y) a)
         (and (rules-hold-p x a) (rules-hold-p y a))))

(local
 (defun formula-induction (term a)
   (case-match term
     (('implies & c) (formula-induction c a))
     (('if x y z) (list (formula-induction x a) (formula-induction y a) (formula-induction z a)))
     ((('lambda formals body) . actuals)
      (formula-induction body (pairlis$ formals (checker-ev-list actuals a))))
     (& (if (held-term term) (formula-induction (held-term term) a) a)))))

(defthm formula-rules-hold
  (implies (checker-ev term a) (rules-hold-p (formula-rules term) a))
  :hints (("Goal" :induct (formula-induction term a) :expand ((formula-rules term)))))

(defthm whole-rules-hold
  (implies (checker-ev term a) (rules-hold-p (whole-rules term) a))
  :hints (("Goal" :induct (formula-induction term a) :expand ((whole-rules term)))
          (and stable-under-simplificationp '(:in-theory (enable rule-holds-p)))))
