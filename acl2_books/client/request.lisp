; A request to rewrite a term, answered by the engine or by a stored reply.

(in-package "RPB")

(include-book "stored")

(program)

(defun obtain-reply (term options log wire cert state)
  (declare (xargs :stobjs (wire cert state)))
  (mv-let (engine-log state) (start-conversation state)
    (cond
     ((eq engine-log :no-transport)
      (mv-let (failure reply wire cert state) (replay-reply term options log wire cert state)
        (mv failure (if failure '(:status :not-stored) reply) wire cert state)))
     ((stringp engine-log)
      (mv (msg "The engine could not be started.  ~S0" engine-log) nil wire cert state))
     (t (mv-let (unread store state) (getenv$ "RP_BRIDGE_STORE" state)
          (declare (ignore unread))
          (mv-let (failure reply hash wire cert state)
            (ask-engine term options log engine-log
                        (and store (not (equal store "")) (not (eq (option :want options) :verdict)))
                        wire cert state)
            (mv-let (failure wire state)
              (if (and hash (not failure) (member-eq (option :status reply) '(:proved :rewritten)))
                  (store-reply hash options log reply wire state)
                (mv failure wire state))
              (mv failure reply wire cert state))))))))

(defun outside-in-entries (names wrld)
  (and names
       (cons (rule-entry (car names) :outside-in nil nil wrld)
             (outside-in-entries (cdr names) wrld))))

; Sets THEORY-CHOICE.  The value is what of :RUNES is left for the rule set.
(defun choose-runes (options ctx state)
  (declare (xargs :stobjs state))
  (let* ((wrld (w state))
         (runes (option :runes options))
         (theory-p (theory-like-p runes wrld)))
    (if (or theory-p (assoc-keyword :in-theory options))
        (let ((added (if theory-p (mv-list 2 (split-designators runes nil nil wrld)) `(nil ,runes)))
              (removed
               (mv-list 2 (split-designators (option :disable-rules options) nil nil wrld))))
          (er-progn (choose-theory (option :in-theory options) (list (first added) (first removed))
                                   ctx state)
                    (value (second added))))
      (pprogn (f-put-global 'theory-choice nil state) (value runes)))))

(defun options-objection (options wrld)
  (let ((why (designated-name (option :why options) wrld))
        (without (option :without options))
        (effort (option :effort options))
        (seconds (option :time-limit options)))
    (cond
     ((not (and (symbolp why) (or (null why) (registered-p why wrld) (has-formula-p why wrld))))
      (msg ":WHY takes the name of a rule, and there is none named ~x0." why))
     ((not (and (true-listp without) (subsetp-eq without '(:side-conditions :fast-alists))))
      (msg ":WITHOUT takes a list of :SIDE-CONDITIONS and :FAST-ALISTS, not ~x0." without))
     ((not (or (null effort) (and (rationalp effort) (< 0 effort))))
      (msg ":EFFORT takes a positive rational, such as 10 or 1/2, not ~x0." effort))
     ((not (or (null seconds) (and (rationalp seconds) (< 0 seconds))))
      (msg ":TIME-LIMIT takes a positive number of seconds, such as 10 or 1/2, not ~x0." seconds))
     ((not (or (null (option :strategy options)) (keywordp (option :strategy options))))
      (msg ":STRATEGY takes a keyword, not ~x0." (option :strategy options)))
     ((not (booleanp (option :verbose options)))
      (msg ":VERBOSE takes T or NIL, not ~x0." (option :verbose options)))
     ((not (booleanp (option :bit-blast options)))
      (msg ":BIT-BLAST takes T or NIL, not ~x0." (option :bit-blast options)))
     ((not (booleanp (option :vacuity-check options)))
      (msg ":VACUITY-CHECK takes T or NIL, not ~x0." (option :vacuity-check options)))
     (t nil))))

; The book lib/bit-blast says what the engine is to do with a remainder.
(defun finishing-options (options ctx state)
  (declare (xargs :stobjs state))
  (cond ((not (option :bit-blast options)) (value nil))
        ((function-symbolp 'bit-blast-options (w state))
         (evaluate-argument '(bit-blast-options state) ctx state))
        (t (er soft ctx ":BIT-BLAST needs its book.  Submit~|  ~x0"
               '(include-book "lib/bit-blast" :dir :rp-bridge)))))

; The value is (options . entries): what the engine is told, and the log
; entries that hold for this request alone.
(defun engine-options (options ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((runes (choose-runes options ctx state))
            (enabled (switch-parts (option :enable-rules options) t nil nil ctx state))
            (disabled (switch-parts (option :disable-rules options) nil nil nil ctx state))
            (only (switch-parts runes t nil nil ctx state))
            (outer (switch-parts (option :runes-outside-in options) t nil nil ctx state))
            (finishing (finishing-options options ctx state))
            (steps (chk-limit (option :step-limit options) ctx state))
            (backchain (chk-limit (option :backchain-limit options) ctx state)))
    (let ((wrld (w state))
          (choice (global-value 'theory-choice state)))
      (if (options-objection options wrld)
          (er soft ctx "~@0" (options-objection options wrld))
        (value
         (cons (append
                (given-options
                 (list :want (option :want options)
                       :continue (and (option :continue options) t)
                       :lets (option :lets options)
                       :sequel (option :sequel options)
                       :hyps (option :hyps options)
                       :cases (option :cases options)
                       :enable-rules (car enabled)
                       :disable-rules (car disabled)
                       :step-limit (or steps (setting :step-limit wrld))
                       :backchain-limit (or backchain (setting :backchain-limit wrld))
                       :why (designated-name (option :why options) wrld)
                       :profile (and (option :profile options) t)
                       :without (option :without options)
                       :in-theory (and choice (or (option :in-theory options) t))
                       :unforced (not (counterpart-chosen-p 'force choice state))
                       :effort (option :effort options)
                       :strategy (option :strategy options)
                       :verbose (option :verbose options)
                       :expand (option :expand options)))
                (with-keywords '(:vacuity-check) options)
                finishing
                (and (or (assoc-keyword :runes options) (car outer))
                     (list :runes (append (car only) (car outer)))))
               (append (cdr enabled) (cdr disabled) (cdr only)
                       (outside-in-entries (switched-names (car outer) wrld) wrld))))))))

; The state global ACL2::RP-BRIDGE-FAILURE is NIL, or (status . message) if the
; last request failed.  By it the bridge tells a failed proof from other errors.
(defun fail-request (reply opening explanation ctx state)
  (declare (xargs :stobjs state))
  (pprogn (f-put-global 'acl2::rp-bridge-failure (cons (option :status reply) explanation) state)
          (f-put-global 'acl2::rp-bridge-details (option :details reply) state)
          (er soft ctx "~@0~|~@1" opening explanation)))

; The value is (failure . reply).  The stobjs are the global ones, where the checker finds the
; certificate.
(defun timed-reply (term options log seconds ctx state)
  (declare (xargs :stobjs state))
  (if (out-of-time-p seconds)
      (value (cons nil *time-out-reply*))
    (er-let* ((result (state-global-let*
                       ((acl2::guard-checking-on nil))
                       (acl2::trans-eval-no-warning
                        `(obtain-reply ',term
                                       ',(append (given-options (list :time-limit seconds)) options)
                                       ',log wire cert state)
                        ctx state t))))
      (value (cons (first (cdr result)) (second (cdr result)))))))

; The value is the final reply's keyword list, whatever its status.  If no stored certificate will
; do, the status is :NOT-STORED, and :FAILURE says why.
(defun optional-reply (term options ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((options (pprogn (f-put-global 'acl2::rp-bridge-failure nil state)
                             (with-deadline options state)))
            (parts (prog2$ (engine-transport :launch) (engine-options options ctx state)))
            (log (value (extend-log (cdr parts) (current-log (w state)) (w state))))
            (seconds (seconds-left options state))
            (outcome (timed-reply term (car parts) log seconds ctx state))
            (seconds (if (car outcome) (seconds-left options state) (value nil))))
    (cond ((null (car outcome)) (value (cdr outcome)))
          ((eq (option :status (cdr outcome)) :not-stored)
           (value (list* :failure (car outcome) (cdr outcome))))
          ((out-of-time-p seconds) (value *time-out-reply*))
          (t (er soft ctx "~@0" (car outcome))))))

(defun chk-stored (reply ctx state)
  (declare (xargs :stobjs state))
  (if (eq (option :status reply) :not-stored)
      (er soft ctx "~@0" (option :failure reply))
    (value reply)))

(defun request-reply (term options ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((reply (optional-reply term options ctx state)))
    (chk-stored reply ctx state)))

(defun translate-terms (forms ctx state)
  (declare (xargs :stobjs state))
  (cond ((null forms) (value nil))
        ((atom forms) (er soft ctx "A list of terms was expected, not ~x0." forms))
        (t (er-let* ((term (acl2::translate (car forms) t t t ctx (w state) state))
                     (others (translate-terms (cdr forms) ctx state)))
             (value (cons term others))))))

(defun rewritten-reply (term options ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((reply (request-reply term (list* :want :term options) ctx state)))
    (if (eq (option :status reply) :rewritten)
        (value reply)
      (fail-request reply "The term could not be rewritten."
                    (report-message (option :report reply) (w state)) ctx state))))

; From a translated term to a graph without lambdas: walk it as a tree with care.
(defun rewrite-term (term options ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((reply (rewritten-reply term options ctx state)))
    (value (option :term reply))))

(defun simplify-form (form hyps options ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((term (acl2::translate form t t t ctx (w state) state))
            (hyps (translate-terms hyps ctx state))
            (reply (rewritten-reply term (list* :lets t :hyps hyps options) ctx state)))
    (value (untranslate (option :let-term reply) nil (w state)))))

(defmacro simplify (form &rest options
                         &key hyps enable-rules disable-rules runes step-limit backchain-limit
                         why profile effort strategy verbose time-limit (in-theory 'nil theory-p))
  (declare (ignore enable-rules disable-rules runes step-limit backchain-limit why profile effort
                   strategy verbose time-limit))
  `(simplify-form ,form ,hyps
                  (list ,@(and theory-p `(:in-theory ',in-theory))
                        ,@(without-keywords '(:hyps :in-theory) options))
                  'simplify state))
