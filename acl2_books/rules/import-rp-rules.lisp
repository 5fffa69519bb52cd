; Adopts the rule set of RP-Rewriter by reading its tables.  Its package need
; not exist when this book is read.

(in-package "RPB")

(include-book "macros")
(include-book "peer-processor")

(program)

; Oldest first.
(defun peer-table (name wrld)
  (reverse (table-alist (intern$ name "RP") wrld)))

; RP-Rewriter makes an opener error a rule that assumes a call of HARD-ERROR.
(defun opener-pattern (name wrld)
  (let* ((rule (car (named-rules name wrld)))
         (hypothesis (caar (first rule))))
    (and (consp hypothesis) (eq (car hypothesis) 'hard-error) (third rule))))

(defun rewrites-function-p (function rules)
  (and rules
       (or (and (consp (third (car rules))) (eq (car (third (car rules))) function))
           (rewrites-function-p function (cdr rules)))))

; Whether the base theory has a rule for the function, which then needs no meta function.
(defun base-function-p (function entries)
  (and entries
       (or (and (base-entry-p (car entries)) (rewrites-function-p function (third (car entries))))
           (base-function-p function (cdr entries)))))

; On EQUAL, RP-Rewriter's own meta functions only compare the sides.  A library's may do anything.
(defun replaced-meta-p (function trigger wrld)
  (if (eq trigger 'equal)
      (member-equal (symbol-name function) '("RP-EQUAL-META" "RP-EQUAL-CNT-META"))
    (base-function-p trigger (cdr (current-log wrld)))))

(defun meta-objection (rune wrld)
  (cond ((replaced-meta-p (cadr rune) (cddr rune) wrld)
         "the base theory does its job")
        ((not (and (function-symbolp (cadr rune) wrld)
                   (acl2::all-nils (acl2::stobjs-in (cadr rune) wrld))))
         "it is a meta function that needs a stobj")
        (t nil)))

; A meta function has a rune for each of its triggers.
(defun meta-triggers (function table)
  (cond ((endp table) nil)
        ((and (consp (caar table)) (equal (take 2 (caar table)) (list :meta function)))
         (cons (cddr (caar table)) (meta-triggers function (cdr table))))
        (t (meta-triggers function (cdr table)))))

(defun meta-rune-p (rune)
  (and (consp rune) (eq (car rune) :meta)))

; These return log entries and (what . why) for the rest, both newest first.
(defun adopt-rules (table wrld entries refusals)
  (if (endp table)
      (mv entries refusals)
    (let* ((rune (caar table))
           (name (designated-name rune wrld))
           (status (cdar table))
           (direction (and (consp status) (car status)))
           (disabled (not (if (consp status) (cdr status) status)))
           (objection (if (meta-rune-p rune)
                          (meta-objection rune wrld)
                        (add-rule-objection name wrld))))
      (adopt-rules (cdr table) wrld
                   (cond ((or objection (base-entry-p (registered-p name wrld))) entries)
                         ((meta-rune-p rune)
                          (cons (list :lisp-meta name
                                      (meta-triggers name (peer-table "RP-RULES" wrld))
                                      :direction (or direction :inside-out) :disabled disabled
                                      :peer t)
                                entries))
                         ((opener-pattern name wrld)
                          (cons (list :opener-error name (opener-pattern name wrld)
                                      :disabled disabled)
                                entries))
                         (t (cons (rule-entry name direction disabled nil wrld) entries)))
                   (if objection (acons rune objection refusals) refusals)))))

; The proof may fail with another version of RP-Rewriter.
(defun processor-events (entries wrld)
  (and (assoc-eq :lisp-meta entries)
       (not (function-symbolp 'check-peer-claim wrld))
       `((make-event '(:or (with-output :off :all :gag-mode nil ,(peer-processor-event))
                           (value-triple :invisible))))))

; Where CHECK-PEER-CLAIM is missing, and in older stored certificates, a result is a subgoal for
; RP-Rewriter's own clause processor.
(defun meta-table-events (entries)
  (cond ((endp entries) nil)
        ((eq (caar entries) :lisp-meta)
         (cons `(table meta-functions ',(cadar entries)
                       '(,(cadar entries)
                         ("Goal" :do-not '(acl2::preprocess)
                          :clause-processor (,(intern$ "RP-CL" "RP")))))
               (meta-table-events (cdr entries))))
        (t (meta-table-events (cdr entries)))))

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
                       ,@(processor-events entries wrld)
                       ,@(meta-table-events entries)
                       ,(log-event (revappend entries
                                              (counterpart-entries
                                               (peer-table "RP-EXC-RULES" wrld) wrld)))
                       (value-triple :invisible))))))))))

(defmacro import-rp-rules ()
  '(quiet-event (import-event 'import-rp-rules state)))
