; Turns the engine's reports into messages.

(in-package "RPB")

(program)

; The engine bounds the size of a term, so an error message must not elide it.
(defun item-message (item wrld)
  (case-match item
    ((':name name) (msg "~x0" name))
    ((':term term) (msg "~X01" (untranslate term nil wrld) nil))
    ((':object object) (msg "~X01" object (evisc-tuple 10 40 nil nil)))
    (& (msg "~S0" item))))

(defun item-messages (line wrld)
  (and (consp line)
       (cons (item-message (car line) wrld) (item-messages (cdr line) wrld))))

(defun joined-messages (messages)
  (msg "~*0" (list "" "~@*" "~@*" "~@*" messages)))

(defun line-messages (report wrld)
  (and (consp report)
       (cons (msg "~@0~%" (joined-messages (item-messages (car report) wrld)))
             (line-messages (cdr report) wrld))))

(defun report-message (report wrld)
  (joined-messages (line-messages report wrld)))

; Prints whatever output is inhibited: the user asked for this, or must see it.
(defun say (message state)
  (declare (xargs :stobjs state))
  (let ((channel (standard-co state)))
    (mv-let (column state) (fmt1 "~@0~|" (list (cons #\0 message)) 0 channel state nil)
      (declare (ignore column))
      state)))
