; The lemmas by which the engine justifies linear arithmetic.  It adds up multiples of known bounds,
; and shows that their sum is a constant which breaks the bound.  None needs its terms to be
; numbers, since ACL2's arithmetic takes any other object for 0.

(in-package "RPB")

(defund above-zero (x strict)
  (declare (xargs :guard t))
  (let ((x (fix x)))
    (if strict (ec-call (< 0 x)) (not (ec-call (< x 0))))))

(defund first-number (x)
  (declare (xargs :guard t))
  (if (consp x) (fix (car x)) 0))

; A form is a list of coefficients, one for each term of ATOMS.  Missing ones are 0.
(defund form-value (form atoms)
  (declare (xargs :guard t))
  (if (and (consp form) (consp atoms))
      (+ (* (first-number form) (first-number atoms)) (form-value (cdr form) (cdr atoms)))
    0))

(defund has-form (x atoms form)
  (declare (xargs :guard t))
  (equal (fix x) (form-value form atoms)))

; The form SUM is K times P, plus Q.
(defund forms-combine-p (k p q sum)
  (declare (xargs :guard t :measure (+ (len p) (len q) (len sum))))
  (or (and (atom p) (atom q) (atom sum))
      (and (equal (first-number sum) (+ (* (fix k) (first-number p)) (first-number q)))
           (forms-combine-p k (and (consp p) (cdr p)) (and (consp q) (cdr q))
                            (and (consp sum) (cdr sum))))))

(defund weighs-p (k first second both)
  (declare (xargs :guard t))
  (and (rationalp k) (< 0 k) (or first second (not both)) t))

(defund breaks-bound-p (form strict)
  (declare (xargs :guard t))
  (and (consp form) (rationalp (car form)) (null (cdr form))
       (not (above-zero (car form) strict))))

(local (include-book "arithmetic-5/top" :dir :system))

(local
 (defun form-induction (p q sum atoms)
   (if (consp atoms) (form-induction (cdr p) (cdr q) (cdr sum) (cdr atoms)) (list p q sum))))

(local
 (defthmd form-value-opens
   (equal (form-value form atoms)
          (if (consp atoms)
              (+ (* (first-number form) (first-number atoms)) (form-value (cdr form) (cdr atoms)))
            0))
   :hints (("Goal" :in-theory (enable form-value first-number)))
   :rule-classes ((:definition :controller-alist ((form-value nil t))))))

(local
 (defthm combined-forms-have-combined-parts
   (implies (forms-combine-p k p q sum)
            (and (equal (first-number sum) (+ (* k (first-number p)) (first-number q)))
                 (forms-combine-p k (cdr p) (cdr q) (cdr sum))))
   :hints (("Goal" :in-theory (enable forms-combine-p first-number) :do-not-induct t
            :expand ((forms-combine-p k p q sum))))))

(local
 (defthm value-of-combined-forms
   (implies (forms-combine-p k p q sum)
            (equal (form-value sum atoms) (+ (* k (form-value p atoms)) (form-value q atoms))))
   :hints (("Goal" :in-theory (enable form-value-opens)
            :induct (form-induction p q sum atoms)))))

(local
 (defthm positive-multiple-keeps-sign
   (implies (and (rationalp k) (< 0 k))
            (and (implies (< 0 x) (< 0 (* k x)))
                 (implies (<= 0 x) (<= 0 (* k x)))))
   :hints (("Goal" :nonlinearp t))
   :rule-classes :linear))

(local (in-theory (enable above-zero first-number form-value has-form weighs-p breaks-bound-p)))

(defmacro def-linear-lemma (name formula)
  `(defthm ,name ,formula :rule-classes nil :hints (("Goal" :do-not-induct t))))

; The first atom is always 1.
(def-linear-lemma form-of-constant
  (implies (forms-combine-p x '(1) nil p) (has-form x (cons 1 atoms) p)))

(def-linear-lemma form-of-first-atom (has-form x (cons x atoms) '(1)))

(def-linear-lemma form-of-later-atom
  (implies (and (has-form x atoms p) (equal (cons 0 p) q)) (has-form x (cons y atoms) q)))

(def-linear-lemma form-of-sum
  (implies (and (has-form x atoms p) (has-form y atoms q) (forms-combine-p 1 p q r))
           (has-form (+ x y) atoms r)))

(def-linear-lemma form-of-multiple
  (implies (has-form x atoms p)
           (and (implies (forms-combine-p k p nil r)
                         (and (has-form (* k x) atoms r) (has-form (* x k) atoms r)))
                (implies (forms-combine-p -1 p nil r) (has-form (- x) atoms r))
                (has-form (fix x) atoms p))))

(def-linear-lemma bound-when-less (implies (< x y) (above-zero (+ y (- x)) t)))
(def-linear-lemma bound-when-not-less (implies (not (< x y)) (above-zero (+ x (- y)) nil)))

(def-linear-lemma bound-when-integer-is-less
  (implies (and (< x y) (integerp x) (integerp y)) (above-zero (+ -1 (+ y (- x))) nil)))

(def-linear-lemma bounds-when-equal
  (implies (equal x y) (and (above-zero (+ x (- y)) nil) (above-zero (+ y (- x)) nil))))

(def-linear-lemma bounds-add-up
  (implies (and (above-zero x first) (above-zero y second) (weighs-p k first second both))
           (above-zero (+ (* k x) y) both)))

(def-linear-lemma broken-bound-is-absurd
  (implies (and (above-zero x strict) (has-form x (cons 1 atoms) p) (breaks-bound-p p strict))
           nil))

(def-linear-lemma equal-when-neither-is-less
  (implies (and (not (< x y)) (not (< y x)) (acl2-numberp x) (acl2-numberp y))
           (equal (equal x y) t)))

(def-linear-lemma less-when-not-equal
  (implies (and (not (< x y)) (not (equal x y)) (acl2-numberp x) (acl2-numberp y))
           (< y x)))
