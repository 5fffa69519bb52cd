; The lemmas by which the engine reasons about types.  It matches the first hypotheses with facts
; that it has, and computes the others.

(in-package "RPB")

(include-book "type-masks")

(local (in-theory (e/d (types-by has-type-of-mask-operations) (logand logior lognot))))

(local
 (defthm types-of-one-object-meet
   (implies (and (has-type x m) (has-type x n)) (not (equal (logand m n) 0)))
   :hints (("Goal" :use has-type-of-mask-operations :in-theory nil))))

(defmacro def-type-lemma (name formula)
  `(defthm ,name ,formula :rule-classes nil))

(def-type-lemma type-is-unknown (has-type x -1))

(def-type-lemma types-meet
  (implies (and (has-type x m) (has-type x n) (equal (logand m n) k)) (has-type x k)))

(def-type-lemma no-type-is-absurd (implies (has-type x 0) nil))

(def-type-lemma type-of-if
  (implies (and (has-type x m) (has-type y n) (equal (logior m n) k))
           (has-type (if test x y) k)))

(def-type-lemma type-of-if-by-cases
  (implies (and (if test (has-type x m) (has-type y n)) (equal (logior m n) k))
           (has-type (if test x y) k)))

(def-type-lemma type-when-true (implies (and (types-by test x m n) test) (has-type x m)))
(def-type-lemma type-when-false (implies (and (types-by test x m n) (not test)) (has-type x n)))

(def-type-lemma true-by-type
  (implies (and (types-by test x m n) (has-type x k) (equal (logand k n) 0)) test))

(def-type-lemma false-by-type
  (implies (and (types-by test x m n) (has-type x k) (equal (logand k m) 0)) (not test)))

(def-type-lemma types-by-any-test (types-by test x -1 -1))
(def-type-lemma types-by-true-test (implies test (types-by test x -1 0)))
(def-type-lemma types-by-false-test (implies (not test) (types-by test x 0 -1)))

(def-type-lemma types-by-cases
  (implies (if test (has-type x m) (has-type x n)) (types-by test x m n)))

(def-type-lemma types-by-not (implies (types-by a x m n) (types-by (not a) x n m)))

; TEST chooses by A.  The masks are for its two truths when A is true, and then when A is false.
(defmacro def-choice-lemma (name test yes-true yes-false no-true no-false)
  `(def-type-lemma ,name
     (implies (and (types-by a x ta fa)
                   (types-by b x tb fb)
                   ,@(and (member 'c test) '((types-by c x tc fc)))
                   (equal (logior (logand ta ,yes-true) (logand fa ,no-true)) m)
                   (equal (logior (logand ta ,yes-false) (logand fa ,no-false)) n))
              (types-by ,test x m n))))

(def-choice-lemma types-by-if (if a b c) tb fb tc fc)
(def-choice-lemma types-by-implies (implies a b) tb fb -1 0)
(def-choice-lemma types-by-iff (iff a b) tb fb fb tb)
(def-choice-lemma types-by-equal-truths (equal a b) tb -1 fb tb)

(local (in-theory (enable has-type-by-class)))

(defmacro recognizes (test &rest names)
  `(types-by ,test x (type-mask ,@names) (type-mask (:not ,@names))))

(def-type-lemma types-by-constants
  (and (types-by t x -1 0) (types-by nil x 0 -1)))

(def-type-lemma types-by-itself (recognizes x (:not :nil)))

(def-type-lemma types-by-recognizers
  (and (recognizes (acl2-numberp x) :number)
       (recognizes (complex-rationalp x) :complex)
       (recognizes (rationalp x) :rational)
       (recognizes (integerp x) :integer)
       (recognizes (natp x) :natural)
       (recognizes (posp x) :positive-integer)
       (recognizes (bitp x) :bit)
       (recognizes (zp x) (:not :positive-integer))
       (recognizes (zip x) :zero (:not :integer))
       (recognizes (symbolp x) :symbol)
       (recognizes (booleanp x) :boolean)
       (recognizes (consp x) :cons)
       (recognizes (atom x) (:not :cons))
       (recognizes (endp x) (:not :cons))
       (recognizes (null x) :nil)
       (recognizes (listp x) :cons :nil)
       (recognizes (true-listp x) :true-list)
       (recognizes (stringp x) :string)
       (recognizes (characterp x) :character)))

(defun boolean-types (calls)
  (declare (xargs :mode :program))
  (and calls (cons `(has-type ,(car calls) (type-mask :boolean)) (boolean-types (cdr calls)))))

(make-event
 `(def-type-lemma types-of-calls
    (and (has-type (len x) (type-mask :natural))
         (has-type (nfix x) (type-mask :natural))
         (has-type (ifix x) (type-mask :integer))
         (has-type (numerator x) (type-mask :integer))
         (has-type (denominator x) (type-mask :positive-integer))
         (has-type (realpart x) (type-mask :rational))
         (has-type (imagpart x) (type-mask :rational))
         (has-type (complex x y) (type-mask :number))
         (has-type (char-code x) (type-mask :natural))
         (has-type (code-char x) (type-mask :character))
         (has-type (symbol-name x) (type-mask :string))
         (has-type (symbol-package-name x) (type-mask :string))
         (has-type (intern-in-package-of-symbol x y) (type-mask :symbol))
         (has-type (coerce x 'list) (type-mask :true-list))
         (has-type (coerce x 'string) (type-mask :string))
         ,@(boolean-types
            '((equal x y) (< x y) (not x) (iff x y) (implies x y) (acl2-numberp x)
              (complex-rationalp x) (rationalp x) (integerp x) (natp x) (posp x) (bitp x) (zp x)
              (zip x) (symbolp x) (booleanp x) (consp x) (atom x) (endp x) (null x) (listp x)
              (true-listp x) (stringp x) (characterp x) (unsigned-byte-p x y)
              (signed-byte-p x y))))))

(defun row-masks (rows)
  (declare (xargs :mode :program))
  (and rows
       (cons (list (named-mask (first (car rows))) (named-mask (second (car rows)))
                   (named-mask (third (car rows))))
             (row-masks (cdr rows)))))

; A type is far quicker to work with as its facts than as its classes.
(defun mask-lemmas (facts)
  (declare (xargs :mode :program))
  (and facts
       (cons `(iff (has-type x ,(named-mask (caar facts))) ,(cadar facts))
             (mask-lemmas (cdr facts)))))

(local
 (make-event
  `(defthm common-types
     (and ,@(mask-lemmas
             '(((:number) (acl2-numberp x))
               ((:complex) (complex-rationalp x))
               ((:positive :negative) (and (rationalp x) (not (equal x 0))))
               ((:rational) (rationalp x))
               ((:integer) (integerp x))
               ((:positive) (and (rationalp x) (< 0 x)))
               ((:negative) (and (rationalp x) (< x 0)))
               ((:zero :positive) (and (rationalp x) (<= 0 x)))
               ((:zero :negative) (and (rationalp x) (<= x 0)))
               ((:like-zero) (equal (fix x) 0))
               ((:like-zero :one) (bitp (fix x)))
               ((:like-zero :integer) (integerp (fix x)))
               ((:like-zero :rational) (rationalp (fix x)))
               ((:like-zero :positive) (and (rationalp (fix x)) (<= 0 x)))
               ((:like-zero :negative) (and (rationalp (fix x)) (<= x 0)))
               ((:positive :negative :complex) (not (equal (fix x) 0)))
               (((:not :cons)) (atom x))
               (((:not :true-list)) (not (true-listp x)))
               (((:not :one)) (not (equal x 1)))
               (((:not :positive-integer)) (not (posp x)))
               (((:not :above-one)) (not (and (integerp x) (< 1 x))))
               (((:not :positive)) (not (and (rationalp x) (< 0 x))))
               (((:not :negative)) (not (and (rationalp x) (< x 0))))))))))

(local
 (defthm rows-hold-p-opens
   (and (rows-hold-p nil x y z)
        (equal (rows-hold-p (cons (list left right result) others) x y z)
               (and (implies (and (has-type x left) (has-type y right)) (has-type z result))
                    (rows-hold-p others x y z))))
   :hints (("Goal" :in-theory '(rows-hold-p car-cons cdr-cons)))))

; Defines NAME, from the types of X and Y to the type that RESULT has where TEST holds.
(defmacro def-typing (name test result &rest rows)
  (let ((masks (row-masks rows))
        (rows-hold (acl2::add-suffix name "-ROWS-HOLD")))
    `(progn
       (defund ,name (m n)
         (declare (xargs :guard t))
         (row-type ',masks m n))
       (local (defthmd ,rows-hold
                (implies ,test (rows-hold-p ',masks x y ,result))
                :hints (("Goal" :do-not-induct t :in-theory '(rows-hold-p-opens))
                        (and stable-under-simplificationp '(:in-theory (enable))))))
       (local (defthm ,(acl2::add-suffix name "-IS-RIGHT")
                (implies (and ,test (has-type x m))
                         (and (has-type ,result (,name m -1))
                              (implies (has-type y n) (has-type ,result (,name m n)))))
                :hints (("Goal" :in-theory '(,name has-type-of-mask-operations)
                         :use (,rows-hold
                               (:instance has-row-type (rows ',masks) (z ,result))
                               (:instance has-row-type (rows ',masks) (z ,result) (n -1))))))))))

(local (include-book "arithmetic-5/top" :dir :system))

(def-typing sum-type t (+ x y)
  ((:any) (:any) (:number))
  ((:like-zero :rational) (:like-zero :rational) (:rational))
  ((:like-zero :integer) (:like-zero :integer) (:integer))
  ((:like-zero :positive) (:like-zero :positive) (:zero :positive))
  ((:positive) (:like-zero :positive) (:positive))
  ((:like-zero :positive) (:positive) (:positive))
  ((:like-zero :negative) (:like-zero :negative) (:zero :negative))
  ((:negative) (:like-zero :negative) (:negative))
  ((:like-zero :negative) (:negative) (:negative))
  ((:positive-integer) (:positive-integer) (:above-one))
  ((:like-zero) (:like-zero :one) (:bit))
  ((:like-zero :one) (:like-zero) (:bit)))

(def-typing predecessor-type t (+ -1 x)
  ((:any) (:any) (:number))
  ((:like-zero :rational) (:any) (:rational))
  ((:like-zero :integer) (:any) (:integer))
  ((:like-zero :negative) (:any) (:negative))
  ((:positive-integer) (:any) (:natural))
  ((:above-one) (:any) (:positive-integer)))

(local
 (defthm product-of-positive-integers
   (implies (and (posp x) (posp y)) (and (<= x (* x y)) (<= y (* x y))))
   :rule-classes :linear))

(local
 (defthm rational-multiple-of-complex
   (implies (and (rationalp x) (not (equal x 0)) (complex-rationalp y))
            (and (not (rationalp (* x y))) (not (rationalp (* y x)))))
   :hints (("Goal" :use (:instance (:theorem (implies (and (rationalp a) (rationalp b))
                                                      (rationalp (* a b))))
                                   (a (/ x)) (b (* x y)))))))

(local
 (defthm reciprocal-of-complex
   (implies (complex-rationalp x) (not (rationalp (/ x))))
   :hints (("Goal" :use (:instance (:theorem (implies (rationalp a) (rationalp (/ a))))
                                   (a (/ x)))))))

(def-typing product-type t (* x y)
  ((:any) (:any) (:number))
  ((:like-zero :rational) (:like-zero :rational) (:rational))
  ((:like-zero :integer) (:like-zero :integer) (:integer))
  ((:like-zero) (:any) (:zero))
  ((:any) (:like-zero) (:zero))
  ((:like-zero :one) (:like-zero :one) (:bit))
  ((:like-zero :positive) (:like-zero :positive) (:zero :positive))
  ((:like-zero :negative) (:like-zero :negative) (:zero :positive))
  ((:like-zero :positive) (:like-zero :negative) (:zero :negative))
  ((:like-zero :negative) (:like-zero :positive) (:zero :negative))
  ((:complex) (:positive :negative) (:complex))
  ((:positive :negative) (:complex) (:complex))
  ((:above-one) (:positive-integer) (:above-one))
  ((:positive-integer) (:above-one) (:above-one))
  ((:positive :negative :complex) (:positive :negative :complex) (:positive :negative :complex)))

(def-typing negation-type t (- x)
  ((:any) (:any) (:number))
  ((:like-zero :rational) (:any) (:rational))
  ((:like-zero :integer) (:any) (:integer))
  ((:like-zero :positive) (:any) (:zero :negative))
  ((:like-zero :negative) (:any) (:zero :positive))
  ((:positive :negative :complex) (:any) (:positive :negative :complex)))

(def-typing reciprocal-type t (/ x)
  ((:any) (:any) (:number))
  ((:complex) (:any) (:complex))
  ((:like-zero :rational) (:any) (:rational))
  ((:like-zero :positive) (:any) (:zero :positive))
  ((:like-zero :negative) (:any) (:zero :negative))
  ((:positive :negative :complex) (:any) (:positive :negative :complex)))

(def-typing numerator-type t (numerator x)
  ((:any) (:any) (:integer))
  ((:positive) (:any) (:positive-integer))
  ((:negative) (:any) (:negative-integer))
  (((:not :negative)) (:any) (:natural))
  (((:not :positive)) (:any) (:zero :negative-integer)))

(def-typing denominator-type t (denominator x)
  ((:any) (:any) (:positive-integer))
  ((:integer (:not :rational)) (:any) (:one))
  ((:positive-ratio :negative-ratio) (:any) (:above-one)))

(def-typing cons-type t (cons y x)
  ((:any) (:any) (:cons))
  ((:true-list) (:any) (:proper-cons))
  (((:not :true-list)) (:any) (:improper-cons)))

(def-typing car-type t (car x)
  (((:not :cons)) (:any) (:nil)))

(def-typing cdr-type t (cdr x)
  (((:not :cons)) (:any) (:nil))
  ((:true-list) (:any) (:true-list))
  ((:improper-cons) (:any) ((:not :true-list))))

(def-typing below-type (< z x) z
  ((:like-zero :negative) (:any) (:negative :complex))
  ((:like-zero :negative :one) (:any) ((:not :positive-integer))))

(def-typing at-least-type (<= x z) z
  ((:like-zero :positive) (:any) ((:not :negative)))
  ((:positive) (:any) (:positive :complex))
  ((:above-one) (:any) ((:not :one))))

(def-typing above-type (< x z) z
  ((:like-zero :positive) (:any) (:positive :complex))
  ((:positive-integer) (:any) ((:not :one))))

(def-typing at-most-type (<= z x) z
  ((:like-zero :negative) (:any) ((:not :positive)))
  ((:negative) (:any) (:negative :complex))
  ((:like-zero :negative :one) (:any) ((:not :above-one))))

; The type of what differs from an object of type M.
(defund other-type (m)
  (declare (xargs :guard t))
  (if (member m (list (type-mask :zero) (type-mask :one) (type-mask :nil) (type-mask :t)))
      (lognot m)
    -1))

(local
 (defthm other-type-is-right
   (implies (and (has-type y m) (not (equal x y))) (has-type x (other-type m)))
   :hints (("Goal" :in-theory (enable other-type)))))

(local
 (in-theory '(types-by has-type-of-mask-operations other-type-is-right
              sum-type-is-right predecessor-type-is-right product-type-is-right
              negation-type-is-right reciprocal-type-is-right cons-type-is-right
              car-type-is-right cdr-type-is-right below-type-is-right at-least-type-is-right
              above-type-is-right at-most-type-is-right numerator-type-is-right
              denominator-type-is-right)))

(defmacro typed (call function &optional (n '-1))
  `(implies (equal (,function m ,n) k) (has-type ,call k)))

; The first that matches is used.
(def-type-lemma types-of-operations
  (implies (has-type x m)
           (and (typed (+ -1 x) predecessor-type)
                (typed (- x) negation-type)
                (typed (/ x) reciprocal-type)
                (typed (cons y x) cons-type)
                (typed (car x) car-type)
                (typed (cdr x) cdr-type)
                (implies (has-type y n)
                         (and (typed (+ x y) sum-type n) (typed (* x y) product-type n))))))

(def-type-lemma types-of-number-parts
  (implies (has-type x m)
           (and (typed (numerator x) numerator-type) (typed (denominator x) denominator-type))))

(defmacro compared (test when-true when-false)
  `(implies (and (equal ,when-true m) (equal ,when-false n)) (types-by ,test x m n)))

(def-type-lemma types-by-comparisons
  (implies (has-type y k)
           (and (compared (< x y) (below-type k -1) (at-least-type k -1))
                (compared (< y x) (above-type k -1) (at-most-type k -1))
                (compared (equal x y) k (other-type k))
                (compared (equal y x) k (other-type k)))))
