; From the evaluation of a quoted SVEX to a term over the 4vec functions.  A quoted call matches a
; CONS pattern and normal forms are memoised, so each distinct call is converted once.

(in-package "RPB")

(include-book "library")

; A call, between its conversion and the choice of its 4vec function.  SV reads a missing operand
; as X and ignores surplus ones, so four operands serve for every call.
(defund perform (op a b c d)
  (declare (xargs :guard t))
  (ec-call (sv::svex-apply op (list a b c d))))

(local (in-theory (disable sv::svex-eval-when-fncall sv::svex-eval-when-quote)))

(local (defthm onehot0-of-fix
         (equal (sv::4vec-onehot0 (sv::4vec-fix x)) (sv::4vec-onehot0 x))
         :hints (("Goal" :in-theory (enable sv::4vec-onehot0)))))

(local (defthm eval-of-call
         (implies (and (symbolp op) (not (equal op :var)))
                  (equal (sv::svex-eval (cons op args) env)
                         (sv::svex-apply op (sv::svexlist-eval args env))))
         :hints (("Goal" :expand (sv::svex-eval (cons op args) env)
                  :in-theory (enable sv::svex-kind sv::svex-call->fn sv::svex-call->args)))))

(defthmd svex-apply-is-perform
  (equal (sv::svex-apply op args)
         (perform op
                  (sv::4veclist-nth-safe 0 args) (sv::4veclist-nth-safe 1 args)
                  (sv::4veclist-nth-safe 2 args) (sv::4veclist-nth-safe 3 args)))
  :hints (("Goal" :in-theory (union-theories
                              '(perform sv::svex-apply sv::4veclist-nth-safe-of-cons (zp)
                                        sv::4vec-fix-of-4vec sv::4vec-p-of-4veclist-nth-safe
                                        sv::4veclist-nth-safe-of-4veclist-fix-x)
                              (theory 'minimal-theory)))))

(defmacro def-conversion (name formula &rest hints)
  `(def-svex-rule ,name ,formula :kind :conversion :hints ,hints))

(def-conversion svex-eval-of-variable
  (and (implies (and (constants x) (stringp x))
                (equal (sv::svex-eval x env) (sv::svex-env-lookup x env)))
       (implies (and (constants x) (symbolp x) x)
                (equal (sv::svex-eval x env) (sv::svex-env-lookup x env)))
       (equal (sv::svex-eval (cons :var x) env) (sv::svex-env-lookup (cons :var x) env)))
  ("Goal" :in-theory (enable sv::svex-eval sv::svex-kind sv::svex-var->name)))

(def-conversion svex-eval-of-constant
  (and (implies (and (constants x) (integerp x))
                (equal (sv::svex-eval x env) x))
       (implies (and (constants x) (integerp x))
                (equal (sv::svex-eval (cons x y) env) (sv::4vec-fix (cons x y)))))
  ("Goal" :in-theory (enable sv::svex-eval sv::svex-kind sv::svex-quote->val sv::4vec-p)))

(defmacro converts-call (pattern &rest operands)
  `(implies (and (symbolp op) (not (equal op :var)))
            (equal (sv::svex-eval ,pattern env)
                   (perform op ,@(take 4 (append operands (make-list 4 :initial-element
                                                                     '(sv::4vec-x))))))))

(def-conversion svex-eval-of-call
  (and (converts-call (list op))
       (converts-call (list op a) (sv::svex-eval a env))
       (converts-call (list op a b) (sv::svex-eval a env) (sv::svex-eval b env))
       (converts-call (list op a b c)
                      (sv::svex-eval a env) (sv::svex-eval b env) (sv::svex-eval c env))
       (converts-call (list* op a b c d surplus)
                      (sv::svex-eval a env) (sv::svex-eval b env)
                      (sv::svex-eval c env) (sv::svex-eval d env)))
  ("Goal" :in-theory (enable svex-apply-is-perform)))

(def-conversion svexlist-eval-of-members
  (and (equal (sv::svexlist-eval nil env) nil)
       (equal (sv::svexlist-eval (cons x rest) env)
              (cons (sv::svex-eval x env) (sv::svexlist-eval rest env)))))

(def-conversion svex-alist-eval-of-members
  (and (equal (sv::svex-alist-eval nil env) nil)
       (implies (sv::svar-p name)
                (equal (sv::svex-alist-eval (cons (cons name x) rest) env)
                       (cons (cons name (sv::svex-eval x env)) (sv::svex-alist-eval rest env)))))
  ("Goal" :in-theory (enable sv::svex-alist-eval)))

; The conjunction of TEMPLATE for each operator of SV's table.  In the template, OP becomes the
; quoted operator and CALL a call of its function on the first of the variables A, B, C and D.
(defun instances-for-operators (template table)
  (declare (xargs :mode :program))
  (if (endp table)
      nil
    (b* (((list op function formals) (car table)))
      (cons (sublis `((op . ',op) (call . (,function ,@(take (len formals) '(a b c d)))))
                    template)
            (instances-for-operators template (cdr table))))))

(defmacro for-each-operator (template)
  `(and ,@(instances-for-operators template sv::*svex-op-table*)))

(defconst *svex-operators* (strip-cars sv::*svex-op-table*))

(def-conversion perform-of-unknown-operator
  (implies (and (not (member-equal op *svex-operators*)) (sv::fnsym-p op))
           (equal (perform op a b c d) (sv::4vec-x)))
  ("Goal" :in-theory (enable perform sv::svex-apply)))

(def-conversion perform-of-operator
  (for-each-operator (equal (perform op a b c d) call))
  ("Goal" :in-theory (enable perform sv::svex-apply)))

(def-conversion 4vec-p-of-operations
  (and (for-each-operator (sv::4vec-p call))
       (sv::4vec-p (sv::svex-env-lookup name env))))

(def-conversion 4vec-fix-of-4vec
  (implies (sv::4vec-p x) (equal (sv::4vec-fix x) x)))

; Some operators can make a gigantic constant out of small ones, and SV then stops in the Lisp
; debugger.  Requests disable their executable counterparts; this rule does the harmless calls.

(defconst *explosive-functions*
  '(sv::4vec-zero-ext sv::4vec-sign-ext sv::4vec-concat sv::4vec-rsh sv::4vec-lsh sv::4vec-pow
                      sv::4vec-rev-blocks sv::4vec-part-select sv::4vec-part-install
                      sv::4vec-bit-extract))

(defund evaluate-operator (op operands)
  (declare (xargs :guard t))
  (ec-call (sv::svex-apply op operands)))

(defmacro evaluates (op function operands &rest sizes)
  `(implies (and (constants ,@operands) ,@(calls-on-each 'modest sizes))
            (equal (,function ,@operands) (evaluate-operator ',op (list ,@operands)))))

(defmacro modest (size)
  `(and (< (ifix ,size) 4194304) (< -4194304 (ifix ,size))))

(def-svex-rule evaluate-constants
  (and (evaluates sv::zerox sv::4vec-zero-ext (n x) n)
       (evaluates sv::signx sv::4vec-sign-ext (n x) n)
       (evaluates sv::concat sv::4vec-concat (n x y) n)
       (evaluates sv::rsh sv::4vec-rsh (n x) n)
       (evaluates sv::lsh sv::4vec-lsh (n x) n)
       (evaluates sv::bitsel sv::4vec-bit-extract (n x) n)
       (evaluates sv::pow sv::4vec-pow (x n) n (* (ifix n) (integer-length (ifix x))))
       (evaluates sv::blkrev sv::4vec-rev-blocks (n m x) m (* 512 (ifix n)))
       (evaluates sv::partsel sv::4vec-part-select (l w x) l w)
       (evaluates sv::partinst sv::4vec-part-install (l w x y) l w))
  :kind :conversion
  :hints (("Goal" :in-theory (e/d (evaluate-operator sv::svex-apply) (ifix integer-length)))))
