; The evaluator in which the checker's soundness is stated.  It knows the functions that the
; checker treats specially.  All others are uninterpreted, and get their meaning from the facts.

(in-package "RPB")

(deflabel before-checker-ev)

(defevaluator checker-ev checker-ev-list
  ((if x y z) (not x) (iff x y) (implies x y) (equal x y) (eq x y) (eql x y) (= x y)
   (return-last x y z) (acl2::the-check x y z) (mv-list x y) (force x) (case-split x)
   (double-rewrite x) (acl2::synp x y z)
   (cons x y) (car x) (cdr x) (consp x) (atom x) (endp x) (symbolp x) (stringp x)
   (integerp x) (natp x) (posp x) (zp x) (bitp x) (rationalp x) (acl2-numberp x)
   (nfix x) (ifix x) (fix x) (unary-- x) (binary-+ x y) (binary-* x y) (< x y)
   (floor x y) (mod x y) (lognot x) (acl2::binary-logand x y)
   (hons-assoc-equal x y) (hons-get x y) (hons-acons x y z) (make-fast-alist x)
   (fast-alist-free x))
  :namedp t)

(deftheory-static checker-ev-constraints
  (set-difference-theories (current-theory :here) (current-theory 'before-checker-ev)))

; A meta-extract fact and an assignment that makes it false, if there are such.
(defchoose doubtful-fact (request assignment) (state)
  (not (checker-ev (meta-extract-global-fact request state) assignment)))

; Every theorem of the world, and every result of MAGIC-EV-FNCALL, is true in every assignment.
(defmacro world-facts-hold ()
  '(checker-ev (meta-extract-global-fact (mv-nth 0 (doubtful-fact state)) state)
               (mv-nth 1 (doubtful-fact state))))

; An assignment that makes TERM false, if there is one.  If TERM is true there, it is a theorem.
(defchoose falsifier (assignment) (term)
  (not (checker-ev term assignment)))

(defmacro theorem-p (term)
  `(checker-ev ,term (falsifier ,term)))
