; SV::SVEX-APPLY on rails.

(in-package "RPB")

(include-book "rails")
(include-book "../bits/merging")

(defun operands-are-p (operands xs values)
  (if (atom operands)
      (null xs)
    (and (consp xs)
         (rails-are-p (car operands) (car xs) values)
         (operands-are-p (cdr operands) (cdr xs) values))))

(defund operand (n operands)
  (declare (xargs :guard (natp n)))
  (cond ((atom operands) *x-rails*)
        ((zp n) (car operands))
        (t (operand (1- n) (cdr operands)))))

(local (defthm operand-is-right
         (implies (operands-are-p operands xs values)
                  (rails-are-p (operand n operands) (sv::4veclist-nth-safe n xs) values))
         :hints (("Goal" :in-theory (enable operand sv::4veclist-nth-safe nth)
                  :induct (list (operand n operands) (nth n xs))))))

; Rows are lists, so a wider vector is left unknown.
(defconst *widest* 65536)

(defund-inline width-p (n)
  (declare (xargs :guard t))
  (and (natp n) (<= n *widest*)))

(defthm width-is-a-natural
  (implies (width-p n) (natp n))
  :hints (("Goal" :in-theory (enable width-p)))
  :rule-classes :compound-recognizer)

(defund operand-width (n operands)
  (declare (xargs :guard (natp n)))
  (let ((value (rails-constant (operand n operands))))
    (and (width-p value) value)))

(local (defthm operand-width-is-right
         (implies (and (operands-are-p operands xs values) (operand-width n operands))
                  (equal (sv::4veclist-nth-safe n xs) (operand-width n operands)))
         :hints (("Goal" :in-theory (e/d (operand-width) (rails-constant-is-right))
                  :use (:instance rails-constant-is-right
                                  (rails (operand n operands)) (x (sv::4veclist-nth-safe n xs)))))))

(defthm type-of-operand-width
  (or (natp (operand-width n operands)) (not (operand-width n operands)))
  :hints (("Goal" :in-theory (enable operand-width)))
  :rule-classes :type-prescription)

; After a choice, an X may be left in a branch that is never taken.
(defund merged-rails (rails)
  (declare (xargs :guard t))
  (if (integer-row rails) rails (cons (head rails) (merged-row (head rails) (tail rails)))))

(local (defthm merged-rails-are-right
         (implies (rails-are-p rails x values) (rails-are-p (merged-rails rails) x values))
         :hints (("Goal" :in-theory (enable merged-rails rails-are-p)))))

(defmacro matches-rails (wild)
  `(all-rails (or-rails (not-rails (xor-rails x y)) ,wild)))

; NIL if there is no formula for the operator, or an amount is no constant.
(defund formula-operator (fn operands)
  (declare (xargs :guard t))
  (let ((x (operand 0 operands)) (y (operand 1 operands)) (z (operand 2 operands)))
    (case fn
      ((sv::concat sv::partsel sv::partinst sv::zerox sv::signx sv::rsh sv::lsh sv::bitsel)
       (let ((n (operand-width 0 operands)))
         (and n
              (case fn
                (sv::concat (concat-rails n y z))
                (sv::zerox (zero-extended-rails n y))
                (sv::signx (and (< 0 n) (sign-extended-rails n y)))
                (sv::rsh (right-rails n y))
                (sv::lsh (left-rails n y))
                (sv::bitsel (one-bit-rails n y))
                (otherwise
                 (let ((width (operand-width 1 operands)))
                   (and width
                        (if (eq fn 'sv::partsel)
                            (select-rails n width z)
                          (install-rails n width z (operand 3 operands))))))))))
      (sv::id x)
      (sv::unfloat (unfloat-rails x))
      (sv::bitnot (not-rails (unfloat-rails x)))
      (sv::bitand (and-rails (unfloat-rails x) (unfloat-rails y)))
      (sv::bitor (or-rails (unfloat-rails x) (unfloat-rails y)))
      (sv::bitxor (xor-rails x y))
      (sv::res (merged-rails (resolve-rails x y)))
      (sv::override (merged-rails (override-rails x y)))
      (sv::uand (all-rails (unfloat-rails x)))
      (sv::uor (any-rails (unfloat-rails x)))
      (+ (plus-rails x y))
      (sv::b- (minus-rails x y))
      (sv::u- (negate-rails x))
      (* (times-rails x y))
      (< (less-rails x y))
      (sv::xdet (xdet-rails x))
      (sv::== (all-rails (not-rails (differ-rails (unfloat-rails x) (unfloat-rails y)))))
      (sv::=== (identical-rails x y))
      (sv::===* (case-rails x y))
      (sv::==? (matches-rails (unknown-bit-rails y)))
      (sv::safer-==? (matches-rails (floating-rails y)))
      (sv::==?? (matches-rails (either-floating-rails x y)))
      (sv::? (merged-rails (if-rails (unfloat-rails x) y z)))
      (sv::?* (merged-rails (merging-if-rails (unfloat-rails x) y z)))
      (sv::?! (merged-rails (strict-if-rails x y z)))
      (sv::bit? (merged-rails (bit-if-rails x y z)))
      (sv::bit?! (merged-rails (strict-bit-if-rails x y z))))))

(local
 (progn
   (defthm other-spellings
     (and (equal (sv::4vec-wildeq a b)
                 (sv::3vec-reduction-and
                  (sv::3vec-bitor (sv::3vec-bitnot (sv::4vec-bitxor a b)) (unknown-bits b))))
          (equal (sv::4vec-wildeq-safe a b)
                 (sv::3vec-reduction-and
                  (sv::3vec-bitor (sv::3vec-bitnot (sv::4vec-bitxor a b)) (floating-bits b))))
          (equal (sv::4vec-symwildeq a b)
                 (sv::3vec-reduction-and
                  (sv::3vec-bitor (sv::3vec-bitnot (sv::4vec-bitxor a b))
                                  (either-floating-bits a b))))
          (implies (posp n) (equal (sv::4vec-sign-ext n a) (sign-extended n a))))
     :hints (("Goal" :in-theory '(sv::4vec-wildeq sv::4vec-wildeq-safe sv::4vec-symwildeq posp max
                                  unknown-bits floating-bits either-floating-bits sign-extended))))

   (defthm fixing-an-operand
     (equal (sv::4vec-fix (sv::4veclist-nth-safe n xs)) (sv::4veclist-nth-safe n xs)))

   (defthm operands-are-4vecs
     (implies (operands-are-p operands xs values) (equal (sv::4veclist-fix xs) xs))
     :hints (("Goal" :in-theory (enable sv::4veclist-fix))))

   (defthm formula-operator-is-right
     (implies (and (operands-are-p operands xs values) (formula-operator fn operands))
              (rails-are-p (formula-operator fn operands) (sv::svex-apply fn xs) values))
     :hints (("Goal" :do-not-induct t
              :in-theory
              (union-theories
               '(formula-operator sv::svex-apply (sv::fnsym-fix) operands-are-4vecs natp posp
                 operand-is-right operand-width-is-right type-of-operand-width member-equal
                 merged-rails-are-right other-spellings fixing-an-operand eql eq
                 sv::4vec-bitnot sv::4vec-bitand sv::4vec-bitor sv::4vec-reduction-and
                 sv::4vec-reduction-or sv::4vec-== sv::3vec-== sv::4vec-? sv::4vec-?*)
               (union-theories (theory 'rails-rules) (theory 'minimal-theory))))))))

; Anything else is done by cases on the operands' bits, until the formula applies or all are
; constants.  For a shift, the cases share their nodes as a barrel shifter's stages do.

(defun free-node-in (row)
  (declare (xargs :guard t))
  (cond ((atom row) nil) ((consp (car row)) (car row)) (t (free-node-in (cdr row)))))

(defund free-node (operands)
  (declare (xargs :guard t))
  (and (consp operands)
       (or (free-node-in (head (car operands)))
           (free-node-in (tail (car operands)))
           (free-node (cdr operands)))))

(defun assume-in-operands (node bit operands)
  (declare (xargs :guard t))
  (and (consp operands)
       (cons (cons (assume-in-row node bit (head (car operands)))
                   (assume-in-row node bit (tail (car operands))))
             (assume-in-operands node bit (cdr operands)))))

(defun operand-constants (operands)
  (declare (xargs :guard t))
  (and (consp operands)
       (cons (rails-constant (car operands)) (operand-constants (cdr operands)))))

(defund constant-operator (fn operands)
  (declare (xargs :guard (sv::fnsym-p fn)))
  (let ((xs (operand-constants operands)))
    (and (sv::4veclist-p xs)
         (let ((x (sv::svex-apply fn xs)))
           (and (width-p (integer-length (sv::4vec->upper x)))
                (width-p (integer-length (sv::4vec->lower x)))
                (constant-rails x))))))

(defund either-rails (node then else)
  (declare (xargs :guard t))
  (cons (mux-rows (list node) (head then) (head else))
        (mux-rows (list node) (tail then) (tail else))))

(defun operator-by-cases (depth fn operands)
  (declare (xargs :guard (and (natp depth) (sv::fnsym-p fn))))
  (or (formula-operator fn operands)
      (b* ((node (free-node operands))
           ((unless node) (constant-operator fn operands))
           ((when (zp depth)) nil)
           (then (operator-by-cases (1- depth) fn (assume-in-operands node 1 operands))))
        (and then
             (either-rails node then (operator-by-cases (1- depth) fn
                                                        (assume-in-operands node 0 operands)))))))

(defconst *most-case-bits* 10)

(defund-inline operator-rails (fn operands)
  (declare (xargs :guard (sv::fnsym-p fn)))
  (operator-by-cases *most-case-bits* fn operands))

(local
 (progn
   (defthm assumed-operands-are-right
     (implies (and (operands-are-p operands xs values) (equal (node-bit node values) bit))
              (operands-are-p (assume-in-operands node bit operands) xs values))
     :hints (("Goal" :in-theory (enable rails-are-p))))

   (defthm operand-constants-are-right
     (implies (and (operands-are-p operands xs values)
                   (sv::4veclist-p (operand-constants operands)))
              (equal (operand-constants operands) xs))
     :hints (("Goal" :induct (operands-are-p operands xs values))
             (and stable-under-simplificationp '(:cases ((rails-constant (car operands)))))))

   (defthm constant-operator-is-right
     (implies (operands-are-p operands xs values)
              (rails-are-p (constant-operator fn operands) (sv::svex-apply fn xs) values))
     :hints (("Goal" :in-theory (e/d (constant-operator) (operand-constants-are-right))
              :use operand-constants-are-right)))

   (defthm either-rails-are-right
     (implies (and node (rails-are-p (if (eql (node-bit node values) 1) then else) x values))
              (rails-are-p (either-rails node then else) x values))
     :hints (("Goal" :in-theory (enable either-rails rails-are-p))))

   (defthm operator-by-cases-is-right
     (implies (operands-are-p operands xs values)
              (rails-are-p (operator-by-cases depth fn operands) (sv::svex-apply fn xs) values))
     :hints (("Goal" :induct (operator-by-cases depth fn operands))
             (and stable-under-simplificationp
                  '(:cases ((equal (node-bit (free-node operands) values) 1))))))))

(defthm operator-rails-are-right
  (implies (operands-are-p operands xs values)
           (rails-are-p (operator-rails fn operands) (sv::svex-apply fn xs) values))
  :hints (("Goal" :in-theory (enable operator-rails))))
