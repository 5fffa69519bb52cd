; Answers the questions that the engine asks during a request.

(in-package "RPB")

(include-book "report")
(include-book "user-code")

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

; IMPORT-RP-RULES has defined PEER-CLAIM, if it could.
(defun peer-claim-answer (term result state)
  (declare (xargs :stobjs state))
  (let ((answer (call-answer 'peer-claim (list term result) state)))
    (if (eq (car answer) :value)
        (list :value (cons (second answer) (whole-rules (second answer))))
      answer)))

(defun answer-question (question state)
  (declare (xargs :stobjs state))
  (case-match question
    ((':call function . arguments) (mv (call-answer function arguments state) state))
    ((':test rule term alist context) (test-answer rule term alist context state))
    ((':meta name term) (meta-answer name term state))
    ((':peer-claim term result) (mv (peer-claim-answer term result state) state))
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
