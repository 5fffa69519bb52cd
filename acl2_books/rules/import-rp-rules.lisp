; Adopts the rule set of RP-Rewriter by reading its tables.  Its package need
; not exist when this book is read.

(in-package "RPB")

(include-book "macros")

(program)

; Oldest first.
(defun peer-table (name wrld)
  (reverse (table-alist (intern$ name "RP") wrld)))

; RP-Rewriter makes an opener error a rule that assumes a call of HARD-ERROR.
(defun opener-pattern (name wrld)
  (let* ((rule (car (named-rules name wrld)))
         (hypothesis (caar (first rule))))
    (and (consp hypothesis) (eq (car hypothesis) 'hard-error) (third rule))))

; These return log entries and (what . why) for the rest, both newest first.
(defun adopt-rules (table wrld entries refusals)
  (if (endp table)
      (mv entries refusals)
    (let* ((rune (caar table))
           (name (designated-name rune wrld))
           (status (cdar table))
           (direction (and (consp status) (car status)))
           (disabled (not (if (consp status) (cdr status) status)))
           (objection (if (and (consp rune) (eq (car rune) :meta))
                          "it is a meta function on RP-Rewriter's own form of terms"
                        (add-rule-objection name wrld))))
      (adopt-rules (cdr table) wrld
                   (cond ((or objection (base-entry-p (registered-p name wrld))) entries)
                         ((opener-pattern name wrld)
                          (cons (list :opener-error name (opener-pattern name wrld)
                                      :disabled disabled)
                                entries))
                         (t (cons (rule-entry name direction disabled nil wrld) entries)))
                   (if objection (acons rune objection refusals) refusals)))))

(defun adopt-lemmas (rule lemmas wrld entries refusals)
  (if (endp lemmas)
      (mv entries refusals)
    (let ((objection (side-condition-objection rule (car lemmas) wrld)))
      (adopt-lemmas rule (cdr lemmas) wrld
                    (if objection entries (cons (list :side-condition rule (car lemmas)) entries))
                    (if objection (acons (car lemmas) objection refusals) refusals)))))

(defun adopt-side-conditions (table wrld entries refusals)
  (if (endp table)
      (mv entries refusals)
    (mv-let (entries refusals)
      (adopt-lemmas (caar table) (reverse (cdar table)) wrld entries refusals)
      (adopt-side-conditions (cdr table) wrld entries refusals))))

(defun counterpart-entries (table wrld)
  (and table
       (let ((name (designated-name (caar table) wrld))
             (others (counterpart-entries (cdr table) wrld)))
         (if (function-symbolp name wrld)
             (cons (list :execute name (and (cdar table) t)) others)
           others))))

(defun processor-refusals (table)
  (and table
       (acons (caar table) "there are no preprocessors or postprocessors here"
              (processor-refusals (cdr table)))))

(defun refusal-messages (refusals)
  (and refusals
       (cons (msg "  ~x0~|    ~@1.~%" (caar refusals) (cdar refusals))
             (refusal-messages (cdr refusals)))))

(defun adopted-conclusions (entries wrld)
  (and entries
       (union-eq (and (eq (caar entries) :rule)
                      (concluded-functions (named-rules (cadar entries) wrld)))
                 (adopted-conclusions (cdr entries) wrld))))

(defun import-event (ctx state)
  (declare (xargs :stobjs state))
  (let ((wrld (w state)))
    (if (not (and (acl2::find-non-hidden-package-entry "RP" (known-package-alist state))
                  (peer-table "RP-RULES" wrld)))
        (er soft ctx "RP-Rewriter has no rules here.  Include its books first.")
      (mv-let (entries refusals) (adopt-rules (peer-table "RP-RULES" wrld) wrld nil nil)
        (mv-let (entries refusals)
          (adopt-side-conditions (peer-table "RP-SC" wrld) wrld entries refusals)
          (let ((refusals (revappend refusals
                                     (processor-refusals (peer-table "RP-PROCESSORS" wrld)))))
            (pprogn
             (say (msg "Adopted ~x0 rules and side conditions.~#1~[~/  Not taken:~%~@2~]"
                       (len entries) (if refusals 1 0)
                       (joined-messages (refusal-messages refusals)))
                  state)
             (value `(progn
                       ,@(all-boolean-lemma-events (adopted-conclusions entries wrld) state)
                       ,(log-event (revappend entries
                                              (counterpart-entries
                                               (peer-table "RP-EXC-RULES" wrld) wrld)))
                       (value-triple :invisible))))))))))

(defmacro import-rp-rules ()
  '(quiet-event (import-event 'import-rp-rules state)))
