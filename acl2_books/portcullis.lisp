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
