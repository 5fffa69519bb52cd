; A book with no trust tag.  `rp-bridge prove` stores its certificates in
; replayed.rpb/, and from then on plain ACL2 certifies it without Python.

(in-package "ACL2")

(include-book "replay" :dir :rp-bridge)

(defund toggle (x) (not x))

(rpb::def-rp-rule toggle-twice
  (implies (booleanp x) (equal (toggle (toggle x)) x))
  :hints (("Goal" :in-theory (enable toggle))))

(rpb::defthmrp four-toggles
  (implies (booleanp a)
           (equal (let* ((b (toggle (toggle a)))
                         (c (toggle (toggle b))))
                    (list b c (expt 2 70)))
                  (list a a 1180591620717411303424)))
  :rule-classes nil)

; A rewritten term is stored too.  This defines (shorter a) as (cons a a).
(make-event
 (er-let* ((body (rpb::simplify '(cons (toggle (toggle a)) a) :hyps '((booleanp a)))))
   (value `(defun shorter (a) ,body))))

(defthm shorter-is-a-pair
  (equal (shorter a) (cons a a))
  :rule-classes nil)
