; Which functions bit-blasting opens, by which rules, and which ones rewriting leaves to it.

(in-package "RPB")

(include-book "../../replay")

(program)

; The table BIT-BLAST-RULES has the names for each function, newest first.

(defun rewritten-functions (rules)
  (and rules
       (let ((left (innermost-body (third (car rules))))
             (others (rewritten-functions (cdr rules))))
         (if (and (consp left) (not (quotep left))) (add-to-set-eq (car left) others) others))))

(defun rule-table-events (name functions)
  (and functions
       (cons `(table bit-blast-rules ',(car functions)
                     (cons ',name
                           (remove-eq ',name
                                      (cdr (assoc-eq ',(car functions)
                                                     (table-alist 'bit-blast-rules acl2::world))))))
             (rule-table-events name (cdr functions)))))

(defun bit-blast-rule-events (designators ctx state)
  (declare (xargs :stobjs state))
  (if (endp designators)
      (value nil)
    (let ((name (designated-name (car designators) (w state))))
      (er-let* ((functions (er-progn (chk-rule name ctx state)
                                     (value (rewritten-functions (named-rules name (w state))))))
                (others (bit-blast-rule-events (cdr designators) ctx state)))
        (if functions
            (value (append (rule-table-events name functions) others))
          (er soft ctx "~x0 cannot be used as a rule: its left side is no function call." name))))))

(defmacro add-bit-blast-rule (&rest names)
  `(quiet-event (er-let* ((events (bit-blast-rule-events ',names 'add-bit-blast-rule state)))
                  (value `(progn ,@events (value-triple ',',names))))))

; The functions of these community books are opened by their definitions.  So none of the books need
; be loaded, and any version serves.
(defconst *bit-libraries* '("ihs/" "centaur/bitops/" "kestrel/bv/" "kestrel/booleans/" "std/basic/"))

(defun in-library-p (file root folders)
  (and file folders
       (or (acl2::string-prefixp (concatenate 'string root (car folders)) file)
           (in-library-p file root (cdr folders)))))

; Reads the world from its newest end.  PENDING has the functions since the last change of book.
(defun library-functions (tuples pending found root wrld)
  (let ((name (caar tuples)) (property (cadar tuples)) (value (cddar tuples)))
    (cond ((endp tuples) found)
          ((and (eq name 'acl2::include-book-path) (eq property 'acl2::global-value))
           (library-functions (cdr tuples) nil
                              (if (and pending
                                       (in-library-p (book-file (car value) wrld) root
                                                     *bit-libraries*))
                                  (append pending found)
                                found)
                              root wrld))
          ((eq property 'acl2::unnormalized-body)
           (library-functions (cdr tuples) (cons name pending) found root wrld))
          (t (library-functions (cdr tuples) pending found root wrld)))))

; Those that they call count too.  The definitions of two would lead back to themselves.
(defun definition-entries (functions entries wrld)
  (let ((function (car functions)))
    (cond ((endp functions) (fast-alist-free entries))
          ((or (hons-get function entries) (built-in-p function wrld)
               (member-eq function '(acl2::loghead$inline acl2::logtail$inline))
               (not (getpropc function 'acl2::def-bodies nil wrld)))
           (definition-entries (cdr functions) entries wrld))
          (t (definition-entries (append (acl2::all-fnnames (acl2::body function nil wrld))
                                         (cdr functions))
                                 (hons-acons function (list function) entries)
                                 wrld)))))

; What their definitions give could not be read again, so no strategy opens these.
(defconst *primitive-functions*
  '(floor mod truncate rem ceiling ash expt logbitp logcount integer-length evenp
    acl2::binary-logand acl2::binary-logior acl2::binary-logxor table-entry))

(defconst *arithmetic-functions*
  '(binary-+ binary-* unary-- < equal min max abs ifix nfix lognot acl2::binary-logeqv oddp))

(defun not-built-in (functions wrld)
  (cond ((endp functions) nil)
        ((built-in-p (car functions) wrld) (not-built-in (cdr functions) wrld))
        (t (cons (car functions) (not-built-in (cdr functions) wrld)))))

; See :FINISH in docs/protocol.md.
(defun bit-blast-options (state)
  (declare (xargs :stobjs state))
  (let* ((wrld (w state))
         (library (library-functions wrld nil nil (acl2::include-book-dir :system state) wrld))
         (rules (append (table-alist 'bit-blast-rules wrld)
                        (definition-entries library nil wrld))))
    `(:finish "bit_blast"
      :finishing (:rules ,rules
                  :closed ,(append *primitive-functions* *arithmetic-functions*
                                   (not-built-in (strip-cars rules) wrld))
                  :unopened ,*primitive-functions*
                  :enabled (nth-of-a-table)))))
