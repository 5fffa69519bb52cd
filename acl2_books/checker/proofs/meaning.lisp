; What nodes mean under the assignment A, and what the world's facts give.

(in-package "RPB")

(include-book "../evaluator")
(include-book "../nodes")

(defund apply-function (function values)
  (checker-ev (cons function (kwote-lst values)) nil))

(defthmd checker-ev-of-call
  (implies (and (consp term) (symbolp (car term)) (not (equal (car term) 'quote)))
           (equal (checker-ev term a)
                  (apply-function (car term) (checker-ev-list (cdr term) a))))
  :hints (("Goal" :in-theory '(apply-function)
           :use (:instance checker-ev-of-fncall-args (acl2::x term) (acl2::a a)))))

(defthm world-fact-holds
  (implies (world-facts-hold)
           (checker-ev (meta-extract-global-fact request state) assignment))
  :hints (("Goal" :use doubtful-fact :in-theory nil))
  :rule-classes nil)

(defund-nx facts-hold-p (state)
  (world-facts-hold))

(defthm formula-is-true
  (implies (facts-hold-p state)
           (checker-ev (meta-extract-formula name state) a))
  :hints (("Goal" :use (:instance world-fact-holds (request (list :formula name)) (assignment a))
           :expand ((meta-extract-global-fact (list :formula name) state))
           :in-theory (e/d (facts-hold-p) (meta-extract-formula meta-extract-global-fact+)))))

(defthm magic-ev-fncall-is-right
  (implies (and (facts-hold-p state)
                (acl2::logicp function (w state))
                (not (mv-nth 0 (magic-ev-fncall function values state t nil))))
           (equal (mv-nth 1 (magic-ev-fncall function values state t nil))
                  (apply-function function values)))
  :hints (("Goal" :use (:instance world-fact-holds
                                  (request (list :fncall function values)) (assignment nil))
           :expand ((meta-extract-global-fact (list :fncall function values) state))
           :in-theory (e/d (facts-hold-p apply-function)
                           (acl2::logicp w meta-extract-global-fact+)))))

(in-theory (disable meta-extract-formula acl2::logicp w))

(defthm node-argument-precedes
  (implies (<= 0 node) (< (node-argument node i) node))
  :hints (("Goal" :in-theory (enable node-argument)))
  :rule-classes :linear)

(defmacro node-value (node) `(node-value$ ,node size cert a))
(defmacro argument-values (node i) `(argument-values$ ,node ,i size cert a))

(defmacro pair-measure (major minor) `(make-ord 1 (+ 1 (nfix ,major)) (nfix ,minor)))

(mutual-recursion
 (defun node-value$ (node size cert a)
   (declare (xargs :non-executable t
                   :measure (pair-measure (+ 1 node) (+ 1 (nfix (node-arity node))))))
   (prog2$ (acl2::throw-nonexec-error 'node-value$ (list node size cert a))
           (cond ((constant-node-p node) (node-constant node))
                 ((< (node-arity node) 0) (checker-ev (node-head node) a))
                 (t (apply-function (node-head node) (argument-values node 0))))))

 (defun argument-values$ (node i size cert a)
   (declare (xargs :non-executable t
                   :measure (pair-measure (+ 1 node) (- (node-arity node) i))))
   (prog2$ (acl2::throw-nonexec-error 'argument-values$ (list node i size cert a))
           (and (natp node) (natp i) (< i (node-arity node))
                (cons (node-value (node-argument node i))
                      (argument-values node (+ 1 i)))))))

(in-theory (disable node-value$ argument-values$))

(defthm value-of-constant-node
  (implies (constant-node-p node)
           (equal (node-value node) (node-constant node)))
  :hints (("Goal" :expand ((node-value node)))))

(defthm constants-nil-and-t
  (and (equal (node-constant -1) nil)
       (equal (node-constant -2) t))
  :hints (("Goal" :in-theory (enable node-constant))))

(defthmd value-of-call-node
  (implies (and (<= 0 node) (<= 0 (node-arity node)))
           (equal (node-value node)
                  (apply-function (node-head node) (argument-values node 0))))
  :hints (("Goal" :expand ((node-value node)))))

(defthm argument-values-at-end
  (implies (<= (node-arity node) i)
           (equal (argument-values node i) nil))
  :hints (("Goal" :expand ((argument-values node i)))))

(defthm argument-values-of-known-arity
  (implies (and (syntaxp (quotep i))
                (equal arity (node-arity node))
                (syntaxp (quotep arity))
                (natp node) (natp i) (< i arity))
           (equal (argument-values node i)
                  (cons (node-value (node-argument node i)) (argument-values node (+ 1 i)))))
  :hints (("Goal" :expand ((argument-values node i)))))

(defthm value-of-variable-node
  (implies (variable-node-p node name)
           (equal (node-value node) (checker-ev name a)))
  :hints (("Goal" :in-theory (enable variable-node-p) :expand ((node-value node)))))

(defthm value-of-known-constant-node
  (implies (constant-node-of-p node value)
           (equal (node-value node) value))
  :hints (("Goal" :in-theory (enable constant-node-of-p))))

(defthm value-of-if-node
  (implies (and (call-node-p node 'if 3) (integerp node))
           (equal (node-value node)
                  (if (node-value (node-argument node 0))
                      (node-value (node-argument node 1))
                    (node-value (node-argument node 2)))))
  :hints (("Goal" :in-theory (enable call-node-p value-of-call-node apply-function))))

(defthm value-of-cons-node
  (implies (and (call-node-p node 'cons 2) (integerp node))
           (equal (node-value node)
                  (cons (node-value (node-argument node 0)) (node-value (node-argument node 1)))))
  :hints (("Goal" :in-theory (enable call-node-p value-of-call-node apply-function))))

(defthm value-of-hons-assoc-equal-node
  (implies (and (call-node-p node 'hons-assoc-equal 2) (integerp node))
           (equal (node-value node)
                  (hons-assoc-equal (node-value (node-argument node 0))
                                    (node-value (node-argument node 1)))))
  :hints (("Goal" :in-theory (enable call-node-p value-of-call-node apply-function))))

(defun related-p (iff-p x y)
  (if iff-p (iff x y) (equal x y)))
