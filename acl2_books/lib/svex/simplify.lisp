; Simplifying a list of SVEXes: the request to the rewriter, and what to do when a rule gives
; something that is no SVEX, or a larger one.

(in-package "RPB")

(include-book "rules")
(include-book "validation")

(program)

; The options that the user wrote, with what every request needs.  Side conditions carry INTEGERP,
; so the rules that backchain for it could only fail, and slowly on a deep graph.
(defun complete-options (options wrld)
  (let ((needed (cons 'freeze-the-result (library-rules '(:conversion) wrld))))
    (append (list :enable-rules (append needed (option :enable-rules options))
                  :disable-rules (append (library-rules '(:backchaining) wrld)
                                         (calls-on-each :e *explosive-functions*)
                                         (set-difference-equal (option :disable-rules options)
                                                               needed)))
            (and (option :runes options) (list :runes (append needed (option :runes options))))
            (without-keywords '(:enable-rules :disable-rules :runes) options))))

(defun without-rules (names options)
  (append (list :enable-rules (set-difference-equal (option :enable-rules options) names)
                :disable-rules (append names (option :disable-rules options)))
          (and (option :runes options)
               (list :runes (set-difference-equal (option :runes options) names)))
          (without-keywords '(:enable-rules :disable-rules :runes) options)))

; The functions at which reading back stopped.
(defun foreign-functions (calls found)
  (cond ((endp calls) found)
        ((and (eq (caar calls) 'read-back) (consp (cdar calls)) (callp (cadar calls)))
         (foreign-functions (cdr calls) (add-to-set-eq (car (cadar calls)) found)))
        (t (foreign-functions (cdr calls) found))))

(defun right-side-functions (rules)
  (and rules
       (union-eq (acl2::all-fnnames (fourth (car rules))) (right-side-functions (cdr rules)))))

; The NAMES whose results call one of FUNCTIONS.
(defun rules-introducing (functions names wrld)
  (cond ((endp names) nil)
        ((and (has-formula-p (car names) wrld)
              (intersectp-eq functions (right-side-functions (named-rules (car names) wrld))))
         (cons (car names) (rules-introducing functions (cdr names) wrld)))
        (t (rules-introducing functions (cdr names) wrld))))

(defun nests-calls-p (rules)
  (and rules
       (let ((right (fourth (car rules))))
         (or (and (consp right) (not (quotep right))
                  (or (consp (car right)) (acl2::all-fnnames-lst (cdr right))))
             (nests-calls-p (cdr rules))))))

; The NAMES that can put more than one new call in the place of one.
(defun rules-expanding (names wrld)
  (cond ((endp names) nil)
        ((and (has-formula-p (car names) wrld) (nests-calls-p (named-rules (car names) wrld)))
         (cons (car names) (rules-expanding (cdr names) wrld)))
        (t (rules-expanding (cdr names) wrld))))

; The rules among USED that are not known to keep a graph an SVEX of at most its size.
(defun suspect-rules (used wrld)
  (set-difference-eq (intersection-eq used (names-beyond-base (cdr (current-log wrld)) nil))
                     (library-rules '(:conversion :safe) wrld)))

; The value is (RESULT . OPTIONS), with the options that gave the result, or NIL if the input must
; stand.  Each new attempt does without more rules.  SEQUEL tells the engine that a proof follows.
(defun simplify-svexes (svexes size hyps env sequel options ctx state)
  (declare (xargs :stobjs state))
  (b* ((wrld (w state))
       ((acl2::er reply)
        (state-global-let*
         ((result-will-be-proved t))
         (rewritten-reply `(simplified ',svexes ,env) (list* :hyps hyps :sequel sequel options)
                          ctx state)))
       (term (hons-copy (option :term reply)))
       (finished (and (consp term) (eq (car term) 'frozen-list) (quotep (cadr term))))
       (result (and finished (unquote (cadr term))))
       ((when (and finished (<= (count-calls result) size)))
        (value (cons result options)))
       (foreign (and (not finished) (foreign-functions (calls-users-first (list term)) nil)))
       (suspects (set-difference-eq (suspect-rules (option :used reply) wrld)
                                    (option :disable-rules options)))
       (risky (intersection-eq suspects (library-rules '(:risky) wrld)))
       (users (set-difference-eq suspects risky))
       (culprits (if finished
                     (or (rules-expanding users wrld) risky users)
                   (or (rules-introducing foreign users wrld) users)))
       (state (say (msg "rp-bridge: ~@0.  ~#1~[Keeping the input~/Trying again without ~&2~]."
                        (cond (finished (msg "The rules gave ~x0 calls for ~x1"
                                             (count-calls result) size))
                              (foreign (msg "No SVEX operator stands for ~&0" foreign))
                              (t "The rewritten term is not an SVEX"))
                        (if culprits 1 0) culprits)
                   state))
       ((unless culprits) (value nil)))
    (simplify-svexes svexes size hyps env sequel (without-rules culprits options) ctx state)))
