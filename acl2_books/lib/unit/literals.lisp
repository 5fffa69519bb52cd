; What literals and words say of the values on a core's wires.

(in-package "RPB")

(include-book "../multiplier/netlist")

(defun literal-holds-p (literal bit core)
  (cond ((eq literal :zero) (equal bit 0))
        ((eq literal :one) (equal bit 1))
        (t (or (not (natp literal)) (equal bit (wire-bit literal core))))))

(defun word-holds-p (word value core)
  (or (atom word)
      (and (literal-holds-p (car word) (acl2::logcar value) core)
           (word-holds-p (cdr word) (acl2::logcdr value) core))))

(defun words-hold-p (words values core)
  (or (atom words)
      (and (word-holds-p (car words) (car values) core)
           (words-hold-p (cdr words) (cdr values) core))))
