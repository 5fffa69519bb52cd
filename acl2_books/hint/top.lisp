; RP-HINT, and the events that prove a theorem with it.

(in-package "RPB")

(include-book "running")

(program)

(defconst *hint-keywords*
  '(:continue :cases :enable-rules :disable-rules :runes :runes-outside-in :why :profile :without
    :step-limit :backchain-limit :time-limit :effort :strategy :verbose :in-theory :vacuity-check
    :bit-blast))

(defun hint-form (arguments inherited)
  `(engine-hint ',arguments ',inherited acl2::id acl2::pspv state))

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

; The theory in which ACL2 finds the scheme of an :INDUCT hint, unless that hint has its own.
(defun induction-theory (goal-hint options)
  (and (option :induct goal-hint)
       (not (assoc-keyword :in-theory goal-hint))
       `(:in-theory (with-induction-rune ',(option :induct goal-hint)
                                         ,(if (assoc-keyword :in-theory options)
                                              (option :in-theory options)
                                            '(current-theory :here))
                                         acl2::world))))

; The engine gets the goal before ACL2 has touched it, unless a hint on "Goal" replaces that goal.
(defun proof-hints (options ctx)
  (let* ((hints (option :hints options))
         (goal-hint (cdr (find-goal-hint hints)))
         (ours (hint-form (hint-arguments options ctx)
                          (without-keywords (cons :reorder *goal-replacing-keywords*) goal-hint))))
    (if (with-keywords *goal-replacing-keywords* goal-hint)
        `(("Goal" ,@goal-hint ,@(induction-theory goal-hint options))
          ,@(remove1-equal (find-goal-hint hints) hints)
          ,ours)
      (cons ours hints))))

; Without :OTF-FLG, ACL2 would drop a remainder or a constraint and induct on the original goal.
(defun proof-options (options ctx)
  (list :hints (proof-hints options ctx)
        :otf-flg (if (assoc-keyword :otf-flg options)
                     (option :otf-flg options)
                   (and (or (option :continue options)
                            (option :use (cdr (find-goal-hint (option :hints options)))))
                        t))))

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
