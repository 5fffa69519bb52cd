; What ACL2's own hints on a goal mean for the engine.

(in-package "RPB")

(include-book "../rules/entries")

(program)

(defun find-goal-hint (hints)
  (cond ((atom hints) nil)
        ((and (consp (car hints)) (stringp (caar hints)) (string-equal (caar hints) "Goal"))
         (car hints))
        (t (find-goal-hint (cdr hints)))))

; With one of these ACL2 replaces the goal, and the engine gets what comes of it.
(defconst *goal-replacing-keywords* '(:use :induct :cases :by :or :clause-processor :bdd))

; :INDUCT needs a rune that DEFUND disables, and the rule set does not depend on ACL2's theory.
(defun with-induction-rune (form theory wrld)
  (let ((rune (and (consp form)
                   (symbolp (car form))
                   (list :induction (designated-name (car form) wrld)))))
    (if (acl2::runep rune wrld) (acl2::union-theories-fn (list rune) theory nil wrld) theory)))

; An expansion is (theorem free-variables term).
(defun hint-expansions (expand-hints)
  (and expand-hints
       (let* ((hint (car expand-hints))
              (rune (and (consp hint) (acl2::access acl2::expand-hint hint :rune)))
              (others (hint-expansions (cdr expand-hints))))
         ; The engine has no lambdas to expand, and those have no rune.
         (if rune
             (let ((term (acl2::access acl2::expand-hint hint :pattern))
                   (bound (acl2::access acl2::expand-hint hint :alist)))
               (cons (list (cadr rune)
                           (and (alistp bound)
                                (set-difference-eq (all-vars term) (strip-cars bound)))
                           term)
                     others))
           others))))

; As ACL2 does, the engine opens the calls in a conclusion that suggested its induction.
(defun induction-expansions (terms wrld)
  (and terms
       (let* ((term (car terms))
              (body (and (consp term) (symbolp (car term)) (acl2::def-body (car term) wrld)))
              (others (induction-expansions (cdr terms) wrld)))
         (if body
             (cons (list (cadr (acl2::access acl2::def-body body :rune)) nil term) others)
           others))))

; Those that would apply to their own recursive calls without end.  They are given as rules instead,
; which open where their tests are decided.
(defun endless-expansions (expansions wrld)
  (and expansions
       (let ((free (second (car expansions)))
             (term (third (car expansions)))
             (others (endless-expansions (cdr expansions) wrld)))
         (if (and (subsetp-equal (cdr term) free)
                  (no-duplicatesp-eq (cdr term))
                  (acl2::recursivep (car term) nil wrld))
             (cons (car expansions) others)
           others))))

(defun use-tag (history-entry)
  (car (acl2::tagged-objects :use (acl2::access acl2::history-entry history-entry :ttree))))

(defun instance-names (instances wrld)
  (and instances
       (let ((name (acl2::lmi-name-or-rune (car instances)))
             (others (instance-names (cdr instances) wrld)))
         (if (and name (or (consp name) (name-runes name wrld))) (cons name others) others))))

; The rules that :USE hints have added to the goal.  Enabled, each would rewrite its instance to T.
(defun used-rules (history wrld)
  (and history
       (union-equal (instance-names (caar (use-tag (car history))) wrld)
                    (used-rules (cdr history) wrld))))

; Whether the goal is a constraint of a :FUNCTIONAL-INSTANCE, and not the goal that uses it.
(defun constraint-p (clause history)
  (and history
       (use-tag (car history))
       (not (member-equal (car (last (acl2::access acl2::history-entry (car history) :clause)))
                          clause))))

; The value is OPTIONS as the hints in force change them.  ACL2 has not seen the hint KEYWORDS.
(defun hinted-options (options keywords history pspv ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((written (acl2::translate-expand-hint (option :expand keywords) ctx (w state) state)))
    (let* ((wrld (w state))
           (in-force (acl2::access acl2::rewrite-constant
                                   (acl2::access acl2::prove-spec-var pspv :rewrite-constant)
                                   :expand-lst))
           (expansions (remove-duplicates-equal
                        (append (hint-expansions (append written in-force))
                                (induction-expansions
                                 (acl2::access acl2::prove-spec-var pspv :induction-concl-terms)
                                 wrld))))
           (endless (endless-expansions expansions wrld))
           (used (used-rules history wrld)))
      (value (append (given-options
                      (list :expand (set-difference-equal expansions endless)
                            :enable-rules (and endless (append (strip-cars endless)
                                                               (option :enable-rules options)))
                            :disable-rules (and used
                                                (append used (option :disable-rules options)))))
                     options)))))

; Says which of the hints on a goal that has failed did not reach the engine.  ACL2 gives a goal the
; first hint that applies to it, and drops the others in silence.
(defun unused-hint-message (id keywords pspv)
  (let* ((hints (acl2::access acl2::prove-spec-var pspv :orig-hints))
         (on-goal (cdr (assoc-equal acl2::*initial-clause-id* hints))))
    (cond ((and (null keywords)
                (assoc-equal id hints)
                (null (acl2::access acl2::prove-spec-var pspv :hint-settings)))
           (msg "The hint on ~x0 was not used, because it comes after RP-HINT.  Put it first.~|"
                (acl2::string-for-tilde-@-clause-id-phrase id)))
          ; With :INDUCT, the theory may be ours.
          ((and (assoc-eq :in-theory on-goal) (not (assoc-eq :induct on-goal)))
           "The :IN-THEORY hint on \"Goal\" is for ACL2's prover alone.  The engine takes its ~
            theory from its own option :IN-THEORY.~|")
          (t ""))))
