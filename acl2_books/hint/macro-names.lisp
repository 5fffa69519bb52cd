; For books that call RP-Rewriter's macros with no package prefix.

(in-package "RPB")

(include-book "top")

(program)

(defconst *shared-macros*
  '(add-meta-rule add-rp-rule bump-down-rule bump-rule bump-rules def-rp-rule def-rp-thm
    def-rw-opener-error defthm-lambda defthmrp disable-all-rules disable-exc-counterpart
    disable-meta-rules disable-rules enable-exc-counterpart enable-meta-rules enable-rules
    rp-attach-sc rp-thm set-rp-backchain-limit set-rw-step-limit))

(defun forwarding-macros (macros package wrld)
  (and macros
       (let* ((name (intern$ (symbol-name (car macros)) package))
              (body `(cons ',(car macros) arguments))
              (earlier (getpropc name 'acl2::macro-body nil wrld))
              (others (forwarding-macros (cdr macros) package wrld)))
         (cond ((getpropc name 'acl2::predefined nil wrld) others)
               ((and earlier (not (equal earlier body)))
                (er hard? 'define-macros-here
                    "~x0 is defined already, probably by RP-Rewriter.  Leave its books out, or put ~
                     the events inside ~x1."
                    name 'with-macros))
               (t (cons `(defmacro ,name (&rest arguments) ,body) others))))))

(defmacro define-macros-here ()
  '(quiet-event
    (value `(progn ,@(and (not (equal (current-package state) "RPB"))
                          (forwarding-macros *shared-macros* (current-package state) (w state)))
                   (value-triple :invisible)))))

(mutual-recursion
 (defun with-our-names (form)
   (cond ((or (atom form) (eq (car form) 'quote)) form)
         ((and (symbolp (car form))
               (equal (symbol-package-name (car form)) "RP")
               (member-eq (intern$ (symbol-name (car form)) "RPB") *shared-macros*))
          (cons (intern$ (symbol-name (car form)) "RPB") (cdr form)))
         (t (all-with-our-names form))))
 (defun all-with-our-names (forms)
   (if (atom forms)
       forms
     (cons (with-our-names (car forms)) (all-with-our-names (cdr forms))))))

(defmacro with-macros (&rest events)
  `(progn ,@(all-with-our-names events)))
