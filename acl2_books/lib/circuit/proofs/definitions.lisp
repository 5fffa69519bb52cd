; Each definition has the value of what it defines.

(in-package "RPB")

(include-book "../definitions")
(include-book "arithmetic")
(local (include-book "arithmetic/top" :dir :system))

(local (in-theory (disable acl2::loghead acl2::logext acl2::logtail truncate rem floor mod ash lognot
                           logand logior logxor nth expt integer-length logcount)))

(defthm value-of-a-constant
  (implies (atom e) (equal (claim-value e values) (ifix e)))
  :hints (("Goal" :in-theory (enable claim-value))))

(defmacro value-of (e) `(claim-value ,e values))

(defthm value-of-a-call
  (implies (syntaxp (quotep operator))
           (equal (value-of (cons operator operands))
                  (let ((x (value-of (car operands))) (y (value-of (cadr operands))))
                    (case operator
                      (:head (acl2::loghead (cadr operands) x))
                      (:>> (acl2::logtail (cadr operands) x))
                      (:+ (+ x y))
                      (:* (* x y))
                      (:- (- x))
                      (:truncate (truncate x y))
                      (:rem (rem x y))
                      (:not (lognot x))
                      (:count (logcount x))
                      (:length (integer-length x))
                      (:xor (logxor x y))
                      (:left (ash x y))
                      (:right (ash x (- y)))
                      (:< (if (< x y) 1 0))
                      (:= (if (equal x y) 1 0))
                      (:if (if (equal x 0) (value-of (caddr operands)) y))
                      (otherwise (hide (value-of (cons operator operands))))))))
  :hints (("Goal" :expand ((:free (x) (hide x)) (:free (a b) (claim-value (cons a b) values))))))

(defthm plain-definition-is-right
  (implies (plain-definition e) (equal (value-of (plain-definition e)) (value-of e)))
  :hints (("Goal" :in-theory (enable plain-definition lognot) :do-not-induct t
           :expand (claim-value e values)
           :use ((:instance equal-by-xor (x (value-of (cadr e))) (y (value-of (caddr e))))
                 (:instance floor-by-truncate (x (value-of (cadr e))) (y (value-of (caddr e))))))))

(defthm choice-definition-is-right
  (implies (and (<= a (value-of x)) (<= (value-of x) b))
           (equal (value-of (choice-definition x y z a b))
                  (if (equal (value-of x) 0) (value-of z) (value-of y))))
  :hints (("Goal" :in-theory (enable choice-definition))))

(defmacro within (a x b) `(and (integerp ,a) (integerp ,b) (<= ,a ,x) (<= ,x ,b)))

(defthm less-definition-is-right
  (implies (and (within a (value-of x) b) (within c (value-of y) d))
           (equal (value-of (less-definition x y a b c d)) (if (< (value-of x) (value-of y)) 1 0)))
  :hints (("Goal" :in-theory (e/d (less-definition) (max))
           :use (:instance sign-above-the-bounds
                           (n (- (value-of x) (value-of y))) (least (- a d)) (greatest (- b c))))))

(defthm shift-definition-is-right
  (implies (within c (value-of y) d)
           (equal (value-of (shift-definition left x y c d))
                  (ash (value-of x) (if left (value-of y) (- (value-of y))))))
  :hints (("Goal" :in-theory (enable shift-definition) :do-not-induct t
           :use ((:instance low-bits-within-bounds (n (value-of y)) (greatest (max d 0)))
                 (:instance low-bits-within-bounds (n (- (value-of y))) (greatest (- c)))
                 (:instance shift-by-a-constant (x (value-of x)) (n c))
                 (:instance last-stage-of-a-shift (x (value-of x)) (n (value-of y)) (greatest d))))))

(defthm halving-definition-is-right
  (implies (within a (value-of x) b)
           (equal (value-of (halving-definition count x a b))
                  (if count (logcount (value-of x)) (integer-length (value-of x)))))
  :hints (("Goal" :in-theory (enable halving-definition lognot) :do-not-induct t
           :use ((:instance low-bits-within-bounds
                            (n (max (value-of x) (lognot (value-of x))))
                            (greatest (max (lognot a) b)))
                 (:instance counts-of-a-complement (x (value-of x)))
                 (:instance half-a-length (n b))
                 (:instance counts-of-halves (x (value-of x)) (n (ash (integer-length b) -1))))
           :cases ((equal (value-of x) 0) (equal (value-of x) 1)))))

(local (defthm magnitude-definition-is-right
         (implies (within a (value-of x) b)
                  (equal (value-of (magnitude-definition x a b)) (abs (value-of x))))
         :hints (("Goal" :in-theory (enable magnitude-definition)
                  :use (:instance low-bits-within-bounds
                                  (n (abs (value-of x))) (greatest (max (abs a) (abs b))))))))

(defthm division-definition-is-right
  (implies (and (within a (value-of x) b) (within c (value-of y) d))
           (equal (value-of (division-definition quotient x y a b c d))
                  (if quotient
                      (truncate (value-of x) (value-of y))
                    (rem (value-of x) (value-of y)))))
  :hints (("Goal" :in-theory (enable division-definition) :do-not-induct t
           :use ((:instance division-of-negations (x (value-of x)) (y (value-of y)))
                 (:instance division-of-naturals (x (value-of x)) (y (value-of y)))
                 (:instance last-row-of-a-division (x (value-of x)) (y (value-of y)))
                 (:instance low-bits-within-bounds
                            (n (rem (value-of x) (value-of y)))
                            (greatest (if (< 0 c) (min b (1- d)) b)))))))
