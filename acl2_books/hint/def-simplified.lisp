; DEF-SIMPLIFIED: defines a function by a rewritten term, and proves the two equal.  The engine
; keeps the steps of the rewriting for the proof.

(in-package "RPB")

(include-book "top")

(program)

; A rewritten term uses several values as one list, which ACL2 executes only through MV-LIST.  The
; walk is linear, since a variable stands for each shared call.
(mutual-recursion
 (defun with-value-lists (term wrld)
   (if (or (atom term) (quotep term))
       term
     (let ((call (cons (car term) (all-with-value-lists (cdr term) wrld)))
           (count (len (getpropc (car term) 'acl2::stobjs-out nil wrld))))
       (if (< 1 count) `(mv-list ',count ,call) call))))
 (defun all-with-value-lists (terms wrld)
   (and terms
        (cons (with-value-lists (car terms) wrld) (all-with-value-lists (cdr terms) wrld)))))

; UNTRANSLATE may give a form that is only equivalent, and the proof needs the very term.
(defun readable-form (term wrld)
  (let* ((term (with-value-lists term wrld))
         (form (untranslate term nil wrld)))
    (mv-let (failed again)
      (acl2::translate-cmp form t t t 'def-simplified wrld (acl2::default-state-vars nil))
      (if (and (not failed) (equal again term)) form term))))

(defun let-bindings (formals actuals wrld)
  (cond ((endp formals) nil)
        ((eq (car formals) (car actuals)) (let-bindings (cdr formals) (cdr actuals) wrld))
        (t (cons (list (car formals) (readable-form (car actuals) wrld))
                 (let-bindings (cdr formals) (cdr actuals) wrld)))))

; From the engine's :LET-TERM, which has a lambda for each level of shared calls.
(defun body-form (term wrld)
  (case-match term
    ((('lambda formals body) . actuals)
     `(let ,(let-bindings formals actuals wrld) ,(body-form body wrld)))
    (& (readable-form term wrld))))

(defun executable-form-p (form wrld)
  (mv-let (failed term)
    (acl2::translate-cmp form '(nil) t nil 'def-simplified wrld (acl2::default-state-vars nil))
    (declare (ignore term))
    (not failed)))

; A shared call is bound outside every IF, so it may run where no test has made its guard true.
(defun binds-outside-tests-p (term)
  (and (acl2::lambda-applicationp term) (acl2::ffnnamep 'if term)))

; It is disabled and not normalized, since ACL2 would unfold its sharing.
(defun definition-event (name formals term wrld)
  (let* ((body (body-form term wrld))
         (executable-p (and (not (member-eq 'state formals)) (executable-form-p body wrld))))
    `(,(if executable-p 'defund 'acl2::defund-nx)
      ,name ,formals
      (declare (xargs :mode :logic :normalize nil :verify-guards nil) (ignorable ,@formals))
      ,(if (and executable-p (binds-outside-tests-p term)) `(with-guard-checking nil ,body) body))))

; ACL2 would unfold the sharing of a rule's left side too.
(defun default-rule-classes (term)
  (and (consp term)
       (not (member-eq (car term) '(quote if)))
       (not (acl2::lambda-subtermp term))
       :rewrite))

(defun correctness-event (name formals form term hyps arguments)
  (let ((claim `(equal ,form (,name ,@formals)))
        (classes (if (assoc-keyword :rule-classes arguments)
                     (option :rule-classes arguments)
                   (default-rule-classes term))))
    `(,(if (and classes (not (assoc-keyword :rule-classes arguments))) 'defthmd 'defthm)
      ,(acl2::add-suffix name "-CORRECT")
      ,(if hyps `(implies ,(if (cdr hyps) (cons 'and hyps) (car hyps)) ,claim) claim)
      :rule-classes ,classes
      :hints (,(hint-form (without-keywords '(:hyps :rule-classes :why :profile :strategy)
                                            arguments)
                          `(:expand ((,name ,@formals))))))))

; In program mode ACL2 would skip the theorem.
(defun in-logic-mode (events wrld)
  (if (eq (default-defun-mode wrld) :program) `((encapsulate () (logic) ,@events)) events))

(defun chk-variables (what term formals ctx state)
  (declare (xargs :stobjs state))
  (let ((others (set-difference-eq (all-vars term) formals)))
    (if others
        (er soft ctx "~@0 mentions ~&1, which ~#1~[is~/are~] not among the arguments ~x2."
            what others formals)
      (value nil))))

(defun simplified-definition-events (name formals form arguments ctx state)
  (declare (xargs :stobjs state))
  (let ((hyps (written-hypotheses arguments)))
    (er-let* ((term (acl2::translate form t t t ctx (w state) state))
              (assumed (er-progn (chk-variables "The term" term formals ctx state)
                                 (translate-terms hyps ctx state)))
              (options (written-options (without-keywords '(:hyps :rule-classes) arguments)
                                        ctx state))
              (reply (state-global-let*
                      ((result-will-be-proved t))
                      (rewritten-reply term (list* :lets t :sequel t :hyps assumed options)
                                       ctx state))))
      (er-progn
       (chk-variables "Through the hypotheses, the result" (option :let-term reply) formals
                      ctx state)
       (value `(progn ,@(in-logic-mode
                         (list (definition-event name formals (option :let-term reply) (w state))
                               (correctness-event name formals form term hyps arguments))
                         (w state))
                      (value-triple ',name)))))))

(defconst *definition-keywords*
  (list* :hyps :rule-classes (set-difference-eq *hint-keywords* '(:continue :cases :bit-blast))))

(defmacro def-simplified (name formals form &rest arguments)
  (let ((objection
         (cond ((not (and name (symbolp name) (not (keywordp name))))
                (msg "The function needs a name, not ~x0." name))
               ((not (acl2::arglistp formals))
                (msg "The arguments must be a list of distinct variables, not ~x0." formals))
               (t (keyword-objection arguments *definition-keywords*)))))
    `(quiet-event
      ,(if objection
           `(er soft 'def-simplified "~@0" ',objection)
         `(simplified-definition-events ',name ',formals ',form ',arguments 'def-simplified
                                        state)))))
