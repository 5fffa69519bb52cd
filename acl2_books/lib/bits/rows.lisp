; Integers as rows of nodes, least significant first.  The last node stands for all higher bits,
; so (1 0) is 1, (1) is -1, and NIL says nothing.

(in-package "RPB")

(include-book "nodes")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(defun-inline last-p (row)
  (declare (xargs :guard t))
  (atom (tail row)))

(defund-inline row-above (row)
  (declare (xargs :guard t))
  (if (last-p row) row (cdr row)))

(defthm row-above-is-shorter
  (and (<= (len (row-above row)) (len row))
       (implies (consp (cdr row)) (< (len (row-above row)) (len row))))
  :hints (("Goal" :in-theory (enable row-above)))
  :rule-classes ((:linear :corollary (<= (len (row-above row)) (len row)))
                 (:linear :corollary (implies (consp (cdr row))
                                              (< (len (row-above row)) (len row))))))

(defun row-is-p (row n values)
  (if (last-p row)
      (or (not (car row)) (equal (ifix n) (- (node-bit (car row) values))))
    (and (node-is-p (car row) (acl2::logcar n) values)
         (row-is-p (cdr row) (acl2::logcdr n) values))))

; CONS, but a row never ends in two equal nodes.
(defund-inline row-cons (node row)
  (declare (xargs :guard t))
  (cond ((consp (tail row)) (cons node row))
        ((same-node-p node (head row)) row)
        (t (list node (head row)))))

(defthm row-is-p-ignores-non-integers
  (and (equal (row-is-p row (ifix n) values) (row-is-p row n values))
       (implies (not (integerp n)) (equal (row-is-p row n values) (row-is-p row 0 values))))
  :hints (("Goal" :do-not-induct t :in-theory (enable acl2::logcar acl2::logcdr)
           :expand ((:free (n) (row-is-p row n values)))))
  :rule-classes ((:rewrite :corollary
                           (equal (row-is-p row (ifix n) values) (row-is-p row n values)))))

(defthm integer-by-its-parts
  (implies (integerp n) (equal (+ (acl2::logcar n) (* 2 (acl2::logcdr n))) n))
  :hints (("Goal" :in-theory (e/d (acl2::logcar acl2::logcdr acl2::ifloor acl2::imod mod) (floor))))
  :rule-classes nil)

(local (defthm negated-bit
         (implies (and (bitp bit) (integerp n))
                  (iff (equal n (- bit))
                       (and (equal (acl2::logcar n) bit) (equal (acl2::logcdr n) (- bit)))))
         :hints (("Goal" :use integer-by-its-parts :in-theory (enable bitp)))
         :rule-classes nil))

(defthmd row-is-p-by-bits
  (equal (row-is-p row n values)
         (and (node-is-p (car row) (acl2::logcar n) values)
              (row-is-p (row-above row) (acl2::logcdr n) values)))
  :hints (("Goal" :in-theory (enable row-above node-is-p) :do-not-induct t
           :use (:instance negated-bit (bit (node-bit (car row) values)) (n (ifix n)))))
  :rule-classes ((:definition :install-body nil :controller-alist ((row-is-p t nil nil)))))

(defthm parts-of-a-row
  (implies (row-is-p row n values)
           (and (node-is-p (car row) (acl2::logcar n) values)
                (row-is-p (row-above row) (acl2::logcdr n) values)))
  :hints (("Goal" :use row-is-p-by-bits :in-theory nil)))

(defthm row-is-p-of-row-cons
  (equal (row-is-p (row-cons node row) n values)
         (and (node-is-p node (acl2::logcar n) values) (row-is-p row (acl2::logcdr n) values)))
  :hints (("Goal" :in-theory (enable row-cons row-above) :do-not-induct t :use row-is-p-by-bits)))

(defthm row-of-one-node
  (implies (not (consp (cdr row)))
           (equal (row-is-p row n values)
                  (or (not (car row))
                      (equal (ifix n) (if (eql (node-bit (car row) values) 1) -1 0))))))

(in-theory (disable row-is-p))

; Constants.

(defun constant-row (n)
  (declare (xargs :guard (integerp n) :measure (integer-length n)
                  :hints (("Goal" :in-theory (enable acl2::integer-length**)))))
  (cond ((zip n) '(0))
        ((eql n -1) '(1))
        (t (row-cons (acl2::logcar n) (constant-row (acl2::logcdr n))))))

(defthm constant-row-is-right
  (row-is-p (constant-row n) n values)
  :hints (("Goal" :induct (constant-row n))
          (and stable-under-simplificationp '(:cases ((equal (acl2::logcar n) 1))))))

; The row's integer, or NIL if it has a node that is no constant.
(defun row-constant (row)
  (declare (xargs :guard t :verify-guards nil))
  (and (bitp (head row))
       (if (last-p row)
           (- (car row))
         (let ((above (row-constant (cdr row))))
           (and above (acl2::logcons (car row) above))))))

(defthm type-of-row-constant
  (or (integerp (row-constant row)) (not (row-constant row)))
  :rule-classes :type-prescription)

(verify-guards row-constant)

(defthm row-constant-is-right
  (implies (and (row-is-p row n values) (row-constant row) (integerp n))
           (equal (row-constant row) n))
  :hints (("Goal" :induct (row-is-p row n values) :in-theory (enable row-is-p bitp))))

(defun same-rows-p (x y)
  (declare (xargs :guard t))
  (and (head x)
       (same-node-p (car x) (head y))
       (if (last-p x) (last-p y) (and (not (last-p y)) (same-rows-p (cdr x) (cdr y))))))

(local (defun two-rows (x y m n)
         (declare (xargs :measure (+ (len x) (len y))))
         (if (and (last-p x) (last-p y))
             (list m n)
           (two-rows (row-above x) (row-above y) (acl2::logcdr m) (acl2::logcdr n)))))

(defthm same-rows-are-one-integer
  (implies (and (same-rows-p x y) (row-is-p x m values) (row-is-p y n values)
                (integerp m) (integerp n))
           (equal (equal m n) t))
  :hints (("Goal" :induct (two-rows x y m n) :in-theory (enable row-is-p row-above node-is-p)))
  :rule-classes nil)

; Bitwise functions.

(defun not-row (x)
  (declare (xargs :guard t))
  (if (last-p x) (list (not-node (head x))) (cons (not-node (car x)) (not-row (cdr x)))))

(defthm not-row-is-right
  (implies (row-is-p x n values) (row-is-p (not-row x) (lognot n) values))
  :hints (("Goal" :induct (row-is-p x n values) :in-theory (enable row-is-p))))

(defmacro def-bitwise (name node function)
  `(progn
     (defun ,name (x y)
       (declare (xargs :guard t :measure (+ (len x) (len y))))
       (let ((node (,node (head x) (head y))))
         (if (and (last-p x) (last-p y))
             (list node)
           (row-cons node (,name (row-above x) (row-above y))))))
     (defthm ,(acl2::packn-pos (list name '-is-right) name)
       (implies (and (row-is-p x m values) (row-is-p y n values))
                (row-is-p (,name x y) (,function m n) values))
       :hints (("Goal" :induct (two-rows x y m n) :expand (,name x y))
               (and stable-under-simplificationp '(:cases ((and (car x) (car y)))))))))

(def-bitwise and-rows and-node logand)
(def-bitwise or-rows or-node logior)
(def-bitwise xor-rows xor-node logxor)

(defund select-bits (tests then else)
  (logior (logand tests then) (logand (lognot tests) else)))

(defthm select-bits-of-constants
  (and (equal (select-bits -1 then else) (ifix then))
       (equal (select-bits 0 then else) (ifix else)))
  :hints (("Goal" :in-theory (enable select-bits))))

(defun mux-rows (tests x y)
  (declare (xargs :guard t :measure (+ (len tests) (len x) (len y))))
  (let ((node (mux-node (head tests) (head x) (head y))))
    (if (and (last-p tests) (last-p x) (last-p y))
        (list node)
      (row-cons node (mux-rows (row-above tests) (row-above x) (row-above y))))))

(local (defun three-rows (tests x y k m n)
         (declare (xargs :measure (+ (len tests) (len x) (len y))))
         (if (and (last-p tests) (last-p x) (last-p y))
             (list k m n)
           (three-rows (row-above tests) (row-above x) (row-above y)
                       (acl2::logcdr k) (acl2::logcdr m) (acl2::logcdr n)))))

(local (defthm parts-of-select-bits
         (and (equal (acl2::logcar (select-bits k m n))
                     (b-mux (acl2::logcar k) (acl2::logcar m) (acl2::logcar n)))
              (equal (acl2::logcdr (select-bits k m n))
                     (select-bits (acl2::logcdr k) (acl2::logcdr m) (acl2::logcdr n))))
         :hints (("Goal" :in-theory (enable select-bits b-mux)))))

(local (defthm mux-rows-at-the-end
         (implies (and (row-is-p tests k values) (row-is-p x m values) (row-is-p y n values)
                       (last-p tests) (last-p x) (last-p y))
                  (row-is-p (list (mux-node (car tests) (car x) (car y))) (select-bits k m n)
                            values))
         :hints (("Goal" :in-theory (enable select-bits)
                  :cases ((and (car tests) (car x) (car y)))))))

(defthm mux-rows-is-right
  (implies (and (row-is-p tests k values) (row-is-p x m values) (row-is-p y n values))
           (row-is-p (mux-rows tests x y) (select-bits k m n) values))
  :hints (("Goal" :induct (three-rows tests x y k m n) :expand (mux-rows tests x y)
           :in-theory (disable row-of-one-node))))

(local (defthm mux-node-on-a-known-test
         (implies (and test (node-is-p (if (eql (node-bit test values) 1) x y) bit values))
                  (node-is-p (mux-node test x y) bit values))
         :hints (("Goal" :in-theory (enable node-is-p) :cases ((and x y))))))

(local (defthm one-test-stays
         (equal (row-above (list test)) (list test))
         :hints (("Goal" :in-theory (enable row-above)))))

(defthm mux-rows-on-one-test
  (implies (and test (row-is-p (if (eql (node-bit test values) 1) x y) n values))
           (row-is-p (mux-rows (list test) x y) n values))
  :hints (("Goal" :induct (two-rows x y n n) :expand (mux-rows (list test) x y))
          (and stable-under-simplificationp '(:cases ((and (car x) (car y)))))))

; Moving bits.

(defun row-from (count row)
  (declare (xargs :guard (natp count)))
  (if (or (zp count) (last-p row)) row (row-from (1- count) (cdr row))))

(local (defun count-induction (count row n)
         (if (zp count)
             (list row n)
           (count-induction (1- count) (row-above row) (acl2::logcdr n)))))

(local (defthm row-from-by-steps
         (equal (row-from count row) (if (zp count) row (row-from (1- count) (row-above row))))
         :hints (("Goal" :in-theory (enable row-above)))
         :rule-classes ((:definition :controller-alist ((row-from t nil))))))

(defthm row-from-is-right
  (implies (row-is-p row n values) (row-is-p (row-from count row) (acl2::logtail count n) values))
  :hints (("Goal" :induct (count-induction count row n)
           :in-theory (disable row-of-one-node (:definition row-from))
           :expand (:with acl2::logtail** (acl2::logtail count n)))))

(defun join-rows (count low high)
  (declare (xargs :guard (natp count)))
  (if (zp count) high (row-cons (head low) (join-rows (1- count) (row-above low) high))))

(defthm join-rows-is-right
  (implies (and (row-is-p low m values) (row-is-p high n values))
           (row-is-p (join-rows count low high) (acl2::logapp count m n) values))
  :hints (("Goal" :induct (count-induction count low m)
           :in-theory (disable row-of-one-node)
           :expand (:with acl2::logapp** (acl2::logapp count m n)))))

(defund unsigned-row (count row)
  (declare (xargs :guard (natp count)))
  (join-rows count row '(0)))

(defthm unsigned-row-is-right
  (implies (row-is-p row n values)
           (row-is-p (unsigned-row count row) (acl2::loghead count n) values))
  :hints (("Goal" :in-theory (e/d (unsigned-row) (join-rows-is-right))
           :use (:instance join-rows-is-right (low row) (high '(0)) (m n) (n 0)))))

(defun signed-row (count row)
  (declare (xargs :guard (natp count)))
  (if (or (zp count) (eql count 1))
      (list (head row))
    (row-cons (head row) (signed-row (1- count) (row-above row)))))

(local (defthm lowest-bit-as-a-sign
         (implies (row-is-p row n values)
                  (row-is-p (list (car row)) (if (eql (acl2::logcar n) 1) -1 0) values))
         :hints (("Goal" :use parts-of-a-row :in-theory (e/d (node-is-p) (parts-of-a-row))))
         :rule-classes nil))

(defthm signed-row-is-right
  (implies (row-is-p row n values) (row-is-p (signed-row count row) (acl2::logext count n) values))
  :hints (("Goal" :induct (count-induction count row n)
           :in-theory (disable row-of-one-node)
           :expand ((:with acl2::logext** (acl2::logext count n))
                    (:with acl2::logext** (acl2::logext 1 n))))
          (and stable-under-simplificationp '(:use lowest-bit-as-a-sign))))

; Tests give -1 for true and 0 for false, as Verilog's do in SV.

(defund nonzero-test (n) (if (zip n) 0 -1))

(defun any-node (row)
  (declare (xargs :guard t))
  (if (last-p row) (head row) (or-node (car row) (any-node (cdr row)))))

(local (defthm any-node-is-right
         (implies (row-is-p row n values) (node-is-p (any-node row) (if (zip n) 0 1) values))
         :hints (("Goal" :induct (row-is-p row n values) :in-theory (enable row-is-p node-is-p))
                 (and stable-under-simplificationp
                      '(:cases ((and (car row) (any-node (cdr row))))
                        :use integer-by-its-parts)))
         :rule-classes nil))

(defun nonzero-row (row)
  (declare (xargs :guard t))
  (list (any-node row)))

(defthm nonzero-row-is-right
  (implies (row-is-p row n values) (row-is-p (nonzero-row row) (nonzero-test n) values))
  :hints (("Goal" :use any-node-is-right :in-theory (enable node-is-p nonzero-test))))

(defund negative-test (n) (if (< (ifix n) 0) -1 0))

(defun negative-row (row)
  (declare (xargs :guard t))
  (if (last-p row) row (negative-row (cdr row))))

(defthm negative-row-is-right
  (implies (row-is-p row n values) (row-is-p (negative-row row) (negative-test n) values))
  :hints (("Goal" :induct (row-is-p row n values) :in-theory (enable row-is-p negative-test))))

; The row in the case that NODE is BIT.
(defun assume-in-row (node bit row)
  (declare (xargs :guard t))
  (let ((first (if (and node (same-node-p (head row) node)) bit (head row))))
    (if (last-p row) (list first) (row-cons first (assume-in-row node bit (cdr row))))))

(defthm assume-in-row-is-right
  (implies (and (row-is-p row n values) (equal (node-bit node values) bit))
           (row-is-p (assume-in-row node bit row) n values))
  :hints (("Goal" :induct (row-is-p row n values) :in-theory (enable row-is-p node-is-p))
          (and stable-under-simplificationp '(:cases ((equal (acl2::logcar n) 1))))))

(defthm constant-rows
  (and (row-is-p nil n values) (row-is-p '(0) 0 values) (row-is-p '(1) -1 values)))

(in-theory (disable constant-row row-constant not-row and-rows or-rows xor-rows mux-rows row-from
                    join-rows signed-row nonzero-row negative-row row-of-one-node same-rows-p
                    assume-in-row))
