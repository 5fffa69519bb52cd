; Two-valued operands.  INTEGERP is carried upwards as a side condition, so that asking for it
; costs one look-up however deep the operand is.

(in-package "RPB")

(include-book "conversion")
(include-book "../../support/versions")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))

(local (defthm 4vec-of-integer
         (implies (integerp n)
                  (and (equal (sv::4vec->upper n) n)
                       (equal (sv::4vec->lower n) n)
                       (equal (sv::2vec n) n)
                       (equal (sv::4vec n n) n)
                       (equal (sv::3vec-fix n) n)
                       (sv::4vec-p n)))
         :hints (("Goal" :in-theory (enable sv::4vec->upper sv::4vec->lower sv::2vec sv::4vec
                                            sv::3vec-fix sv::4vec-p)))))

(local (defthm minus-of-minus (equal (- (- x)) (fix x))))

(local (defthm fix-of-two-valued
         (implies (equal (sv::4vec->upper x) (sv::4vec->lower x))
                  (equal (sv::4vec-fix x) (sv::4vec->lower x)))
         :hints (("Goal" :in-theory (enable sv::4vec-fix-is-4vec-of-fields)))))

(local (in-theory (enable sv::3vec-bitnot sv::3vec-bitand sv::3vec-bitor sv::3vec-bitxor
                          sv::3vec-reduction-and sv::3vec-reduction-or sv::3vec-== sv::3vec-?
                          sv::3vec-?* sv::3vec-bit? sv::4vec-shift-core sv::4vec-bit-index
                          sv::4vec-bitnot sv::4vec-bitand sv::4vec-bitor sv::4vec-bitxor
                          sv::4vec-zero-ext sv::4vec-sign-ext sv::4vec-concat sv::4vec-rsh
                          sv::4vec-lsh sv::4vec-plus sv::4vec-minus sv::4vec-times sv::4vec-xdet
                          sv::4vec-uminus sv::4vec-== sv::4vec-=== sv::4vec-<)))

; The table svex-side-conditions maps a rule to the lemma that is attached to it.

; Proves INTEGERP-OF-op, and a conversion rule for OP that attaches this fact to the new call.
(defmacro def-integer-operator (op &rest hypotheses)
  (b* (((list & function formals) (assoc-eq op sv::*svex-op-table*))
       (call (cons function (take (len formals) '(a b c d))))
       (lemma (acl2::packn-pos (list 'integerp-of- op) 'perform))
       (rule (acl2::packn-pos (list 'perform-of-integer- op) 'perform)))
    `(progn (def-svex-rule ,lemma
              (implies (and ,@hypotheses) (integerp ,call))
              :kind :backchaining
              :hints (("Goal" :in-theory (enable ,function))))
            (def-conversion ,rule
              (implies (and ,@hypotheses) (equal (perform ',op a b c d) ,call))
              ("Goal" :in-theory '(perform-of-operator)))
            (table svex-side-conditions ',rule ',lemma))))

(def-integer-operator sv::unfloat (integerp a))
(def-integer-operator sv::bitnot (integerp a))
(def-integer-operator sv::bitand (integerp a) (integerp b))
(def-integer-operator sv::bitor (integerp a) (integerp b))
(def-integer-operator sv::bitxor (integerp a) (integerp b))
(def-integer-operator sv::uand (integerp a))
(def-integer-operator sv::uor (integerp a))
(def-integer-operator sv::bitsel (integerp b) (natp a))
(def-integer-operator sv::zerox (integerp b) (natp a))
(def-integer-operator sv::signx (integerp b) (natp a) (< 0 a))
(def-integer-operator sv::concat (integerp b) (integerp c) (natp a))
(def-integer-operator sv::rsh (integerp b) (integerp a))
(def-integer-operator sv::lsh (integerp b) (integerp a))
(def-integer-operator sv::partsel (integerp c) (natp a) (natp b))
(def-integer-operator sv::partinst (integerp c) (integerp d) (natp a) (natp b))
(def-integer-operator + (integerp a) (integerp b))
(def-integer-operator sv::b- (integerp a) (integerp b))
(def-integer-operator sv::u- (integerp a))
(def-integer-operator * (integerp a) (integerp b))
(def-integer-operator < (integerp a) (integerp b))
(def-integer-operator sv::== (integerp a) (integerp b))
(def-integer-operator sv::=== t)
(def-integer-operator sv::? (integerp a) (integerp b) (integerp c))
(def-integer-operator sv::?* (integerp a) (integerp b) (integerp c))
(def-integer-operator sv::?! (integerp b) (integerp c))
(def-integer-operator sv::bit? (integerp a) (integerp b) (integerp c))
(encapsulate ()
  (local (make-event
          `(in-theory (enable ,@(bit?!-helpers (w state))))))
  (def-integer-operator sv::bit?! (integerp b) (integerp c)))

; The bridge from ACL2's bit operations to the 4vec functions.

(defmacro def-bridge (name operation call &rest hypotheses)
  (let ((lemma (acl2::packn-pos (list name '-side-condition) name)))
    `(progn (def-svex-rule ,name (implies (and ,@hypotheses) (equal ,operation ,call)))
            (defthmd ,lemma (implies (and ,@hypotheses) (integerp ,call)))
            (table svex-side-conditions ',name ',lemma))))

(def-bridge lognot-to-4vec-bitnot (lognot x) (sv::4vec-bitnot x) (integerp x))
(def-bridge logand-to-4vec-bitand (logand x y) (sv::4vec-bitand x y) (integerp x) (integerp y))
(def-bridge logior-to-4vec-bitor (logior x y) (sv::4vec-bitor x y) (integerp x) (integerp y))
(def-bridge logxor-to-4vec-bitxor (logxor x y) (sv::4vec-bitxor x y) (integerp x) (integerp y))
(def-bridge ash-to-4vec-lsh (ash x n) (sv::4vec-lsh n x) (integerp x) (integerp n))
(def-bridge loghead-to-4vec-zero-ext (acl2::loghead n x) (sv::4vec-zero-ext n x)
  (natp n) (integerp x))
(def-bridge logtail-to-4vec-rsh (acl2::logtail n x) (sv::4vec-rsh n x) (natp n) (integerp x))
(def-bridge logext-to-4vec-sign-ext (acl2::logext n x) (sv::4vec-sign-ext n x)
  (posp n) (integerp x))
(def-bridge logapp-to-4vec-concat (acl2::logapp n x y) (sv::4vec-concat n x y)
  (natp n) (integerp x) (integerp y))

; Arithmetic.  One X or Z bit in an operand makes the whole result X, as XDET does.

(def-svex-rule arithmetic-with-unit
  (and (equal (sv::4vec-plus 0 x) (sv::4vec-xdet x))
       (equal (sv::4vec-plus x 0) (sv::4vec-xdet x))
       (equal (sv::4vec-minus x 0) (sv::4vec-xdet x))
       (equal (sv::4vec-minus 0 x) (sv::4vec-uminus x))
       (equal (sv::4vec-times 1 x) (sv::4vec-xdet x))
       (equal (sv::4vec-times x 1) (sv::4vec-xdet x))
       (equal (sv::4vec-uminus (sv::4vec-uminus x)) (sv::4vec-xdet x))))

(def-svex-rule arithmetic-of-xdet
  (and (equal (sv::4vec-xdet (sv::4vec-xdet x)) (sv::4vec-xdet x))
       (equal (sv::4vec-xdet (sv::4vec-plus x y)) (sv::4vec-plus x y))
       (equal (sv::4vec-plus (sv::4vec-xdet x) y) (sv::4vec-plus x y))
       (equal (sv::4vec-plus x (sv::4vec-xdet y)) (sv::4vec-plus x y))
       (equal (sv::4vec-minus (sv::4vec-xdet x) y) (sv::4vec-minus x y))
       (equal (sv::4vec-minus x (sv::4vec-xdet y)) (sv::4vec-minus x y))
       (equal (sv::4vec-times (sv::4vec-xdet x) y) (sv::4vec-times x y))
       (equal (sv::4vec-times x (sv::4vec-xdet y)) (sv::4vec-times x y))))

(def-svex-rule arithmetic-of-integers
  (implies (integerp x)
           (and (equal (sv::4vec-xdet x) x)
                (equal (sv::4vec-minus x x) 0)
                (equal (sv::4vec-times 0 x) 0)
                (equal (sv::4vec-times x 0) 0)
                (equal (sv::4vec-< x x) 0)
                (equal (sv::4vec-== x x) -1))))

(def-identity ===-with-itself (=== x x) -1)

; The widths that users state make integers.
(def-svex-rule integerp-when-unsigned-byte-p
  (implies (unsigned-byte-p width x) (integerp x)))

(def-svex-rule 4vec-p-when-integerp
  (implies (integerp x) (sv::4vec-p x)))
