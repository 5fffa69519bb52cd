; Hypotheses and IF tests are known where they hold, and only there.

(in-package "ACL2")

(include-book "top" :dir :rp-bridge :ttags :all)
(include-book "std/testing/must-fail" :dir :system)

(defund clamp (x) (nfix x))
(defund occupied (x) (and (consp x) x))

(rpb::def-rp-rule clamp-of-natural
  (implies (natp x) (equal (clamp x) x))
  :hints (("Goal" :in-theory (enable clamp))))

(rpb::defthmrp under-a-test
  (equal (if (natp a) (clamp a) 0) (if (natp a) a 0))
  :rule-classes nil)

(must-fail
 (rpb::rp-thm (equal (if (natp a) 0 (clamp a)) (if (natp a) 0 a))))

; An IFF rule applies where only truth matters.
(rpb::def-rp-rule occupied-under-iff
  (iff (occupied x) (consp x))
  :hints (("Goal" :in-theory (enable occupied))))

(rpb::defthmrp in-a-test
  (equal (if (occupied a) b c) (if (consp a) b c))
  :rule-classes nil)

(must-fail (rpb::rp-thm (equal (occupied a) (consp a))))

; :CASES splits the goal on facts that it does not mention.
(rpb::def-rp-rule clamp-of-other
  (implies (not (natp x)) (equal (clamp x) 0))
  :hints (("Goal" :in-theory (enable clamp))))

(rpb::defthmrp clamp-is-natural
  (natp (clamp a))
  :cases ((natp a)))
