; A verified clause processor that proves one result of a meta function of RP-Rewriter, from the
; theorem that RP-Rewriter has about all of them.  Its package need not exist when this book is
; read, so the events are a constant here, and IMPORT-RP-RULES submits them.
;
; The terms of such a function are not ACL2's: (LIST a b) stands for a nest of CONS, and (RP 'p x)
; for x with the side condition (p x).  A result is equal to its input, and has true side
; conditions, if those of the input are true.  PEER-CLAIM says that as an ordinary formula.

(in-package "RPB")

(program)

(defconst *peer-definitions*
  '((defun without-wrappers (list-p x)
      (declare (xargs :guard t))
      (cond ((atom x) (and (not list-p) x))
            (list-p (cons (without-wrappers nil (car x)) (without-wrappers t (cdr x))))
            ((eq (car x) 'quote) x)
            ((is-rp x) (without-wrappers nil (third x)))
            (t (cons (car x) (without-wrappers t (cdr x))))))

    (defun plain-terms (terms)
      (declare (xargs :guard t))
      (if (atom terms)
          nil
        (cons (without-wrappers nil (rp-trans (car terms))) (plain-terms (cdr terms)))))

    ; One in a branch holds only where that branch is taken.
    (defun wrapper-conditions (branches-p list-p x)
      (declare (xargs :guard t))
      (cond ((atom x) nil)
            (list-p (append (wrapper-conditions branches-p nil (car x))
                            (wrapper-conditions branches-p t (cdr x))))
            ((eq (car x) 'quote) nil)
            ((is-if x) (and branches-p (wrapper-conditions t t (cdr x))))
            ((is-rp x) (cons (list (second (second x)) (third x))
                             (wrapper-conditions branches-p nil (third x))))
            (t (wrapper-conditions branches-p t (cdr x)))))

    (defun conjunction-of (terms)
      (declare (xargs :guard t))
      (cond ((atom terms) ''t)
            ((atom (cdr terms)) (car terms))
            (t (list 'if (car terms) (conjunction-of (cdr terms)) ''nil))))

    (defun peer-claim (term result)
      (declare (xargs :guard t))
      (let* ((given (remove-duplicates-equal (wrapper-conditions t nil term)))
             (gained (set-difference-equal
                      (remove-duplicates-equal (wrapper-conditions nil nil result))
                      given))
             (conclusion (conjunction-of (cons (cons 'equal (plain-terms (list term result)))
                                               (plain-terms gained)))))
        (if given
            (list 'implies (conjunction-of (plain-terms given)) conclusion)
          conclusion)))

    (local (defthm fresh-peer-state-is-valid
             (and (rp-statep (create-rp-state)) (valid-rp-state-syntaxp (create-rp-state)))
             :hints (("Goal" :in-theory (set-difference-theories
                                         (append (function-theory 'valid-rp-state-syntaxp)
                                                 (executable-counterpart-theory
                                                  'valid-rp-state-syntaxp))
                                         '((:e create-rp-state)))))))

    (defun peer-result (name term state)
      (declare (xargs :stobjs state :guard (and (symbolp name) (rp-termp term))))
      (with-local-stobj rp-state
        (mv-let (result dont-rw rp-state) (rp-rw-meta-rule term name nil nil 0 rp-state state)
          (prog2$ dont-rw result))))

    ; HINT is (meta-function . term).
    (defun check-peer-claim (clause hint state)
      (declare (xargs :stobjs state))
      (if (and (consp hint)
               (symbolp (car hint))
               (rp-termp (cdr hint))
               (rp-formula-checks state)
               (equal clause
                      (list (peer-claim (cdr hint) (peer-result (car hint) (cdr hint) state)))))
          (mv nil nil)
        (mv "RP-Rewriter does not confirm the result of its meta function.  After the last ~
             RP::ADD-META-RULE it needs RP::ATTACH-META-FNCS."
            nil)))))

(defconst *peer-lemmas*
  '((defthm shape-of-wrapper
      (implies (is-rp x)
               (and (consp x) (equal (car x) 'rp) (consp (cdr x)) (consp (cddr x)) (not (cdddr x))
                    (not (equal (cadr (cadr x)) 'quote)) (not (equal (cadr (cadr x)) 'list))
                    (not (equal (cadr (cadr x)) 'falist))))
      :rule-classes :forward-chaining)

    (defthm shape-of-choice
      (implies (is-if x)
               (and (consp x) (equal (car x) 'if)
                    (consp (cdr x)) (consp (cddr x)) (consp (cdddr x))))
      :rule-classes :forward-chaining)

    (in-theory (disable is-rp is-if default-car default-cdr))

    (defthm values-without-wrappers
      (if list-p
          (equal (rp-evl-lst (without-wrappers list-p x) a) (rp-evl-lst x a))
        (equal (rp-evl (without-wrappers list-p x) a) (rp-evl x a)))
      :rule-classes nil
      :hints (("Goal" :induct (without-wrappers list-p x)
                      :expand (without-wrappers nil x))
              (and stable-under-simplificationp '(:in-theory (enable rp-evl-of-fncall-args)))))

    (defthm value-without-wrappers
      (equal (rp-evl (without-wrappers nil x) a) (rp-evl x a))
      :hints (("Goal" :use (:instance values-without-wrappers (list-p nil)))))

    (defthm all-true-of-lists
      (and (iff (eval-and-all (append x y) a) (and (eval-and-all x a) (eval-and-all y a)))
           (implies (eval-and-all x a) (eval-and-all (set-difference-equal x y) a))
           (implies (and (member-equal e x) (eval-and-all x a)) (rp-evl (rp-trans e) a))))

    (defthm all-true-without-duplicates
      (iff (eval-and-all (remove-duplicates-equal x) a) (eval-and-all x a)))

    (defthm value-of-conjunction
      (iff (rp-evl (conjunction-of (plain-terms terms)) a) (eval-and-all terms a)))

    (defthm value-of-innermost
      (equal (rp-evl (rp-trans (ex-from-rp x)) a) (rp-evl (rp-trans x) a))
      :hints (("Goal" :induct (ex-from-rp x) :in-theory (enable rp-trans rp-trans-lst))))

    (defthm condition-of-innermost
      (implies (is-rp w)
               (equal (rp-evl (rp-trans (list (cadr (cadr w)) (ex-from-rp x))) a)
                      (rp-evl (rp-trans (list (cadr (cadr w)) x)) a)))
      :hints (("Goal" :in-theory (e/d (rp-evl-of-fncall-args) (ex-from-rp))
                      :expand ((:free (f x) (rp-trans (list f x)))
                               (:free (x) (rp-trans-lst (list x)))))))

    (defthm validity-of-wrapper
      (implies (is-rp x)
               (iff (valid-sc x a)
                    (and (rp-evl (rp-trans (list (cadr (cadr x)) (caddr x))) a)
                         (valid-sc (caddr x) a))))
      :hints (("Goal" :use ((:instance condition-of-innermost (w x) (x (caddr x))))
                      :in-theory (disable condition-of-innermost)
                      :cases ((is-rp (caddr x)))
                      :expand ((valid-sc x a) (valid-sc (caddr x) a) (ex-from-rp x)
                               (context-from-rp x nil)))))

    (defthm conditions-suffice
      (implies (eval-and-all (wrapper-conditions t list-p x) a)
               (if list-p (valid-sc-subterms x a) (valid-sc x a)))
      :rule-classes nil
      :hints (("Goal" :induct (without-wrappers list-p x)
                      :expand ((valid-sc-subterms x a) (wrapper-conditions t list-p x)
                               (wrapper-conditions t nil x)))
              (and stable-under-simplificationp
                   '(:expand ((valid-sc x a) (valid-sc-subterms (cdr x) a)
                              (valid-sc-subterms (cddr x) a) (valid-sc-subterms (cdddr x) a))))))

    (defthm conditions-follow
      (implies (if list-p (valid-sc-subterms x a) (valid-sc x a))
               (eval-and-all (wrapper-conditions nil list-p x) a))
      :hints (("Goal" :induct (without-wrappers list-p x)
                      :expand ((valid-sc-subterms x a) (wrapper-conditions nil list-p x)
                               (wrapper-conditions nil nil x)))
              (and stable-under-simplificationp '(:expand ((valid-sc x a))))))

    (defthm value-of-longer-conjunction
      (iff (rp-evl (conjunction-of (cons x y)) a) (and (rp-evl x a) (rp-evl (conjunction-of y) a))))

    (defthm none-without-duplicates
      (implies (not (remove-duplicates-equal x)) (eval-and-all x a)))

    (defthm value-of-claim
      (implies (implies (valid-sc term a)
                        (and (valid-sc result a)
                             (equal (rp-evl (rp-trans result) a) (rp-evl (rp-trans term) a))))
               (rp-evl (peer-claim term result) a))
      :hints (("Goal" :use (:instance conditions-suffice (list-p nil) (x term))
                      :in-theory (disable conjunction-of)
                      :expand ((:free (x y) (plain-terms (cons x y)))))))))

(defconst *peer-theorem*
  '(defthm check-peer-claim-is-correct
     (implies (and (pseudo-term-listp clause)
                   (alistp a)
                   (rp-evl-meta-extract-global-facts :state state)
                   (rp-evl (acl2::conjoin-clauses
                            (acl2::clauses-result (check-peer-claim clause hint state)))
                           a))
              (rp-evl (acl2::disjoin clause) a))
     :rule-classes :clause-processor
     :hints (("Goal" :in-theory (e/d (acl2::disjoin acl2::conjoin-clauses acl2::clauses-result)
                                     (peer-claim rp-rw-meta-rule-valid-eval pseudo-term-listp
                                      alistp default-car default-cdr))
                     :expand ((valid-sc-subterms nil a))
                     :use ((:instance value-of-claim
                                      (term (cdr hint))
                                      (result (peer-result (car hint) (cdr hint) state)))
                           (:instance rp-rw-meta-rule-valid-eval
                                      (term (cdr hint)) (meta-fnc-name (car hint)) (dont-rw nil)
                                      (context nil) (limit 0) (rp-state (create-rp-state))))))))

; What the proofs use beside ACL2's first theory, whatever the user's is.
(defconst *peer-theory*
  '(rp is-rp is-if is-falist ex-from-rp context-from-rp eval-and-all
    rp-evl-of-quote rp-evl-of-variable rp-evl-of-nonsymbol-atom rp-evl-of-lambda
    rp-evl-of-bad-fncall rp-evl-lst-of-atom rp-evl-lst-of-cons rp-evl-of-rp-call rp-evl-of-if-call
    rp-evl-of-equal-call rp-evl-of-implies-call (:e rp-term-listp) (:e rp-trans-lst)))

(defconst *peer-names*
  '(falist rp-evl rp-evl-lst rp-evl-of-fncall-args rp-evl-meta-extract-global-facts rp-trans
    rp-trans-lst rp-termp rp-term-listp valid-sc valid-sc-subterms rp-state rp-statep
    create-rp-state valid-rp-state-syntaxp rp-formula-checks rp-rw-meta-rule rp-rw-meta-rule-valid-eval
    ; The variables of that theorem.
    term a meta-fnc-name dont-rw context limit))

(defun with-peer-names (form)
  (cond ((consp form) (cons (with-peer-names (car form)) (with-peer-names (cdr form))))
        ((or (member-eq form *peer-names*) (member-eq form *peer-theory*))
         (intern$ (symbol-name form) "RP"))
        (t form)))

(defun peer-processor-event ()
  (with-peer-names
   `(encapsulate ()
      (logic)
      (set-default-hints nil)
      (local (in-theory (union-theories (theory 'acl2::ground-zero) ',*peer-theory*)))
      ,@*peer-definitions*
      (local (progn ,@*peer-lemmas*))
      ,*peer-theorem*
      (in-theory (disable without-wrappers plain-terms wrapper-conditions conjunction-of peer-claim
                          peer-result check-peer-claim)))))
