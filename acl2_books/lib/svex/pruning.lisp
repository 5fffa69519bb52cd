; Rules that drop what no output can see.  (KEEP MASK X) marks a term of which only the bits in
; MASK matter.  A shared call is seen through the union of its users' masks, so it stays shared.

(in-package "RPB")

(include-book "masks")
(include-book "read-back")
(include-book "predicates")
(local (include-book "bits"))

; (PRUNED PLAN 'svex ENV) and (PRUNED-OPERAND (MASK . PLAN) 'svex ENV) rewrite to calls of KEEP.
(defund pruned (plan x env)
  (declare (xargs :verify-guards nil))
  (keep (car plan) (sv::svex-eval x env)))

(defund pruned-operand (plan x env)
  (declare (xargs :verify-guards nil))
  (keep (car plan) (sv::svex-eval x env)))

; Waits for its operands to be pruned.  P and Q are as for OPERAND-MASKS.
(defund perform-within (mask op p q a b c d)
  (declare (ignore p q) (xargs :verify-guards nil))
  (keep mask (perform op a b c d)))

(defund agrees (literal x)
  (declare (xargs :guard t))
  (or (not literal) (equal literal x)))

(defmacro disjoint (x y) `(equal (logand ,x ,y) 0))
(defmacro covered (small large) `(disjoint ,small (lognot ,large)))
(defmacro low-bits (n) `(lognot (ash -1 ,n)))
(defmacro positions (&rest variables)
  `(and (indices ,@variables) (< (+ ,@variables) (widest-constant))))

(local (prove-by-bits))

; Operands that are not seen, and calls that change no bit that is seen.

; The rule that rewrites (KEEP MASK LEFT) to (KEEP MASK RIGHT) if MASK has no bit in CHANGED.
(defmacro def-unseen (name left right changed &rest hypotheses)
  (b* ((formula (identity-formula `(keep mask ,left) `(keep mask ,right)
                                  (append hypotheses `((disjoint mask ,changed)))))
       ((list & & (list & left right)) formula))
    `(def-svex-rule ,name ,formula
       :hints (("Goal" :use ((:instance equal-when-bits-agree (x ,left) (y ,right))
                             (:instance bits-of-disjoint-masks
                                        (x mask) (y ,changed)
                                        (i (differing-bit ,left ,right)))))))))

(def-unseen unseen-zerox (zerox n x) x (ash -1 n) (positions n))
(def-unseen unseen-signx (signx n x) x (ash -1 n) (positions n) (< 0 n))
(def-unseen unseen-high-part (concat n x y) x (ash -1 n) (positions n))
(def-unseen unseen-shift-and-back (concat n x (rsh n y)) y (low-bits n) (positions n))
(def-unseen unseen-partinst (partinst l w x y) x (ash (low-bits w) l) (positions l w))
(def-unseen unseen-partinst-target (partinst 0 w x y) y (ash -1 w) (positions w))
(def-unseen unseen-bitand (bitand c x) x (lognot c) (constants c) (integerp c) (z-free x))
(def-unseen unseen-bitor (bitor c x) x c (constants c) (integerp c) (z-free x))
(def-unseen unseen-bitxor (bitxor c x) x c (constants c) (integerp c) (z-free x))
(def-unseen unseen-bit?-else (bit? c x y) x (lognot c) (constants c) (integerp c))
(def-unseen unseen-bit?-then (bit? c x y) y c (constants c) (integerp c))
(def-unseen unseen-bit?!-else (bit?! c x y) x (lognot c) (constants c) (integerp c))
(def-unseen unseen-bit?!-then (bit?! c x y) y c (constants c) (integerp c))
(def-unseen only-zerox-padding-seen (zerox n x) 0 (low-bits n) (positions n))
(def-unseen only-partsel-padding-seen (partsel l w x) 0 (low-bits w) (positions l w))
(def-unseen only-cleared-bits-seen (bitand c x) 0 c (constants c) (integerp c))
(def-unseen keep-of-keep (keep wider x) x (lognot wider))
(table svex-rules 'keep-of-keep :conversion)

; Moving a call into its operand.  These rules would duplicate a shared operand, so they apply only
; where the plan has put REGROUP.

(defund regroup (value) (declare (xargs :guard t)) value)

(local (in-theory (enable regroup)))

(def-conversion nothing-to-regroup
  (equal (regroup (keep mask x)) (keep mask x)))

(defmacro def-regrouping (name left right &rest hypotheses)
  `(def-risky-identity ,name (regroup (keep mask ,left)) (keep mask ,right) ,@hypotheses))

(def-regrouping rsh-into-concat (rsh l (concat n x y)) (concat (- n l) (rsh l x) y)
  (indices l n) (< l n))
(def-regrouping zerox-into-concat (zerox w (concat n x y)) (concat n x (zerox (- w n) y))
  (indices w n) (< n w))
(def-regrouping partsel-into-concat (partsel l w (concat n x y))
  (concat (- n l) (rsh l x) (zerox (- (+ l w) n) y))
  (indices l w n) (< l n) (< n (+ l w)))
(def-regrouping rsh-into-bitnot (rsh l (bitnot x)) (bitnot (rsh l x)) (indices l))
(def-regrouping rsh-into-bitand (rsh l (bitand x y)) (bitand (rsh l x) (rsh l y)) (indices l))
(def-regrouping rsh-into-bitor (rsh l (bitor x y)) (bitor (rsh l x) (rsh l y)) (indices l))
(def-regrouping rsh-into-bitxor (rsh l (bitxor x y)) (bitxor (rsh l x) (rsh l y)) (indices l))
(def-regrouping zerox-into-bitand (zerox w (bitand x y)) (bitand (zerox w x) (zerox w y))
  (indices w))
(def-regrouping zerox-into-bitor (zerox w (bitor x y)) (bitor (zerox w x) (zerox w y))
  (indices w))
(def-regrouping zerox-into-bitxor (zerox w (bitxor x y)) (bitxor (zerox w x) (zerox w y))
  (indices w))
(def-regrouping partsel-into-bitand (partsel l w (bitand x y))
  (bitand (partsel l w x) (partsel l w y))
  (indices l w))
(def-regrouping partsel-into-bitor (partsel l w (bitor x y))
  (bitor (partsel l w x) (partsel l w y))
  (indices l w))
(def-regrouping partsel-into-bitxor (partsel l w (bitxor x y))
  (bitxor (partsel l w x) (partsel l w y))
  (indices l w))
(def-regrouping bitnot-into-bitand-left (bitnot (bitand (bitnot x) y)) (bitor x (bitnot y)))
(def-regrouping bitnot-into-bitand-right (bitnot (bitand x (bitnot y))) (bitor (bitnot x) y))
(def-regrouping bitnot-into-bitor-left (bitnot (bitor (bitnot x) y)) (bitand x (bitnot y)))
(def-regrouping bitnot-into-bitor-right (bitnot (bitor x (bitnot y))) (bitand (bitnot x) y))
(def-regrouping bitand-of-bitnots (bitand (bitnot x) (bitnot y)) (bitnot (bitor x y)))
(def-regrouping bitor-of-bitnots (bitor (bitnot x) (bitnot y)) (bitnot (bitand x y)))

; OPERAND-MASKS is right: one lemma for each of its cases.

(local (defun unmasked (x)
         (declare (xargs :mode :program))
         (cond ((atom x) x)
               ((eq (car x) 'keep) (caddr x))
               (t (cons (unmasked (car x)) (unmasked (cdr x)))))))

(local (defmacro def-masked (name call &rest hypotheses)
         `(defthm ,name
            ,(identity-formula `(keep mask ,call) `(keep mask ,(unmasked call)) hypotheses))))

(local
 (progn
   (defthm keep-all (equal (keep -1 x) (sv::4vec-fix x)))
   (defthm keep-none (equal (keep 0 x) 0))
   (def-masked masked-unfloat (unfloat (keep mask a)))
   (def-masked masked-bitnot (bitnot (keep mask a)))
   (def-masked masked-onp (onp (keep mask a)))
   (def-masked masked-offp (offp (keep mask a)))
   (def-masked masked-bitand (bitand (keep mask a) (keep mask b)))
   (def-masked masked-bitor (bitor (keep mask a) (keep mask b)))
   (def-masked masked-bitxor (bitxor (keep mask a) (keep mask b)))
   (def-masked masked-res (res (keep mask a) (keep mask b)))
   (def-masked masked-resand (resand (keep mask a) (keep mask b)))
   (def-masked masked-resor (resor (keep mask a) (keep mask b)))
   (def-masked masked-override (override (keep mask a) (keep mask b)))
   (def-masked masked-bit? (bit? (keep mask a) (keep mask b) (keep mask c)))
   (def-masked masked-bit?! (bit?! (keep mask a) (keep mask b) (keep mask c)))
   (def-masked masked-? (? a (keep mask b) (keep mask c)))
   (def-masked masked-?* (?* a (keep mask b) (keep mask c)))
   (def-masked masked-?! (?! a (keep mask b) (keep mask c)))
   (def-masked masked-constant-bitand (bitand p (keep (logand mask p) b)) (integerp p))
   (def-masked masked-constant-bitor (bitor p (keep (logand mask (lognot p)) b)) (integerp p))
   (def-masked masked-constant-bit?
     (bit? p (keep (logand mask p) b) (keep (logand mask (lognot p)) c))
     (integerp p))
   (def-masked masked-constant-bit?!
     (bit?! p (keep (logand mask p) b) (keep (logand mask (lognot p)) c))
     (integerp p))
   (def-masked masked-zerox (zerox p (keep (acl2::loghead p mask) b)) (natp p))
   (def-masked masked-concat
     (concat p (keep (acl2::loghead p mask) b) (keep (acl2::logtail p mask) c))
     (natp p))
   (def-masked masked-rsh (rsh p (keep (ash mask p) b)) (natp p))
   (def-masked masked-signx (signx p (keep (acl2::logapp (+ -1 p) mask 1) b)) (natp p) (< 0 p))
   (def-masked masked-partsel (partsel p q (keep (ash (acl2::loghead q mask) p) c))
     (natp p) (natp q))
   (def-masked masked-partinst
     (partinst p q
               (keep (logand mask (lognot (ash (acl2::loghead q -1) p))) c)
               (keep (acl2::loghead q (acl2::logtail p mask)) d))
     (natp p) (natp q))))

(local (set-default-hints nil))

(local (defthm perform-of-fix
         (equal (perform op (sv::4vec-fix a) (sv::4vec-fix b) (sv::4vec-fix c) (sv::4vec-fix d))
                (perform op a b c d))
         :hints (("Goal" :in-theory (enable perform)))))

(local (defthm operand-masks-suffice
         (implies (and (equal (operand-masks op mask p q) (list ma mb mc md))
                       (integerp mask) (agrees p a) (agrees q b))
                  (equal (keep mask (perform op (keep ma a) (keep mb b) (keep mc c) (keep md d)))
                         (keep mask (perform op a b c d))))
         :hints (("Goal" :in-theory (enable operand-masks agrees perform-of-operator)))))

(local (defthm literal-agrees
         (agrees (literal x) (sv::svex-eval x env))
         :hints (("Goal" :in-theory (enable agrees literal sv::svex-eval sv::svex-kind
                                            sv::svex-quote->val)))))

(local (defthm nil-agrees
         (agrees nil x)
         :hints (("Goal" :in-theory (enable agrees)))))

(def-conversion literal-of-operand
  (and (implies (not (integerp x)) (equal (literal x) nil))
       (implies (integerp x) (equal (literal x) x))
       (agrees nil x)
       (agrees x x))
  ("Goal" :in-theory (enable literal agrees)))

(def-conversion pruned-operand-of-plan
  (and (equal (pruned-operand (list mask) x env)
              (keep mask (sv::svex-eval x env)))
       (implies (covered mask wider)
                (equal (pruned-operand (list* mask wider operands) x env)
                       (keep mask (pruned (cons wider operands) x env)))))
  ("Goal" :in-theory '(pruned pruned-operand keep-of-keep car-cons)))

(def-conversion pruned-operand-to-regroup
  (implies (covered mask (car plan))
           (equal (pruned-operand (list* mask :regroup plan) x env)
                  (keep mask (regroup (pruned plan x env)))))
  ("Goal" :in-theory '(pruned pruned-operand regroup keep-of-keep car-cons)))

; An integer stays, since the masks of the other operands may rest on its value.
(def-svex-rule unseen-operand
  (implies (not (integerp x))
           (equal (pruned-operand (cons 0 plan) x env) (keep 0 0)))
  :hints (("Goal" :in-theory (enable pruned-operand))))

; The rule for a call with this many operands.
(defmacro prunes-call (arity)
  (b* ((p '(literal a))
       (q (if (< 1 arity) '(literal b) nil))
       (missing (- 4 arity)))
    `(implies (and (symbolp op) (not (equal op :var)) (integerp mask)
                   (equal (operand-masks op mask ,p ,q)
                          (list ,@(take arity '((car pa) (car pb) (car pc) (car pd)))
                                ,@(make-list missing :initial-element -1))))
              (equal (pruned (list mask ,@(take arity '(pa pb pc pd)))
                             (list op ,@(take arity '(a b c d)))
                             env)
                     (perform-within mask op ,p ,q
                                     ,@(take arity '((pruned-operand pa a env)
                                                     (pruned-operand pb b env)
                                                     (pruned-operand pc c env)
                                                     (pruned-operand pd d env)))
                                     ,@(make-list missing
                                                  :initial-element '(keep -1 (sv::4vec-x))))))))

(def-conversion pruned-of-call
  (and (prunes-call 1) (prunes-call 2) (prunes-call 3) (prunes-call 4))
  ("Goal" :in-theory '(pruned pruned-operand perform-within svex-eval-of-call car-cons
                              operand-masks-suffice literal-agrees nil-agrees)))

(def-conversion perform-within-of-kept
  (implies (and (integerp mask) (agrees p a) (agrees q b)
                (equal (operand-masks op mask p q) (list ma mb mc md)))
           (equal (perform-within mask op p q (keep ma a) (keep mb b) (keep mc c) (keep md d))
                  (keep mask (perform op a b c d))))
  ("Goal" :in-theory '(perform-within operand-masks-suffice)))

; The pass as a whole.  PRUNE takes a frozen list of SVEXes to another.

(defund prune (values) (declare (xargs :guard t)) values)
(defund unkeep (value) (declare (xargs :guard t)) value)

(defund pruned-list (plans xs env)
  (declare (ignore plans) (xargs :verify-guards nil))
  (sv::svexlist-eval xs env))

(local (in-theory (enable prune unkeep pruned-list pruned-operand frozen-list read-back-list)))

(def-conversion pruned-list-of-members
  (and (equal (pruned-list plans nil env) nil)
       (equal (pruned-list (cons (cons -1 plan) plans) (cons x xs) env)
              (cons (unkeep (pruned-operand (cons -1 plan) x env)) (pruned-list plans xs env)))
       (equal (unkeep (keep -1 x)) (sv::4vec-fix x))))

(def-conversion skip-pruning
  (equal (prune values) values))

(def-svex-rule prune-unseen-bits
  (implies (pruning-plan xs)
           (equal (prune (frozen-list xs env))
                  (read-back-list (pruned-list (pruning-plan xs) xs env) env))))
