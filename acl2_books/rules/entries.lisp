; The log entries that add, enable or disable what a name or a rune stands for.

(in-package "RPB")

(include-book "../support/output")
(include-book "checks")

(program)

; The name in a rune, or the function of a macro alias.
(defun designated-name (designator wrld)
  (let ((name (if (and (consp designator) (keywordp (car designator)) (consp (cdr designator)))
                  (cadr designator)
                designator)))
    (if (symbolp name)
        (acl2::deref-macro-name name (acl2::macro-aliases wrld))
      name)))

(defun counterpart-rune-p (designator)
  (and (consp designator)
       (member-eq (car designator) '(:executable-counterpart :e))))

(defun designated-rune (designator wrld)
  (let ((rune (and (consp designator) (keywordp (car designator)) (consp (cdr designator))
                   (symbolp (cadr designator))
                   (acl2::translate-abbrev-rune designator (acl2::macro-aliases wrld)))))
    (and rune (acl2::runep rune wrld) rune)))

; The type or the induction scheme of a function, which say nothing of its definition.
(defun function-aside-p (designator wrld)
  (let ((rune (designated-rune designator wrld)))
    (and (member-eq (car rune) '(:type-prescription :induction))
         (function-symbolp (cadr rune) wrld))))

(defun theory-name-p (designator wrld)
  (and (symbolp designator) (listp (getpropc designator 'acl2::theory t wrld))))

(defun unusable-rune-p (designator wrld)
  (let ((rune (designated-rune designator wrld)))
    (and rune
         (not (counterpart-rune-p rune))
         (not (registered-p (cadr rune) wrld))
         (add-rule-objection (cadr rune) wrld))))

(defun rule-class (class name wrld)
  (assoc-eq class (getpropc name 'acl2::classes nil wrld)))

; The functions that the definition NAME calls recursively.
(defun recursive-clique (name wrld)
  (cond ((function-symbolp name wrld) (getpropc name 'acl2::recursivep nil wrld))
        ((rule-class :definition name wrld)
         (let* ((rule (car (named-rules name wrld)))
                (left (third rule)))
           (or (cadr (assoc-keyword :clique (cdr (rule-class :definition name wrld))))
               (and (consp left) (symbolp (car left))
                    (acl2::ffnnamep (car left) (fourth rule))
                    (list (car left))))))
        (t nil)))

(defun rule-entry (name direction disabled base wrld)
  (list* :rule name
         (given-options (list :direction (or direction :inside-out)
                              :disabled (and disabled t)
                              :base (and base t)
                              :recursive (recursive-clique name wrld)))))

(defun chk-direction (direction ctx state)
  (declare (xargs :stobjs state))
  (if (member-eq direction '(nil :inside-out :outside-in :both))
      (value nil)
    (er soft ctx ":RW-DIRECTION must be :INSIDE-OUT, :OUTSIDE-IN or :BOTH, not ~x0." direction)))

(defun chk-rule (name ctx state)
  (declare (xargs :stobjs state))
  (let ((objection (add-rule-objection name (w state))))
    (if objection
        (er soft ctx "~x0 cannot be used as a rule: ~@1." name objection)
      (value nil))))

(defun chk-function (name ctx state)
  (declare (xargs :stobjs state))
  (if (and (symbolp name) (function-symbolp name (w state)))
      (value nil)
    (er soft ctx "~x0 is not a function." name)))

; The value is (members . entries): the names and runes among DESIGNATORS that the engine is to
; switch, and the entries that they need.  Enabling a theorem that is no rule yet adds it, disabled.
(defun switch-parts (designators enable members entries ctx state)
  (declare (xargs :stobjs state))
  (if (atom designators)
      (if designators
          (er soft ctx "A list of rule names or runes was expected, not ~x0." designators)
        (value (cons (reverse members) (reverse entries))))
    (let* ((wrld (w state))
           (name (designated-name (car designators) wrld))
           (more (cons (or (designated-rune (car designators) wrld) name) members))
           (others (cdr designators)))
      (cond ((counterpart-rune-p (car designators))
             (er-progn (chk-function name ctx state)
                       (switch-parts others enable members
                                     (cons (list :execute name enable) entries) ctx state)))
            ((and (symbolp name) (registered-p name wrld))
             (switch-parts others enable more entries ctx state))
            ((theory-name-p (car designators) wrld)
             (switch-parts (revappend (getpropc name 'acl2::theory nil wrld) others)
                           enable members entries ctx state))
            ((or (function-aside-p (car designators) wrld)
                 (unusable-rune-p (car designators) wrld))
             (switch-parts others enable (if enable more members) entries ctx state))
            ((and (not enable) (has-formula-p name wrld))
             (switch-parts others enable members entries ctx state))
            (t (er-progn (chk-rule name ctx state)
                         (switch-parts others enable more
                                       (cons (rule-entry name nil t nil wrld) entries)
                                       ctx state)))))))

; The log switches whole theorems.
(defun switched-names (members wrld)
  (cond ((endp members) nil)
        ((function-aside-p (car members) wrld) (switched-names (cdr members) wrld))
        (t (cons (designated-name (car members) wrld) (switched-names (cdr members) wrld)))))

(defun evaluate-argument (form ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((result (acl2::simple-translate-and-eval
                     form (list (cons 'acl2::world (w state))) '(state)
                     "An argument" ctx (w state) state t)))
    (value (cdr result))))

(defun designators-p (x wrld)
  (if (atom x)
      (null x)
    (and (or (and (consp (car x)) (keywordp (caar x)))
             (and (symbolp (car x))
                  (or (has-formula-p (designated-name (car x) wrld) wrld)
                      (registered-p (car x) wrld)
                      (theory-name-p (car x) wrld))))
         (designators-p (cdr x) wrld))))

; RP-Rewriter evaluates some lists of rules and not others, so both are taken.
(defun rule-list-argument (form ctx state)
  (declare (xargs :stobjs state))
  (let ((wrld (w state))
        (head (and (consp form) (symbolp (car form)) (car form))))
    (cond ((null form) (value nil))
          ((and (eq head 'quote) (consp (cdr form))) (value (cadr form)))
          ((or (atom form)
               (and (null (cdr form)) (eql (acl2::arity head wrld) 0))
               (and (or (function-symbolp head wrld) (getpropc head 'acl2::macro-body nil wrld))
                    (not (designators-p form wrld))))
           (evaluate-argument form ctx state))
          (t (value form)))))
