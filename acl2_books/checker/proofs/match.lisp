; A term that matches a node has the node's value.

(in-package "RPB")

(include-book "../match")
(include-book "formula")
(include-book "meaning")
(local (include-book "../mutual-induction"))

(defmacro bound-values (variables bindings) `(bound-values$ ,variables ,bindings size cert a))

(defun-nx bound-values$ (variables bindings size cert a)
  (and (consp variables)
       (cons (cons (car variables) (node-value (cert-word bindings)))
             (bound-values (cdr variables) (words-after bindings 1)))))

(defmacro environment (variables bindings) `(environment$ ,variables ,bindings size cert a))

(defun-nx environment$ (variables bindings size cert a)
  (if (eq variables :free) a (bound-values variables bindings)))

(defthm free-environment
  (equal (environment :free bindings) a))

(local
 (defthm value-of-bound-variable
   (implies (bound-to-p variable node variables bindings)
            (and variable
                 (equal (cdr (assoc-equal variable (bound-values variables bindings)))
                        (node-value node))))
   :hints (("Goal" :in-theory (enable bound-to-p)))
   :rule-classes nil))

(local
 (defthm checker-ev-of-bound-variable
   (implies (and (bound-to-p variable node variables bindings)
                 (symbolp variable)
                 (not (equal variables :free)))
            (equal (checker-ev variable (environment variables bindings)) (node-value node)))
   :hints (("Goal" :use value-of-bound-variable))))

(local
 (defthm bound-values-is-environment
   (implies (and (<= 0 (match-actuals actuals formals nodes variables bindings at)))
            (equal (bound-values formals nodes) (environment formals nodes)))
   :hints (("Goal" :expand ((match-actuals actuals :free nodes variables bindings at))))))

(in-theory (disable environment$))

(local
 (defthm-mutual
   ((match-term$
     term-matches
     (implies (and (<= 0 (match-term term node variables bindings at)) (integerp node))
              (equal (checker-ev term (environment variables bindings)) (node-value node))))
    (match-arguments$
     arguments-match
     (implies (and (<= 0 (match-arguments terms node i variables bindings at))
                   (natp node) (natp i))
              (and (<= 0 (node-arity node))
                   (equal (checker-ev-list terms (environment variables bindings))
                          (argument-values node i))))
     :rule-classes nil)
    (match-actuals$
     actuals-match
     (implies (<= 0 (match-actuals actuals formals nodes variables bindings at))
              (equal (pairlis$ formals (checker-ev-list actuals (environment variables bindings)))
                     (bound-values formals nodes)))
     :rule-classes nil))
   :goal-hint
   (:in-theory (union-theories
                '(checker-ev-of-call value-of-call-node checker-ev-of-quote
                  checker-ev-of-lambda checker-ev-list-of-atom checker-ev-list-of-cons)
                (set-difference-theories (current-theory :here) (theory 'checker-ev-constraints)))
    :expand ((:free (variables) (match-term term node variables bindings at))
             (:free (i) (match-arguments terms node i variables bindings at))
             (:free (formals) (match-actuals actuals formals nodes variables bindings at))
             (argument-values node i)))))

(defthm matching-term-has-value-of-node
  (implies (and (<= 0 (match-term term node variables bindings at)) (integerp node))
           (equal (checker-ev term (environment variables bindings)) (node-value node))))

(defthm matching-goal-has-value-of-node
  (implies (and (<= 0 (match-term term node :free bindings at)) (integerp node))
           (equal (checker-ev term a) (node-value node)))
  :hints (("Goal" :use (:instance term-matches (variables :free))
           :in-theory (disable term-matches matching-term-has-value-of-node))))
