; SV's four-valued vectors as RAILS: a row for the upper integer, consed to one for the lower.
; Where the two have the same node the bit is 0 or 1; otherwise it may be X or Z.

(in-package "RPB")

(include-book "centaur/sv/svex/eval" :dir :system)
(include-book "../bits/sums")
(local (include-book "../../support/versions"))
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "centaur/bitops/equal-by-logbitp" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(defund rails-are-p (rails x values)
  (and (sv::4vec-p x)
       (row-is-p (car rails) (sv::4vec->upper x) values)
       (row-is-p (cdr rails) (sv::4vec->lower x) values)))

(defthm rows-of-rails
  (implies (rails-are-p rails x values)
           (and (row-is-p (car rails) (sv::4vec->upper x) values)
                (row-is-p (cdr rails) (sv::4vec->lower x) values)))
  :hints (("Goal" :in-theory (enable rails-are-p))))

(defthm rails-are-of-a-4vec
  (implies (rails-are-p rails x values) (sv::4vec-p x))
  :hints (("Goal" :in-theory (enable rails-are-p)))
  :rule-classes :forward-chaining)

(defthm rails-of-rows
  (implies (and (row-is-p upper m values) (row-is-p lower n values))
           (rails-are-p (cons upper lower) (sv::4vec m n) values))
  :hints (("Goal" :in-theory (e/d (rails-are-p) (ifix)))))

(defthm unknown-rails
  (equal (rails-are-p nil x values) (sv::4vec-p x))
  :hints (("Goal" :in-theory (enable rails-are-p))))

(defconst *x-rails* '((1) . (0)))

(defthm x-rails-are-right
  (and (rails-are-p *x-rails* (sv::4vec-x) values) (rails-are-p '((0) . (0)) 0 values))
  :hints (("Goal" :in-theory (enable rails-are-p))))

(defund constant-rails (x)
  (declare (xargs :guard (sv::4vec-p x)))
  (let ((upper (constant-row (sv::4vec->upper x))))
    (cons upper (if (sv::2vec-p x) upper (constant-row (sv::4vec->lower x))))))

(defthm constant-rails-are-right
  (implies (sv::4vec-p x) (rails-are-p (constant-rails x) x values))
  :hints (("Goal" :in-theory (enable constant-rails rails-are-p))))

; The one row of a vector that plainly has no X or Z.
(defund integer-row (rails)
  (declare (xargs :guard t))
  (and (same-rows-p (head rails) (tail rails)) (car rails)))

(defthm integer-row-is-right
  (implies (and (rails-are-p rails x values) (integer-row rails))
           (and (integerp x) (row-is-p (integer-row rails) x values)))
  :hints (("Goal" :in-theory (enable integer-row rails-are-p sv::4vec-p
                                     sv::4vec->upper sv::4vec->lower)
           :use (:instance same-rows-are-one-integer (x (car rails)) (y (cdr rails))
                           (m (sv::4vec->upper x)) (n (sv::4vec->lower x)))))
  :rule-classes nil)

(defthm rails-of-an-integer
  (implies (and (integerp n) (row-is-p row n values)) (rails-are-p (cons row row) n values))
  :hints (("Goal" :in-theory (enable rails-are-p sv::4vec-p sv::4vec->upper sv::4vec->lower))))

; The vector, or NIL if it is no constant.
(defund rails-constant (rails)
  (declare (xargs :guard t))
  (let ((upper (row-constant (head rails))) (lower (row-constant (tail rails))))
    (and upper lower (sv::4vec upper lower))))

(defthm rails-constant-is-right
  (implies (and (rails-are-p rails x values) (rails-constant rails))
           (equal (rails-constant rails) x))
  :hints (("Goal" :in-theory (enable rails-constant rails-are-p))))

(defthm type-of-rails-constant
  (implies (rails-constant rails) (sv::4vec-p (rails-constant rails)))
  :hints (("Goal" :in-theory (enable rails-constant))))

; A branch that cannot be taken is not built.

(defund select-rows (tests then else)
  (declare (xargs :guard t))
  (cond ((equal tests '(1)) then) ((equal tests '(0)) else) (t (mux-rows tests then else))))

(defthm select-rows-is-right
  (implies (and (row-is-p tests k values) (row-is-p x m values) (row-is-p y n values))
           (row-is-p (select-rows tests x y) (select-bits k m n) values))
  :hints (("Goal" :in-theory (e/d (select-rows select-bits row-of-one-node) (ifix))
           :use mux-rows-is-right)))

(defmacro select-lazily (tests then else)
  `(mbe :logic (select-rows ,tests ,then ,else)
        :exec (cond ((equal ,tests '(1)) ,then)
                    ((equal ,tests '(0)) ,else)
                    (t (mux-rows ,tests ,then ,else)))))

; Each operator is a formula over the integers of its operands: XU and XL are those of X.  The
; formula gives both the function on rails and the proof that it computes TERM.

(defconst *on-rows*
  '((logand . and-rows) (logior . or-rows) (logxor . xor-rows) (lognot . not-row)
    (+ . add-rows) (* . multiply-rows) (difference-of . subtract-rows)
    (acl2::logapp . join-rows) (acl2::logtail . row-from) (acl2::loghead . unsigned-row)
    (acl2::logext . signed-row) (nonzero-test . nonzero-row) (negative-test . negative-row)
    (select-bits . select-lazily) (sv::4vec . cons) (-1 . '(1)) (0 . '(0))))

(defconst *operands* '((x a xu xl) (y b yu yl) (z c zu zl)))

(defun operand-rows (operands upper lower)
  (declare (xargs :mode :program))
  (and operands
       (let ((names (cddr (assoc (car operands) *operands*))))
         (list* `(,(first names) (,upper ,(car operands)))
                `(,(second names) (,lower ,(car operands)))
                (operand-rows (cdr operands) upper lower)))))

(defun operands-are (operands)
  (declare (xargs :mode :program))
  (and operands
       (cons `(rails-are-p ,(car operands) ,(cadr (assoc (car operands) *operands*)) values)
             (operands-are (cdr operands)))))

(local (defthm halves-are-integers
         (and (integerp (sv::4vec->upper x)) (integerp (sv::4vec->lower x)))))

(local (deftheory row-rules
         (union-theories
          '(rows-of-rails rails-of-rows constant-rows and-rows-is-right or-rows-is-right
            xor-rows-is-right not-row-is-right add-rows-is-right multiply-rows-is-right
            subtract-rows-is-right join-rows-is-right row-from-is-right unsigned-row-is-right
            signed-row-is-right nonzero-row-is-right negative-row-is-right select-rows-is-right
            head$inline tail$inline
            halves-are-integers)
          (theory 'minimal-theory))))

(local (make-event `(deftheory helpers ',(bit?!-helpers (w state)))))

; An argument that is no operand is a natural.
(defmacro def-rails (name arguments term formula &rest definitions)
  (let* ((operands (intersection-eq arguments '(x y z)))
         (counts (acl2::pairlis-x1 'natp (pairlis$ (set-difference-eq arguments operands) nil)))
         (rows (operand-rows operands 'head 'tail))
         (ignorable `(declare (ignorable ,@(strip-cars rows))))
         (lemma (acl2::packn-pos (list name '-formula) name))
         (renaming '((x . a) (y . b) (z . c))))
    `(encapsulate ()
       (defund ,name ,arguments
         (declare (xargs :guard (and ,@counts)
                         :guard-hints (("Goal" :in-theory (enable select-rows)))))
         (let ,rows ,ignorable ,(sublis *on-rows* formula)))
       (local (defthm ,lemma
                (implies (and ,@counts)
                         (equal ,term
                                (let ,(operand-rows operands 'sv::4vec->upper 'sv::4vec->lower)
                                  ,ignorable ,formula)))
                :hints (("Goal" :in-theory (enable ,@definitions helpers))
                        (and stable-under-simplificationp
                             '(:in-theory (enable select-bits helpers)))
                        (acl2::logbitp-reasoning))))
       (defthm ,(acl2::packn-pos (list name '-are-right) name)
         (implies (and ,@counts ,@(operands-are operands))
                  (rails-are-p (,name ,@arguments) ,(sublis renaming term) values))
         :hints (("Goal" :in-theory (union-theories '(,name ,lemma) (theory 'row-rules))))))))

(local (in-theory (enable nonzero-test negative-test difference-of sv::bool->vec sv::2vec)))

(local (defthm halves-of-an-integer
         (implies (integerp n)
                  (and (equal (sv::4vec->upper n) n) (equal (sv::4vec->lower n) n)))
         :hints (("Goal" :in-theory (enable sv::4vec->upper sv::4vec->lower)))))

(local (defthm zero-tests
         (and (equal (equal (logxor x y) 0) (equal (ifix x) (ifix y)))
              (equal (equal (lognot x) 0) (equal x -1)))
         :hints ((acl2::logbitp-reasoning))))

(deflabel before-the-operators)

; Logic.

(def-rails unfloat-rails (x) (sv::3vec-fix x)
  (sv::4vec (logior xu xl) (logand xu xl)) sv::3vec-fix)

(def-rails not-rails (x) (sv::3vec-bitnot x)
  (sv::4vec (lognot xl) (lognot xu)) sv::3vec-bitnot)

(def-rails and-rails (x y) (sv::3vec-bitand x y)
  (sv::4vec (logand xu yu) (logand xl yl)) sv::3vec-bitand)

(def-rails or-rails (x y) (sv::3vec-bitor x y)
  (sv::4vec (logior xu yu) (logior xl yl)) sv::3vec-bitor)

(def-rails xor-rails (x y) (sv::4vec-bitxor x y)
  (let ((unknown (logior (logxor xu xl) (logxor yu yl))))
    (sv::4vec (logior unknown (logxor xu yu)) (logand (lognot unknown) (logxor xl yl))))
  sv::4vec-bitxor)

(def-rails differ-rails (x y) (sv::3vec-bitxor x y)
  (let ((unknown (logior (logand xu (lognot xl)) (logand yu (lognot yl)))))
    (sv::4vec (logior unknown (logxor xu yu)) (logand (lognot unknown) (logxor xl yl))))
  sv::3vec-bitxor)

(def-rails resolve-rails (x y) (sv::4vec-res x y)
  (sv::4vec (logior xu yu) (logand xl yl)) sv::4vec-res)

(def-rails override-rails (x y) (sv::4vec-override x y)
  (let ((floats (logand xl (lognot xu))))
    (sv::4vec (select-bits floats yu xu) (select-bits floats yl xl)))
  sv::4vec-override)

(def-rails all-rails (x) (sv::3vec-reduction-and x)
  (sv::4vec (lognot (nonzero-test (lognot xu))) (lognot (nonzero-test (lognot xl))))
  sv::3vec-reduction-and)

(def-rails any-rails (x) (sv::3vec-reduction-or x)
  (sv::4vec (nonzero-test xu) (nonzero-test xl)) sv::3vec-reduction-or)

; Arithmetic gives X if any bit of an operand is X or Z.

(defmacro def-arithmetic-rails (name operands term formula)
  `(def-rails ,name ,operands ,term
     (let ((unknown (nonzero-test ,(if (cdr operands)
                                       '(logior (logxor xu xl) (logxor yu yl))
                                     '(logxor xu xl))))
           (result ,formula))
       (sv::4vec (select-bits unknown -1 result) (select-bits unknown 0 result)))
     ,(car term)))

(def-arithmetic-rails plus-rails (x y) (sv::4vec-plus x y) (+ xu yu))
(def-arithmetic-rails minus-rails (x y) (sv::4vec-minus x y) (difference-of xu yu))
(def-arithmetic-rails negate-rails (x) (sv::4vec-uminus x) (difference-of 0 xu))
(def-arithmetic-rails times-rails (x y) (sv::4vec-times x y) (* xu yu))
(def-arithmetic-rails less-rails (x y) (sv::4vec-< x y) (negative-test (difference-of xu yu)))
(def-arithmetic-rails xdet-rails (x) (sv::4vec-xdet x) xu)

; Comparisons that see X and Z.

(def-rails identical-rails (x y) (sv::4vec-=== x y)
  (let ((same (lognot (nonzero-test (logior (logxor xu yu) (logxor xl yl))))))
    (sv::4vec same same))
  sv::4vec-=== sv::4vec-fix-is-4vec-of-fields)

(def-rails case-rails (x y) (sv::4vec-===* x y)
  (let* ((differ (logior (logxor xu yu) (logxor xl yl)))
         (not-x (logior (lognot xu) xl))
         (true (lognot (nonzero-test (lognot (logand (lognot differ) not-x)))))
         (false (nonzero-test (logand not-x (logior differ (lognot (logior (lognot yu) yl)))))))
    (sv::4vec (logior true (lognot false)) true))
  sv::4vec-===* logorc1 logorc2 logandc1)

(defund floating-bits (x) (sv::2vec (logand (lognot (sv::4vec->upper x)) (sv::4vec->lower x))))
(defund unknown-bits (x) (sv::2vec (logxor (sv::4vec->upper x) (sv::4vec->lower x))))

(def-rails floating-rails (x) (floating-bits x)
  (let ((bits (logand (lognot xu) xl))) (sv::4vec bits bits)) floating-bits)

(defund either-floating-bits (x y)
  (sv::2vec (logior (logand (lognot (sv::4vec->upper y)) (sv::4vec->lower y))
                    (logand (lognot (sv::4vec->upper x)) (sv::4vec->lower x)))))

(def-rails either-floating-rails (x y) (either-floating-bits x y)
  (let ((bits (logior (logand (lognot yu) yl) (logand (lognot xu) xl)))) (sv::4vec bits bits))
  either-floating-bits)

(def-rails unknown-bit-rails (x) (unknown-bits x)
  (let ((bits (logxor xu xl))) (sv::4vec bits bits)) unknown-bits)

; Choices.

(def-rails if-rails (x y z) (sv::3vec-? x y z)
  (let ((may (nonzero-test xu)) (must (nonzero-test xl)))
    (let ((plain (lognot (logand may (lognot must)))))
      (sv::4vec (select-bits plain (select-bits may yu zu) (logior yu (logior zu (logior yl zl))))
                (select-bits plain (select-bits may yl zl)
                             (logand yu (logand zu (logand yl zl)))))))
  sv::3vec-?)

(def-rails merging-if-rails (x y z) (sv::3vec-?* x y z)
  (let ((may (nonzero-test xu)) (must (nonzero-test xl)))
    (let ((plain (lognot (logand may (lognot must)))))
      (sv::4vec (select-bits plain (select-bits may yu zu) (logior yu (logior zu (logxor yl zl))))
                (select-bits plain (select-bits may yl zl)
                             (logand (lognot (logxor yu zu)) (logand yl zl))))))
  sv::3vec-?* logeqv logorc1)

(def-rails strict-if-rails (x y z) (sv::4vec-?! x y z)
  (let ((test (nonzero-test (logand xu xl))))
    (sv::4vec (select-bits test yu zu) (select-bits test yl zl)))
  sv::4vec-?!)

(def-rails bit-if-rails (x y z) (sv::4vec-bit? x y z)
  (let ((plain (lognot (logxor xu xl))))
    (sv::4vec (select-bits plain (select-bits xu yu zu) (logior yu (logior zu (logior yl zl))))
              (select-bits plain (select-bits xu yl zl) (logand yu (logand zu (logand yl zl))))))
  sv::4vec-bit? sv::3vec-bit? sv::3vec-fix)

(def-rails strict-bit-if-rails (x y z) (sv::4vec-bit?! x y z)
  (let ((tests (logand xu xl)))
    (sv::4vec (select-bits tests yu zu) (select-bits tests yl zl)))
  sv::4vec-bit?!)

; Moves, by constant amounts.

(def-rails concat-rails (width x y) (sv::4vec-concat width x y)
  (sv::4vec (acl2::logapp width xu yu) (acl2::logapp width xl yl)) sv::4vec-concat)

(def-rails zero-extended-rails (width x) (sv::4vec-zero-ext width x)
  (sv::4vec (acl2::loghead width xu) (acl2::loghead width xl)) sv::4vec-zero-ext)

(defund sign-extended (width x) (sv::4vec-sign-ext (max width 1) x))

(def-rails sign-extended-rails (width x) (sign-extended width x)
  (sv::4vec (acl2::logext width xu) (acl2::logext width xl))
  sign-extended sv::4vec-sign-ext acl2::logext**)

(def-rails right-rails (count x) (sv::4vec-rsh count x)
  (sv::4vec (acl2::logtail count xu) (acl2::logtail count xl)) sv::4vec-rsh sv::4vec-shift-core)

(def-rails left-rails (count x) (sv::4vec-lsh count x)
  (sv::4vec (acl2::logapp count 0 xu) (acl2::logapp count 0 xl)) sv::4vec-lsh sv::4vec-shift-core)

(def-rails one-bit-rails (place x) (sv::4vec-bit-extract place x)
  (sv::4vec (acl2::loghead 1 (acl2::logtail place xu)) (acl2::loghead 1 (acl2::logtail place xl)))
  sv::4vec-bit-extract sv::4vec-bit-index acl2::loghead**)

(def-rails select-rails (low width x) (sv::4vec-part-select low width x)
  (sv::4vec (acl2::loghead width (acl2::logtail low xu))
            (acl2::loghead width (acl2::logtail low xl)))
  sv::4vec-part-select sv::4vec-zero-ext sv::4vec-rsh sv::4vec-shift-core)

(def-rails install-rails (low width x y) (sv::4vec-part-install low width x y)
  (sv::4vec (acl2::logapp low xu (acl2::logapp width yu (acl2::logtail width
                                                                       (acl2::logtail low xu))))
            (acl2::logapp low xl (acl2::logapp width yl (acl2::logtail width
                                                                       (acl2::logtail low xl)))))
  sv::4vec-part-install sv::4vec-concat sv::4vec-rsh sv::4vec-shift-core)

(deftheory rails-rules
  (set-difference-theories (current-theory :here) (current-theory 'before-the-operators)))
