; Gives one goal to the engine, and its certificate to the checker.

(in-package "RPB")

(include-book "../checker/top")
(include-book "../client/request")
(include-book "counterexample")
(include-book "ordinary-hints")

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

(defun unquoted (form)
  (case-match form (('quote x) x) (& form)))

; :HYPS takes a list of terms, or one call.
(defun written-hypotheses (arguments)
  (let ((written (unquoted (option :hyps arguments))))
    (if (and (consp written) (symbolp (car written))) (list written) written)))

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

; The state global FOLLOW-UPS has (lemmas . hinted-subgoals) for each goal of the present proof that
; has left any, by its id.
(defun note-follow-up (id lemmas hinted state)
  (declare (xargs :stobjs state))
  (let ((others (and (not (equal id acl2::*initial-clause-id*))
                     (remove1-assoc-equal id (global-value 'follow-ups state)))))
    (f-put-global 'follow-ups
                  (if (or lemmas hinted) (acons id (cons lemmas hinted) others) others)
                  state)))

; INHERITED is a list of hint keywords for the subgoals.
(defun processor-hint (id clause reply arguments inherited state)
  (declare (xargs :stobjs state))
  (let* ((wrld (w state))
         (trusted (setting :trusted wrld))
         (runes (reply-runes reply wrld)))
    (pprogn
     (note-follow-up id (and (not trusted) (option :lemmas reply))
                     (hinted-subgoals (option :subgoals reply) wrld nil) state)
     (cond (trusted
            (pprogn (say "rp-bridge: trusted mode, so this proof is NOT checked." state)
                    (f-put-global 'verdict (cons clause (option :subgoals reply)) state)))
           (t state))
     (value
      `(:clause-processor
        ,(if trusted
             `(trust-engine acl2::clause ',runes state)
           `(check-clause acl2::clause '(,(origin-message reply state) . ,runes) cert state))
        ,@(and (option :subgoals reply)
               (not (assoc-keyword :in-theory inherited))
               (with-keywords '(:in-theory) arguments))
        ,@inherited)))))

(defconst *bit-functions*
  '(acl2::binary-logand acl2::binary-logior acl2::binary-logxor
    lognot ash logbitp logcount integer-length
    acl2::loghead$inline acl2::logtail$inline acl2::logext acl2::logapp
    acl2::bvchop acl2::slice acl2::getbit acl2::bvcat acl2::bvand acl2::bvor acl2::bvxor
    acl2::bvplus acl2::bvminus acl2::bvmult acl2::bvlt acl2::sbvlt))

(defun bit-blast-advice (reply options)
  (if (and (not (option :bit-blast options))
           (intersectp-eq (option :functions reply) *bit-functions*))
      "What remains is about bits, so :BIT-BLAST T may prove it.~|"
    ""))

(defun fail-proof (goal reply options advice ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((reply (chk-stored reply ctx state))
            (counterexample
             (if (and (eq (option :status reply) :unproved)
                      (not (member-eq 'error (f-get-global 'acl2::inhibit-output-lst state))))
                 (counterexample-message goal (option :candidate reply)
                                         (or (option :effort options) 1) state)
               (value ""))))
    (fail-request reply "rp-bridge did not prove the goal."
                  (msg "~@0~@1~@2" (report-message (option :report reply) (w state))
                       (if (equal counterexample "") (bit-blast-advice reply options) counterexample)
                       advice)
                  ctx state)))

(defun proved-p (reply)
  (eq (option :status reply) :proved))

; HINTED is OPTIONS as ACL2's hints change them.  A hint that was written for the subgoals can spoil
; the engine's proof, so unless it gives one outright, the engine tries without it.
(defun proof-reply (goal options hinted ctx state)
  (declare (xargs :stobjs state))
  (if (equal hinted options)
      (optional-reply goal options ctx state)
    (er-let* ((hinted (value (without-keywords '(:continue) hinted)))
              (with (optional-reply goal hinted ctx state)))
      (if (and (proved-p with) (not (rassoc-eq :forced (option :subgoals with))))
          (value with)
        (er-let* ((without (optional-reply goal options ctx state)))
          (cond ((proved-p without) (value without))
                ; Its certificate has been overwritten.
                ((proved-p with) (optional-reply goal hinted ctx state))
                (t (value with))))))))

; ACL2 offers every hint again in an induction or a forcing round, each of which is a new level.  If
; the hint has already run at another level of this proof, these goals are what it left for ACL2.
; The state global FIRED is (level conjecture . hints) for the last hint that ran.
(defun firing (id pspv)
  (list* (cons (acl2::access acl2::clause-id id :forcing-round)
               (acl2::access acl2::clause-id id :pool-lst))
         (acl2::access acl2::prove-spec-var pspv :user-supplied-term)
         (acl2::access acl2::prove-spec-var pspv :orig-hints)))

(defun left-for-acl2-p (id pspv state)
  (declare (xargs :stobjs state))
  (let ((now (firing id pspv))
        (fired (global-value 'fired state)))
    (and (not (equal (car now) '(0)))
         (not (equal (car now) (car fired)))
         (equal (cdr now) (cdr fired)))))

(defun run-hint (arguments inherited id clause history pspv ctx state)
  (declare (xargs :stobjs state))
  (let* ((goal (acl2::disjoin clause))
         (want (if (setting :trusted (w state)) :verdict :certificate))
         (state (f-put-global 'fired (firing id pspv) state)))
    (er-let* ((written (written-options arguments ctx state))
              (options (with-deadline (list* :want want written) state))
              (hinted (hinted-options options inherited history pspv ctx state))
              (reply (proof-reply goal options hinted ctx state)))
      (cond ((proved-p reply)
             (processor-hint id clause reply arguments
                             (if (or (option :continue options)
                                     (assoc-keyword :do-not-induct inherited))
                                 inherited
                               (list* :do-not-induct t inherited))
                             state))
            ((constraint-p clause history)
             (pprogn (note-follow-up id nil nil state) (value '(:no-op t))))
            (t (fail-proof goal reply options (unused-hint-message id inherited pspv) ctx state))))))

; To be part of a computed hint, RP-HINT must give one value and leave STATE alone.  So that value
; has this keyword, which ACL2 expands on the same goal, with STATE.
(add-custom-keyword-hint
 :rp-bridge
 (run-hint (car acl2::val) (cdr acl2::val) acl2::id acl2::clause acl2::hist acl2::pspv acl2::ctx
           state))

(defun engine-hint (arguments inherited id pspv state)
  (declare (xargs :stobjs state))
  (and (not (left-for-acl2-p id pspv state))
       `(:computed-hint-replacement
         ((follow-up-hint ',id ',arguments acl2::id acl2::clause acl2::pspv state))
         :rp-bridge (,arguments . ,inherited))))

; For the goals below PARENT.  A lemma is (formula . how to prove it), and one that the engine found
; is a goal for the engine.
(defun follow-up-hint (parent arguments id clause pspv state)
  (declare (xargs :stobjs state))
  (let* ((follow-up (cdr (assoc-equal parent (global-value 'follow-ups state))))
         (lemma (and (null (cdr clause)) (assoc-equal (car clause) (car follow-up)))))
    (case-match lemma
      ((& ':by rune) `(:by ,rune))
      ((& ':theory runes)
       `(:in-theory (append ',runes (theory 'acl2::minimal-theory)) :do-not nil))
      ((& ':peer name term)
       `(:clause-processor (check-peer-claim acl2::clause '(,name . ,term) state)))
      ((& ':engine)
       (engine-hint (list* :vacuity-check nil
                           (without-keywords '(:continue :cases :why :profile :strategy
                                               :vacuity-check)
                                             arguments))
                    nil id pspv state))
      (& (subgoal-hint clause (cdr follow-up))))))
