; Each of the basic steps is sound.

(in-package "RPB")

(include-book "../steps")
(include-book "match")
(include-book "premises")

; States that when CHECK, a call of the function for a kind of step, has no complaint, the step's
; claim holds.  A new kind of step needs one such lemma, and the main proof finds it.
(defmacro defthm-step (name check &key (assuming 't) hints)
  `(progn
     (defthm ,name
       (implies (and (not ,check)
                     (sound-before-p step) (context-holds-p context) ,assuming
                     (integerp step) (integerp context) (integerp left) (integerp right))
                (related-p iff-p (node-value left) (node-value right)))
       :hints (,@hints (believe-premises))
       :rule-classes nil)
     (table step-lemmas ',name t)))

(defthm-step assume-is-sound (check-assume left right iff-p context)
  :hints (("Goal" :in-theory (enable check-assume) :expand ((context-holds-p context)))))

(defthm-step chain-is-sound (check-chain record left right iff-p context step)
  :hints (("Goal" :in-theory (enable check-chain))))

(local
 (defthm equal-arguments
   (implies (and (arguments-related-p i arity record left right nil context step)
                 (equal (node-arity left) arity) (equal (node-arity right) arity)
                 (sound-before-p step) (context-holds-p context)
                 (natp i) (natp left) (natp right) (integerp step) (integerp context))
            (equal (argument-values left i) (argument-values right i)))
   :hints (("Goal" :in-theory (enable arguments-related-p)
            :induct (arguments-related-p i arity record left right nil context step)
            :expand ((argument-values left i) (argument-values right i)))
           (believe-premises))
   :rule-classes nil))

(local
 (defthm connectives-need-only-truth
   (and (equal (apply-function 'not values) (not (car values)))
        (equal (apply-function 'iff values) (iff (car values) (cadr values))))
   :hints (("Goal" :in-theory (enable apply-function)))))

(local
 (defthm congruence-of-connective
   (implies (and (arguments-related-p 0 arity record left right t context step)
                 (equal (node-arity left) arity) (equal (node-arity right) arity)
                 (sound-before-p step) (context-holds-p context)
                 (natp left) (natp right) (integerp step) (integerp context))
            (and (iff (car (argument-values left 0)) (car (argument-values right 0)))
                 (iff (cadr (argument-values left 0)) (cadr (argument-values right 0)))))
   :hints (("Goal" :do-not-induct t
            :expand ((argument-values left 0) (argument-values right 0)
                     (argument-values left 1) (argument-values right 1)
                     (:free (arity) (arguments-related-p 0 arity record left right t context step))
                     (:free (arity)
                            (arguments-related-p 1 arity record left right t context step))))
           (believe-premises))
   :rule-classes nil))

(defthm-step congruence-is-sound (check-congruence record left right context step)
  :hints (("Goal" :in-theory (enable check-congruence value-of-call-node)
           :use ((:instance equal-arguments (i 0) (arity (node-arity left)))
                 (:instance congruence-of-connective (arity (node-arity left)))))
          (and stable-under-simplificationp '(:cases ((equal (node-head left) 'iff))))))

(local
 (defthm branch-context-holds
   (implies (and (branch-context-p inner context test truth)
                 (context-holds-p context)
                 (iff (node-value test) truth))
            (context-holds-p inner))
   :hints (("Goal" :in-theory (enable branch-context-p) :expand ((context-holds-p inner))))))

(defthm-step branches-is-sound (check-branches record left right iff-p context step)
  :hints (("Goal" :in-theory (enable check-branches))))

(defthm-step choose-is-sound (check-choose record left right iff-p context step)
  :hints (("Goal" :in-theory (enable check-choose))))

(defthm-step subgoal-is-sound (check-subgoal record left right iff-p)
  :assuming (checker-ev (step-subgoal) a)
  :hints (("Goal" :in-theory (enable check-subgoal))))
