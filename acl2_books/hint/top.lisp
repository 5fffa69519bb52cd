; RP-HINT, and the events that prove a theorem with it.

(in-package "RPB")

(include-book "../checker/top")
(include-book "../client/request")
(include-book "counterexample")

(program)

(defun first-runes (names wrld)
  (and names
       (let ((rune (car (name-runes (car names) wrld)))
             (others (first-runes (cdr names) wrld)))
         (if rune (cons rune others) others))))

(defun counterpart-runes (functions wrld)
  (and functions
       (let ((rune (list :executable-counterpart (car functions)))
             (others (counterpart-runes (cdr functions) wrld)))
         (if (acl2::runep rune wrld) (cons rune others) others))))

(defun reply-runes (reply wrld)
  (append (first-runes (option :used reply) wrld)
          (counterpart-runes (option :executed reply) wrld)))

; The subgoals whose meta function has hints, as (term . hints).
(defun hinted-subgoals (subgoals wrld found)
  (if (endp subgoals)
      found
    (let ((hints (cdr (meta-entry (cdar subgoals) wrld))))
      (hinted-subgoals (cdr subgoals) wrld
                       (if hints (acons (caar subgoals) hints found) found)))))

; In a meta function's hints, "Goal" is its subgoal.
(defun subgoal-hint (clause hinted)
  (let ((hints (and (null (cdr clause)) (cdr (assoc-equal (car clause) hinted)))))
    (and hints
         (if (and (consp (car hints)) (stringp (caar hints)))
             (list* :computed-hint-replacement (cdr hints) (cdar hints))
           (list :computed-hint-replacement hints :no-op t)))))

; What to say after the checker's own words, if it rejects the certificate.
(defun origin-message (reply state)
  (declare (xargs :stobjs state))
  (if (option :file reply)
      (msg "The stored certificate ~S0 is ~#2~[stale or damaged~/stale: it evaluates ~&3, which ~
            has changed~].  ~@1"
           (option :file reply) (renewal-message state)
           (if (option :changed reply) 1 0) (option :changed reply))
    "This is a fault of rp-bridge, not of your conjecture.  Please report it."))

(defun processor-hint (clause reply arguments inherited trusted state)
  (declare (xargs :stobjs state))
  (let* ((wrld (w state))
         (runes (reply-runes reply wrld))
         (hinted (hinted-subgoals (option :subgoals reply) wrld nil))
         (hints (append (and (not trusted) (option :lemmas reply)
                             `((lemma-hint ',(option :lemmas reply) ',arguments
                                           acl2::id acl2::clause acl2::pspv acl2::ctx state)))
                        (and hinted `((subgoal-hint acl2::clause ',hinted))))))
    (pprogn
     (cond (trusted
            (pprogn (say "rp-bridge: trusted mode, so this proof is NOT checked." state)
                    (f-put-global 'verdict (cons clause (option :subgoals reply)) state)))
           (t state))
     (value
      `(,@(and hints `(:computed-hint-replacement ,hints))
        :clause-processor
        ,(if trusted
             `(trust-engine acl2::clause ',runes state)
           `(check-clause acl2::clause '(,(origin-message reply state) . ,runes) cert state))
        ,@(and (option :subgoals reply)
               (not (assoc-keyword :in-theory inherited))
               (with-keywords '(:in-theory) arguments))
        ,@inherited)))))

(defun fail-proof (goal reply effort ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((counterexample
             (if (and (eq (option :status reply) :unproved)
                      (not (member-eq 'error (f-get-global 'acl2::inhibit-output-lst state))))
                 (counterexample-message goal effort state)
               (value ""))))
    (fail-request reply "rp-bridge did not prove the goal."
                  (msg "~@0~@1" (report-message (option :report reply) (w state)) counterexample)
                  ctx state)))

; Whether the hint should run on this goal.  ACL2 offers every hint again in an
; induction or a forcing round, each of which is a new level.  If the hint has
; already run at another level of this proof, these goals are what it left for
; ACL2, so it does not run again.  The state global FIRED is (level conjecture
; . hints) for the last hint that ran.
(defun claim-level (id pspv state)
  (declare (xargs :stobjs state))
  (let ((level (cons (acl2::access acl2::clause-id id :forcing-round)
                     (acl2::access acl2::clause-id id :pool-lst)))
        (proof (cons (acl2::access acl2::prove-spec-var pspv :user-supplied-term)
                     (acl2::access acl2::prove-spec-var pspv :orig-hints)))
        (fired (global-value 'fired state)))
    (if (and (not (equal level '(0)))
             (not (equal level (car fired)))
             (equal proof (cdr fired)))
        (mv nil state)
      (pprogn (f-put-global 'fired (cons level proof) state)
              (mv t state)))))

(defun unquoted (form)
  (case-match form (('quote x) x) (& form)))

; The options of a request, from the keyword arguments that the user wrote.  As
; in RP-Rewriter, :RUNES NIL means the whole rule set.
(defun written-options (arguments ctx state)
  (declare (xargs :stobjs state))
  (if (endp arguments)
      (value nil)
    (let ((key (first arguments))
          (form (second arguments)))
      (er-let* ((given (cond ((or (null form) (eq key :in-theory)) (value form))
                             ((member-eq key '(:enable-rules :disable-rules :runes
                                               :runes-outside-in))
                              (rule-list-argument form ctx state))
                             ((eq key :cases) (translate-terms (unquoted form) ctx state))
                             ((member-eq key '(:why :without)) (value (unquoted form)))
                             (t (evaluate-argument form ctx state))))
                (others (written-options (cddr arguments) ctx state)))
        (value (if (or form (member-eq key '(:in-theory :vacuity-check)))
                   (list* key given others)
                 others))))))

; INHERITED is a list of hint keywords for the subgoals.
(defun run-hint (arguments inherited id clause pspv ctx state)
  (declare (xargs :stobjs state))
  (mv-let (claimed state) (claim-level id pspv state)
    (if (not claimed)
        (value nil)
      (let ((goal (acl2::disjoin clause))
            (trusted (setting :trusted (w state))))
        (er-let* ((options (written-options arguments ctx state))
                  (reply (request-reply
                          goal (list* :want (if trusted :verdict :certificate) options)
                          ctx state)))
          (if (eq (option :status reply) :proved)
              (processor-hint clause reply arguments
                              (if (or (option :continue options)
                                      (assoc-keyword :do-not-induct inherited))
                                  inherited
                                (list* :do-not-induct t inherited))
                              trusted state)
            (fail-proof goal reply (or (option :effort options) 1) ctx state)))))))

; A lemma is (formula . how to prove it).  One that the engine found is a goal for the engine.
(defun lemma-hint (lemmas arguments id clause pspv ctx state)
  (declare (xargs :stobjs state))
  (let ((lemma (and (null (cdr clause)) (assoc-equal (car clause) lemmas))))
    (case-match lemma
      ((& ':by rune) (value `(:by ,rune)))
      ((& ':theory runes) (value `(:in-theory (append ',runes (theory 'acl2::minimal-theory)))))
      ((& ':engine)
       (run-hint (list* :vacuity-check nil
                        (without-keywords '(:continue :cases :why :profile :strategy
                                            :vacuity-check)
                                          arguments))
                 nil id clause pspv ctx state))
      (& (value nil)))))

(defun hint-form (arguments inherited)
  `(run-hint ',arguments ',inherited acl2::id acl2::clause acl2::pspv acl2::ctx state))

(defconst *hint-keywords*
  '(:continue :cases :enable-rules :disable-rules :runes :runes-outside-in :why :profile :without
    :step-limit :backchain-limit :effort :strategy :verbose :in-theory :vacuity-check))

(defmacro rp-hint (&rest arguments)
  (let ((objection (keyword-objection arguments *hint-keywords*)))
    (if objection
        (er hard? 'rp-hint "~@0" objection)
      (hint-form arguments nil))))

(defun joined-rule-lists (form names)
  (cond ((null names) form)
        ((null form) (kwote names))
        (t `(append ,form ',names))))

; RP-Rewriter names meta functions apart from other rules.
(defun hint-arguments (options ctx)
  (if (option :new-synps options)
      (er hard? ctx ":NEW-SYNPS is not supported.  Prove the rule again with its SYNTAXP ~
                     hypothesis, and disable the first.")
    (append (given-options
             (list :enable-rules (joined-rule-lists (option :enable-rules options)
                                                    (option :enable-meta-rules options))
                   :disable-rules (joined-rule-lists (option :disable-rules options)
                                                     (option :disable-meta-rules options))))
            (with-keywords (set-difference-eq *hint-keywords* '(:enable-rules :disable-rules))
                           options)
            (and (option :supress-warnings options)
                 (not (assoc-keyword :vacuity-check options))
                 '(:vacuity-check nil)))))

(defconst *proof-keywords*
  (append *hint-keywords* '(:hints :otf-flg :enable-meta-rules :disable-meta-rules :new-synps
                            :supress-warnings)))

(defun goal-hint (hints)
  (cond ((atom hints) nil)
        ((and (consp (car hints)) (stringp (caar hints)) (string-equal (caar hints) "Goal"))
         (cdar hints))
        (t (goal-hint (cdr hints)))))

; Without :OTF-FLG, ACL2 would drop the remainder and induct on the original goal.
(defun proof-options (options ctx)
  (list :hints (cons (hint-form (hint-arguments options ctx) (goal-hint (option :hints options)))
                     (option :hints options))
        :otf-flg (if (assoc-keyword :otf-flg options)
                     (option :otf-flg options)
                   (and (option :continue options) t))))

(defmacro defthmrp (name formula &rest options)
  (let ((objection (keyword-objection
                    options
                    (append *proof-keywords* '(:rule-classes :add-rp-rule) *rule-keywords*))))
    (cond
     (objection (er hard? 'defthmrp "~@0" objection))
     ((equal (take 2 (assoc-keyword :rule-classes options)) '(:rule-classes nil))
      `(defthm ,name ,formula :rule-classes nil ,@(proof-options options 'defthmrp)))
     (t (theorem-and-rule
         name formula
         (append (proof-options options 'defthmrp)
                 (without-keywords (cons :add-rp-rule *proof-keywords*) options))
         (and (or (option :add-rp-rule options) (not (assoc-keyword :add-rp-rule options)))
              `(quiet-event (value (if (add-rule-objection ',name (w state))
                                       '(value-triple :invisible)
                                     ',(add-rule-form name options))))))))))

(defmacro def-rp-thm (&rest arguments)
  `(defthmrp ,@arguments))

(defun print-rewritten (form arguments ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((options (written-options arguments ctx state))
            (result (simplify-form form nil options ctx state)))
    (pprogn (say (msg "~x0" result) state)
            (value '(value-triple :invisible)))))

(defmacro rp-thm (formula &rest options)
  (let ((objection (keyword-objection
                    options
                    (append *proof-keywords* '(:not-simplified-action :untranslate :time)))))
    (cond (objection (er hard? 'rp-thm "~@0" objection))
          ((member-eq (option :not-simplified-action options) '(:none :warning))
           `(quiet-event (print-rewritten ',formula ',(hint-arguments options 'rp-thm)
                                          'rp-thm state)))
          (t `(thm ,formula ,@(proof-options options 'rp-thm))))))
