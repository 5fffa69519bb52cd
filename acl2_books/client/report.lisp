; Turns the engine's reports into messages.

(in-package "RPB")

(include-book "../support/output")

(program)

; The engine bounds the size of a term, so an error message must not elide it.
(defun item-message (item wrld)
  (case-match item
    ((':name name) (msg "~x0" name))
    ((':term term) (msg "~X01" (untranslate term nil wrld) nil))
    ((':flat-term term) (msg "~F0" (untranslate term nil wrld)))
    ((':object object) (msg "~X01" object (evisc-tuple 10 40 nil nil)))
    (& (msg "~S0" item))))

(defun item-messages (line wrld)
  (and (consp line)
       (cons (item-message (car line) wrld) (item-messages (cdr line) wrld))))

(defun line-messages (report wrld)
  (and (consp report)
       (cons (msg "~@0~%" (joined-messages (item-messages (car report) wrld)))
             (line-messages (cdr report) wrld))))

(defun report-message (report wrld)
  (joined-messages (line-messages report wrld)))
