; Why a theorem cannot serve as a rule or as a side condition.  Each check
; returns a message, or NIL if it has no objection.

(in-package "RPB")

(include-book "log")

(program)

(mutual-recursion
 ; Unlike ALL-VARS, this skips guard holders and actuals that their lambda ignores.
 (defun used-variables (term found)
   (cond ((atom term) (add-to-set-eq term found))
         ((quotep term) found)
         ((consp (car term))
          (used-actual-variables (second (car term)) (cdr term)
                                 (used-variables (third (car term)) nil) found))
         ((held-term term) (used-variables (held-term term) found))
         (t (used-list-variables (cdr term) found))))
 (defun used-list-variables (terms found)
   (if (endp terms)
       found
     (used-list-variables (cdr terms) (used-variables (car terms) found))))
 (defun used-actual-variables (formals actuals used found)
   (if (endp formals)
       found
     (used-actual-variables (cdr formals) (cdr actuals) used
                            (if (member-eq (car formals) used)
                                (used-variables (car actuals) found)
                              found)))))

(defun innermost-body (term)
  (cond ((or (atom term) (quotep term)) term)
        ((consp (car term)) (innermost-body (third (car term))))
        (t term)))

; The variables that BIND-FREE hypotheses supply, or T if they may supply any.
(defun bind-free-variables (hypotheses)
  (if (endp hypotheses)
      nil
    (let ((term (innermost-body (caar hypotheses)))
          (others (bind-free-variables (cdr hypotheses))))
      (case-match term
        (('acl2::synp ('quote variables) & &)
         (or (eq variables t) (eq others t) (append variables others)))
        (& others)))))

(defun rule-objection (rule)
  (let* ((left (third rule))
         (right (fourth rule))
         (supplied (bind-free-variables (first rule)))
         (unbound (and (not (eq supplied t))
                       (consp (innermost-body left))
                       (not (quotep (innermost-body left)))
                       (set-difference-eq
                        (used-variables right nil)
                        (used-list-variables (cons left (strip-cars (first rule))) supplied)))))
    (cond ((equal left right) (msg "its two sides are the same, so there is nothing to rewrite"))
          (unbound (msg "its right side has the variable~#0~[~/s~] ~&0, which neither its left ~
                         side, a hypothesis nor BIND-FREE binds"
                        unbound))
          (t nil))))

; One usable part is enough.
(defun rules-objection (rules)
  (let ((objection (rule-objection (car rules))))
    (and (or (endp (cdr rules)) (rules-objection (cdr rules)))
         objection)))

(defun formula-objection (name wrld)
  (cond ((not (symbolp name)) (msg "it is not a name"))
        ((has-formula-p name wrld)
         (and (endp (named-rules name wrld))
              (msg "its formula is trivially true, so there is nothing to rewrite")))
        ((getpropc name 'acl2::theorem nil wrld)
         (msg "its formula is T, so there is nothing to rewrite"))
        ((not (function-symbolp name wrld)) (msg "no theorem or function has that name"))
        ((acl2::programp name wrld) (msg "it is a program-mode function"))
        (t (msg "it is a function without a definition"))))

(defun add-rule-objection (name wrld)
  (or (formula-objection name wrld)
      (rules-objection (named-rules name wrld))))

; Hypotheses in a form that can be compared, without those that are logically true.
(defun plain-hypotheses (hypotheses wrld)
  (if (endp hypotheses)
      nil
    (let ((term (acl2::remove-guard-holders (acl2::remove-lambdas (caar hypotheses)) wrld))
          (others (plain-hypotheses (cdr hypotheses) wrld)))
      (case-match term
        (('acl2::synp . &) others)
        (('force held) (append (plain-hypotheses (list (cons held (cdar hypotheses))) wrld) others))
        (('case-split held)
         (append (plain-hypotheses (list (cons held (cdar hypotheses))) wrld) others))
        (& (append (term-hypotheses term (cdar hypotheses)) others))))))

; What HYPOTHESES assume beyond the one of RULES that they fit best.
(defun extra-assumptions (hypotheses rules wrld)
  (if (endp rules)
      hypotheses
    (let ((here (set-difference-equal hypotheses (plain-hypotheses (caar rules) wrld)))
          (later (extra-assumptions hypotheses (cdr rules) wrld)))
      (if (< (len later) (len here)) later here))))

(defun assumptions-objection (lemma-rules rules wrld)
  (and lemma-rules
       (let ((extra (extra-assumptions (plain-hypotheses (caar lemma-rules) wrld) rules wrld)))
         (if extra
             (msg "it assumes ~x0, and the rule does not"
                  (untranslate (if (cdar extra) (caar extra) (list 'not (caar extra))) t wrld))
           (assumptions-objection (cdr lemma-rules) rules wrld)))))

(defun side-condition-objection (rule lemma wrld)
  (cond ((formula-objection rule wrld)
         (msg "~x0 is no rule: ~@1" rule (formula-objection rule wrld)))
        ((formula-objection lemma wrld))
        (t (assumptions-objection (named-rules lemma wrld) (named-rules rule wrld) wrld))))
