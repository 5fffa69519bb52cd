; The lemmas that the engine cites by name, and the rules that every book starts with.

(in-package "RPB")

(include-book "intervals")
(include-book "linear")
(include-book "macros")
(include-book "types")

(defmacro def-engine-lemma (name formula)
  `(progn (defthm ,name ,formula :rule-classes nil)
          (add-rp-lemma ,name)))

(defmacro def-base-rule (name formula &key hints (rw-direction ':inside-out))
  `(progn (defthm ,name ,formula :rule-classes nil :hints ,hints)
          (add-rp-rule ,name :base t :rw-direction ,rw-direction)))

; What follows from an assumption.  DOUBLE-REWRITE keeps a hypothesis in one piece.

(def-engine-lemma when-not-is-true (implies (double-rewrite (not x)) (not x)))
(def-engine-lemma when-not-is-false (implies (not (double-rewrite (not x))) x))
(def-engine-lemma when-and-is-true (implies (double-rewrite (if x y nil)) x))
(def-engine-lemma when-unless-is-true (implies (if x nil y) (not x)))
(def-engine-lemma when-implication-is-false (implies (not (if x y t)) x))
(def-engine-lemma when-either-is-false (implies (not (if x t y)) (not x)))
(def-engine-lemma when-or-is-false (implies (not (if x x y)) (not x)))
(def-engine-lemma when-equal-is-true (implies (equal x y) (equal x y)))
(def-engine-lemma equal-commutes (equal (equal x y) (equal y x)))
(def-engine-lemma true-boolean-is-t (implies (and (booleanp x) x) (equal x t)))

; Connectives.  A newer rule is tried first.

(def-base-rule if-of-boolean (implies (booleanp x) (equal (if x t nil) x)))
(def-base-rule if-under-iff (iff (if x t nil) x))
(def-base-rule if-is-not (equal (if x nil t) (not x)))
(def-base-rule if-of-not (equal (if (not x) y z) (if x z y)))
(def-base-rule if-of-same-branches (equal (if x y y) y))
(add-rp-lemma if-of-same-branches)

(def-base-rule not-of-not-of-boolean (implies (booleanp x) (equal (not (not x)) x)))
(def-base-rule not-of-not (iff (not (not x)) x))

(def-base-rule implies-is-if (equal (implies x y) (if x (if y t nil) t))
  :rw-direction :outside-in)
(def-base-rule implies-under-iff (iff (implies x y) (if x y t))
  :rw-direction :outside-in)

(def-base-rule iff-is-if (equal (iff x y) (if x (if y t nil) (not y))))
(def-base-rule iff-is-reflexive (equal (iff x x) t))

; Equality and its variants.

(def-base-rule equal-to-t (implies (booleanp x) (equal (equal x t) x)))
(def-base-rule equal-to-nil (equal (equal x nil) (not x)))
(def-base-rule equal-is-reflexive (equal (equal x x) t))
(add-rp-lemma equal-is-reflexive)

(def-base-rule equality-variants
  (and (equal (eq x y) (equal x y))
       (equal (eql x y) (equal x y))
       (equal (= x y) (equal x y))
       (equal (hons-equal x y) (equal x y))
       (equal (/= x y) (not (equal x y)))
       (equal (null x) (not x))))

; A rule of the form (BOOLEANP (f x ...)) also lets the engine read "not NIL" as T.

(def-base-rule built-in-booleans
  (and (booleanp (equal x y))
       (booleanp (not x))
       (booleanp (< x y))
       (booleanp (consp x))
       (booleanp (true-listp x))
       (booleanp (booleanp x))
       (booleanp (symbolp x))
       (booleanp (stringp x))
       (booleanp (characterp x))
       (booleanp (acl2-numberp x))
       (booleanp (rationalp x))
       (booleanp (integerp x))
       (booleanp (natp x))
       (booleanp (posp x))
       (booleanp (bitp x))
       (booleanp (zp x))
       (booleanp (evenp x))
       (booleanp (logbitp x y))
       (booleanp (unsigned-byte-p x y))
       (booleanp (signed-byte-p x y))))

; Conses and multiple values.

(def-base-rule parts-of-cons
  (and (equal (car (cons x y)) x)
       (equal (cdr (cons x y)) y)
       (equal (consp (cons x y)) t)
       (iff (cons x y) t)))

(def-base-rule atom-is-not-consp
  (and (equal (atom x) (not (consp x)))
       (equal (endp x) (not (consp x)))))

(def-base-rule cons-variants
  (and (equal (cons-with-hint x y z) (cons x y))
       (equal (hons x y) (cons x y))
       (equal (hons-copy x) x)))

(def-base-rule mv-nth-of-cons
  (and (equal (mv-nth 0 (cons x y)) x)
       (implies (and (syntaxp (quotep n)) (posp n))
                (equal (mv-nth n (cons x y)) (mv-nth (+ -1 n) y))))
  :hints (("Goal" :in-theory (enable mv-nth))))

; Fast alists.  The engine itself looks up constant keys, before it tries these.

(def-base-rule fast-alists-are-alists
  (and (equal (hons-acons key value alist) (cons (cons key value) alist))
       (equal (hons-acons! key value alist) (cons (cons key value) alist))
       (equal (hons-get key alist) (hons-assoc-equal key alist))
       (equal (make-fast-alist alist) alist)
       (equal (fast-alist-free alist) alist)))

(def-base-rule hons-assoc-equal-of-entry
  (and (equal (hons-assoc-equal key (cons (cons other value) alist))
              (if (equal key other) (cons other value) (hons-assoc-equal key alist)))
       (equal (hons-assoc-equal key nil) nil)))

(disable-exc-counterpart hons-acons)
(disable-exc-counterpart hons-acons!)
(disable-exc-counterpart hons-get)
(disable-exc-counterpart make-fast-alist)
(disable-exc-counterpart fast-alist-free)
