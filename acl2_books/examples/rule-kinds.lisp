; Free variables, permutative rules, BIND-FREE, FORCE, LET and outside-in rules.

(in-package "ACL2")

(include-book "top" :dir :rp-bridge :ttags :all)
(include-book "std/testing/must-fail" :dir :system)

(defund before (x y) (< (rfix x) (rfix y)))
(defund larger (x y) (max (rfix x) (rfix y)))
(defund bytep8 (x) (and (natp x) (< x 256)))
(defund same (x) (ifix x))
(defund twin (x) (cons (len x) (len x)))
(defund left-of (x y) (declare (ignore y)) x)

(local (in-theory (enable before larger bytep8 same twin left-of)))

; The free variable Y is bound from the known facts.
(rpb::def-rp-rule before-is-transitive
  (implies (and (before x y) (before y z)) (before x z)))

(rpb::rp-thm (implies (and (before a b) (before b c)) (before a c)))
(must-fail (rpb::rp-thm (implies (and (before a b) (before c b)) (before a c))))

; A permutative rule sorts its arguments, and so does not loop.
(rpb::def-rp-rule larger-commutes
  (equal (larger x y) (larger y x)))

(rpb::rp-thm (equal (larger (larger b a) c) (larger c (larger a b))))

(rpb::def-rp-rule nibble-is-a-byte
  (implies (and (bind-free '((bound . '16)) (bound)) (natp x) (< x bound) (<= bound 256))
           (bytep8 x)))

(rpb::rp-thm (implies (and (natp a) (< a 16)) (bytep8 a)))

; A forced hypothesis that the engine cannot relieve becomes a subgoal for ACL2.
(rpb::def-rp-rule same-of-integer
  (implies (force (integerp x)) (equal (same x) x)))

(rpb::rp-thm (equal (same (len a)) (len a)))
(must-fail (rpb::rp-thm (equal (same (car a)) (car a))))

; LET in a rule is sharing: its value is rewritten once.
(rpb::defthm-lambda twin-opener
  (equal (twin x) (let ((n (len x))) (cons n n))))

(rpb::rp-thm (equal (car (twin a)) (cdr (twin a))))

; An outside-in rule fires before the arguments are rewritten, so the error
; that guards calls of BEFORE is never reached.
(rpb::def-rw-opener-error before-is-left (before x y)
  :message "A call of BEFORE was not settled.")

(rpb::def-rp-rule left-of-opener
  (equal (left-of x y) x)
  :rw-direction :outside-in)

(rpb::rp-thm (equal (left-of a (before b c)) a))

; With :CONTINUE, ACL2 takes over what remains.
(defthm twin-of-append
  (equal (car (twin (append a b))) (+ (len a) (len b)))
  :hints ((rpb::rp-hint :continue t))
  :otf-flg t)
