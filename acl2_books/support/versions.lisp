; All that differs between versions of ACL2, and of its community books.  Each
; definition looks at the world, not at the version's number.

(in-package "RPB")

(program)

; (mv several constraint).  ACL2 8.7 added a third value.
(make-event
 `(defun function-constraint (name wrld)
    (let ((results (mv-list ,(length (acl2::stobjs-out 'acl2::constraint-info (w state)))
                            (acl2::constraint-info name wrld))))
      (mv (first results) (second results)))))

; Since ACL2 8.6, the name of a book in a project directory is (:key . "x.lisp").
(make-event
 (if (function-symbolp 'acl2::book-name-to-filename (w state))
     '(defun book-file (name wrld)
        (and name (acl2::book-name-to-filename name wrld 'book-file)))
   '(defun book-file (name wrld)
      (declare (ignore wrld))
      name)))

; Those of the functions that this version of the community books defines.
(defun defined-among (names wrld)
  (cond ((endp names) nil)
        ((function-symbolp (car names) wrld) (cons (car names) (defined-among (cdr names) wrld)))
        (t (defined-among (cdr names) wrld))))

; Since ACL2 8.6, SV::4VEC-BIT?! is defined through these.  This book has no package SV.
(defun bit?!-helpers (wrld)
  (defined-among (list (intern$ "4VEC-BITMUX" "SV") (intern$ "4VEC-1MASK" "SV") 'acl2::logite)
                 wrld))
