; The rules and lemmas by which the engine gets from a user's terms to formulas and back.

(in-package "RPB")

(include-book "../multiplier")
(include-book "claims")
(include-book "front-end")

(make-event
 `(def-netlist-rule open-formula-value
    (implies (syntaxp (quotep formula))
             (equal (formula-value formula values outputs) ,*formula-cases*))
    ("Goal" :expand (formula-value formula values outputs) :in-theory '(input-named))))

(def-netlist-rule open-input-named
  (implies (syntaxp (quotep n))
           (equal (input-named n (cons value values))
                  (if (zp n) value (input-named (1- n) values))))
  ("Goal" :in-theory (enable input-named)))

(def-netlist-rule open-kinds-hold-p
  (implies (syntaxp (quotep kinds))
           (equal (kinds-hold-p kinds values)
                  (or (not (consp kinds))
                      (and (case (caar kinds)
                             (:unsigned (unsigned-byte-p (cadar kinds) (car values)))
                             (:signed (signed-byte-p (cadar kinds) (car values)))
                             (:integer (integerp (car values)))
                             (otherwise t))
                           (kinds-hold-p (cdr kinds) (cdr values))))))
  ("Goal" :in-theory '(kinds-hold-p atom)))

(def-netlist-rule open-conditions-hold-p
  (implies (syntaxp (quotep conditions))
           (equal (conditions-hold-p conditions values)
                  (or (not (consp conditions))
                      (and (formula-value (car conditions) values nil)
                           (conditions-hold-p (cdr conditions) values)))))
  ("Goal" :in-theory '(conditions-hold-p atom)))

(defthm equal-to-itself (equal (equal x x) t) :rule-classes nil)

(defthm taken-branch
  (and (implies test (equal (if test x y) x)) (equal (if nil x y) y))
  :rule-classes nil)

(defthm equal-to-a-choice
  (and (equal (equal z (if test x y)) (if test (equal z x) (equal z y)))
       (equal (equal (if test x y) z) (if test (equal x z) (equal y z))))
  :rule-classes nil)

(defthm plain-alists
  (and (equal (make-fast-alist x) x)
       (equal (hons-copy x) x)
       (equal (hons x y) (cons x y))
       (equal (acons key value x) (cons (cons key value) x))
       (equal (hons-acons key value x) (cons (cons key value) x))
       (equal (append (cons x y) z) (cons x (append y z)))
       (equal (append nil z) z))
  :rule-classes nil)

(add-rp-lemma equal-to-itself taken-branch equal-to-a-choice plain-alists)

(def-netlist-rule open-part-values
  (implies (syntaxp (quotep sources))
           (equal (part-values sources values outputs)
                  (and (consp sources)
                       (cons (let ((x (formula-value (cadar sources) values outputs)))
                               (case (caar sources)
                                 (:upper (upper-rail x))
                                 (:lower (lower-rail x))
                                 (otherwise x)))
                             (part-values (cdr sources) values outputs)))))
  ("Goal" :in-theory '(part-values)))

(add-python-meta sv-equation :triggers (equal < holds) :function "sv")

; For a kind of design.  NAME-OUTPUTS takes the constants of DESIGN, the formula of the inputs'
; alist, and the inputs.  It gives (mv ok rails), where the rails are those of RUN.
(defmacro def-design-checker (name design run)
  (flet ((named (name suffix) (acl2::packn-pos (list name suffix) name)))
    (let ((outputs (named name '-outputs)) (proves-p (named name '-proves-p))
          (proof-p (named name '-proof-p)) (proof '(names sources condition claim leaves core steps)))
      `(progn
         (defund ,(named name '-listing) (,@design alist kinds conditions formulas names)
           (declare (xargs :guard t))
           (b* ((inputs (setting-inputs kinds conditions))
                ((mv ok rails) (,outputs ,@design alist inputs)))
             (and ok (claim-listing formulas names inputs rails))))

         (defund ,proof-p (,@design alist kinds conditions ,@proof)
           (declare (xargs :guard t))
           (b* ((inputs (setting-inputs kinds conditions))
                ((mv ok rails) (,outputs ,@design alist inputs)))
             (and ok (run-proof-p ,@proof inputs rails))))

         (defthm ,(named name '-run-is-proved)
           (implies (and (,proof-p ,@design alist kinds conditions ,@proof)
                         (kinds-hold-p kinds values)
                         (conditions-hold-p conditions values)
                         (equal outputs ,(subst '(formula-value alist values nil) 'env run))
                         (equal parts (part-values sources values outputs)))
                    (equal (run-is-proved-p names sources condition claim outputs parts) t))
           :hints (("Goal" :in-theory '(,proof-p setting-inputs-are-right (:t run-is-proved-p)
                                        ,(named name '-outputs-are-right))
                    :use (:instance run-proof-is-sound
                                    (inputs (setting-inputs kinds conditions))
                                    (rails (mv-nth 1 (,outputs
                                                      ,@design alist
                                                      (setting-inputs kinds conditions)))))))
           :rule-classes nil)

         ; Stored certificates cite these two.
         (defund ,proves-p (,@design alist kinds conditions left right proof)
           (declare (xargs :guard t))
           (b* ((inputs (setting-inputs kinds conditions))
                ((mv ok rails) (,outputs ,@design alist inputs)))
             (and ok (claim-p left right proof inputs rails))))

         (defthm ,(named name '-claim-is-true)
           (implies (and (,proves-p ,@design alist kinds conditions left right proof)
                         (kinds-hold-p kinds values)
                         (conditions-hold-p conditions values)
                         (equal outputs ,(subst '(formula-value alist values nil) 'env run)))
                    (let ((x (formula-value left values outputs))
                          (y (formula-value right values outputs)))
                      (and (equal (equal x y) t) (equal (equal y x) t))))
           :hints (("Goal" :in-theory '(,proves-p setting-inputs-are-right
                                        ,(named name '-outputs-are-right))
                    :use (:instance claim-holds
                                    (inputs (setting-inputs kinds conditions))
                                    (rails (mv-nth 1 (,outputs
                                                      ,@design alist
                                                      (setting-inputs kinds conditions)))))))
           :rule-classes nil)))))
