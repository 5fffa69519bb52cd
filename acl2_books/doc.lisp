; XDOC topics for the macros.  They are a book of their own so that including
; "top" does not load XDOC.

(in-package "RPB")

(include-book "xdoc/top" :dir :system)

(defxdoc rp-bridge
  :parents (acl2::proof-automation)
  :short "A rewriter for very large conjectures, whose proofs a verified checker replays."
  :long "<p>Include one of two books, which offer the same macros.</p>
@({
 (include-book \"top\" :dir :rp-bridge :ttags :all)
 (include-book \"replay\" :dir :rp-bridge)
})
<p>With @('top'), ACL2 starts the engine. @('replay') has no trust tag: the command
@('rp-bridge prove') supplies the engine and stores certificates, which plain ACL2 then replays.
Add rules with @(see def-rp-rule) and prove with @(see defthmrp).</p>")

; Names that belong together share their text.
(defmacro def-topic (names short usage text)
  `(progn (defxdoc ,(car names)
            :parents (rp-bridge)
            :short ,short
            :long ,(concatenate 'string "@({" usage "})<p>" text "</p>"))
          ,@(and (cdr names)
                 `((def-topic ,(cdr names) ,short ,usage ,text)))))

(def-topic (rp-hint)
  "A hint that gives the goal to the engine."
  "
 (thm formula
      :hints ((rpb::rp-hint :in-theory theory :continue t :bit-blast t :cases (term ...)
                            :enable-rules rules :disable-rules rules :runes rules
                            :step-limit n :backchain-limit n :time-limit seconds
                            :effort n :strategy name
                            :vacuity-check t :why name :profile t :verbose t)))"
  "Every keyword is optional. What remains fails the event, unless @(':continue') hands it to
ACL2. @(':bit-blast') proves what remains as a circuit, and needs the book @('lib/bit-blast').
@(':in-theory') uses an ACL2 theory in place of the engine's own rules, and @(':runes') names
the only rules to use beside the base theory. @(':effort') multiplies the budget of each search.
@(':strategy') runs one strategy alone, and @(':verbose') gives the long report of a failure.
@(':vacuity-check') makes contradictory hypotheses an error. @(':why') explains one rule,
and @(':profile') prints tries, successes and time by rule. @(':time-limit') stops the engine, and so
does @('with-prover-time-limit'). The hint may follow a @(':use'), @(':expand') or @(':induct') hint,
or be part of a computed hint such as @('(and stable-under-simplificationp (rpb::rp-hint))').")

(def-topic (defthmrp def-rp-thm rp-thm)
  "Prove a theorem with the engine."
  "
 (rpb::defthmrp name formula :rule-classes classes :hints hints ...)
 (rpb::rp-thm formula ...)"
  "These are @('defthm') and @('thm') with @(see rp-hint), whose keywords they take. Unless given
@(':rule-classes nil'), @('defthmrp') adds its theorem to the engine's rules too. @(':use'),
@(':expand') and @(':induct') on @('\"Goal\"') reach the engine. Other hints are for the subgoals that
it leaves to ACL2.")

(def-topic (def-simplified)
  "Define a function by a rewritten term, and prove the two equal."
  "
 (rpb::def-simplified name (argument ...) term :hyps (term ...) :rule-classes classes ...)"
  "Defines @('name'), with the result's sharing as @('let'), and proves @('name-correct'). Both are
disabled, unless @(':rule-classes') is given for the theorem. @(':hyps') are assumed, and become its
hypotheses. The other keywords are those of @(see rp-hint), except @(':continue'), @(':bit-blast')
and @(':cases').")

(def-topic (add-rp-rule)
  "Add a theorem, a definition or a meta rule to the engine's rules."
  "
 (rpb::add-rp-rule name :disabled t :rw-direction :outside-in)"
  "The direction is @(':inside-out'), the default, @(':outside-in') or @(':both'). The newest rule
is tried first. A rule that cannot be used is refused, with the reason.")

(def-topic (def-rp-rule defthm-lambda)
  "Prove a theorem with ACL2, and add it to the engine's rules."
  "
 (rpb::def-rp-rule name formula :hints hints :disabled-for-acl2 t :disabled-for-rp t)"
  "It takes the keywords of @('defthm') and of @(see add-rp-rule). The engine reads @('let') in any
rule as sharing, so @('defthm-lambda') is the same.")

(def-topic (add-bit-blast-rule)
  "Tell bit-blasting how to open a function."
  "
 (rpb::add-bit-blast-rule name ...)"
  "Each name is that of a definition, or of a theorem in the form of a rewrite rule. The book
@('lib/bit-blast') defines this macro.")

(def-topic (rp-attach-sc)
  "Attach a side condition to a rule."
  "
 (rpb::rp-attach-sc rule lemma)"
  "Whenever the rule fires, the lemma's conclusion becomes known, and stays known of whatever its
argument is rewritten to. The lemma may not assume more than the rule does.")

(def-topic (add-rp-lemma)
  "Make theorems known to the engine without rewriting by them."
  "
 (rpb::add-rp-lemma name ...)"
  "A lemma of the form @('(booleanp (f x y))') lets the engine rewrite a non-@('nil') call of
@('f') to @('t').")

(def-topic (enable-rules disable-rules enable-meta-rules disable-meta-rules disable-all-rules)
  "Choose the rules that the engine uses."
  "
 (rpb::enable-rules '(name (:rewrite name) (:e function)))
 (rpb::disable-meta-rules name ...)
 (rpb::disable-all-rules)"
  "Enabling a theorem that is not a rule adds it. @('disable-all-rules') keeps the base theory.")

(def-topic (enable-exc-counterpart disable-exc-counterpart)
  "Choose whether the engine evaluates a function's calls on constants."
  "
 (rpb::disable-exc-counterpart function)"
  "They are evaluated by default.")

(def-topic (bump-rule bump-rules bump-down-rule)
  "Change the priority of rules."
  "
 (rpb::bump-rule name)
 (rpb::bump-rules name ...)
 (rpb::bump-down-rule name)"
  "The first two give the highest priority, and the third the lowest.")

(def-topic (def-rw-opener-error)
  "Fail a proof at a term that some rule should have opened."
  "
 (rpb::def-rw-opener-error name (f x y) :message \"text\" :disabled t)"
  "The pattern is tried after every rule.")

(def-topic (set-rw-step-limit set-rp-backchain-limit)
  "Limit the engine's steps, or the depth of its backchaining."
  "
 (rpb::set-rw-step-limit 1000000)
 (rpb::set-rp-backchain-limit nil)"
  "@('nil') restores the default.")

(def-topic (set-trusted)
  "Skip the checker, for quick iteration."
  "
 (rpb::set-trusted t)"
  "A fault in the engine could then prove something false. The setting needs the book @('top'),
is local to a book, and is named in the output of each proof.")

(def-topic (add-meta-rule add-python-meta load-python-file)
  "Add a meta function, written in ACL2 or in Python."
  "
 (rpb::add-meta-rule :meta-fnc f :trig-fnc g :hints hints)
 (rpb::load-python-file \"file.py\")
 (rpb::add-python-meta name :triggers (g ...) :function \"python_name\" :hints hints)"
  "An ACL2 meta function takes a term, and returns a term or @('(mv term dont-rw)'). A result that
comes without checked steps is a subgoal for ACL2, and gets the hints. Only a book that includes
@('top') may name a Python file.")

(def-topic (import-rp-rules)
  "Adopt the rules and side conditions that are registered with RP-Rewriter."
  "
 (rpb::import-rp-rules)"
  "It lists what it could not take, with the reason.")

(def-topic (define-macros-here with-macros)
  "Take over calls of RP-Rewriter's macros that have no package prefix."
  "
 (rpb::define-macros-here)
 (rpb::with-macros event ...)"
  "The first defines our macros in the current package. Where RP-Rewriter is loaded and has those
names, the second turns the calls that are written inside it into calls of ours.")

(def-topic (simplify rewrite-term)
  "Rewrite a term without proving anything."
  "
 (rpb::simplify 'term :hyps '(term ...) :enable-rules '(name ...) :in-theory theory)
 (rpb::rewrite-term translated-term '(:hyps (translated-term ...)) ctx state)"
  "Both return an error triple. The value of @('simplify') is untranslated and shows sharing as
@('let'). That of @('rewrite-term') is a translated graph. Neither is checked.")

(def-topic (def-simplified-svex def-simplified-svexlist def-simplified-svex-alist)
  "Simplify an SVEX, or a list or alist of them, and prove the result equivalent."
  "
 (include-book \"svex\" :dir :rp-bridge)
 (rpb::def-simplified-svex *small* *big*
   :integers t-or-variables :hyps (term ...) :rule-classes classes
   :enable-rules rules :disable-rules rules :runes rules :step-limit n)"
  "Defines @('*small*'), which has no more distinct calls than @('*big*'), and proves
@('*small*-correct'): both evaluate alike under every @('env'). Every keyword is optional.
@(':integers') and @(':hyps'), which are terms in @('env'), become the theorem's hypotheses. The
members of a list or alist keep what they share.")

(def-topic (simplify-svex simplify-svexlist simplify-svex-alist)
  "Simplify an SVEX, or a list or alist of them, without proving anything."
  "
 (rpb::simplify-svex *big* :integers t ...)"
  "Returns an error triple, whose value is not checked. The keywords are those of
@(see def-simplified-svex), except @(':rule-classes'). ACL2's prompt prints the value as a tree, so
bind a large one with @('er-let*') and use @(see print-svex).")

(def-topic (netlist-output)
  "The value of a combinational netlist, about which multiplier theorems are stated."
  "
 (include-book \"lib/multiplier\" :dir :rp-bridge)
 (rpb::defthmrp multiplies
   (equal (rpb::netlist-output *netlist* (list a b))
          (loghead 16 (* (loghead 8 a) (loghead 8 b)))))"
  "It takes an integer for each input port, and gives a natural number. The command
@('rp-bridge mult') writes such a book from Verilog.")

(def-topic (print-svex)
  "Print an SVEX without unfolding its sharing."
  "
 (rpb::print-svex *small*)"
  "Prints one numbered line for each distinct call. The last is the whole expression, and the
operand @('(:call n)') stands for line @('n').")
