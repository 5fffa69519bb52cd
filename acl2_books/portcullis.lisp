; The certification world of a book that uses the package RPB.

(in-package "RPB")

; The way to the engine.  Loading client/transport.lsp replaces this stub, and
; that file says what the operations are.  The call that never ends keeps the
; stub out of the logic, where its replacement would be unsound.
; GCL 2.7 compiles callers for the type that a function seems to return, so one
; case returns any object.
(defun engine-transport (operation)
  (declare (xargs :mode :program))
  (cond ((eq operation :never) (engine-transport operation))
        ((consp operation) (car operation))
        (t :no-transport)))

; The transport replaces this too, by a function that also returns NIL.  It sends what has been
; written of a long frame, so that the engine decodes that while ACL2 writes the rest.
(defun offer-frame ()
  (declare (xargs :guard t))
  nil)
