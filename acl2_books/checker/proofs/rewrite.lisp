; A term has the value of the node that it is followed to, so rewrite steps are sound.

(in-package "RPB")

(include-book "../rewrite")
(include-book "evaluate")
(include-book "rules")
(local (include-book "../mutual-induction"))

(local
 (defthm bound-constant-is-looked-up
   (implies (not (equal (bound-constant variable variables bindings) :ask-acl2))
            (and variable
                 (consp variables)
                 (equal (cdr (assoc-equal variable (bound-values variables bindings)))
                        (bound-constant variable variables bindings))))
   :hints (("Goal" :in-theory (enable bound-constant)))
   :rule-classes nil))

(local
 (defthm bound-constant-is-right
   (implies (and (not (equal (bound-constant variable variables bindings) :ask-acl2))
                 (symbolp variable))
            (equal (checker-ev variable (environment variables bindings))
                   (bound-constant variable variables bindings)))
   :hints (("Goal" :use bound-constant-is-looked-up :in-theory (enable environment$)))))

(local (in-theory (disable checker-ev-constraints)))
(local (in-theory (enable checker-ev-of-call checker-ev-of-quote
                          checker-ev-list-of-atom checker-ev-list-of-cons)))

(local
 (defthm common-functions-are-named
   (implies (or (not (symbolp function)) (equal function 'quote))
            (and (equal (unary-value function x) :ask-acl2)
                 (equal (binary-value function x y) :ask-acl2)))
   :hints (("Goal" :in-theory (enable unary-value binary-value)))))

(local
 (defthm term-value-is-right
   (implies (not (equal (term-value term variables bindings) :ask-acl2))
            (equal (checker-ev term (environment variables bindings))
                   (term-value term variables bindings)))
   :hints (("Goal" :in-theory (enable (:induction term-value$))
            :induct (term-value term variables bindings)
            :expand ((term-value term variables bindings)))
           (and stable-under-simplificationp '(:cases ((symbolp (car term))))))
   :rule-classes nil))

(local
 (defthm term-has-its-value
   (implies (has-value-p term node variables bindings)
            (equal (checker-ev term (environment variables bindings)) (node-value node)))
   :hints (("Goal" :in-theory (e/d (has-value-p) (checker-ev-of-call)) :use term-value-is-right))))

(local
 (defthm node-in-place-is-related
   (implies (and (sound-before-p step) (context-holds-p context)
                 (integerp step) (integerp context) (integerp distance))
            (related-p iff-p (node-value (node-in-place-of node distance iff-p context step))
                       (node-value node)))
   :hints (("Goal" :in-theory (enable node-in-place-of)) (believe-premises))
   :rule-classes nil))

(local
 (defthm node-in-place-is-an-integer
   (implies (integerp node) (integerp (node-in-place-of node distance iff-p context step)))
   :hints (("Goal" :in-theory (enable node-in-place-of)))
   :rule-classes :type-prescription))

(local
 (defthm connectives-on-values
   (and (equal (apply-function 'not values) (not (car values)))
        (equal (apply-function 'if (list x y z)) (if x y z)))
   :hints (("Goal" :in-theory (e/d (apply-function checker-ev-constraints) (checker-ev-of-call))))))

(local
 (defthm-mutual
   ((follow-term$
     followed-term
     (implies (and (<= 0 (follow term node iff-p))
                   (sound-before-p step) (context-holds-p context)
                   (integerp node) (integerp step) (integerp context))
              (related-p iff-p (checker-ev term (environment variables bindings)) (node-value node)))
     :rule-classes nil)
    (follow-arguments$
     followed-arguments
     (implies (and (<= 0 (follow-arguments terms node i variables bindings at context step))
                   (sound-before-p step) (context-holds-p context)
                   (natp node) (natp i) (integerp step) (integerp context))
              (and (<= 0 (node-arity node))
                   (equal (checker-ev-list terms (environment variables bindings))
                          (argument-values node i))))
     :rule-classes nil))
   :goal-hint (:in-theory (enable value-of-call-node))
   :hints ((cond ((member-equal '(not (equal which 'follow-term$)) clause)
                  '(:expand ((:free (iff-p) (follow term node iff-p)))
                    :in-theory (e/d (value-of-call-node) (term-has-its-value))
                    :use ((:instance node-in-place-is-related (distance (ash (cert-word at) -3)))
                          (:instance term-has-its-value
                                     (node (node-in-place-of node (ash (cert-word at) -3)
                                                             iff-p context step))))))
                 ((member-equal '(equal which 'follow-term$) clause)
                  '(:expand ((:free (i) (follow-arguments terms node i variables bindings
                                                          at context step))
                             (argument-values node i))))
                 (t nil)))))

(local (in-theory (disable checker-ev-of-call)))

(local
 (defthm followed-hypotheses-hold
   (implies (and (not (follow-hypotheses hypotheses variables bindings at context step))
                 (sound-before-p step) (context-holds-p context)
                 (integerp step) (integerp context))
            (hypotheses-hold-p hypotheses (environment variables bindings)))
   :hints (("Goal" :in-theory (enable follow-hypotheses)
            :induct (follow-hypotheses hypotheses variables bindings at context step))
           (and stable-under-simplificationp
                '(:use (:instance followed-term (term (caar hypotheses)) (iff-p t)
                                  (node (if (cdar hypotheses) -2 -1))))))))

(defthm-step rewrite-is-sound (check-rewrite record left right iff-p context step rulebook)
  :assuming (rulebook-valid-p rulebook)
  :hints ((let* ((entry '(rule-entriesi (step-operand 0) rulebook))
                 (shared `((variables (car ,entry)) (bindings (words-after record 5))))
                 (at `(after-bindings (car ,entry) (words-after record 5))))
            `(:in-theory (enable check-rewrite rule-holds-p) :do-not-induct t
              :use ((:instance rule-of-rulebook-holds
                               (i (step-operand 0))
                               (a (environment (car ,entry) (words-after record 5))))
                    (:instance followed-term (term (fourth ,entry)) (node left) (at ,at) ,@shared)
                    (:instance followed-term (term (fifth ,entry)) (node right) ,@shared
                               (at (follow-term (fourth ,entry) left iff-p (car ,entry)
                                                (words-after record 5) ,at context step))))))))
