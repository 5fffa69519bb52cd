; Arithmetic on rows: a ripple-carry adder, and an array of them.

(in-package "RPB")

(include-book "rows")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(defun add-with-carry (x y carry)
  (declare (xargs :guard t :measure (+ (len x) (len y)) :ruler-extenders :all))
  (let ((sum (sum-node (head x) (head y) carry))
        (carry (carry-node (head x) (head y) carry)))
    (row-cons sum (if (and (last-p x) (last-p y))
                      (list (sum-node (head x) (head y) carry))
                    (add-with-carry (row-above x) (row-above y) carry)))))

(local
 (progn
   (defthm parts-of-a-non-integer
     (implies (not (integerp n)) (and (equal (acl2::logcar n) 0) (equal (acl2::logcdr n) 0)))
     :hints (("Goal" :in-theory (enable acl2::logcar acl2::logcdr))))

   (defund total (m n c) (+ (acl2::bfix c) (ifix m) (ifix n)))

   (defthm parts-of-total
     (and (equal (acl2::logcar (total m n c))
                 (acl2::b-xor (acl2::b-xor (acl2::logcar m) (acl2::logcar n)) c))
          (equal (acl2::logcdr (total m n c))
                 (total (acl2::logcdr m) (acl2::logcdr n)
                        (b-carry (acl2::logcar m) (acl2::logcar n) c))))
     :hints (("Goal" :in-theory (enable total b-carry acl2::bfix
                                        acl2::b-xor acl2::b-and acl2::b-ior)
              :cases ((and (integerp m) (integerp n))))))

   (defthm known-sums
     (implies (sum-node x y z) (and x y z))
     :hints (("Goal" :in-theory (enable sum-node)))
     :rule-classes :forward-chaining)

   (defthm sign-of-a-sum
     (implies (and (row-is-p x m values) (row-is-p y n values) (last-p x) (last-p y)
                   (node-is-p carry (b-carry (acl2::logcar m) (acl2::logcar n) c) values))
              (row-is-p (list (sum-node (car x) (car y) carry))
                        (total (acl2::logcdr m) (acl2::logcdr n)
                               (b-carry (acl2::logcar m) (acl2::logcar n) c))
                        values))
     :hints (("Goal" :in-theory (e/d (row-of-one-node node-is-p total b-carry
                                                      acl2::b-xor acl2::b-and acl2::b-ior)
                                     (sum-node-is-right))
              :cases ((and (integerp m) (integerp n)))
              :use (:instance sum-node-is-right (x (car x)) (y (car y)) (z carry)
                              (a (node-bit (car x) values)) (b (node-bit (car y) values))
                              (c (node-bit carry values))))))

   (defun adder-induction (x y carry m n c)
     (declare (xargs :measure (+ (len x) (len y))))
     (if (and (last-p x) (last-p y))
         (list carry m n c)
       (adder-induction (row-above x) (row-above y) (carry-node (car x) (car y) carry)
                        (acl2::logcdr m) (acl2::logcdr n)
                        (b-carry (acl2::logcar m) (acl2::logcar n) c))))

   (defthm add-with-carry-is-right
     (implies (and (row-is-p x m values) (row-is-p y n values) (node-is-p carry c values))
              (row-is-p (add-with-carry x y carry) (total m n c) values))
     :hints (("Goal" :induct (adder-induction x y carry m n c)
              :expand (add-with-carry x y carry)
              :in-theory '((:induction adder-induction) head$inline last-p$inline tail$inline
                           row-is-p-of-row-cons parts-of-total parts-of-a-row sign-of-a-sum
                           sum-node-is-right carry-node-is-right)))
     :rule-classes nil)))

(defund add-rows (x y)
  (declare (xargs :guard t))
  (add-with-carry x y 0))

(defthm add-rows-is-right
  (implies (and (row-is-p x m values) (row-is-p y n values) (integerp m) (integerp n))
           (row-is-p (add-rows x y) (+ m n) values))
  :hints (("Goal" :in-theory (enable add-rows total)
           :use (:instance add-with-carry-is-right (carry 0) (c 0)))))

(defund difference-of (m n) (- (ifix m) (ifix n)))

(defund subtract-rows (x y)
  (declare (xargs :guard t))
  (add-with-carry x (not-row y) 1))

(defthm subtract-rows-is-right
  (implies (and (row-is-p x m values) (row-is-p y n values))
           (row-is-p (subtract-rows x y) (difference-of m n) values))
  :hints (("Goal" :in-theory (e/d (subtract-rows difference-of total lognot) (not-row-is-right))
           :use ((:instance not-row-is-right (x y))
                 (:instance add-with-carry-is-right (y (not-row y)) (n (lognot n))
                            (carry 1) (c 1))))))

; SUM + X * Y
(defun accumulate-rows (x y sum)
  (declare (xargs :guard t))
  (let ((product (and-rows (list (head x)) y)))
    (if (last-p x)
        (and (head x) (subtract-rows sum product))
      (let ((sum (add-rows sum product)))
        (row-cons (head sum) (accumulate-rows (cdr x) y (row-above sum)))))))

(local
 (progn
   (defund partial-product (m n) (if (eql (acl2::logcar m) 1) (ifix n) 0))

   (defthm partial-product-is-right
     (implies (and (row-is-p x m values) (row-is-p y n values))
              (row-is-p (and-rows (list (car x)) y) (partial-product m n) values))
     :hints (("Goal" :in-theory (e/d (partial-product row-of-one-node node-is-p)
                                     (and-rows-is-right parts-of-a-row))
              :use ((:instance parts-of-a-row (row x) (n m))
                    (:instance and-rows-is-right (x (list (car x))) (m (- (acl2::logcar m))))))))

   (defund accumulated (m n s) (+ (ifix s) (* (ifix m) (ifix n))))

   (defthm regrouped
     (implies (and (equal m (+ low (* 2 high))) (equal (+ s (* low n)) (+ a (* 2 b))))
              (equal (+ s (* m n)) (+ a (* 2 (+ b (* high n))))))
     :rule-classes nil)

   (defund with-product (s m n) (+ (ifix s) (partial-product m n)))

   (defthm with-product-is-right
     (implies (and (row-is-p x m values) (row-is-p y n values) (row-is-p sum s values) (integerp s))
              (row-is-p (add-rows sum (and-rows (list (car x)) y)) (with-product s m n) values))
     :hints (("Goal" :in-theory (e/d (with-product) (commutativity-of-+)))))

   (defthm with-product-by-its-bit
     (equal (+ (ifix s) (* (acl2::logcar m) (ifix n))) (with-product s m n))
     :hints (("Goal" :in-theory (enable with-product partial-product)))
     :rule-classes nil)

   (defthm accumulated-by-bits
     (equal (accumulated m n s)
            (acl2::logcons (acl2::logcar (with-product s m n))
                           (accumulated (acl2::logcdr m) n (acl2::logcdr (with-product s m n)))))
     :hints (("Goal" :in-theory (enable accumulated acl2::logcons)
              :use ((:instance integer-by-its-parts (n (ifix m)))
                    (:instance integer-by-its-parts (n (with-product s m n)))
                    with-product-by-its-bit
                    (:instance regrouped (m (ifix m)) (n (ifix n)) (s (ifix s))
                               (low (acl2::logcar m)) (high (acl2::logcdr m))
                               (a (acl2::logcar (with-product s m n)))
                               (b (acl2::logcdr (with-product s m n)))))))
     :rule-classes nil)

   (defthm accumulated-at-the-sign
     (implies (and (row-is-p x m values) (last-p x) (car x))
              (equal (accumulated m n s) (difference-of s (partial-product m n))))
     :hints (("Goal" :in-theory (enable row-of-one-node accumulated difference-of
                                        partial-product))))

   (defthm parts-of-accumulated
     (and (equal (acl2::logcar (accumulated m n s)) (acl2::logcar (with-product s m n)))
          (equal (acl2::logcdr (accumulated m n s))
                 (accumulated (acl2::logcdr m) n (acl2::logcdr (with-product s m n)))))
     :hints (("Goal" :use accumulated-by-bits)))

   (defun product-induction (x y sum m n s)
     (if (last-p x)
         (list y sum m n s)
       (product-induction (cdr x) y (row-above (add-rows sum (and-rows (list (car x)) y)))
                          (acl2::logcdr m) n (acl2::logcdr (with-product s m n)))))

   (defthm rest-of-a-row
     (implies (and (row-is-p x m values) (consp (cdr x)))
              (row-is-p (cdr x) (acl2::logcdr m) values))
     :hints (("Goal" :expand (:with row-is-p (row-is-p x m values)))))

   (defthm accumulate-rows-is-right
     (implies (and (row-is-p x m values) (row-is-p y n values) (row-is-p sum s values)
                   (integerp s))
              (row-is-p (accumulate-rows x y sum) (accumulated m n s) values))
     :hints (("Goal" :induct (product-induction x y sum m n s)))
     :rule-classes nil)))

(defund multiply-rows (x y)
  (declare (xargs :guard t))
  (accumulate-rows x y '(0)))

(defthm multiply-rows-is-right
  (implies (and (row-is-p x m values) (row-is-p y n values) (integerp m) (integerp n))
           (row-is-p (multiply-rows x y) (* m n) values))
  :hints (("Goal" :in-theory (enable multiply-rows accumulated)
           :use (:instance accumulate-rows-is-right (sum '(0)) (s 0)))))
