; The rule log: every change to the rule set, newest first, as the entries of
; docs/protocol.md.  It is one table value, so it follows LOCAL, undoing and
; INCLUDE-BOOK, and two versions of it share their older part.

(in-package "RPB")

(include-book "runes")

(program)

; A log is (length . entries).
(defun current-log (wrld)
  (or (cdr (assoc-eq 'entries (table-alist 'rule-log wrld))) '(0)))

(defun exported-rules (name wrld)
  (if (has-formula-p name wrld)
      (named-rules name wrld)
    (er hard? 'rule-log
        "The rule set names ~x0, which has no formula here.  If its event is local, make ~
         the event that adds it to the rule set local too."
        name)))

; Events hold entries without their rules.  The rules are read from the world
; each time that an event runs, so those of a local theorem cannot outlive it.
(defun complete-entry (entry wrld)
  (case-match entry
    ((':rule name . options)
     (list* :rule name (exported-rules name wrld) (append options (class-options name wrld))))
    ((':lemma name) (list :lemma name (exported-rules name wrld)))
    ((':side-condition rule lemma)
     (list :side-condition rule lemma (exported-rules lemma wrld)))
    (& entry)))

(defun extend-log (entries log wrld)
  (if (endp entries)
      log
    (extend-log (cdr entries)
                (list* (+ 1 (car log)) (complete-entry (car entries) wrld) (cdr log))
                wrld)))

; The event that appends ENTRIES, oldest first.
(defun log-event (entries)
  (if entries
      `(table rule-log 'entries (extend-log ',entries (current-log acl2::world) acl2::world))
    '(value-triple :invisible)))

(defun find-entry (kinds name entries)
  (cond ((endp entries) nil)
        ((and (eq (cadar entries) name) (member-eq (caar entries) kinds)) (car entries))
        (t (find-entry kinds name (cdr entries)))))

(defconst *switchable-kinds* '(:rule :lisp-meta :python-meta :opener-error))

(defun registered-p (name wrld)
  (find-entry *switchable-kinds* name (cdr (current-log wrld))))

(defun after-first-difference (x y)
  (if (equal (car x) (car y))
      (after-first-difference (cdr x) (cdr y))
    (mv (cdr x) (cdr y))))

; X and Y are equally long.  EQUAL returns at once on the part that they share.
(defun common-tail (x y)
  (if (equal x y)
      x
    (mv-let (x y) (after-first-difference x y)
      (common-tail x y))))

; How many of OLD's oldest entries NEW keeps, and its others, oldest first.
(defun log-difference (old new)
  (let* ((shorter (min (car old) (car new)))
         (x (nthcdr (- (car old) shorter) (cdr old)))
         (y (nthcdr (- (car new) shorter) (cdr new)))
         (kept (if (equal x y) shorter (len (common-tail x y)))))
    (mv kept (reverse (take (- (car new) kept) (cdr new))))))

; Limits and trusted mode.
(defun setting (key wrld)
  (cdr (assoc-eq key (table-alist 'settings wrld))))

(defun trust-tag-p (wrld)
  (assoc-eq :rp-bridge (global-val 'acl2::ttags-seen wrld)))
