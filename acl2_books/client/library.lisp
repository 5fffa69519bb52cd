; Tells the engine what ACL2 knows about a function, when the engine first meets it in a proof.  So
; a proof pays only for the rules of its own functions, and a rule is sent only once.

(in-package "RPB")

(include-book "../rules/default-rules")
(include-book "../rules/meta-functions")
(include-book "theory-choice")

(program)

; An item is (rune nume record): one of ACL2's records of a rule.
(defmacro def-items (name type rune nume)
  `(defun ,name (records)
     (and records
          (cons (list (acl2::access ,type (car records) ,rune)
                      (acl2::access ,type (car records) ,nume)
                      (car records))
                (,name (cdr records))))))

(def-items rewrite-items acl2::rewrite-rule :rune :nume)
(def-items type-items acl2::type-prescription :rune :nume)
(def-items linear-items acl2::linear-lemma :rune :nume)
(def-items forward-items acl2::forward-chaining-rule :rune :nume)
(def-items recognizer-items acl2::recognizer-tuple :rune :nume)
(def-items congruence-items acl2::congruence-rule :rune :nume)

(defun concatenated (lists)
  (and lists (append (car lists) (concatenated (cdr lists)))))

(defun patterned-congruences (pequivs)
  (and pequivs
       (cons (acl2::access acl2::pequiv (car pequivs) :congruence-rule)
             (patterned-congruences (cdr pequivs)))))

(defun congruence-records (function wrld)
  (let ((pequivs (getpropc function 'acl2::pequivs nil wrld)))
    (append (concatenated
             (concatenated (strip-cdrs (getpropc function 'acl2::congruences nil wrld))))
            (and pequivs
                 (patterned-congruences
                  (concatenated
                   (strip-cdrs (acl2::access acl2::pequivs-property pequivs :shallow))))))))

(defun function-items (function wrld)
  (append (rewrite-items (getpropc function 'acl2::lemmas nil wrld))
          (type-items (getpropc function 'acl2::type-prescriptions nil wrld))
          (linear-items (getpropc function 'acl2::linear-lemmas nil wrld))
          (forward-items (getpropc function 'acl2::forward-chaining-rules nil wrld))
          (recognizer-items (getpropc function 'acl2::recognizer-alist nil wrld))
          (and (not (member-eq function '(not iff implies if equal)))
               (congruence-items (congruence-records function wrld)))))

; The terms that make ACL2 try the rune, from the items that begin with it.
(defun triggers (rune items)
  (and items
       (equal (caar items) rune)
       (let ((record (third (car items))))
         (add-to-set-equal (case (car rune)
                             (:linear (acl2::access acl2::linear-lemma record :max-term))
                             (:type-prescription
                              (acl2::access acl2::type-prescription record :term))
                             (otherwise (acl2::access acl2::forward-chaining-rule record :trigger)))
                           (triggers rune (cdr items))))))

(defun refinement-formulas (relation coarser)
  (cond ((endp coarser) nil)
        ((eq (car coarser) relation) (refinement-formulas relation (cdr coarser)))
        (t (cons `(implies (,relation x y) (,(car coarser) x y))
                 (refinement-formulas relation (cdr coarser))))))

; The engine knows these by their positions.
(defun equivalence-formula (relation wrld)
  (acl2::conjoin
   `((equal (,relation x x) 't)
     (implies (,relation x y) (,relation y x))
     (implies (if (,relation x y) (,relation y z) 'nil) (,relation x z))
     (implies (,relation x y) (equal (,relation x z) (,relation y z)))
     (implies (,relation x y) (equal (,relation z x) (,relation z y)))
     ,@(refinement-formulas relation (getpropc relation 'acl2::coarsenings nil wrld)))))

(defun equivalence-runes (relations wrld)
  (and relations
       (cons (assoc-eq :equivalence
                       (strip-cars (congruence-items (congruence-records (car relations) wrld))))
             (equivalence-runes (cdr relations) wrld))))

(defun user-equivalence (record)
  (let ((relation (acl2::access acl2::rewrite-rule record :equiv)))
    (and (not (member-eq relation '(equal iff))) relation)))

(defun plain-meta-rule-p (record wrld)
  (let ((function (acl2::access acl2::rewrite-rule record :lhs)))
    (and (eq (acl2::access acl2::rewrite-rule record :equiv) 'equal)
         (null (acl2::access acl2::rewrite-rule record :hyps))
         (equal (acl2::stobjs-in function wrld) '(nil)))))

; (rune source rules . options) for the first of ITEMS.
(defun description (function items wrld)
  (let* ((rune (caar items))
         (record (third (car items)))
         (restraints (restraints (rune-class rune wrld))))
    (case (car rune)
      ((:rewrite :definition)
       (append (rune-reading rune nil wrld) restraints
               (list :equivalence (user-equivalence record))
               (and (eq (car rune) :definition)
                    (let ((recursion (acl2::access acl2::rewrite-rule record :heuristic-info)))
                      (list :recursive (car recursion) :controllers (cdr recursion))))))
      (:type-prescription
       (append (rune-reading rune t wrld)
               (list :triggers (triggers rune items)
                     :type (acl2::access acl2::type-prescription record :basic-ts))))
      ((:linear :forward-chaining)
       (append (rune-reading rune (eq (car rune) :forward-chaining) wrld) restraints
               (list :triggers (triggers rune items))))
      (:compound-recognizer
       (append (rune-reading rune t wrld)
               (list :true (acl2::access acl2::recognizer-tuple record :true-ts)
                     :false (acl2::access acl2::recognizer-tuple record :false-ts))))
      (:congruence (rune-reading rune nil wrld))
      (:equivalence
       (let ((formula (equivalence-formula function wrld))
             (runes (equivalence-runes (getpropc function 'acl2::coarsenings nil wrld) wrld)))
         (list rune (list formula :theory (remove nil runes)) (formula-rules formula))))
      (otherwise (list rune (cadr rune) nil)))))

; All that a description is made from.  EQUAL is quick on it, since the world shares its parts.
(defun provenance (function item wrld)
  (let ((name (cadar item)))
    (list (third item)
          (getpropc name 'acl2::theorem nil wrld)
          (getpropc name 'acl2::classes nil wrld)
          (getpropc name 'acl2::unnormalized-body nil wrld)
          (and (eq (caar item) :equivalence) (getpropc function 'acl2::coarsenings nil wrld)))))

(defun built-in-p (name wrld)
  (<= (getpropc name 'acl2::absolute-event-number 0 wrld)
      (getpropc 'acl2::ground-zero 'acl2::absolute-event-number 0 wrld)))

; :ON, or :INFERRED for the type of a definition, or :OFF for a rune that a list of rules may yet
; name.  NIL for one that the engine has no use for, or gets from the log.
(defun standing (item choice state)
  (declare (xargs :stobjs state))
  (let* ((rune (first item))
         (wrld (w state))
         (rewrites (and (member-eq (car rune) '(:rewrite :definition :meta))
                        (not (user-equivalence (third item))))))
    (cond ((null (second item)) nil)
          ((or (eq (car rune) :equivalence) (member-eq (cadr rune) *built-in-rules*)) :on)
          ((eq (car rune) :meta)
           (and choice (chosen-p (second item) choice state) (plain-meta-rule-p (third item) wrld)
                :on))
          (choice (if (chosen-p (second item) choice state) :on (and (not rewrites) :off)))
          ((member-eq (cadr rune) *default-rules*) :on)
          (rewrites nil)
          ((built-in-p (cadr rune) wrld) :on)
          ((function-symbolp (cadr rune) wrld) :inferred)
          (t :off))))

; Returns (nume standing . description) for each rune, with no description if SENT has it.  SENT is
; a fast alist from a nume to the provenance for each function.  A cons as its key would be honsed,
; and GCL takes seconds for its first hons in a large heap.
(defun rune-answers (function items choice sent answers state)
  (declare (xargs :stobjs state))
  (if (endp items)
      (mv (reverse answers) sent)
    (let* ((nume (second (car items)))
           (standing (and (not (eql nume (caar answers))) (standing (car items) choice state))))
      (if (null standing)
          (rune-answers function (cdr items) choice sent answers state)
        (let* ((earlier (cdr (hons-get nume sent)))
               (provenance (provenance function (car items) (w state)))
               (known (equal (cdr (assoc-eq function earlier)) provenance)))
          (rune-answers function (cdr items) choice
                        (if known
                            sent
                          (hons-acons nume (put-assoc-eq function provenance earlier) sent))
                        (cons (list* nume standing
                                     (and (not known) (description function items (w state))))
                              answers)
                        state))))))

(defun counterpart-chosen-p (function choice state)
  (declare (xargs :stobjs state))
  (let ((nume (acl2::fnume (list :executable-counterpart function) (w state))))
    (or (null choice) (null nume) (chosen-p nume choice state)
        (and (assoc-eq function acl2::*primitive-formals-and-guards*) t))))

; The state global SENT-RUNES is (serial . sent).  The engine names the serial of the last answer
; that it took in.  If that is another, it has lost some, and gets everything again.
(defun function-answer (function serial state)
  (declare (xargs :stobjs state))
  (let* ((earlier (or (global-value 'sent-runes state) '(0)))
         (choice (global-value 'theory-choice state))
         (wrld (w state))
         (state (f-put-global 'sent-runes (list (+ 1 (car earlier))) state)))
    (mv-let (answers sent)
      (rune-answers function (function-items function wrld) choice
                    (if (eql serial (car earlier))
                        (cdr earlier)
                      (prog2$ (fast-alist-free (cdr earlier)) nil))
                    nil state)
      (pprogn (f-put-global 'sent-runes (cons (+ 2 (car earlier)) sent) state)
              (mv `(:value (,(+ 2 (car earlier))
                            ,(counterpart-chosen-p function choice state)
                            ,(cdr (assoc-eq function (acl2::invisible-fns-table wrld)))
                            ,@answers))
                  state)))))
