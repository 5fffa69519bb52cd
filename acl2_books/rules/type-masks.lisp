; Types as the engine sees them.  Each object is in one of fifteen classes, and a type is a mask
; with a bit for each, in the order of ACL2's own type-sets.

(in-package "RPB")

(local (include-book "mask-bits"))

(defconst *type-classes*
  '(:zero :one :above-one :positive-ratio :negative-integer :negative-ratio :complex
    :nil :t :other-symbol :proper-cons :improper-cons :string :character))

(defconst *type-unions*
  '((:any (:not)) (:bit :zero :one) (:positive-integer :one :above-one)
    (:natural :zero :positive-integer) (:integer :natural :negative-integer)
    (:positive :positive-integer :positive-ratio) (:negative :negative-integer :negative-ratio)
    (:rational :zero :positive :negative) (:number :rational :complex)
    (:boolean :nil :t) (:symbol :boolean :other-symbol)
    (:cons :proper-cons :improper-cons) (:true-list :nil :proper-cons)
    ; What arithmetic takes for 0.
    (:like-zero :zero (:not :number))))

; The union of classes, of named unions, and of complements (:not ...).
(defun named-mask (names)
  (declare (xargs :mode :program))
  (if (endp names)
      0
    (logior (cond ((consp (car names)) (lognot (named-mask (cdar names))))
                  ((assoc-eq (car names) *type-unions*)
                   (named-mask (cdr (assoc-eq (car names) *type-unions*))))
                  (t (expt 2 (position-eq (car names) *type-classes*))))
            (named-mask (cdr names)))))

(defmacro type-mask (&rest names)
  (named-mask names))

(defmacro by-class (x use)
  `(cond ((integerp ,x)
          (cond ((eql ,x 0) (,use 0)) ((eql ,x 1) (,use 1)) ((< 1 ,x) (,use 2)) (t (,use 4))))
         ((rationalp ,x) (if (< 0 ,x) (,use 3) (,use 5)))
         ((acl2-numberp ,x) (,use 6))
         ((symbolp ,x) (cond ((eq ,x nil) (,use 7)) ((eq ,x t) (,use 8)) (t (,use 9))))
         ((consp ,x) (if (true-listp ,x) (,use 10) (,use 11)))
         ((stringp ,x) (,use 12))
         ((characterp ,x) (,use 13))
         (t (,use 14))))

(defund type-class (x)
  (declare (xargs :guard t))
  (by-class x identity))

(defund has-type (x mask)
  (declare (xargs :guard t))
  (logbitp (type-class x) (ifix mask)))

; What the truth of TEST says about X.
(defund types-by (test x when-true when-false)
  (declare (xargs :guard t))
  (if test (has-type x when-true) (has-type x when-false)))

(defthmd has-type-of-mask-operations
  (and (equal (has-type x (logand m n)) (and (has-type x m) (has-type x n)))
       (equal (has-type x (logior m n)) (or (has-type x m) (has-type x n)))
       (equal (has-type x (lognot m)) (not (has-type x m)))
       (equal (has-type x -1) t)
       (equal (has-type x 0) nil))
  :hints (("Goal" :in-theory (enable has-type))))

(defthmd has-type-by-class
  (implies (syntaxp (quotep m))
           (equal (has-type x m) (by-class x (lambda (class) (logbitp class (ifix m))))))
  :hints (("Goal" :in-theory (enable has-type type-class))))

; A row (m n k) says: if the operands have the types M and N, the result has the type K.
(defund row-type (rows m n)
  (declare (xargs :guard t))
  (case-match rows
    (((left right result) . others)
     (if (and (eql (logand (ifix m) (lognot (ifix left))) 0)
              (eql (logand (ifix n) (lognot (ifix right))) 0))
         (logand (ifix result) (ifix (row-type others m n)))
       (row-type others m n)))
    (& -1)))

(defund rows-hold-p (rows x y z)
  (declare (xargs :guard t))
  (case-match rows
    (((left right result) . others)
     (and (implies (and (has-type x left) (has-type y right)) (has-type z result))
          (rows-hold-p others x y z)))
    (& t)))

(local
 (defthm has-type-of-ifix
   (equal (has-type x (ifix m)) (has-type x m))
   :hints (("Goal" :in-theory (enable has-type)))))

(local
 (defthm has-wider-type
   (implies (and (equal (logand m (lognot n)) 0) (has-type x m))
            (has-type x n))
   :hints (("Goal" :in-theory '(has-type-of-mask-operations)
            :use (:instance has-type-of-mask-operations (n (lognot n)))
            :cases ((has-type x (logand m (lognot n))))))))

(defthmd has-row-type
  (implies (and (rows-hold-p rows x y z) (has-type x m) (has-type y n))
           (has-type z (row-type rows m n)))
  :hints (("Goal" :in-theory (e/d (row-type rows-hold-p has-type-of-mask-operations) (ifix))
           :induct (rows-hold-p rows x y z))))
