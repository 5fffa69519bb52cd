; A rule whose class forbids the backchaining that the claim needs.  A rule set reads it whole.

(defund plain (x) (car (list x)))
(defund tag (x) (if (consp x) 0 1))
(defthm plain-is-itself (equal (consp (plain x)) (consp x)) :hints (("Goal" :expand (plain x))))
(defthm tag-cheap (implies (consp x) (equal (tag x) 0))
  :rule-classes ((:rewrite :backchain-limit-lst (0))) :hints (("Goal" :expand (tag x))))

(defmacro cheap-claim () '(implies (consp a) (equal (tag (plain a)) 0)))
