; What the Python API asks about formulas and rules.  Each query gives a list of
; objects, with its terms untranslated.

(in-package "RPB")

(include-book "request")

(program)

(defun hypothesis-terms (hypotheses)
  (and hypotheses
       (cons (if (cdar hypotheses) (caar hypotheses) (list 'not (caar hypotheses)))
             (hypothesis-terms (cdr hypotheses)))))

; From a member of FORMULA-RULES.
(defun rule-form (rule wrld)
  (let ((hypotheses (acl2::untranslate-lst (hypothesis-terms (first rule)) t wrld))
        (conclusion (cons (second rule) (acl2::untranslate-lst (cddr rule) nil wrld))))
    (cond ((null hypotheses) conclusion)
          ((null (cdr hypotheses)) `(implies ,@hypotheses ,conclusion))
          (t `(implies (and ,@hypotheses) ,conclusion)))))

(defun rule-forms (rules wrld)
  (and rules (cons (rule-form (car rules) wrld) (rule-forms (cdr rules) wrld))))

(defun query-formula (designator state)
  (declare (xargs :stobjs state))
  (let ((name (designated-name designator (w state))))
    (value (and (has-formula-p name (w state))
                (list (untranslate (named-formula name (w state)) t (w state)))))))

(defun query-rules (designator state)
  (declare (xargs :stobjs state))
  (let ((name (designated-name designator (w state))))
    (if (has-formula-p name (w state))
        (value (rule-forms (named-rules name (w state)) (w state)))
      (er soft 'rules "~x0 is neither a theorem nor a function with a formula." designator))))

; For each rule: its name, whether it is outside-in, its kind, and its formula.
(defun listed-rule-parts (listed wrld)
  (and listed
       (let ((name (first (car listed)))
             (kind (third (car listed))))
         (list* name
                (if (second (car listed)) :outside-in :inside-out)
                (if (natp kind) :rule kind)
                (and (natp kind) (rule-form (nth kind (named-rules name wrld)) wrld))
                (listed-rule-parts (cdr listed) wrld)))))

(defun query-rules-for (designator state)
  (declare (xargs :stobjs state))
  (let ((name (designated-name designator (w state))))
    (er-let* ((reply (er-progn (chk-function name 'rules state)
                               (request-reply (kwote name) '(:want :rules) 'rules state))))
      (if (eq (option :status reply) :listed)
          (value (listed-rule-parts (option :rules reply) (w state)))
        (er soft 'rules "~@0" (report-message (option :report reply) (w state)))))))

(defun printed-objects (objects package)
  (and objects
       (mv-let (column text)
         (fmt1!-to-string "~x0" (list (cons #\0 (car objects))) 0
                          :fmt-control-alist (list (cons 'current-package package)))
         (declare (ignore column))
         (cons text (printed-objects (cdr objects) package)))))
