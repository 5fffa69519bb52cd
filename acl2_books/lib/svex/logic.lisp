; Bitwise identities and conditionals.  The logical operators read Z as X, so where Boolean algebra
; would give back an operand, these rules give its UNFLOAT.

(in-package "RPB")

(include-book "predicates")
(local (include-book "bits"))
(local (prove-by-bits))

(defmacro constant-second (x c) `(syntaxp (and (quotep ,c) (not (quotep ,x)))))

(def-identity bitand-constant-first (bitand x c) (bitand c x) (constant-second x c))
(def-identity bitor-constant-first (bitor x c) (bitor c x) (constant-second x c))
(def-identity bitxor-constant-first (bitxor x c) (bitxor c x) (constant-second x c))

(def-identity unfloat-when-z-free (unfloat x) (just x) (z-free x))
(def-identity bitnot-of-unfloat (bitnot (unfloat x)) (bitnot x))
(def-identity bitnot-of-bitnot (bitnot (bitnot x)) (unfloat x))
(def-identity bitnot-of-nor (bitnot (bitand (bitnot x) (bitnot y))) (bitor x y))
(def-identity bitnot-of-nand (bitnot (bitor (bitnot x) (bitnot y))) (bitand x y))
(def-identity bitnot-of-bitxor-left (bitnot (bitxor (bitnot x) y)) (bitxor x y))
(def-identity bitnot-of-bitxor-right (bitnot (bitxor x (bitnot y))) (bitxor x y))

(defun name-laws (op laws)
  (declare (xargs :mode :program))
  (if (endp laws)
      nil
    (cons `(def-identity ,(acl2::packn-pos (list op '- (caar laws)) 'name-laws) ,@(cdar laws))
          (name-laws op (cdr laws)))))

; The laws that BITAND and BITOR share.  DUAL is the other one.
(defmacro def-lattice-laws (op dual unit zero)
  (sublis
   `((op . ,op) (dual . ,dual) (unit . ,unit) (zero . ,zero))
   (cons 'progn
         (name-laws
          op
          '((of-unfloat-left (op (unfloat x) y) (op x y))
            (of-unfloat-right (op x (unfloat y)) (op x y))
            (of-constants (op c (op d x)) (op (op c d) x) (constants c d))
            (repeats-left-left (op (op x y) x) (op x y))
            (repeats-left-right (op (op x y) y) (op x y))
            (repeats-right-left (op x (op x y)) (op x y))
            (repeats-right-right (op y (op x y)) (op x y))
            (absorbs-left-left (op (dual x y) x) (unfloat x))
            (absorbs-left-right (op (dual x y) y) (unfloat y))
            (absorbs-right-left (op x (dual x y)) (unfloat x))
            (absorbs-right-right (op y (dual x y)) (unfloat y))
            (with-complement-left (op (bitnot x) x) zero (integerp x))
            (with-complement-right (op x (bitnot x)) zero (integerp x))
            (with-itself (op x x) (unfloat x))
            (with-unit (op unit x) (unfloat x))
            (with-zero (op zero x) zero))))))

(def-lattice-laws bitand bitor -1 0)
(def-lattice-laws bitor bitand 0 -1)

(def-identity bitxor-of-unfloat-left (bitxor (unfloat x) y) (bitxor x y))
(def-identity bitxor-of-unfloat-right (bitxor x (unfloat y)) (bitxor x y))
(def-identity bitxor-of-bitnots (bitxor (bitnot x) (bitnot y)) (bitxor x y))
(def-identity bitxor-of-constants (bitxor c (bitxor d x)) (bitxor (bitxor c d) x) (constants c d))
(def-identity bitxor-of-constant-and-bitnot (bitxor c (bitnot x)) (bitxor (bitnot c) x)
  (constants c))
(def-identity bitxor-cancels-left-left (bitxor (bitxor x y) x) (unfloat y) (integerp x))
(def-identity bitxor-cancels-left-right (bitxor (bitxor y x) x) (unfloat y) (integerp x))
(def-identity bitxor-cancels-right-left (bitxor x (bitxor x y)) (unfloat y) (integerp x))
(def-identity bitxor-cancels-right-right (bitxor x (bitxor y x)) (unfloat y) (integerp x))
(def-identity bitxor-with-itself (bitxor x x) 0 (integerp x))
(def-identity bitxor-with-0 (bitxor 0 x) (unfloat x))
(def-identity bitxor-with-ones (bitxor -1 x) (bitnot x))
(def-identity bitxor-with-x (bitxor (sv::4vec-x) x) (sv::4vec-x))

; Resolution of two drivers.

(def-identity res-with-itself (res x x) (just x))
(def-identity res-with-z-left (res (sv::4vec-z) x) (just x))
(def-identity res-with-z-right (res x (sv::4vec-z)) (just x))
(def-identity resand-with-itself (resand x x) (just x))
(def-identity resand-with-z-left (resand (sv::4vec-z) x) (just x))
(def-identity resand-with-z-right (resand x (sv::4vec-z)) (just x))
(def-identity resor-with-itself (resor x x) (just x))
(def-identity resor-with-z-left (resor (sv::4vec-z) x) (just x))
(def-identity resor-with-z-right (resor x (sv::4vec-z)) (just x))
(def-identity override-with-itself (override x x) (just x))
(def-identity override-of-z (override (sv::4vec-z) x) (just x))
(def-identity override-over-z (override x (sv::4vec-z)) (just x))
(def-identity override-when-z-free (override x y) (just x) (z-free x))
(def-identity onp-when-z-free (onp x) (just x) (z-free x))
(def-identity offp-when-z-free (offp x) (bitnot x) (z-free x))

; Conditionals.

(def-identity ?-of-equal-branches (? c x x) (just x) (z-free x))
(def-identity ?*-of-equal-branches (?* c x x) (just x))
(def-identity ?!-of-equal-branches (?! c x x) (just x))
(def-identity bit?-of-equal-branches (bit? c x x) (just x) (z-free x))
(def-identity bit?!-of-equal-branches (bit?! c x x) (just x))

(def-identity ?-repeated-in-then (? c (? c x y) z) (? c x z) (integerp c))
(def-identity ?-repeated-in-else (? c x (? c y z)) (? c x z) (integerp c))
(def-identity ?*-repeated-in-then (?* c (?* c x y) z) (?* c x z) (integerp c))
(def-identity ?*-repeated-in-else (?* c x (?* c y z)) (?* c x z) (integerp c))
(def-identity ?!-repeated-in-then (?! c (?! c x y) z) (?! c x z))
(def-identity ?!-repeated-in-else (?! c x (?! c y z)) (?! c x z))
(def-identity bit?-of-bitnot (bit? (bitnot c) x y) (bit? c y x))

(def-identity ?-when-true (? c x y) (just x) (constants c) (surely-true c))
(def-identity ?-when-false (? 0 x y) (just y))
(def-identity ?*-when-true (?* c x y) (just x) (constants c) (surely-true c))
(def-identity ?*-when-false (?* 0 x y) (just y))
(def-identity ?!-when-true (?! c x y) (just x) (constants c) (surely-true c))
(def-identity ?!-when-not-true (?! c x y) (just y) (constants c) (not (surely-true c)))
(def-identity bit?-when-ones (bit? -1 x y) (just x))
(def-identity bit?-when-0 (bit? 0 x y) (just y))
(def-identity bit?!-when-ones (bit?! -1 x y) (just x))
(def-identity bit?!-when-0 (bit?! 0 x y) (just y))
(def-identity bit?!-when-x (bit?! (sv::4vec-x) x y) (just y))
