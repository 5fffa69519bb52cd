; Runs a user's code for the engine: SYNTAXP and BIND-FREE tests, and meta functions.  An error
; there only keeps the rule from applying.

(in-package "RPB")

(include-book "library")
(include-book "../support/output")

(program)

(defun chosen-numes (nume choice pairs state)
  (declare (xargs :stobjs state))
  (if (< nume 0)
      pairs
    (chosen-numes (1- nume) choice (if (chosen-p nume choice state) (acons nume t pairs) pairs)
                  state)))

; The request's theory as one of ACL2's enabled structures.
(defun chosen-structure (state)
  (declare (xargs :stobjs state))
  (let ((choice (global-value 'theory-choice state)))
    (if (or (null choice) (equal choice '(t)))
        (acl2::ens state)
      (let* ((size (acl2::get-next-nume (w state)))
             (header `(:header :dimensions (,size) :maximum-length ,(+ 2 size) :default nil
                               :name chosen-theory :order nil)))
        (acl2::change acl2::enabled-structure (acl2::ens state)
                      :theory-array (compress1 'chosen-theory
                                               (cons header
                                                     (chosen-numes (1- size) choice nil state)))
                      :array-name 'chosen-theory
                      :array-length size
                      :index-of-last-enabling (1- size))))))

(defun new-context (clause structure state)
  (declare (xargs :stobjs state))
  (let ((wrld (w state)))
    (mv-let (contradiction type-alist ttree)
      (acl2::type-alist-clause clause nil nil nil structure wrld nil nil)
      (declare (ignore contradiction ttree))
      (acl2::make acl2::metafunction-context
                  :rdepth (acl2::rewrite-stack-limit wrld)
                  :type-alist type-alist
                  :obj 'acl2::?
                  :wrld wrld
                  :backchain-limit (acl2::backchain-limit wrld :rewrite)
                  :rcnst (acl2::make-rcnst structure wrld state
                                           :top-clause clause :current-clause clause)))))

; The engine keeps no stack of hypotheses, and tests ask only whether there are any.
(defconst *some-ancestors*
  (list (acl2::make acl2::ancestor :lit ''t :atm ''t :var-cnt 0 :fn-cnt 0 :p-fn-cnt 0)))

; CLAUSE denies what the engine assumes.  The state global TEST-CONTEXT is the last MFC of this
; request, so the theory is loaded once, and a type-alist is made once for each run of tests.
(defun test-context (clause backchaining-p alist state)
  (declare (xargs :stobjs state))
  (let* ((last (global-value 'test-context state))
         (rcnst (and last (acl2::access acl2::metafunction-context last :rcnst)))
         (mfc (cond ((null last) (new-context clause (chosen-structure state) state))
                    ((equal clause (acl2::access acl2::rewrite-constant rcnst :current-clause))
                     last)
                    (t (new-context clause
                                    (acl2::access acl2::rewrite-constant rcnst
                                                  :current-enabled-structure)
                                    state)))))
    (pprogn (f-put-global 'test-context mfc state)
            (mv (acl2::change acl2::metafunction-context mfc
                              :ancestors (and backchaining-p *some-ancestors*)
                              :unify-subst alist)
                state))))

(defun forget-user-code (state)
  (declare (xargs :stobjs state))
  (pprogn (f-put-global 'test-context nil state)
          (f-put-global 'erring-rules nil state)))

; ACL2's heading would make the output look like that of an event which the error had ended.
(defun without-heading (text)
  (let ((start (search "HARD ACL2 ERROR " text)))
    (if start (subseq text (+ start (length "HARD ACL2 ERROR ")) nil) text)))

; Says it once in a request.  OUTCOME is the transport's (:ERROR text).
(defun note-error (name what outcome state)
  (declare (xargs :stobjs state))
  (let ((earlier (global-value 'erring-rules state)))
    (if (member-eq name earlier)
        state
      (pprogn (f-put-global 'erring-rules (cons name earlier) state)
              (say (msg "rp-bridge: warning: ~@0 ~x1 ended in an error.~|  ~S2"
                        what name (without-heading (second outcome)))
                   state)))))

; CONTEXT is NIL if the test does not look at MFC, and else (clause backchaining-p).
(defun test-answer (rule term alist context state)
  (declare (xargs :stobjs state))
  (mv-let (mfc state)
    (if context (test-context (first context) (second context) alist state) (mv nil state))
    (let ((outcome (engine-transport (list :test term (acons 'mfc mfc alist) mfc))))
      (pprogn (if (eq (car outcome) :error)
                  (note-error rule "a test of the rule" outcome state)
                state)
              (mv outcome state)))))

; RP-Rewriter's meta functions may take a context and DONT-RW too, and get NIL for those.
(defun meta-answer (name term state)
  (declare (xargs :stobjs state))
  (let* ((wrld (w state))
         (function (car (meta-entry name wrld))))
    (if (null function)
        (mv '(:error "it is not a meta function in ACL2") state)
      (let ((outcome (engine-transport
                      (list :meta (cons function
                                        (kwote-lst (take (acl2::arity function wrld)
                                                         (list term))))))))
        (cond ((eq (car outcome) :error)
               (pprogn (note-error name "the meta function" outcome state)
                       (mv '(:value nil) state)))
              ((cdr (acl2::stobjs-out function wrld))
               (mv (list :value (cons (first (second outcome)) (second (second outcome)))) state))
              (t (mv (list :value (list (second outcome))) state)))))))
