; Register two rules, and prove a theorem with them.

(in-package "ACL2")

(include-book "top" :dir :rp-bridge :ttags :all)

(defund swap (pair) (cons (cdr pair) (car pair)))

; A definition is a rule.
(rpb::add-rp-rule swap)

; ACL2 proves this one, and then it is a rule too.
(rpb::def-rp-rule cons-of-parts
  (implies (consp pair) (equal (cons (car pair) (cdr pair)) pair)))

(rpb::defthmrp swap-twice
  (implies (consp pair) (equal (swap (swap pair)) pair)))

; The hint works in any THM or DEFTHM.
(defthm swap-four-times
  (implies (consp pair) (equal (swap (swap (swap (swap pair)))) pair))
  :hints ((rpb::rp-hint)))
