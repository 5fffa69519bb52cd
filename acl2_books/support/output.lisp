; Messages, and control over what an event prints.

(in-package "RPB")

(program)

(defun joined-messages (messages)
  (msg "~*0" (list "" "~@*" "~@*" "~@*" messages)))

(defun message-text (message)
  (mv-let (column text) (fmt1-to-string "~@0" (list (cons #\0 message)) 0)
    (declare (ignore column))
    text))

; Prints whatever output is inhibited: the user asked for this, or must see it.
(defun say (message state)
  (declare (xargs :stobjs state))
  (let ((channel (standard-co state)))
    (mv-let (column state) (fmt1 "~@0~|" (list (cons #\0 message)) 0 channel state nil)
      (declare (ignore column))
      state)))

; Runs FORM, which returns an error triple, and then the event that is its
; value.  Only errors are printed.
(defmacro quiet-event (form)
  `(with-output :off (acl2::summary acl2::event acl2::prove acl2::proof-tree
                      acl2::observation acl2::warning)
     (make-event ,form :on-behalf-of :quiet!)))
