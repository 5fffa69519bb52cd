; What ACL2's world says about a name or a rune, in the form that the engine reads.

(in-package "RPB")

(include-book "../checker/formula")
(include-book "../support/keywords")
(include-book "../support/versions")

(program)

; What META-EXTRACT-FORMULA returns, for events that have no STATE.
(defun named-formula (name wrld)
  (cond ((getpropc name 'acl2::theorem nil wrld))
        ((and (function-symbolp name wrld) (acl2::logicp name wrld))
         (mv-let (several constraint) (function-constraint name wrld)
           (cond ((acl2::unknown-constraints-p constraint) ''t)
                 (several (acl2::conjoin constraint))
                 (t constraint))))
        (t ''t)))

(defun has-formula-p (name wrld)
  (and (symbolp name)
       (not (equal (named-formula name wrld) ''t))))

(defun named-rules (name wrld)
  (formula-rules (named-formula name wrld)))

(defun name-runes (name wrld)
  (strip-cdrs (getpropc name 'acl2::runic-mapping-pairs nil wrld)))

; The keyword list of a rune's rule class.  The runes of a function have none.
(defun rune-class (rune wrld)
  (cddr (assoc-equal rune (pairlis$ (name-runes (cadr rune) wrld)
                                    (getpropc (cadr rune) 'acl2::classes nil wrld)))))

(defun defun-rune-p (rune wrld)
  (and (eq (car rune) :definition) (function-symbolp (cadr rune) wrld)))

; (rune source rules).  The checker can read only a whole theorem from the world, so any other
; formula is a lemma for ACL2 to prove by the rune.
(defun rune-reading (rune whole-p wrld)
  (let* ((theorem (named-formula (cadr rune) wrld))
         (formula (if (defun-rune-p rune wrld) theorem (acl2::corollary rune wrld))))
    (list rune
          (if (equal formula theorem) (cadr rune) (list formula :by rune))
          (if whole-p (whole-rules formula) (formula-rules formula)))))

(defun restraints (class)
  (append (given-options (list :limits (option :backchain-limit-lst class)
                               :once (eq (option :match-free class) :once)))
          (with-keywords '(:loop-stopper) class)))

; For each function of a recursion, which of its arguments the measure looks at.
(defun controllers (rune wrld)
  (if (defun-rune-p rune wrld)
      (let ((bodies (getpropc (cadr rune) 'acl2::def-bodies nil wrld)))
        (and bodies (acl2::access acl2::def-body (car (last bodies)) :controller-alist)))
    (option :controller-alist (rune-class rune wrld))))

(defun rewriting-runes (runes)
  (cond ((endp runes) nil)
        ((member-eq (caar runes) '(:rewrite :definition))
         (cons (car runes) (rewriting-runes (cdr runes))))
        (t (rewriting-runes (cdr runes)))))

(defun rewriting-readings (runes wrld)
  (and runes
       (cons (append (rune-reading (car runes) nil wrld) (restraints (rune-class (car runes) wrld)))
             (rewriting-readings (cdr runes) wrld))))

(defun plain-classes-p (runes wrld)
  (or (endp runes)
      (let ((class (rune-class (car runes) wrld)))
        (and (not (option :corollary class))
             (not (restraints class))
             (plain-classes-p (cdr runes) wrld)))))

; What a rule's entry in the log says beyond its formula.
(defun class-options (name wrld)
  (let ((runes (rewriting-runes (name-runes name wrld))))
    (given-options
     (list :definition (function-symbolp name wrld)
           :congruence (and (not runes) (assoc-eq :congruence (name-runes name wrld)) t)
           :controllers (and runes (controllers (car runes) wrld))
           :classes (and (not (plain-classes-p runes wrld)) (rewriting-readings runes wrld))))))
