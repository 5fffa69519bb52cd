; The numbers in a frame, by name: see docs/protocol.md.  Stored certificates
; hold them and hashes of them, so none may change.

(in-package "RPB")

(include-book "../checker/layout")

(defconst *atom-kinds* '(:integer :ratio :complex :character :string :symbol))

(defconst *operations* '(:natural :recall :new-atom :list :new-pair :call :name :let))

(defmacro atom-kind (name) (number-named name *atom-kinds*))
(defmacro operation-code (name) (number-named name *operations*))

(defmacro atom-kind-case (kind &rest clauses)
  `(case ,kind ,@(numbered-clauses clauses *atom-kinds*)))

; From the engine, an object begins with a natural number, the code of a cons,
; or the code of an atom less its kind.
(defmacro cons-code () -1)
(defmacro atom-code () -2)

; Arithmetic on words that stays in a machine's integers.
(defmacro small (form)
  `(the (signed-byte 60) ,form))
