; Proving equalities of 4vecs one bit at a time.  Other books include this one locally.

(in-package "RPB")

(include-book "predicates")
(include-book "../../support/versions")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "centaur/bitops/equal-by-logbitp" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(defund upper-bit (i x) (logbitp i (sv::4vec->upper x)))
(defund lower-bit (i x) (logbitp i (sv::4vec->lower x)))

(local (in-theory (enable upper-bit lower-bit)))

(encapsulate
  (((differing-bit * *) => *))

  (local (defund differing-bit (x y)
           (nfix (or (acl2::logbitp-mismatch (sv::4vec->upper x) (sv::4vec->upper y))
                     (acl2::logbitp-mismatch (sv::4vec->lower x) (sv::4vec->lower y))))))

  (defthm natp-of-differing-bit
    (natp (differing-bit x y))
    :rule-classes :type-prescription)

  (defthm equal-when-bits-agree
    (let ((i (differing-bit x y)))
      (implies (and (sv::4vec-p x)
                    (sv::4vec-p y)
                    (iff (upper-bit i x) (upper-bit i y))
                    (iff (lower-bit i x) (lower-bit i y)))
               (equal x y)))
    :rule-classes nil
    :hints (("Goal"
             :in-theory (e/d (differing-bit) (sv::4vec-equal sv::4vec-elim))
             :use ((:instance acl2::logbitp-mismatch-correct
                              (acl2::a (sv::4vec->upper x)) (acl2::b (sv::4vec->upper y)))
                   (:instance acl2::logbitp-mismatch-correct
                              (acl2::a (sv::4vec->lower x)) (acl2::b (sv::4vec->lower y)))
                   (:instance sv::4vec-elim (sv::x x))
                   (:instance sv::4vec-elim (sv::x y)))))))

; BODY gives a bit of TERM, with BIT standing for either half's bit.
(defmacro def-moved-bits (name hypothesis term body &rest definitions)
  `(defthm ,name
     (implies (and (natp i) ,hypothesis)
              (and (equal (upper-bit i ,term) ,(subst 'upper-bit 'bit body))
                   (equal (lower-bit i ,term) ,(subst 'lower-bit 'bit body))))
     :hints (("Goal" :in-theory (enable sv::4vec-shift-core ,@definitions)))))

(local (defthm halves-of-integer
         (implies (integerp n)
                  (and (equal (sv::4vec->upper n) n) (equal (sv::4vec->lower n) n)))
         :hints (("Goal" :in-theory (enable sv::4vec->upper sv::4vec->lower)))))

(local (defthm 2vec-of-integer
         (implies (integerp n) (equal (sv::2vec n) n))
         :hints (("Goal" :in-theory (enable sv::2vec sv::4vec)))))

(defthm bits-of-integer
  (implies (integerp n)
           (and (equal (upper-bit i n) (logbitp i n))
                (equal (lower-bit i n) (logbitp i n)))))

(defthm bits-of-x-and-z
  (and (upper-bit i (sv::4vec-x)) (not (lower-bit i (sv::4vec-x)))
       (lower-bit i (sv::4vec-z)) (not (upper-bit i (sv::4vec-z)))))

(defthm bits-of-0-and-ones (and (not (logbitp i 0)) (logbitp i -1)))

(defthm 4vec-p-of-integer
  (implies (integerp n) (sv::4vec-p n))
  :hints (("Goal" :in-theory (enable sv::4vec-p))))

(def-moved-bits bits-of-fix t (sv::4vec-fix x) (bit i x))

(def-moved-bits bits-of-zerox (natp n) (sv::4vec-zero-ext n x)
  (and (< i n) (bit i x))
  sv::4vec-zero-ext)

(def-moved-bits bits-of-signx (posp n) (sv::4vec-sign-ext n x)
  (if (< i n) (bit i x) (bit (- n 1) x))
  sv::4vec-sign-ext)

(def-moved-bits bits-of-concat (natp n) (sv::4vec-concat n x y)
  (if (< i n) (bit i x) (bit (- i n) y))
  sv::4vec-concat)

(def-moved-bits bits-of-rsh (integerp n) (sv::4vec-rsh n x)
  (and (<= 0 (+ i n)) (bit (+ i n) x))
  sv::4vec-rsh)

(def-moved-bits bits-of-lsh (integerp n) (sv::4vec-lsh n x)
  (and (<= n i) (bit (- i n) x))
  sv::4vec-lsh)

(def-moved-bits bits-of-bitsel (natp n) (sv::4vec-bit-extract n x)
  (and (equal i 0) (bit n x))
  sv::4vec-bit-extract sv::4vec-bit-index acl2::bool->bit)

(local (in-theory (disable upper-bit lower-bit)))

(def-moved-bits bits-of-partsel (and (natp l) (natp w)) (sv::4vec-part-select l w x)
  (and (< i w) (bit (+ i l) x))
  sv::4vec-part-select)

(def-moved-bits bits-of-partinst (and (natp l) (natp w)) (sv::4vec-part-install l w x y)
  (if (and (<= l i) (< i (+ l w))) (bit (- i l) y) (bit i x))
  sv::4vec-part-install)

; The operators whose bit I depends only on the bits I of their operands.

(defthm bits-of-4vec
  (and (equal (upper-bit i (sv::4vec upper lower)) (logbitp i upper))
       (equal (lower-bit i (sv::4vec upper lower)) (logbitp i lower)))
  :hints (("Goal" :in-theory (enable upper-bit lower-bit))))

(defthm bits-of-logical-operations
  (and (equal (logbitp i (logand x y)) (and (logbitp i x) (logbitp i y)))
       (equal (logbitp i (logior x y)) (or (logbitp i x) (logbitp i y)))
       (equal (logbitp i (logxor x y)) (xor (logbitp i x) (logbitp i y)))
       (equal (logbitp i (lognot x)) (not (logbitp i x)))))

(defthm bits-of-moved-integers
  (implies (and (natp i) (natp n))
           (and (equal (logbitp i (acl2::loghead n x)) (and (< i n) (logbitp i x)))
                (equal (logbitp i (acl2::logtail n x)) (logbitp (+ i n) x))
                (equal (logbitp i (ash x n)) (and (<= n i) (logbitp (- i n) x)))
                (equal (logbitp i (acl2::logapp n x 1)) (if (< i n) (logbitp i x) (equal i n))))))

(defthm bits-of-disjoint-masks
  (implies (and (equal (logand x y) 0) (logbitp i x))
           (not (logbitp i y)))
  :rule-classes nil
  :hints (("Goal" :in-theory '(bits-of-0-and-ones) :use bits-of-logical-operations)))

(defmacro def-bitwise (name term upper lower &rest definitions)
  `(defthm ,name
     (let ((xu (upper-bit i x)) (xl (lower-bit i x))
           (yu (upper-bit i y)) (yl (lower-bit i y))
           (cu (upper-bit i c)) (cl (lower-bit i c)))
       (declare (ignorable xu xl yu yl cu cl))
       (and (equal (upper-bit i ,term) ,upper)
            (equal (lower-bit i ,term) ,lower)))
     :hints (("Goal" :in-theory (union-theories
                                 '(upper-bit lower-bit bits-of-logical-operations xor ifix
                                             (:t logbitp) (:t logand) (:t logior) (:t logxor)
                                             (:t lognot) (:t sv::4vec->upper) (:t sv::4vec->lower)
                                             sv::3vec-fix sv::4vec->upper-of-4vec
                                             sv::4vec->lower-of-4vec ,@definitions)
                                 (theory 'minimal-theory))))))

(def-bitwise bits-of-unfloat (sv::3vec-fix x) (or xu xl) (and xu xl))

(def-bitwise bits-of-bitnot (sv::4vec-bitnot x) (not (and xu xl)) (not (or xu xl))
  sv::4vec-bitnot sv::3vec-bitnot)

(def-bitwise bits-of-bitand (sv::4vec-bitand x y)
  (and (or xu xl) (or yu yl)) (and xu xl yu yl)
  sv::4vec-bitand sv::3vec-bitand)

(def-bitwise bits-of-bitor (sv::4vec-bitor x y)
  (or xu xl yu yl) (or (and xu xl) (and yu yl))
  sv::4vec-bitor sv::3vec-bitor)

(def-bitwise bits-of-bitxor (sv::4vec-bitxor x y)
  (or (xor xu xl) (xor yu yl) (xor xu yu)) (and (iff xu xl) (iff yu yl) (xor xu yu))
  sv::4vec-bitxor)

(def-bitwise bits-of-res (sv::4vec-res x y) (or xu yu) (and xl yl) sv::4vec-res)

(def-bitwise bits-of-resand (sv::4vec-resand x y)
  (and (or xu xl) (or yu yl) (or xu yu)) (and xl yl)
  sv::4vec-resand)

(def-bitwise bits-of-resor (sv::4vec-resor x y)
  (or xu yu) (or (and xu xl) (and yu yl) (and xl yl))
  sv::4vec-resor)

(def-bitwise bits-of-override (sv::4vec-override x y)
  (or xu (and xl yu)) (and xl (or xu yl))
  sv::4vec-override)

(def-bitwise bits-of-onp (sv::4vec-onset x) xu (and xu xl) sv::4vec-onset)

(def-bitwise bits-of-offp (sv::4vec-offset x) (not xl) (not (or xu xl)) sv::4vec-offset)

(def-bitwise bits-of-bit? (sv::4vec-bit? c x y)
  (if (iff cu cl) (if cu xu yu) (or xu xl yu yl))
  (if (iff cu cl) (if cu xl yl) (and xu xl yu yl))
  sv::4vec-bit? sv::3vec-bit?)

(make-event
 `(def-bitwise bits-of-bit?! (sv::4vec-bit?! c x y)
    (if (and cu cl) xu yu) (if (and cu cl) xl yl)
    sv::4vec-bit?!
    ,@(bit?!-helpers (w state))))

; The conditionals.

(defthm surely-true-or-false
  (implies (surely-false c) (not (surely-true c)))
  :hints (("Goal" :in-theory (enable surely-true surely-false sv::3vec-fix))))

(defthm surely-of-integer
  (implies (integerp c)
           (and (equal (surely-true c) (not (equal c 0)))
                (equal (surely-false c) (equal c 0))))
  :hints (("Goal" :in-theory (enable surely-true surely-false sv::3vec-fix))))

(def-bitwise bits-of-? (sv::4vec-? c x y)
  (cond ((surely-false c) yu) ((surely-true c) xu) (t (or xu xl yu yl)))
  (cond ((surely-false c) yl) ((surely-true c) xl) (t (and xu xl yu yl)))
  sv::4vec-? sv::3vec-? surely-true surely-false
  sv::4vec->upper-of-4vec-fix sv::4vec->lower-of-4vec-fix)

(def-bitwise bits-of-?* (sv::4vec-?* c x y)
  (cond ((surely-false c) yu) ((surely-true c) xu) (t (or xu yu (xor xl yl))))
  (cond ((surely-false c) yl) ((surely-true c) xl) (t (and (iff xu yu) xl yl)))
  sv::4vec-?* sv::3vec-?* surely-true surely-false logeqv logorc1
  sv::4vec->upper-of-4vec-fix sv::4vec->lower-of-4vec-fix)

(def-bitwise bits-of-?! (sv::4vec-?! c x y)
  (if (surely-true c) xu yu) (if (surely-true c) xl yl)
  sv::4vec-?! surely-true sv::4vec->upper-of-4vec-fix sv::4vec->lower-of-4vec-fix)

; What the predicates say about bits.

(def-bitwise bits-of-keep (keep mask x) (and (logbitp i mask) xu) (and (logbitp i mask) xl) keep)

(defthm 4vec-p-of-keep
  (sv::4vec-p (keep mask x))
  :hints (("Goal" :in-theory (enable keep))))

(defthm bits-when-fits
  (implies (and (fits-within depth n x) (natp n) (integerp i) (<= n i))
           (and (not (upper-bit i x)) (not (lower-bit i x))))
  :hints (("Goal" :in-theory (e/d (fits-within) (bits-of-rsh))
           :use (:instance bits-of-rsh (i (- i n))))))

(defthmd rsh-of-unsigned-byte
  (implies (and (unsigned-byte-p width x) (natp n) (<= width n))
           (equal (sv::4vec-rsh n x) 0))
  :hints (("Goal" :in-theory (e/d (sv::4vec-rsh sv::4vec-shift-core) (unsigned-byte-p))
           :use (:instance bitops::unsigned-byte-p-incr (acl2::a width) (acl2::b n) (acl2::x x)))))

(defthm bits-when-z-free
  (implies (and (z-free-within depth x) (natp i) (not (upper-bit i x)))
           (not (lower-bit i x)))
  :hints (("Goal" :in-theory (e/d (z-free-within) (bits-of-unfloat))
           :use bits-of-unfloat)))

(defthm bits-when-uniform
  (implies (and (uniform-within depth x) (syntaxp (not (equal i ''0))) (natp i))
           (and (equal (upper-bit i x) (upper-bit 0 x))
                (equal (lower-bit i x) (lower-bit 0 x))))
  :hints (("Goal" :in-theory (e/d (uniform-within) (bits-of-signx))
           :use (:instance bits-of-signx (n 1)))))

; Bit positions are sums, which must meet in one form.
(defthm sums-are-normalised
  (and (equal (+ x (- x) y) (fix y))
       (equal (+ x y (- x)) (fix y))
       (equal (+ x y z (- x)) (+ y z))
       (equal (+ x y (- x) z) (+ y z))
       (equal (+ y x z) (+ x y z))
       (equal (- (+ x y)) (+ (- x) (- y)))
       (equal (- (- x)) (fix x))))

; A default hint: to prove that two 4vecs are equal, compare their bits.  The conclusion may also
; call a predicate that is defined as such an equality.
(defun by-bits (id clause world)
  (declare (xargs :mode :program))
  (and (equal id acl2::*initial-clause-id*)
       (b* ((goal (car clause))
            (claim (if (eq (car goal) 'implies) (caddr goal) goal))
            (direct (eq (car claim) 'equal))
            (equality (if direct
                          claim
                        (acl2::subcor-var (acl2::formals (car claim) world) (cdr claim)
                                          (acl2::body (car claim) nil world)))))
         `(:use ((:instance equal-when-bits-agree (x ,(cadr equality)) (y ,(caddr equality))))
                ,@(and (not direct) `(:expand (,claim)))
                :do-not-induct t
                :do-not '(eliminate-destructors generalize fertilize)))))

(defmacro prove-by-bits ()
  '(progn (in-theory (disable logbitp logand logior logxor lognot ash acl2::loghead
                              acl2::logtail acl2::logapp (tau-system)))
          (set-default-hints '((by-bits id clause world)))))
