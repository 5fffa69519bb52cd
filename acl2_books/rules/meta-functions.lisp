; Registers meta functions, written in ACL2 or in Python.  A result that comes
; without checked steps is a subgoal, and gets the hints given here.

(in-package "RPB")

(include-book "entries")

(program)

(defun trigger-functions (triggers ctx state)
  (declare (xargs :stobjs state))
  (if (atom triggers)
      (value nil)
    (let ((name (designated-name (car triggers) (w state))))
      (er-progn (chk-function name ctx state)
                (er-let* ((others (trigger-functions (cdr triggers) ctx state)))
                  (value (cons name others)))))))

; Registering a name again adds to its triggers.
(defun meta-event (kind name function triggers direction disabled options hints ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((triggers (trigger-functions (if (listp triggers) triggers (list triggers)) ctx state))
            (earlier (value (find-entry (list kind) name (cdr (current-log (w state)))))))
    (cond
     ((null triggers) (er soft ctx "The meta function ~x0 needs a trigger function." name))
     ((not (true-listp hints)) (er soft ctx ":HINTS must be a list of hints, not ~x0." hints))
     (t (er-progn
         (chk-direction direction ctx state)
         (value
          `(progn (table meta-functions ',name '(,function . ,hints))
                  ,(log-event `((,kind ,name ,(union-eq triggers (third earlier))
                                       :direction ,(or direction :inside-out)
                                       ,@(and disabled '(:disabled t))
                                       ,@options)))
                  (value-triple ',name))))))))

(defun lisp-meta-event (name function triggers direction disabled hints ctx state)
  (declare (xargs :stobjs state))
  (er-progn
   (chk-function function ctx state)
   (if (and (equal (acl2::stobjs-in function (w state)) '(nil))
            (member-equal (acl2::stobjs-out function (w state)) '((nil) (nil nil))))
       (meta-event :lisp-meta name function triggers direction disabled nil hints ctx state)
     (er soft ctx "~x0 cannot be used as a meta function: it must take one term, and return a ~
                   term or (MV TERM DONT-RW)."
         function))))

; ACL2 keeps a :META rule with each of its triggers.
(defun find-meta-lemma (name lemmas)
  (cond ((endp lemmas) nil)
        ((and (eq (acl2::access acl2::rewrite-rule (car lemmas) :subclass) 'acl2::meta)
              (eq (cadr (acl2::access acl2::rewrite-rule (car lemmas) :rune)) name))
         (car lemmas))
        (t (find-meta-lemma name (cdr lemmas)))))

; The rule alone should prove its subgoals.  If it has hypotheses to relieve,
; the current theory is tried next.
(defun meta-rule-hints (rune)
  `(("Goal" :in-theory (cons ',rune (theory 'acl2::minimal-theory)))
    (and stable-under-simplificationp '(:in-theory (enable ,rune)))))

; The :META rule of this name, if it preserves EQUAL.
(defun meta-lemma (name wrld)
  (let* ((triggers (option :trigger-fns (cdr (rule-class :meta name wrld))))
         (lemma (and triggers
                     (find-meta-lemma name (getpropc (designated-name (car triggers) wrld)
                                                     'acl2::lemmas nil wrld)))))
    (and lemma (eq (acl2::access acl2::rewrite-rule lemma :equiv) 'equal) lemma)))

; (acl2-function . hints), from the table META-FUNCTIONS or from a :META rule.
(defun meta-entry (name wrld)
  (or (cdr (assoc-eq name (table-alist 'meta-functions wrld)))
      (let ((lemma (meta-lemma name wrld)))
        (and lemma
             (cons (acl2::access acl2::rewrite-rule lemma :lhs)
                   (meta-rule-hints (acl2::access acl2::rewrite-rule lemma :rune)))))))

(defun meta-rule-event (name direction disabled ctx state)
  (declare (xargs :stobjs state))
  (er-let* ((triggers (trigger-functions
                       (cadr (assoc-keyword :trigger-fns (cdr (rule-class :meta name (w state)))))
                       ctx state)))
    (let ((lemma (meta-lemma name (w state))))
      (if lemma
          (lisp-meta-event name (acl2::access acl2::rewrite-rule lemma :lhs)
                           triggers direction disabled
                           (meta-rule-hints (acl2::access acl2::rewrite-rule lemma :rune))
                           ctx state)
        (er soft ctx "The :META rule ~x0 cannot be used: it must preserve EQUAL." name)))))

(defmacro add-meta-rule (&key meta-fnc trig-fnc rw-direction disabledp disabled hints
                              returns formula-checks valid-syntaxp cl-name-prefix)
  (declare (ignore returns formula-checks valid-syntaxp cl-name-prefix))
  `(quiet-event (lisp-meta-event ',meta-fnc ',meta-fnc ',trig-fnc ',rw-direction
                                 ',(or disabled disabledp) ',hints 'add-meta-rule state)))

(defun python-name (name)
  (substitute #\_ #\- (string-downcase (symbol-name name))))

(defmacro add-python-meta (name &key triggers function rw-direction disabled hints)
  (declare (xargs :guard (and name (symbolp name) (or (null function) (stringp function)))))
  `(quiet-event (meta-event :python-meta ',name nil ',triggers ',rw-direction ',disabled
                            ',(list :function (or function (python-name name)))
                            ',hints 'add-python-meta state)))

; While a book is included, the path is taken from where that book is now.
(defun python-file-entry (path first-directory wrld)
  (let* ((book (book-file (car (global-val 'acl2::include-book-path wrld)) wrld))
         (directory (if book
                        (subseq book 0 (+ 1 (search "/" book :from-end t)))
                      first-directory)))
    (list :python-file
          (if (eql (char path 0) #\/) path (concatenate 'string directory path)))))

(defun python-file-event (path ctx state)
  (declare (xargs :stobjs state))
  (cond
   ((not (and (stringp path) (< 0 (length path))))
    (er soft ctx "The name of a Python file was expected, not ~x0." path))
   ((not (trust-tag-p (w state)))
    (er soft ctx "A book may load Python code only under the trust tag of the book \"top\".  ~
                  With \"replay\", name ~x0 on the command line of rp-bridge instead."
        path))
   ((not (canonical-pathname (cadr (python-file-entry path (cbd) (w state))) nil state))
    (er soft ctx "There is no file ~x0." (cadr (python-file-entry path (cbd) (w state)))))
   (t (value `(table rule-log 'entries
                     (extend-log (list (python-file-entry ,path ,(cbd) acl2::world))
                                 (current-log acl2::world) acl2::world))))))

(defmacro load-python-file (path)
  `(quiet-event (python-file-event ',path 'load-python-file state)))
