; Answers the questions that the engine asks during a request.

(in-package "RPB")

(include-book "library")
(include-book "report")

(program)

(defun executable-p (function arguments wrld)
  (and (symbolp function)
       (eql (acl2::arity function wrld) (len arguments))
       (acl2::logicp function wrld)
       (not (member-eq function acl2::*stobjs-out-invalid*))
       (acl2::all-nils (acl2::stobjs-in function wrld))
       (acl2::all-nils (acl2::stobjs-out function wrld))))

; The checker evaluates in the same way, so the two agree on what has a value.
(defun call-answer (function arguments state)
  (declare (xargs :stobjs state))
  (if (executable-p function arguments (w state))
      (mv-let (failed result) (magic-ev-fncall function arguments state t nil)
        (cond ((not failed) (list :value result))
              ((getpropc function 'acl2::constrainedp nil (w state))
               '(:error "it is not executable"))
              (t '(:error "it could not be evaluated"))))
    '(:error "it is not executable")))

(defun evaluate-translated (term alist state)
  (declare (xargs :stobjs state))
  (acl2::xtrans-eval `(cons 'nil (cons ,term (cons state 'nil))) alist nil t 'rp-hint state t))

; A test that mentions MFC sees the world in it, and nothing else.
(defun test-answer (term alist state)
  (declare (xargs :stobjs state))
  (mv-let (failed result state)
    (evaluate-translated
     term (acons 'mfc (acl2::make acl2::metafunction-context :wrld (w state)) alist) state)
    (mv (if failed '(:error "it could not be evaluated") (list :value result)) state)))

; RP-Rewriter's meta functions may take a context and DONT-RW too, and get NIL for those.
(defun meta-answer (name term wrld)
  (let ((function (car (meta-entry name wrld))))
    (if (null function)
        '(:error "it is not a meta function in ACL2")
      (mv-let (failed result)
        (acl2::ev-fncall-w! function (take (acl2::arity function wrld) (list term))
                            wrld nil nil t nil t)
        (cond (failed (list :error (message-text result)))
              ((cdr (acl2::stobjs-out function wrld))
               (list :value (cons (first result) (second result))))
              (t (list :value (list result))))))))

; For the engine to run a test on a shared term itself.
(defun definition-answer (function state)
  (declare (xargs :stobjs state))
  (let ((body (getpropc function 'acl2::unnormalized-body nil (w state))))
    (if (and body (not (member-eq function (f-get-global 'acl2::program-fns-with-raw-code state))))
        (list :value (cons body (acl2::formals function (w state))))
      '(:error "it has no definition"))))

; For the engine to evaluate calls itself.  It must find no value where ACL2 would not, so nothing
; may be executed that the logic does not see.
(defun plain-definition-answer (function state)
  (declare (xargs :stobjs state))
  (let* ((wrld (w state))
         (body (getpropc function 'acl2::unnormalized-body nil wrld)))
    (if (and body
             (executable-p function (acl2::formals function wrld) wrld)
             (not (acl2::ffnnamep 'return-last body))
             (not (member-eq function (f-get-global 'acl2::logic-fns-with-raw-code state))))
        (definition-answer function state)
      '(:error "it has no plain definition"))))

(defun answer-question (question state)
  (declare (xargs :stobjs state))
  (case-match question
    ((':call function . arguments) (mv (call-answer function arguments state) state))
    ((':test term alist) (test-answer term alist state))
    ((':meta name term) (mv (meta-answer name term (w state)) state))
    ((':function function serial) (function-answer function serial state))
    ((':definition function) (mv (definition-answer function state) state))
    ((':plain-definition function) (mv (plain-definition-answer function state) state))
    ((':theorem name)
     (mv (if (has-formula-p name (w state))
             (list :value (named-rules name (w state)))
           '(:error "no theorem or definition has that name"))
         state))
    ((':say . report)
     (pprogn (say (report-message report (w state)) state)
             (mv '(:value nil) state)))
    (& (mv '(:error "unknown question") state))))
