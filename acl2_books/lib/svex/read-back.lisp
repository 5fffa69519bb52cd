; From a term over the 4vec functions back to an SVEX.  The rewriter does this too, so the way back
; is part of the proof, and the result is never rewritten a second time.

(in-package "RPB")

(include-book "conversion")

; Evaluation that no rule opens.
(defund frozen (x env) (declare (xargs :verify-guards nil)) (sv::svex-eval x env))
(defund frozen-list (xs env) (declare (xargs :verify-guards nil)) (sv::svexlist-eval xs env))

; These rewrite to (FROZEN 'svex ENV) and (FROZEN-LIST 'svexes ENV).
(defund read-back (term env) (declare (ignore env) (xargs :guard t)) term)
(defund read-back-list (terms env) (declare (ignore env) (xargs :guard t)) terms)

; These wait for their parts to be frozen.
(defund rejoin (op a b c d) (declare (xargs :guard t)) (perform op a b c d))
(defund rejoin-list (first rest) (declare (xargs :guard t)) (cons first rest))

(local (in-theory (e/d (frozen frozen-list read-back read-back-list rejoin rejoin-list)
                       (sv::svex-eval-when-fncall sv::svex-eval-when-quote))))

(def-conversion read-back-of-leaf
  (and (implies (and (constants x) (sv::4vec-p x))
                (equal (read-back x env) (frozen x env)))
       (implies (and (constants x) (sv::svar-p x))
                (equal (read-back (sv::svex-env-lookup x env) env) (frozen x env))))
  ("Goal" :in-theory (enable sv::svex-eval sv::svex-kind sv::svex-var->name sv::svex-quote->val
                             sv::svar-p sv::4vec-p)))

(defun read-back-equations (table)
  (declare (xargs :mode :program))
  (if (endp table)
      nil
    (b* (((list op function formals) (car table))
         (arity (len formals)))
      (cons `(equal (read-back (,function ,@(take arity '(a b c d))) env)
                    (rejoin ',op
                            ,@(take arity '((read-back a env) (read-back b env)
                                            (read-back c env) (read-back d env)))
                            ,@(make-list (- 4 arity) :initial-element '(sv::4vec-x))))
            (read-back-equations (cdr table))))))

(defmacro read-back-each-operator ()
  `(and ,@(read-back-equations sv::*svex-op-table*)))

(def-conversion read-back-of-call
  (read-back-each-operator)
  ("Goal" :in-theory (enable perform-of-operator)))

(def-conversion rejoin-of-frozen
  (implies (and (symbolp op) (not (equal op :var)))
           (and (equal (rejoin op (frozen a env) (sv::4vec-x) (sv::4vec-x) (sv::4vec-x))
                       (frozen (list op a) env))
                (equal (rejoin op (frozen a env) (frozen b env) (sv::4vec-x) (sv::4vec-x))
                       (frozen (list op a b) env))
                (equal (rejoin op (frozen a env) (frozen b env) (frozen c env) (sv::4vec-x))
                       (frozen (list op a b c) env))
                (equal (rejoin op (frozen a env) (frozen b env) (frozen c env) (frozen d env))
                       (frozen (list op a b c d) env))))
  ("Goal" :in-theory (enable svex-eval-of-call)))

(def-conversion read-back-of-list
  (and (equal (read-back-list nil env) (frozen-list nil env))
       (equal (read-back-list (cons first rest) env)
              (rejoin-list (read-back first env) (read-back-list rest env)))
       (equal (rejoin-list (frozen x env) (frozen-list xs env))
              (frozen-list (cons x xs) env))))
