; A short, seeded random search for values that make a goal false.  A trial is
; first run by an interpreter that bounds its steps and the size of its values,
; so that ACL2 is only asked to confirm an evaluation that is known to be cheap.

(in-package "RPB")

(include-book "../client/wire-out")
(include-book "../client/questions")

(program)

; :EFFORT multiplies these five.
(defconst *largest-goal* 20000)
(defconst *trials* 300)
(defconst *fuel-for-a-trial* 3000)
(defconst *fuel-for-the-search* 75000)
(defconst *fuel-for-a-candidate* 2000000)

; The deepest call and the conses of the largest value: in a random trial, and for values that the
; engine has found, which are worth far more.
(defconst *room-for-a-trial* '(200 . 500))
(defconst *room-for-a-candidate* '(2000 . 100000))

; Called directly: their definitions count in unary, or in bits.
(defconst *fast-functions*
  '(floor mod truncate rem ceiling round nonnegative-integer-quotient integer-length logcount
    acl2::binary-logand acl2::binary-logior acl2::binary-logxor acl2::binary-logeqv
    lognot natp posp zp zip nfix ifix nth))

(defconst *exponent-functions* '(expt ash))

(defun cheap-value-p (x size)
  (cond ((rationalp x) (< (+ (integer-length (numerator x)) (integer-length (denominator x))) 4096))
        ((acl2-numberp x)
         (and (cheap-value-p (realpart x) size) (cheap-value-p (imagpart x) size)))
        (t (< 0 (tree-fuel x 100 size)))))

; These return a value and the fuel that is left.  With none left the value means nothing.
(defun call-directly (function arguments size fuel state)
  (declare (xargs :stobjs state))
  (let ((answer (if (and (member-eq function *exponent-functions*)
                         (< 1024 (abs (ifix (second arguments)))))
                    '(:error)
                  (call-answer function arguments state))))
    (if (and (eq (first answer) :value) (cheap-value-p (second answer) size))
        (mv (second answer) fuel)
      (mv nil 0))))

(mutual-recursion
 (defun interpret (term alist depth size fuel state)
   (declare (xargs :stobjs state))
   (cond
    ((or (zp fuel) (zp depth)) (mv nil 0))
    ((atom term) (mv (cdr (assoc-eq term alist)) fuel))
    ((quotep term) (mv (cadr term) (if (cheap-value-p (cadr term) size) fuel 0)))
    ((eq (car term) 'if)
     (mv-let (test fuel) (interpret (second term) alist depth size (1- fuel) state)
       (interpret (if test (third term) (fourth term)) alist depth size fuel state)))
    ((held-term term) (interpret (held-term term) alist depth size fuel state))
    (t (mv-let (arguments fuel) (interpret-all (cdr term) alist depth size (1- fuel) state)
         (let ((function (car term))
               (wrld (w state)))
           (cond
            ((zp fuel) (mv nil 0))
            ((consp function)
             (interpret (third function) (pairlis$ (second function) arguments)
                        depth size fuel state))
            ((or (assoc-eq function acl2::*primitive-formals-and-guards*)
                 (member-eq function *fast-functions*)
                 (member-eq function *exponent-functions*))
             (call-directly function arguments size fuel state))
            ((getpropc function 'acl2::unnormalized-body nil wrld)
             (interpret (getpropc function 'acl2::unnormalized-body nil wrld)
                        (pairlis$ (acl2::formals function wrld) arguments)
                        (1- depth) size fuel state))
            (t (mv nil 0))))))))
 (defun interpret-all (terms alist depth size fuel state)
   (declare (xargs :stobjs state))
   (if (endp terms)
       (mv nil fuel)
     (mv-let (first fuel) (interpret (car terms) alist depth size fuel state)
       (mv-let (rest fuel) (interpret-all (cdr terms) alist depth size fuel state)
         (mv (cons first rest) fuel))))))

(defun next-seed (seed)
  (mod (* 48271 seed) 2147483647))

(defconst *assorted-values*
  '(nil t 0 1 -1 2 7 1/2 -3/4 :a :b "" "a" #\a (0) (1 2) (2 1 2) (nil) (0 . 1) (:a :b :c)
    ((:a . 1)) ((0 . 1) (1 . 0))))

; All the variables of a trial draw from one kind of value, or else from any,
; since hypotheses tend to ask the same of each.
(defun random-value (kind seed)
  (let ((n (floor seed 16)))
    (case (if (eql kind 5) (mod seed 5) kind)
      (0 (mod n 2))
      (1 (- (mod n 13) 4))
      (2 (nth (mod n (len *assorted-values*)) *assorted-values*))
      (3 (mod n 300))
      (otherwise (take (mod n 4) (list (mod (floor n 4) 3) (mod (floor n 12) 3) 3))))))

(defun random-alist (variables kind seed)
  (if (endp variables)
      (mv nil seed)
    (mv-let (others seed) (random-alist (cdr variables) kind seed)
      (let ((seed (next-seed seed)))
        (mv (acons (car variables) (random-value kind seed) others) seed)))))

; The cap keeps a budget within a machine's integers.
(defun scaled (budget effort)
  (min (ceiling (* budget effort) 1) (expt 2 28)))

(defun search-trials (term variables trial seed fuel effort state)
  (declare (xargs :stobjs state))
  (if (or (<= (scaled *trials* effort) trial) (<= fuel 0))
      :none
    (mv-let (alist seed) (random-alist variables (mod trial 6) seed)
      (let ((ration (scaled *fuel-for-a-trial* effort)))
        (mv-let (result left)
          (interpret term alist (car *room-for-a-trial*) (cdr *room-for-a-trial*) ration state)
          (cond ((and (posp left) (not result)) alist)
                ((endp variables) :none)
                (t (search-trials term variables (+ 1 trial) seed (- fuel (- ration left))
                                  effort state))))))))

(defun bindings (alist wrld)
  (and alist
       (cons (list (caar alist) (untranslate (kwote (cdar alist)) nil wrld))
             (bindings (cdr alist) wrld))))

; Random alists are not fast.  ACL2 restores the world when a hint returns.
(defun confirm (term alist state)
  (declare (xargs :stobjs state))
  (state-global-let*
   ((acl2::inhibit-output-lst acl2::*valid-output-names*))
   (er-progn (if (cdr (assoc-eq 'acl2::slow-alist-warning (table-alist 'acl2::hons (w state))))
                 (acl2::trans-eval '(acl2::set-slow-alist-action nil) 'rp-hint state t)
               (value nil))
             (acl2::xtrans-eval `(cons 'nil (cons ,term (cons state 'nil)))
                                alist nil t 'rp-hint state t))))

(defun random-counterexample (term effort state)
  (declare (xargs :stobjs state))
  (if (< 0 (tree-fuel term 1000 (scaled *largest-goal* effort)))
      (search-trials term (reverse (all-vars term)) 0 20200529
                     (scaled *fuel-for-the-search* effort) effort state)
    :none))

(defun tried-candidate (term alist effort state)
  (declare (xargs :stobjs state))
  (mv-let (result left)
    (interpret term alist (car *room-for-a-candidate*) (cdr *room-for-a-candidate*)
               (scaled *fuel-for-a-candidate* effort) state)
    (if (and (posp left) (not result)) alist :none)))

; CANDIDATE is NIL, or values of the variables for which the engine found its remainder false.
(defun counterexample-message (term candidate effort state)
  (declare (xargs :stobjs state))
  (let ((alist (if candidate
                   (tried-candidate term candidate effort state)
                 (random-counterexample term effort state))))
    (mv-let (failed result state)
      (if (eq alist :none)
          (value t)
        (confirm term alist state))
      (value
       (cond ((and (or failed result) candidate)
              (msg "What remains is false for these values, but ACL2 could not confirm that by ~
                    evaluating the goal:~|  ~Y01"
                   (bindings candidate (w state)) nil))
             ((or failed result) "")
             ((null alist) "The goal is false: ACL2 evaluates it to NIL.~|")
             (t (msg "The goal is false.  ACL2 evaluates it to NIL on this counterexample:~|  ~Y01"
                     (bindings alist (w state)) nil)))))))
