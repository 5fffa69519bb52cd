; Simplifying SVEX expressions, with a theorem for each result.  Include "top" beside this book, or
; run under `rp-bridge prove`; otherwise proofs replay their stored certificates.

(in-package "RPB")

(include-book "lib/svex/simplify")

(program)

; A kind is :SVEX, :LIST or :ALIST.  Each is simplified as one list, which keeps what its members
; share.

(defun members-of (kind value)
  (case kind (:svex (list value)) (:list value) (t (strip-cdrs value))))

(defun names-of (kind value)
  (and (eq kind :alist) (strip-cars value)))

(defun assemble (kind names svexes)
  (case kind (:svex (car svexes)) (:list svexes) (t (pairlis$ names svexes))))

(defun kind-evaluator (kind)
  (case kind (:svex 'sv::svex-eval) (:list 'sv::svexlist-eval) (t 'sv::svex-alist-eval)))

; The value is (SVEXES . CALLS): the members of VALUE, honsed, and their calls, operands first.
(defun checked-input (kind value ctx state)
  (declare (xargs :stobjs state))
  (b* ((noun (case kind (:svex "an SVEX") (:list "a list of SVEXes") (t "an SVEX alist")))
       (objection (container-objection kind value))
       ((when objection) (er soft ctx "The input is not ~s0: ~@1." noun objection))
       (names (names-of kind value))
       (svexes (hons-copy (members-of kind value)))
       (calls (reverse (calls-users-first svexes)))
       (objection (svexes-objection calls kind names svexes))
       ((when objection) (er soft ctx "The input is not ~s0: ~@1." noun objection))
       (oddity (calls-objection calls t kind names svexes))
       (state (if oddity (say (msg "rp-bridge: Warning: ~@0." oddity) state) state)))
    (value (cons svexes calls))))

; Known facts.

(defun add-variables (operands seen)
  (cond ((endp operands) seen)
        ((and (sv::svar-p (car operands)) (not (hons-get (car operands) seen)))
         (add-variables (cdr operands) (hons-acons (car operands) t seen)))
        (t (add-variables (cdr operands) seen))))

(defun variables-of-calls (calls seen)
  (if (endp calls)
      (acl2::merge-sort-lexorder (strip-cars (fast-alist-free seen)))
    (variables-of-calls (cdr calls) (add-variables (cdar calls) seen))))

(defun integer-hypotheses (variables env)
  (and variables
       (cons `(integerp (sv::svex-env-lookup ',(car variables) ,env))
             (integer-hypotheses (cdr variables) env))))

(defun named-env (variables default)
  (cond ((endp variables) default)
        ((equal (symbol-name (car variables)) "ENV") (car variables))
        (t (named-env (cdr variables) default))))

; The value is (ENV . HYPOTHESES), untranslated.  ENV is the variable of that name in the user's
; hypotheses, or else DEFAULT-ENV.
(defun known-facts (arguments input default-env ctx state)
  (declare (xargs :stobjs state))
  (b* ((hyps (written-hypotheses arguments))
       ((acl2::er terms) (translate-terms hyps ctx state))
       (free (acl2::all-vars1-lst terms nil))
       (env (named-env free default-env))
       ((when (and free (not (member-eq env free))))
        (er soft ctx "The hypotheses speak of ~&0, but the environment is called ENV, as in ~x1."
            free (car (integer-hypotheses (list (or (car free) env)) env))))
       (integers (unquoted (option :integers arguments)))
       ((unless (or (eq integers t) (sv::svarlist-p integers)))
        (er soft ctx ":INTEGERS takes T or a list of variables, not ~@0." (glimpse integers)))
       (variables (if (eq integers t)
                      (variables-of-calls (cdr input) (add-variables (car input) nil))
                    integers)))
    (value (cons env (append (integer-hypotheses variables env) hyps)))))

; The value is (RESULT OPTIONS ENV . HYPOTHESES).  RESULT is a list of SVEXes.  OPTIONS is what
; gave it, or NIL if it is the input.  NAME is that of its constant, if it is to have a theorem.
(defun simplify-input (kind value arguments name ctx state)
  (declare (xargs :stobjs state))
  (b* (((acl2::er input) (checked-input kind value ctx state))
       (default-env (if name (intern-in-package-of-symbol "ENV" name) 'acl2::env))
       ((acl2::er facts) (known-facts arguments input default-env ctx state))
       ((acl2::er hyps) (translate-terms (cdr facts) ctx state))
       ((acl2::er options)
        (written-options (without-keywords '(:hyps :integers :rule-classes) arguments) ctx state))
       (size (len (cdr input)))
       ((acl2::er outcome) (simplify-svexes (car input) size hyps (car facts) (and name t)
                                            (complete-options options (w state)) ctx state))
       (result (if outcome (car outcome) (car input)))
       (state (say (msg "rp-bridge: ~@0~x1 distinct call~#2~[~/s~] before, ~x3 after."
                        (if name (msg "~x0: " name) "") size (if (eql size 1) 0 1)
                        (count-calls result))
                   state)))
    (value (list* result (cdr outcome) facts))))

; The forms that only return the result.

(defun simplified-value (kind value arguments ctx state)
  (declare (xargs :stobjs state))
  (b* (((acl2::er (cons result &)) (simplify-input kind value arguments nil ctx state)))
    (value (assemble kind (names-of kind value) result))))

(defconst *svex-keywords*
  '(:hyps :integers :enable-rules :disable-rules :runes :step-limit :backchain-limit :time-limit
    :effort :verbose :why :profile))

(defun simplify-call (kind form arguments ctx)
  (let ((objection (keyword-objection arguments *svex-keywords*)))
    (if objection
        `(er soft ',ctx "~@0" ',objection)
      `(simplified-value ,kind ,form ',arguments ',ctx state))))

(defmacro simplify-svex (form &rest arguments)
  (simplify-call :svex form arguments 'simplify-svex))

(defmacro simplify-svexlist (form &rest arguments)
  (simplify-call :list form arguments 'simplify-svexlist))

(defmacro simplify-svex-alist (form &rest arguments)
  (simplify-call :alist form arguments 'simplify-svex-alist))

; The events.

(defun graph-value (kind names netlist outputs)
  (assemble kind names (netlist-to-svexes netlist outputs)))

(defmacro quoted-graph (kind names netlist outputs)
  (kwote (graph-value kind (unquote names) (unquote netlist) (unquote outputs))))

; The arguments of GRAPH-VALUE or QUOTED-GRAPH for an object like VALUE with the members SVEXES.
; Events hold netlists, because ACL2 prints, compares and certifies their forms as trees.
(defun graph-arguments (kind value svexes)
  (b* (((mv netlist outputs) (svexes-to-netlist svexes)))
    `(,kind ',(names-of kind value) ',netlist ',outputs)))

(defun quote-values (options)
  (and options (list* (first options) (kwote (second options)) (quote-values (cddr options)))))

(defun simplified-events (kind name form value arguments ctx state)
  (declare (xargs :stobjs state))
  (b* (((unless (and (symbolp name) (acl2::legal-constantp name)))
        (er soft ctx "The result needs the name of a constant, such as *SMALL*, not ~@0."
            (glimpse name)))
       ((acl2::er (list* result options env hyps))
        (simplify-input kind value arguments name ctx state))
       (input (if (symbolp form)
                  form
                (cons 'quoted-graph
                      (graph-arguments kind value (hons-copy (members-of kind value))))))
       ; If the result is the input, the base theory proves the claim.
       (options (or options '(:runes (skip-pruning))))
       (evaluator (kind-evaluator kind))
       (claim `(equal (,evaluator ,name ,env) (,evaluator ,input ,env))))
    (value
     `(progn
        (defconst ,name (graph-value ,@(graph-arguments kind value result)))
        (defthm ,(acl2::add-suffix name "-CORRECT")
          ,(if hyps `(implies ,(if (cdr hyps) (cons 'and hyps) (car hyps)) ,claim) claim)
          :rule-classes ,(option :rule-classes arguments)
          :hints ((rp-hint ,@(quote-values (without-keywords '(:why :profile) options)))))
        (value-triple ',name)))))

(defun definition-call (kind name form arguments ctx)
  (let ((objection (keyword-objection arguments (cons :rule-classes *svex-keywords*))))
    ; The prover's own output would print the graphs as trees.
    `(with-output :off (prove proof-tree summary event warning observation) :gag-mode nil
       (make-event ,(if objection
                        `(er soft ',ctx "~@0" ',objection)
                      `(simplified-events ,kind ',name ',form ,form ',arguments ',ctx state))
                   :on-behalf-of :quiet!))))

(defmacro def-simplified-svex (name form &rest arguments)
  (definition-call :svex name form arguments 'def-simplified-svex))

(defmacro def-simplified-svexlist (name form &rest arguments)
  (definition-call :list name form arguments 'def-simplified-svexlist))

(defmacro def-simplified-svex-alist (name form &rest arguments)
  (definition-call :alist name form arguments 'def-simplified-svex-alist))

; Looking at a graph.

(defun print-calls (netlist n state)
  (declare (xargs :stobjs state))
  (if (endp netlist)
      state
    (pprogn (acl2::fms! "~x0: ~f1" (list (cons #\0 n) (cons #\1 (car netlist)))
                        (standard-co state) state nil)
            (print-calls (cdr netlist) (+ n 1) state))))

(defun print-svex-fn (svex state)
  (declare (xargs :stobjs state))
  (b* (((acl2::er (cons svexes &)) (checked-input :svex svex 'print-svex state))
       ((mv netlist outputs) (svexes-to-netlist svexes))
       (state (print-calls (or netlist outputs) 0 state))
       (state (newline (standard-co state) state)))
    (value :invisible)))

(defmacro print-svex (form)
  `(print-svex-fn ,form state))
