; The events that change the rule set and the limits.

(in-package "RPB")

(include-book "meta-functions")

(program)

; The engine turns "non-nil" into T for a function that it knows to be Boolean.
; This is the lemma that says so, if ACL2 knows it.  Inside an ENCAPSULATE with
; signatures it could become one more constraint, so none is made there.
(defun boolean-lemma-events (function state)
  (declare (xargs :stobjs state))
  (let* ((wrld (w state))
         (name (intern$ (concatenate 'string (symbol-package-name function) "-"
                                     (symbol-name function) "-IS-BOOLEAN")
                        "RPB"))
         (call (cons function (acl2::formals function wrld))))
    (and (not (assoc-eq function acl2::*primitive-formals-and-guards*))
         (not (acl2::non-trivial-encapsulate-ee-entries
               (global-val 'acl2::embedded-event-lst wrld)))
         (not (find-entry '(:lemma) name (cdr (current-log wrld))))
         (mv-let (type tree) (acl2::type-set call nil nil nil (acl2::ens state) wrld nil nil nil)
           (and (acl2::ts-subsetp type acl2::*ts-boolean*)
                `((make-event
                   '(:or (with-output :off :all :gag-mode nil
                           (progn (defthm ,name (booleanp ,call)
                                    :rule-classes nil
                                    :hints (("Goal" :in-theory
                                             '(booleanp ,@(acl2::all-runes-in-ttree tree nil)))))
                                  ,(log-event `((:lemma ,name)))))
                         (value-triple nil)))))))))

; The functions whose calls RULES conclude to be non-nil.
(defun concluded-functions (rules)
  (if (endp rules)
      nil
    (let ((left (innermost-body (third (car rules))))
          (others (concluded-functions (cdr rules))))
      (if (and (eq (second (car rules)) 'iff) (consp left) (not (quotep left)))
          (add-to-set-eq (car left) others)
        others))))

(defun all-boolean-lemma-events (functions state)
  (declare (xargs :stobjs state))
  (and functions
       (append (boolean-lemma-events (car functions) state)
               (all-boolean-lemma-events (cdr functions) state))))

(defun add-rule-event (designator direction disabled base ctx state)
  (declare (xargs :stobjs state))
  (let* ((wrld (w state))
         (name (designated-name designator wrld)))
    (cond
     ((and (symbolp name) (rule-class :meta name wrld))
      (meta-rule-event name direction disabled ctx state))
     ((function-aside-p designator wrld) (value `(value-triple ',name)))
     (t (er-progn
         (chk-direction direction ctx state)
         (chk-rule name ctx state)
         (value `(progn ,@(and (not base)
                               (all-boolean-lemma-events
                                (concluded-functions (named-rules name wrld)) state))
                        ,(log-event (list (rule-entry name direction disabled base wrld)))
                        (value-triple ',name))))))))

; RP-Rewriter keeps the rules of another :RULESET out of ordinary proofs.
(defun other-ruleset-p (ruleset)
  (and ruleset (not (and (symbolp ruleset) (equal (symbol-name ruleset) "RP-RULES")))))

(defmacro add-rp-rule (name &key disabled rw-direction base ruleset beta-reduce lambda-opt hints)
  (declare (ignore beta-reduce lambda-opt hints))
  `(quiet-event (add-rule-event ',name ',rw-direction ,(or (other-ruleset-p ruleset) disabled)
                                ',base 'add-rp-rule state)))

(defun lemma-entries (names ctx state)
  (declare (xargs :stobjs state))
  (if (endp names)
      (value nil)
    (let* ((name (designated-name (car names) (w state)))
           (objection (formula-objection name (w state))))
      (if objection
          (er soft ctx "~x0 cannot be used as a lemma: ~@1." name objection)
        (er-let* ((others (lemma-entries (cdr names) ctx state)))
          (value (cons (list :lemma name) others)))))))

(defmacro entries-event (form)
  `(quiet-event (er-let* ((entries ,form)) (value (log-event entries)))))

(defmacro add-rp-lemma (&rest names)
  `(entries-event (lemma-entries ',names 'add-rp-lemma state)))

(defun side-condition-entries (rule lemma ctx state)
  (declare (xargs :stobjs state))
  (let* ((rule (designated-name rule (w state)))
         (objection (side-condition-objection rule lemma (w state))))
    (if objection
        (er soft ctx "~x0 cannot be attached to ~x1: ~@2." lemma rule objection)
      (value `((:side-condition ,rule ,lemma))))))

(defmacro rp-attach-sc (rule lemma)
  `(entries-event (side-condition-entries ',rule ',lemma 'rp-attach-sc state)))

(defconst *rule-keywords*
  '(:disabled :disabled-for-acl2 :disabled-for-rp :rw-direction :base :ruleset
    :beta-reduce :lambda-opt))

; The theorem, with the user's output, and then ADD-EVENT.
(defun theorem-and-rule (name formula options add-event)
  `(with-output :stack :push :off :all
     (progn (with-output :stack :pop
              (,(if (and (or (option :disabled options) (option :disabled-for-acl2 options))
                         (not (equal (take 2 (assoc-keyword :rule-classes options))
                                     '(:rule-classes nil))))
                    'defthmd
                  'defthm)
               ,name ,formula ,@(without-keywords *rule-keywords* options)))
            ,@(and add-event `((with-output :stack :pop ,add-event)))
            (value-triple ',name))))

(defun add-rule-form (name options)
  `(add-rp-rule ,name
                :disabled ,(or (option :disabled options) (option :disabled-for-rp options))
                :rw-direction ,(option :rw-direction options)
                :ruleset ,(option :ruleset options)
                :base ,(option :base options)))

(defmacro def-rp-rule (&rest arguments)
  (mv-let (plain options) (split-arguments arguments)
    (if (and (eql (len plain) 2) (symbolp (first plain)))
        (theorem-and-rule (first plain) (second plain) options
                          (add-rule-form (first plain) options))
      (er hard? 'def-rp-rule "A name, a formula and keyword arguments were expected."))))

; The engine reads LET as sharing, so such a rule needs nothing special.
(defmacro defthm-lambda (&rest arguments)
  `(def-rp-rule ,@arguments))

(defun switch-entries (form enable ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((designators (rule-list-argument form ctx state))
            (parts (switch-parts designators enable nil nil ctx state))
            (names (value (switched-names (car parts) (w state)))))
    (value (append (cdr parts) (and names (list (cons (if enable :enable :disable) names)))))))

(defmacro enable-rules (rules &key ruleset)
  (if (other-ruleset-p ruleset)
      '(value-triple :invisible)
    `(entries-event (switch-entries ',rules t 'enable-rules state))))

(defmacro disable-rules (rules &key ruleset)
  (if (other-ruleset-p ruleset)
      '(value-triple :invisible)
    `(entries-event (switch-entries ',rules nil 'disable-rules state))))

(defmacro enable-meta-rules (&rest names)
  `(enable-rules ',names))

(defmacro disable-meta-rules (&rest names)
  `(disable-rules ',names))

(defmacro enable-exc-counterpart (function)
  `(entries-event (switch-entries ''((:e ,function)) t 'enable-exc-counterpart state)))

(defmacro disable-exc-counterpart (function)
  `(entries-event (switch-entries ''((:e ,function)) nil 'disable-exc-counterpart state)))

(defun base-entry-p (entry)
  (and (eq (car entry) :rule) (option :base (cdddr entry))))

(defun names-beyond-base (entries names)
  (cond ((endp entries) names)
        ((and (member-eq (caar entries) *switchable-kinds*) (not (base-entry-p (car entries))))
         (names-beyond-base (cdr entries) (cons (cadar entries) names)))
        (t (names-beyond-base (cdr entries) names))))

(defmacro disable-all-rules ()
  '(entries-event (value `((:disable ,@(names-beyond-base (cdr (current-log (w state))) nil))))))

(defun priority-entries (kind designators ctx state)
  (declare (xargs :stobjs state))
  (if (endp designators)
      (value nil)
    (let ((name (designated-name (car designators) (w state))))
      (if (and (symbolp name) (registered-p name (w state)))
          (er-let* ((others (priority-entries kind (cdr designators) ctx state)))
            (value (cons (list kind name) others)))
        (er soft ctx "~x0 is not in the rule set, so it has no priority to change." name)))))

(defmacro bump-rules (&rest rules)
  `(entries-event (priority-entries :first ',rules 'bump-rules state)))

(defmacro bump-rule (rule)
  `(entries-event (priority-entries :first '(,rule) 'bump-rule state)))

(defmacro bump-down-rule (rule)
  `(entries-event (priority-entries :last '(,rule) 'bump-down-rule state)))

(defun opener-error-entries (name pattern options ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((term (acl2::translate pattern t t t ctx (w state) state)))
    (if (or (atom term) (quotep term))
        (er soft ctx "The pattern must be a function call, not ~x0." pattern)
      (value `((:opener-error ,name ,term ,@(given-options options)))))))

(defmacro def-rw-opener-error (name pattern &key message disabled do-not-print)
  (declare (xargs :guard (and (symbolp name) (symbol-listp do-not-print))))
  `(entries-event
    (opener-error-entries ',name ',pattern
                          (list :message ,message :disabled (and ,disabled t)
                                :do-not-print ',do-not-print)
                          'def-rw-opener-error state)))

(defun chk-limit (limit ctx state)
  (declare (xargs :stobjs state))
  (if (or (null limit) (natp limit))
      (value limit)
    (er soft ctx "A limit is a natural number, or NIL for the default, not ~x0." limit)))

(defun limit-event (key limit ctx state)
  (declare (xargs :stobjs state))
  (er-progn (chk-limit limit ctx state)
            (value `(table settings ,key ,limit))))

(defmacro set-rw-step-limit (limit)
  `(quiet-event (limit-event :step-limit ,limit 'set-rw-step-limit state)))

(defmacro set-rp-backchain-limit (limit)
  `(quiet-event (limit-event :backchain-limit ,limit 'set-rp-backchain-limit state)))

(defun trusted-event (flag ctx state)
  (declare (xargs :stobjs state))
  (cond ((not (booleanp flag)) (er soft ctx "T or NIL was expected, not ~x0." flag))
        ((and flag (not (trust-tag-p (w state))))
         (er soft ctx "Trusted mode needs the book \"top\" and its trust tag."))
        (t (value `(table settings :trusted ,flag)))))

(defmacro set-trusted (flag)
  `(local (quiet-event (trusted-event ,flag 'set-trusted state))))
