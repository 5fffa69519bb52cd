; An expression is congruent to the polynomial of its derivation.

(in-package "RPB")

(include-book "arithmetic")
(include-book "derivation")
(include-book "literals")
(include-book "../multiplier/argument-soundness")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "centaur/bitops/ihs-extensions" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable wire-bit nth)))

(defthm integerp-of-expression-value
  (integerp (expression-value x values))
  :rule-classes :type-prescription)

; Ranges.

(local
 (progn
   (defthm slices-are-bounded
     (implies (posp width)
              (and (< (acl2::loghead width x) (expt 2 width))
                   (<= (- (expt 2 (1- width))) (acl2::logext width x))
                   (< (acl2::logext width x) (expt 2 (1- width)))))
     :hints (("Goal" :use ((:instance acl2::signed-byte-p-logext
                                      (acl2::size width) (acl2::size1 width) (acl2::i x))
                           (:instance acl2::unsigned-byte-p-of-loghead
                                      (acl2::size width) (acl2::size1 width) (acl2::i x)))
              :in-theory (e/d (signed-byte-p unsigned-byte-p)
                              (acl2::signed-byte-p-logext acl2::unsigned-byte-p-of-loghead))))
     :rule-classes nil)

   (defund-nx in-range-p (x values)
     (and (<= (mv-nth 0 (expression-range x)) (expression-value x values))
          (<= (expression-value x values) (mv-nth 1 (expression-range x)))))

   (defthm product-is-in-range
     (implies (and (equal (car x) :*) (in-range-p (cadr x) values) (in-range-p (caddr x) values))
              (in-range-p x values))
     :hints (("Goal" :in-theory (e/d (in-range-p) (min max commutativity-of-*))
              :expand ((expression-range x) (expression-value x values))
              :use (:instance product-is-within-corners
                              (a (mv-nth 0 (expression-range (cadr x))))
                              (b (mv-nth 1 (expression-range (cadr x))))
                              (c (mv-nth 0 (expression-range (caddr x))))
                              (d (mv-nth 1 (expression-range (caddr x))))
                              (x (expression-value (cadr x) values))
                              (y (expression-value (caddr x) values))))))

   (defthm shift-is-in-range
     (implies (and (equal (car x) :>>) (in-range-p (cadr x) values)) (in-range-p x values))
     :hints (("Goal" :in-theory (e/d (in-range-p) (nfix))
              :expand ((expression-range x) (expression-value x values))
              :use ((:instance logtail-is-monotonic
                               (n (caddr x))
                               (x (mv-nth 0 (expression-range (cadr x))))
                               (y (expression-value (cadr x) values)))
                    (:instance logtail-is-monotonic
                               (n (caddr x))
                               (x (expression-value (cadr x) values))
                               (y (mv-nth 1 (expression-range (cadr x)))))))))

   (defthm value-is-in-range
     (in-range-p x values)
     :hints (("Goal" :induct (expression-value x values))
             (and stable-under-simplificationp
                  '(:in-theory (enable in-range-p)
                    :expand ((expression-range x) (expression-value x values))
                    :use (:instance slices-are-bounded
                                    (width (cadddr x))
                                    (x (acl2::logtail (caddr x) (nth (cadr x) values)))))))
     :rule-classes nil)))

(defthm value-is-within
  (implies (range-within-p x least greatest)
           (and (<= least (expression-value x values))
                (<= (expression-value x values) greatest)))
  :hints (("Goal" :in-theory (enable range-within-p in-range-p) :use value-is-in-range))
  :rule-classes nil)

; Slices.

(local
 (progn
   (defun word-induction (word width weight value)
     (if (zp width)
         (list word weight value)
       (word-induction (cdr word) (1- width) (* 2 weight) (acl2::logcdr value))))

   (defthm value-of-literals-polynomial
     (implies (and (word-holds-p word value core) (word-known-p word width) (integerp weight)
                   (if signed (posp width) (natp width)))
              (equal (polynomial-value (literals-polynomial word width weight signed) core)
                     (* weight (if signed (acl2::logext width value) (acl2::loghead width value)))))
     :hints (("Goal" :induct (word-induction word width weight value)
              :expand ((:free (signed) (literals-polynomial word width weight signed))
                       (:free (signed) (literals-polynomial word 1 weight signed))
                       (:with acl2::loghead** (acl2::loghead width value))
                       (:with acl2::logext** (acl2::logext width value))
                       (:with acl2::logext** (acl2::logext 1 value)))
              :in-theory (enable acl2::logcons)))
     :rule-classes nil)

   (defthm tails-of-a-word
     (implies (word-holds-p word value core)
              (word-holds-p (tails low word) (acl2::logtail low value) core))
     :hints (("Goal" :induct (word-induction word low 1 value)
              :in-theory (disable literal-holds-p)
              :expand (:with acl2::logtail** (acl2::logtail low value)))
             (and stable-under-simplificationp '(:expand (word-holds-p word (ifix value) core)))))

   (defthm one-of-the-words
     (implies (words-hold-p words values core)
              (word-holds-p (car (tails n words)) (nth n values) core))
     :hints (("Goal" :in-theory (enable nth) :induct (list (nth n values) (tails n words)))))

   (defthm tails-of-nfix (equal (tails (nfix n) x) (tails n x)))

   (defthm slice-word-holds
     (implies (words-hold-p words values core)
              (word-holds-p (slice-word d words) (acl2::logtail (caddr d) (nth (cadr d) values))
                            core))
     :hints (("Goal" :in-theory (e/d (slice-word) (nfix tails)))))))

; Each kind of derivation.

(local
 (progn
   (defthm value-of-minus
     (equal (polynomial-value (minus x y) core)
            (- (polynomial-value x core) (polynomial-value y core)))
     :hints (("Goal" :in-theory (enable minus))))

   (defthm witnessed-congruence
     (implies (and (witnessed-p (minus x y) witness index modulus) (index-holds-p index core))
              (congruent-p (polynomial-value x core) (polynomial-value y core) modulus))
     :hints (("Goal" :in-theory (e/d (witnessed-p congruent-p) (subtract-parts))
              :use ((:instance witnessed-terms-vanish (terms (minus x y)) (bits core))
                    (:instance argued-terms-vanish
                               (terms (minus x y)) (argument (cdr witness)) (bits core)))))
     :rule-classes nil)

   (defund sound-p (d modulus words index values core)
     (implies (and (derivation-p d modulus words index) (posp modulus)
                   (words-hold-p words values core) (index-holds-p index core))
              (congruent-p (expression-value (expression-of d) values)
                           (polynomial-value (derived d words) core)
                           modulus)))

   (in-theory (disable derivation-p derived expression-of push-scaled push-product upper-bound
                       words-hold-p index-holds-p))

   (defmacro sound (d &optional (modulus 'modulus))
     `(sound-p ,d ,modulus words index values core))

   (defmacro value-of (d) `(expression-value (expression-of ,d) values))

   (defmacro terms-of (d) `(polynomial-value (derived ,d words) core))

   (defmacro def-case (name hypotheses &rest instances)
     `(defthm ,name (implies (and ,@hypotheses) (sound d))
        :hints (("Goal" :in-theory (enable sound-p)
                 :do-not-induct t
                 :expand ((derivation-p d modulus words index) (derived d words) (expression-of d))
                 ,@(and instances `(:use ,instances))))))

   (def-case constant-is-sound ((atom d)))

   (def-case arithmetic-is-sound
     ((member-equal (car d) '(:+ :*)) (sound (cadr d)) (sound (caddr d))))

   (def-case negation-is-sound ((equal (car d) :-) (sound (cadr d))))

   (def-case slice-is-sound
     ((consp d) (not (member-equal (car d) '(:+ :* :- :>> :min :max :same :exact :zero))))
     (:instance value-of-literals-polynomial
                (word (slice-word d words)) (width (cadddr d)) (weight 1)
                (signed (eq (car d) :signed))
                (value (acl2::logtail (caddr d) (nth (cadr d) values)))))

   (def-case same-is-sound ((equal (car d) :same) (sound (cadr d)))
     (:instance witnessed-congruence
                (x (derived (cadr d) words)) (y (caddr d)) (witness (cadddr d)))
     (:instance congruence-is-transitive
                (x (value-of (cadr d))) (y (terms-of (cadr d)))
                (z (polynomial-value (caddr d) core))))

   (defthm near-congruence
     (implies (and (congruent-p x y modulus) (integerp x) (integerp y) (posp modulus)
                   (< (- x y) modulus) (< (- y x) modulus))
              (equal x y))
     :hints (("Goal" :in-theory (enable congruent-p)
              :use (:instance small-multiple-is-zero (x (- x y)))))
     :rule-classes nil)

   (defthm terms-are-bounded
     (and (<= (polynomial-value terms core) (upper-bound 1 terms 0))
          (<= (- (upper-bound -1 terms 0)) (polynomial-value terms core)))
     :hints (("Goal" :use ((:instance upper-bound-is-one (sign 1) (sum 0) (bits core))
                           (:instance upper-bound-is-one (sign -1) (sum 0) (bits core)))))
     :rule-classes nil)

   (def-case exact-is-sound ((equal (car d) :exact) (sound (cadr d) (caddr d)))
     (:instance terms-are-bounded (terms (derived (cadr d) words)))
     (:instance near-congruence (x (value-of (cadr d))) (y (terms-of (cadr d))) (modulus (caddr d)))
     (:instance value-is-within
                (x (expression-of (cadr d)))
                (least (+ 1 (- (caddr d)) (upper-bound 1 (derived (cadr d) words) 0)))
                (greatest (+ -1 (caddr d) (- (upper-bound -1 (derived (cadr d) words) 0))))))

   (def-case shift-is-sound
     ((equal (car d) :>>) (sound (cadr d) (* modulus (expt 2 (caddr d)))))
     (:instance terms-are-bounded (terms (cadddr d)))
     (:instance witnessed-congruence
                (x (derived (cadr d) words))
                (y (push-scaled (expt 2 (caddr d)) nil (car (cddddr d)) (cadddr d)))
                (witness '(nil nil "")) (modulus (* modulus (expt 2 (caddr d)))))
     (:instance congruence-is-transitive
                (x (value-of (cadr d))) (y (terms-of (cadr d)))
                (z (polynomial-value
                    (push-scaled (expt 2 (caddr d)) nil (car (cddddr d)) (cadddr d)) core))
                (modulus (* modulus (expt 2 (caddr d)))))
     (:instance shifted-congruence
                (x (value-of (cadr d))) (n (caddr d))
                (low (polynomial-value (cadddr d) core))
                (high (polynomial-value (car (cddddr d)) core))))

   (def-case zero-is-sound ((equal (car d) :zero) (sound (cadr d)) (sound (caddr d)))
     (:instance value-is-within (x (expression-of (caddr d))) (least 0) (greatest 0))
     (:instance congruent-products
                (a 0) (x (terms-of (caddr d)))
                (b (polynomial-value (cadddr d) core)) (y (polynomial-value (cadddr d) core)))
     (:instance congruent-sums
                (a (value-of (cadr d))) (x (terms-of (cadr d)))
                (b 0) (y (* (terms-of (caddr d)) (polynomial-value (cadddr d) core)))))

   (defthm value-of-a-sign
     (implies (and (equal sign (list :>> (list :+ x (list :- y)) count)) (range-within-p sign -1 0))
              (equal (expression-value sign values)
                     (if (< (expression-value x values) (expression-value y values)) -1 0)))
     :hints (("Goal" :use ((:instance value-is-within (x sign) (least -1) (greatest 0))
                           (:instance sign-of-logtail
                                      (n count)
                                      (x (- (expression-value x values)
                                            (expression-value y values)))))))
     :rule-classes nil)

   (def-case choice-is-sound
     ((member-equal (car d) '(:min :max)) (sound (cadr d)) (sound (caddr d)) (sound (cadddr d)))
     (:instance value-of-a-sign
                (sign (expression-of (cadddr d))) (count (caddr (expression-of (cadddr d))))
                (x (expression-of (cadr d))) (y (expression-of (caddr d))))
     (:instance congruent-choice
                (a (value-of (cadr d))) (b (value-of (caddr d))) (c (value-of (cadddr d)))
                (x (terms-of (cadr d))) (y (terms-of (caddr d))) (z (terms-of (cadddr d))))
     (:instance congruent-choice
                (b (value-of (cadr d))) (a (value-of (caddr d))) (c (value-of (cadddr d)))
                (y (terms-of (cadr d))) (x (terms-of (caddr d))) (z (terms-of (cadddr d)))))

   (defun derivation-induction (d modulus)
     (if (atom d)
         modulus
       (list (derivation-induction (cadr d) (case (car d)
                                              (:>> (* modulus (expt 2 (caddr d))))
                                              (:exact (caddr d))
                                              (otherwise modulus)))
             (derivation-induction (caddr d) modulus)
             (derivation-induction (cadddr d) modulus))))

   (defthm all-are-sound (sound d)
     :hints (("Goal" :induct (derivation-induction d modulus))
             (and stable-under-simplificationp
                  '(:cases ((member-equal (car d) '(:+ :* :- :min :max :same :zero))))))
     :rule-classes nil)))

(defthm derivation-is-sound
  (implies (and (derivation-p d modulus words index) (posp modulus)
                (words-hold-p words values core) (index-holds-p index core))
           (congruent-p (expression-value (expression-of d) values)
                        (polynomial-value (derived d words) core)
                        modulus))
  :hints (("Goal" :use all-are-sound :in-theory '(sound-p)))
  :rule-classes nil)
