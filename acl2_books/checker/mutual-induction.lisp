; Theorems about mutually recursive functions, proved by one induction.  Include it locally.
;
; The community's book for this brings a dozen packages with it.  ACL2 defines those anew at each
; inclusion and certification of any book above, which on GCL takes seconds.

(in-package "RPB")

(defun after-induction (hypothesis value)
  (declare (ignore hypothesis))
  value)

(program)

(defun formals-of-all (functions wrld)
  (and functions
       (union-eq (acl2::formals (car functions) wrld) (formals-of-all (cdr functions) wrld))))

(defun actuals-for (variables bindings)
  (and variables
       (cons (or (cdr (assoc-eq (car variables) bindings)) ''nil)
             (actuals-for (cdr variables) bindings))))

; The TERMS, with a call of SCHEME before each call of one of the FUNCTIONS.
(defun with-inductions (terms scheme functions wrld)
  (and terms
       (cons (let ((term (car terms)))
               (if (or (atom term) (quotep term))
                   term
                 (let ((head (car term))
                       (actuals (with-inductions (cdr term) scheme functions wrld)))
                   (cond ((consp head)
                          `((lambda ,(second head)
                              ,@(with-inductions (cddr head) scheme functions wrld))
                            ,@actuals))
                         ((member-eq head functions)
                          `(after-induction
                            (,scheme ',head
                                     ,@(actuals-for (formals-of-all functions wrld)
                                                    (pairlis$ (acl2::formals head wrld) actuals)))
                            ,term))
                         (t (cons head actuals))))))
             (with-inductions (cdr terms) scheme functions wrld))))

(defun bodies-of (functions wrld)
  (and functions
       (cons (acl2::body (car functions) t wrld) (bodies-of (cdr functions) wrld))))

(defun measures-of (functions wrld)
  (and functions
       (cons (acl2::access acl2::justification
                           (getpropc (car functions) 'acl2::justification nil wrld) :measure)
             (measures-of (cdr functions) wrld))))

(defun by-function (functions terms)
  (if (cdr functions)
      `(if (equal which ',(car functions)) ,(car terms) ,(by-function (cdr functions) (cdr terms)))
    (car terms)))

(defun separate-theorems (theorems lemma)
  (and theorems
       (cons `(defthm ,@(cdar theorems)
                :hints (("Goal" :use (:instance ,lemma (which ',(caar theorems)))
                         :in-theory (theory 'acl2::minimal-theory))))
             (separate-theorems (cdr theorems) lemma))))

(defun mutual-theorem-events (theorems goal-hint hints wrld)
  (let* ((functions (strip-cars theorems))
         (variables (cons 'which (formals-of-all functions wrld)))
         (bodies (with-inductions (bodies-of functions wrld) 'mutual-scheme functions wrld)))
    `(encapsulate ()
       (set-ignore-ok t)
       (set-irrelevant-formals-ok t)
       (local (defun-nx mutual-scheme ,variables
                (declare (xargs :measure ,(by-function functions (measures-of functions wrld))
                                :ruler-extenders :all))
                ,(by-function functions bodies)))
       (local (defthm mutual-lemma
                ,(by-function functions (acl2::strip-caddrs theorems))
                :rule-classes nil
                :hints (("Goal" :induct (mutual-scheme ,@variables) ,@goal-hint) ,@hints)))
       ,@(separate-theorems theorems 'mutual-lemma))))

; Each of the THEOREMS is (FUNCTION NAME FORMULA option...), about a call on the function's formals.
(defmacro defthm-mutual (theorems &key goal-hint hints)
  `(make-event (mutual-theorem-events ',theorems ',goal-hint ',hints (w state))))
