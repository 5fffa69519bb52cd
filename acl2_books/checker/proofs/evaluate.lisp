; Evaluate steps are sound.

(in-package "RPB")

(include-book "../evaluate")
(include-book "steps")

(local (in-theory (disable floor mod lognot)))

(local
 (defthm lognot-of-non-integer
   (implies (not (integerp x)) (equal (lognot x) -1))
   :hints (("Goal" :in-theory (enable lognot)))))

(defthm direct-calls-are-right
  (and (implies (not (equal (unary-value function x) :ask-acl2))
                (equal (apply-function function (list x)) (unary-value function x)))
       (implies (not (equal (binary-value function x y) :ask-acl2))
                (equal (apply-function function (list x y)) (binary-value function x y)))
       (implies (not (equal (ternary-value function x y z) :ask-acl2))
                (equal (apply-function function (list x y z)) (ternary-value function x y z))))
  :hints (("Goal" :in-theory (enable unary-value binary-value ternary-value apply-function))))

(local
 (defthm argument-constant-is-value
   (implies (and (constant-arguments-p node n) (natp i) (natp n) (< i n))
            (equal (argument-constant node i) (node-value (node-argument node i))))
   :hints (("Goal" :in-theory (enable constant-arguments-p argument-constant)
            :induct (constant-arguments-p node n)))
   :rule-classes nil))

(local
 (defthm argument-constants-are-values
   (implies (and (constant-arguments-p node n) (natp node) (natp n) (<= n (node-arity node))
                 (equal later (argument-values node n)))
            (equal (argument-constants node n later) (argument-values node 0)))
   :hints (("Goal" :in-theory (enable constant-arguments-p argument-constants argument-constant)
            :induct (argument-constants node n later)
            :expand ((argument-values node (+ -1 n)))))
   :rule-classes nil))

(local
 (defthm direct-value-is-right
   (implies (and (not (equal (direct-value node) :ask-acl2))
                 (constant-arguments-p node (node-arity node))
                 (natp node))
            (equal (apply-function (node-head node) (argument-values node 0))
                   (direct-value node)))
   :hints (("Goal" :in-theory (enable direct-value)
            :use ((:instance argument-constant-is-value (i 0) (n (node-arity node)))
                  (:instance argument-constant-is-value (i 1) (n (node-arity node)))
                  (:instance argument-constant-is-value (i 2) (n (node-arity node))))))))

(defthm-step evaluate-is-sound (check-evaluate left right state)
  :assuming (facts-hold-p state)
  :hints (("Goal" :in-theory (e/d (check-evaluate check-by-acl2 value-of-call-node) (mv-nth))
           :use (:instance argument-constants-are-values
                           (node left) (n (node-arity left)) (later nil)))))
