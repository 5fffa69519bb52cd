; Polynomials over wires, and a hash table that adds them up.
;
; A monomial is a list of wires, a term is (coefficient . monomial), and a polynomial is a list
; of terms.

(in-package "RPB")

(include-book "netlist")
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable wire-bit)))

(defun monomial-value (monomial bits)
  (if (atom monomial) 1 (* (wire-bit (car monomial) bits) (monomial-value (cdr monomial) bits))))

(defun polynomial-value (terms bits)
  (if (atom terms)
      0
    (+ (* (ifix (caar terms)) (monomial-value (cdar terms) bits))
       (polynomial-value (cdr terms) bits))))

; Keeps a monomial sorted and without repeats, so that like terms are EQUAL.
(defun insert-wire (wire monomial)
  (declare (xargs :guard t))
  (cond ((atom monomial) (list wire))
        ((equal wire (car monomial)) monomial)
        ((< (ifix wire) (ifix (car monomial))) (cons wire monomial))
        (t (cons (car monomial) (insert-wire wire (cdr monomial))))))

(local (defthm wire-bit-is-idempotent
         (and (equal (* (wire-bit wire bits) (wire-bit wire bits)) (wire-bit wire bits))
              (equal (* (wire-bit wire bits) (wire-bit wire bits) x) (* (wire-bit wire bits) x)))
         :hints (("Goal" :in-theory (enable wire-bit)))))

(defthm monomial-value-of-insert-wire
  (equal (monomial-value (insert-wire wire monomial) bits)
         (* (wire-bit wire bits) (monomial-value monomial bits))))

(defun monomial-product (x y)
  (declare (xargs :guard t))
  (if (atom x) y (insert-wire (car x) (monomial-product (cdr x) y))))

(defthm monomial-value-of-monomial-product
  (equal (monomial-value (monomial-product x y) bits)
         (* (monomial-value x bits) (monomial-value y bits))))

(defun push-scaled (coefficient monomial terms sum)
  (declare (xargs :guard (integerp coefficient)))
  (if (atom terms)
      sum
    (push-scaled coefficient monomial (cdr terms)
                 (cons (cons (* coefficient (ifix (head (car terms))))
                             (monomial-product monomial (tail (car terms))))
                       sum))))

(defthm polynomial-value-of-push-scaled
  (implies (integerp coefficient)
           (equal (polynomial-value (push-scaled coefficient monomial terms sum) bits)
                  (+ (* coefficient (monomial-value monomial bits) (polynomial-value terms bits))
                     (polynomial-value sum bits)))))

(defun push-product (x y sum)
  (declare (xargs :guard t))
  (if (atom x)
      sum
    (push-product (cdr x) y (push-scaled (ifix (head (car x))) (tail (car x)) y sum))))

(defthm polynomial-value-of-push-product
  (equal (polynomial-value (push-product x y sum) bits)
         (+ (* (polynomial-value x bits) (polynomial-value y bits)) (polynomial-value sum bits))))

(defun word-polynomial (wires weight)
  (declare (xargs :guard (integerp weight)))
  (if (atom wires)
      nil
    (cons (list weight (car wires)) (word-polynomial (cdr wires) (* 2 weight)))))

(defthm polynomial-value-of-word-polynomial
  (implies (integerp weight)
           (equal (polynomial-value (word-polynomial wires weight) bits)
                  (* weight (word-value wires bits)))))

; The ledger is a sum of polynomials, its buckets.  Where a term goes matters only for speed.

(defstobj ledger (buckets :type (array t (1)) :resizable t) :inline t)

(defun buckets-value (buckets bits)
  (if (atom buckets)
      0
    (+ (polynomial-value (car buckets) bits) (buckets-value (cdr buckets) bits))))

(defun-nx ledger-value (ledger bits)
  (buckets-value (nth *bucketsi* ledger) bits))

(defun merge-term (coefficient monomial terms)
  (declare (xargs :guard (integerp coefficient)))
  (cond ((atom terms) (list (cons coefficient monomial)))
        ((equal monomial (tail (car terms)))
         (let ((sum (+ coefficient (ifix (head (car terms))))))
           (if (eql sum 0) (cdr terms) (cons (cons sum monomial) (cdr terms)))))
        (t (cons (car terms) (merge-term coefficient monomial (cdr terms))))))

(local (defthm distributivity-on-the-left
         (equal (* (+ x y) z) (+ (* x z) (* y z)))))

(local (defthm opposite-terms-cancel
         (implies (equal (+ x y) 0) (equal (+ (* x z) (* y z)) 0))
         :hints (("Goal" :use distributivity-on-the-left
                  :in-theory (disable distributivity distributivity-on-the-left)))))

(defthm polynomial-value-of-merge-term
  (implies (integerp coefficient)
           (equal (polynomial-value (merge-term coefficient monomial terms) bits)
                  (+ (* coefficient (monomial-value monomial bits))
                     (polynomial-value terms bits)))))

(defun monomial-hash (monomial)
  (declare (xargs :guard t))
  (if (atom monomial) 0 (+ (nfix (car monomial)) (* 4099 (monomial-hash (cdr monomial))))))

(defund bucket-of (monomial size)
  (declare (xargs :guard (posp size)))
  (let ((bucket (mod (monomial-hash monomial) size)))
    (if (and (natp bucket) (< bucket size)) bucket 0)))

(local (defthm bucket-of-is-in-range
         (implies (posp size) (< (bucket-of monomial size) size))
         :hints (("Goal" :in-theory (e/d (bucket-of) (mod))))
         :rule-classes (:rewrite :linear)))

(local (defthm buckets-value-of-update-nth
         (equal (buckets-value (update-nth i terms buckets) bits)
                (+ (buckets-value buckets bits)
                   (polynomial-value terms bits)
                   (- (polynomial-value (nth i buckets) bits))))
         :hints (("Goal" :induct (update-nth i terms buckets)))))

(defund post-term (coefficient monomial ledger)
  (declare (xargs :stobjs ledger :guard (integerp coefficient)))
  (let* ((ledger (if (eql (buckets-length ledger) 0) (resize-buckets 1 ledger) ledger))
         (bucket (bucket-of monomial (buckets-length ledger))))
    (update-bucketsi bucket (merge-term coefficient monomial (bucketsi bucket ledger)) ledger)))

(local (defthm buckets-value-when-empty
         (implies (equal (len buckets) 0)
                  (and (equal (buckets-value buckets bits) 0)
                       (equal (resize-list buckets 1 nil) '(nil))))))

(defthm ledger-value-of-post-term
  (implies (integerp coefficient)
           (equal (ledger-value (post-term coefficient monomial ledger) bits)
                  (+ (* coefficient (monomial-value monomial bits)) (ledger-value ledger bits))))
  :hints (("Goal" :in-theory (e/d (post-term) (nth update-nth resize-list merge-term)))))

(local (defthm buckets-value-of-new-buckets
         (implies (member-equal buckets '(nil (nil)))
                  (equal (buckets-value (resize-list buckets size nil) bits) 0))))

(defthm ledger-value-of-new-ledger
  (equal (ledger-value (resize-buckets size '((nil))) bits) 0))

(defun post-polynomial (terms ledger)
  (declare (xargs :stobjs ledger))
  (if (atom terms)
      ledger
    (let ((ledger (post-term (ifix (head (car terms))) (tail (car terms)) ledger)))
      (post-polynomial (cdr terms) ledger))))

(defthm ledger-value-of-post-polynomial
  (equal (ledger-value (post-polynomial terms ledger) bits)
         (+ (polynomial-value terms bits) (ledger-value ledger bits)))
  :hints (("Goal" :in-theory (disable ledger-value))))

; Multiples of a modulus.

(defund multiple-p (x modulus)
  (declare (xargs :guard (and (integerp x) (posp modulus))))
  (integerp (/ x modulus)))

(defthm multiple-p-of-zero
  (multiple-p 0 modulus)
  :hints (("Goal" :in-theory (enable multiple-p))))

(local (defthm integerp-of-sum
         (implies (integerp x) (equal (integerp (+ x y)) (integerp (fix y))))
         :hints (("Goal" :cases ((integerp (+ (- x) (+ x y)))) :in-theory nil)
                 (and stable-under-simplificationp '(:in-theory (enable))))))

(defthm multiple-p-of-sum
  (implies (multiple-p x modulus)
           (and (equal (multiple-p (+ x y) modulus) (multiple-p y modulus))
                (equal (multiple-p (+ y x) modulus) (multiple-p y modulus))))
  :hints (("Goal" :in-theory (enable multiple-p))))

(local (defthm integerp-of-product
         (implies (and (integerp x) (integerp y)) (integerp (* x y)))
         :rule-classes nil))

(defthm multiple-p-of-product
  (implies (and (multiple-p x modulus) (integerp y))
           (and (multiple-p (* x y) modulus) (multiple-p (* y x) modulus)))
  :hints (("Goal" :in-theory (enable multiple-p)
           :use (:instance integerp-of-product (x (/ x modulus))))))

(defun polynomial-vanishes-p (terms modulus)
  (declare (xargs :guard (posp modulus)))
  (or (atom terms)
      (and (multiple-p (ifix (head (car terms))) modulus)
           (polynomial-vanishes-p (cdr terms) modulus))))

(defun ledger-vanishes-p (bucket modulus ledger)
  (declare (xargs :stobjs ledger
                  :guard (and (natp bucket) (posp modulus))
                  :measure (nfix (- (buckets-length ledger) (nfix bucket)))))
  (or (not (mbt (natp bucket)))
      (>= bucket (buckets-length ledger))
      (and (polynomial-vanishes-p (bucketsi bucket ledger) modulus)
           (ledger-vanishes-p (1+ bucket) modulus ledger))))

(local (defthm vanishing-polynomial
         (implies (polynomial-vanishes-p terms modulus)
                  (multiple-p (polynomial-value terms bits) modulus))))

(local (defthm nthcdr-of-nil (equal (nthcdr i nil) nil)))

(local (defthm buckets-value-of-nthcdr
         (implies (natp i)
                  (equal (buckets-value (nthcdr i buckets) bits)
                         (if (< i (len buckets))
                             (+ (polynomial-value (nth i buckets) bits)
                                (buckets-value (nthcdr (1+ i) buckets) bits))
                           0)))
         :rule-classes nil))

(local (defthm vanishing-buckets
         (implies (and (ledger-vanishes-p i modulus ledger) (natp i))
                  (multiple-p (buckets-value (nthcdr i (nth 0 ledger)) bits) modulus))
         :hints (("Goal" :induct (ledger-vanishes-p i modulus ledger)
                  :in-theory (disable nth nthcdr))
                 (and stable-under-simplificationp
                      '(:use (:instance buckets-value-of-nthcdr (buckets (nth 0 ledger))))))
         :rule-classes nil))

(defthm vanishing-ledger
  (implies (ledger-vanishes-p 0 modulus ledger)
           (multiple-p (ledger-value ledger bits) modulus))
  :hints (("Goal" :use (:instance vanishing-buckets (i 0)))))

(in-theory (disable ledger-value))
