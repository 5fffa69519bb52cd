; How the rule library is declared.  Its books only prove theorems and list them in a table, so
; they certify without the rewriter.  The book "register" hands the list to the rewriter.

(in-package "RPB")

(include-book "centaur/sv/svex/eval" :dir :system)

; The table svex-rules maps each rule's name to its kind:
;   :conversion    Needed to get from an SVEX to a term and back.  Always used.
;   :safe          Replaces one call by at most one new call, so no graph can grow.
;   :risky         Makes two calls out of more, which is a loss if the old ones are shared.
;   :backchaining  Proves INTEGERP of a call from its operands.
(defmacro def-svex-rule (name formula &key (kind ':safe) hints)
  `(progn (defthmd ,name ,formula ,@(and hints `(:hints ,hints)))
          (table svex-rules ',name ,kind)))

(defun calls-on-each (function terms)
  (declare (xargs :guard (true-listp terms)))
  (if (endp terms)
      nil
    (cons (list function (car terms)) (calls-on-each function (cdr terms)))))

; The hypothesis that each variable is bound to a constant.
(defmacro constants (&rest variables)
  `(syntaxp (and ,@(calls-on-each 'quotep variables))))

; The hypothesis that each variable is bound to a constant natural number.
(defmacro indices (&rest variables)
  `(and (constants ,@variables) ,@(calls-on-each 'natp variables)))

; No constant is built from a position or a width beyond this.
(defmacro widest-constant () 65536)

; Rules are written with SVEX operators for the 4vec functions: (ZEROX N X) for
; (SV::4VEC-ZERO-EXT N X), and so on.  Arithmetic symbols keep their usual meaning.
(defun operator-functions (table)
  (declare (xargs :mode :program))
  (if (endp table)
      nil
    (b* (((list op function) (car table))
         (rest (operator-functions (cdr table))))
      (if (member-eq op '(+ * / < sv::id))
          rest
        (acons (intern$ (symbol-name op) "RPB") function rest)))))

; (DEF-IDENTITY NAME LEFT RIGHT HYPOTHESIS...) is the rule that rewrites LEFT to RIGHT.
(defun identity-formula (left right hypotheses)
  (declare (xargs :mode :program))
  (sublis (operator-functions sv::*svex-op-table*)
          (if hypotheses
              `(implies (and ,@hypotheses) (equal ,left ,right))
            `(equal ,left ,right))))

(defmacro def-identity (name left right &rest hypotheses)
  `(def-svex-rule ,name ,(identity-formula left right hypotheses)))

(defmacro def-risky-identity (name left right &rest hypotheses)
  `(def-svex-rule ,name ,(identity-formula left right hypotheses) :kind :risky))

; (DEF-PROPERTY NAME CLAIM HYPOTHESIS...) is the rule that proves CLAIM.
(defmacro def-property (name claim &rest hypotheses)
  `(def-svex-rule ,name
     ,(sublis (operator-functions sv::*svex-op-table*)
              (if hypotheses `(implies (and ,@hypotheses) ,claim) claim))))

; In a rule's result, an operand as a 4vec.  On a converted SVEX this leaves no call behind.
(defmacro just (x) `(sv::4vec-fix ,x))
