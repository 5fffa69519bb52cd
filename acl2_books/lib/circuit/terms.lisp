; The lemmas by which a meta function leads from an expression's value back to the user's term.

(in-package "RPB")

(include-book "claims")
(include-book "../unit/clocked")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "centaur/bitops/ihs-extensions" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

; Marks a conjecture to be proved whole, as it is written.
(defun holds (x) (declare (xargs :guard t)) x)

(defthm holds-itself (equal (holds x) x) :rule-classes nil)

; In a term, X, Y and Z stand for the values of those expressions, and P, Q and R for their truth.
(defmacro def-readings (meaning prefix &rest rows)
  (if (atom rows)
      '(value-triple nil)
    `(progn
       (defthm ,(acl2::packn-pos (list prefix (first (car rows))) prefix)
         (equal (,meaning ,(second (car rows)) values)
                ,(sublis '((x . (claim-value x values)) (p . (claim-true-p p values))
                           (y . (claim-value y values)) (q . (claim-true-p q values))
                           (z . (claim-value z values)) (r . (claim-true-p r values)))
                         (third (car rows))))
         :hints (("Goal" :expand (:free (a b) (claim-value (cons a b) values)) :do-not-induct t))
         :rule-classes nil)
       (def-readings ,meaning ,prefix ,@(cdr rows)))))

(local
 (progn
   (in-theory (e/d (claim-true-p low-bits-equal)
                   (acl2::loghead acl2::logext acl2::logtail truncate rem floor mod ash nth)))

   (defthm value-of-an-atom
     (implies (atom e) (equal (claim-value e values) (ifix e)))
     :hints (("Goal" :in-theory (enable claim-value))))

   (defthm one-bit
     (equal (equal (acl2::loghead 1 (acl2::logtail n x)) 0) (not (logbitp n x)))
     :hints (("Goal" :in-theory (enable acl2::loghead** acl2::bool->bit))))))

(def-readings claim-value value-of-
  (unsigned `(:unsigned ,source 0 ,n) (acl2::loghead n (nth source values)))
  (signed `(:signed ,source 0 ,n) (acl2::logext n (nth source values)))
  (high-unsigned `(:unsigned ,source ,low ,n)
                 (acl2::loghead n (acl2::logtail low (nth source values))))
  (high-signed `(:signed ,source ,low ,n) (acl2::logext n (acl2::logtail low (nth source values))))
  (loghead `(:head ,x ,n) (acl2::loghead n x))
  (logext `(:ext ,x ,n) (acl2::logext n x))
  (logtail `(:>> ,x ,n) (acl2::logtail n x))
  (binary-+ `(:+ ,x ,y) (+ x y))
  (binary-* `(:* ,x ,y) (* x y))
  (unary-- `(:- ,x) (- x))
  (truncate `(:truncate ,x ,y) (truncate x y))
  (rem `(:rem ,x ,y) (rem x y))
  (floor `(:floor ,x ,y) (floor x y))
  (mod `(:mod ,x ,y) (mod x y))
  (min `(:min ,x ,y) (min x y))
  (max `(:max ,x ,y) (max x y))
  (abs `(:max ,x (:- ,x)) (abs x))
  (lognot `(:not ,x) (lognot x))
  (logcount `(:count ,x) (logcount x))
  (integer-length `(:length ,x) (integer-length x))
  (binary-logand `(:and ,x ,y) (logand x y))
  (binary-logior `(:or ,x ,y) (logior x y))
  (binary-logxor `(:xor ,x ,y) (logxor x y))
  (ash `(:left ,x ,y) (ash x y))
  (ash-right `(:right ,x ,y) (ash x (- y)))
  (if `(:if ,p ,y ,z) (if p y z)))

(def-readings claim-true-p truth-of-
  (t 1 t)
  (nil 0 nil)
  (< `(:< ,x ,y) (< x y))
  (equal `(:= ,x ,y) (equal x y))
  (low-bits-equal `(:= (:head ,x ,n) (:head ,y ,n)) (low-bits-equal n x y))
  (logbitp `(:head (:>> ,x ,n) 1) (logbitp n x))
  (if `(:if ,p ,q ,r) (if p q r))
  (not `(:if ,p 0 1) (not p))
  (implies `(:if ,p ,q 1) (implies p q))
  (iff `(:if ,p ,q (:if ,q 0 1)) (iff p q))
  (equal-truths `(:if ,p ,q (:if ,q 0 1)) (equal p q)))

(defthm value-of-an-integer
  (implies (integerp n) (equal (claim-value n values) n))
  :rule-classes nil)

(defthm value-of-ifix
  (equal (claim-value e values) (ifix (claim-value e values)))
  :rule-classes nil)

; M is a power of two.
(defmacro def-power-reading (name e term &rest hints)
  `(defthm ,name
     (implies (and (natp n) (equal m (expt 2 n)))
              (equal (claim-value ,e values)
                     ,(sublis '((x . (claim-value x values)) (y . (claim-value y values))) term)))
     :hints (("Goal" :expand (:free (a b) (claim-value (cons a b) values)) ,@hints))
     :rule-classes nil))

(def-power-reading value-of-mod-power `(:head ,x ,n) (mod x m) :in-theory (enable acl2::loghead))
(def-power-reading value-of-floor-power `(:>> ,x ,n) (floor x m) :in-theory (enable acl2::logtail))
(def-power-reading value-of-logapp `(:+ (:head ,x ,n) (:* ,m ,y)) (acl2::logapp n x y)
  :in-theory (enable acl2::logapp acl2::loghead))

; Finding a source among the values.

(defthm first-values (equal (nthcdr 0 values) values) :rule-classes nil)

(defthm later-values
  (implies (and (natp m) (equal n (1+ m))) (equal (nthcdr n values) (cdr (nthcdr m values))))
  :rule-classes nil)

(defthm one-of-the-values
  (equal (nth n values) (car (nthcdr n values)))
  :hints (("Goal" :in-theory (enable nth)))
  :rule-classes nil)

(defthm parts-of-the-values
  (and (equal (car (cons x y)) x) (equal (cdr (cons x y)) y))
  :rule-classes nil)

; Hypotheses and conjunctions.

(defthm conclusion-holds
  (implies (and (claim-true-p `(:if ,p ,q 1) values) (claim-true-p p values))
           (equal (claim-true-p q values) t))
  :hints (("Goal" :use truth-of-implies))
  :rule-classes nil)

(defthm implication-holds
  (implies (and (claim-true-p `(:if (:if ,p ,q 0) ,r 1) values) (claim-true-p p values))
           (equal (claim-true-p `(:if ,q ,r 1) values) t))
  :hints (("Goal" :expand (:free (a b) (claim-value (cons a b) values))))
  :rule-classes nil)

(defthm negation-holds
  (implies (claim-true-p `(:if ,p 0 1) values) (equal (claim-true-p p values) nil))
  :hints (("Goal" :use truth-of-not))
  :rule-classes nil)

(defthm both-hold
  (implies (and (claim-true-p p values) (claim-true-p q values))
           (equal (claim-true-p `(:if ,p ,q 0) values) t))
  :hints (("Goal" :use (:instance truth-of-if (r 0))))
  :rule-classes nil)

(defthm first-holds
  (implies (claim-true-p `(:if ,p ,q 0) values) (equal (claim-true-p p values) t))
  :hints (("Goal" :use (:instance truth-of-if (r 0))))
  :rule-classes nil)

(defthm second-holds
  (implies (claim-true-p `(:if ,p ,q 0) values) (equal (claim-true-p q values) t))
  :hints (("Goal" :use (:instance truth-of-if (r 0))))
  :rule-classes nil)
