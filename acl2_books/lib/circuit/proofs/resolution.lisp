; The clauses that a resolution step gives are true.

(in-package "RPB")

(include-book "../resolution")
(include-book "clauses")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))

(local
 (progn
   (in-theory (disable nth update-nth mv-nth resize-list))

   (defthm truth-of-opposite
     (implies (natp literal)
              (equal (literal-true-p (opposite literal) bits) (not (literal-true-p literal bits))))
     :hints (("Goal" :in-theory (enable opposite literal-true-p acl2::b-xor acl2::b-not))))

   ; No mark is above the stamp.
   (defun-sk marks-up-to-p (marks stamp)
     (forall literal (<= (ifix (nth literal marks)) stamp))
     :rewrite :direct)

   (defun-sk marks-hold-p (marks stamp bits)
     (forall literal (implies (equal (nth literal marks) stamp)
                              (not (literal-true-p literal bits))))
     :rewrite :direct)

   (defun-sk stored-hold-p (stored count bits)
     (forall i (implies (and (natp i) (< i count)) (clause-holds-p (nth i stored) bits)))
     :rewrite :direct)

   (in-theory (disable marks-up-to-p marks-hold-p stored-hold-p))

   (defthm truth-ignores-non-naturals
     (implies (equal (nfix x) (nfix y)) (equal (literal-true-p x bits) (literal-true-p y bits)))
     :hints (("Goal" :in-theory (enable literal-true-p)))
     :rule-classes nil)

   (defthm make-false-keeps-the-clauses
     (equal (nth 0 (make-false literal stamp solver)) (nth 0 solver))
     :hints (("Goal" :in-theory (enable make-false))))

   (defthm make-false-keeps-the-bound
     (implies (and (marks-up-to-p (nth 1 solver) stamp) (natp stamp))
              (marks-up-to-p (nth 1 (make-false literal stamp solver)) stamp))
     :hints (("Goal" :in-theory (e/d (make-false) (ifix)))
             (and stable-under-simplificationp `(:expand ,(car (last clause))))))

   (defthm make-false-keeps-the-marks-true
     (implies (and (marks-hold-p (nth 1 solver) stamp bits) (not (literal-true-p literal bits)))
              (marks-hold-p (nth 1 (make-false literal stamp solver)) stamp bits))
     :hints (("Goal" :in-theory (enable make-false)
              :use (:instance truth-ignores-non-naturals
                              (x literal)
                              (y (marks-hold-p-witness (update-nth literal stamp (nth 1 solver))
                                                       stamp bits)))
              :expand (marks-hold-p (update-nth literal stamp (nth 1 solver)) stamp bits))))

   (defthm the-next-stamp-is-new
     (implies (and (marks-up-to-p marks count) (natp count))
              (and (marks-up-to-p marks (+ 1 count)) (marks-hold-p marks (+ 1 count) bits)))
     :hints (("Goal" :in-theory (disable marks-up-to-p-necc)
              :expand ((marks-up-to-p marks (+ 1 count)) (marks-hold-p marks (+ 1 count) bits))
              :use ((:instance marks-up-to-p-necc
                               (stamp count) (literal (marks-up-to-p-witness marks (+ 1 count))))
                    (:instance marks-up-to-p-necc
                               (stamp count)
                               (literal (marks-hold-p-witness marks (+ 1 count) bits)))))))

   ; Hints.

   (defthm second-open-literal
     (implies (and (marks-hold-p (nth 1 solver) stamp bits) (not (equal found -1))
                   (not (equal (open-literal clause found stamp solver) -2)))
              (and (equal (open-literal clause found stamp solver) found)
                   (not (clause-holds-p clause bits))))
     :rule-classes nil)

   (defthm open-literal-is-true
     (implies (and (marks-hold-p (nth 1 solver) stamp bits) (clause-holds-p clause bits)
                   (clause-p clause) (not (equal (open-literal clause -1 stamp solver) -2)))
              (and (natp (open-literal clause -1 stamp solver))
                   (literal-true-p (open-literal clause -1 stamp solver) bits)))
     :hints (("Goal" :induct (len clause))
             (and stable-under-simplificationp
                  '(:use (:instance second-open-literal
                                    (clause (cdr clause)) (found (car clause))))))
     :rule-classes nil)

   (in-theory (disable open-literal))

   (defthm stored-clause
     (implies (storedp stored) (clause-p (nth i stored)))
     :hints (("Goal" :in-theory (enable nth))))

   (defthm follow-hints-keeps
     (let ((after (mv-nth 1 (follow-hints text at end number conflict stamp solver))))
       (and (equal (nth 0 after) (nth 0 solver))
            (implies (and (marks-up-to-p (nth 1 solver) stamp) (natp stamp))
                     (marks-up-to-p (nth 1 after) stamp)))))

   (defthm true-marks-have-no-conflict
     (implies (and (marks-hold-p (nth 1 solver) stamp bits) (not conflict) (natp stamp)
                   (stored-hold-p (nth 0 solver) (1- stamp) bits) (storedp (nth 0 solver)))
              (equal (mv-nth 0 (follow-hints text at end number conflict stamp solver)) 0))
     :hints (("Goal" :induct (follow-hints text at end number conflict stamp solver)
              :in-theory (disable clause-holds-p clause-p))
             (and stable-under-simplificationp
                  '(:use (:instance open-literal-is-true
                                    (clause (nth (- (1- stamp)
                                                    (next-digit number (char-code (char text at))))
                                                 (nth 0 solver)))))))
     :rule-classes nil)

   ; Lemmas.

   (defthm read-lemma-keeps
     (mv-let (next lemma after) (read-lemma text at end number clause stamp solver)
       (declare (ignore next))
       (and (equal (nth 0 after) (nth 0 solver))
            (implies (clause-p clause) (clause-p lemma))
            (implies (clause-holds-p clause bits) (clause-holds-p lemma bits))
            (implies (and (marks-up-to-p (nth 1 solver) stamp) (natp stamp))
                     (marks-up-to-p (nth 1 after) stamp)))))

   (defthm false-lemma-gives-true-marks
     (mv-let (next lemma after) (read-lemma text at end number clause stamp solver)
       (declare (ignore next))
       (implies (and (marks-hold-p (nth 1 solver) stamp bits) (not (clause-holds-p lemma bits)))
                (marks-hold-p (nth 1 after) stamp bits)))
     :hints (("Goal" :induct (read-lemma text at end number clause stamp solver))
             (and stable-under-simplificationp
                  '(:cases ((literal-true-p (1- (next-digit number (char-code (char text at))))
                                            bits))))))

   (in-theory (disable read-lemma follow-hints))

   (defund-nx state-holds-p (count solver bits)
     (and (natp count) (storedp (nth 0 solver)) (stored-hold-p (nth 0 solver) count bits)
          (marks-up-to-p (nth 1 solver) count)))

   (defthm storedp-of-update-nth
     (implies (and (storedp x) (clause-p clause)) (storedp (update-nth i clause x)))
     :hints (("Goal" :in-theory (enable update-nth))))

   (defthm one-more-clause
     (implies (and (stored-hold-p stored count bits) (clause-holds-p clause bits) (natp count))
              (stored-hold-p (update-nth count clause stored) (+ 1 count) bits))
     :hints (("Goal" :expand (stored-hold-p (update-nth count clause stored) (+ 1 count) bits))))

   (defthm hinted-lemma-holds
     (mv-let (next lemma after) (read-lemma text at end 0 nil (+ 1 count) solver)
       (implies (and (not (equal (mv-nth 0 (follow-hints text next end 0 nil (+ 1 count) after)) 0))
                     (natp count) (storedp (nth 0 solver))
                     (stored-hold-p (nth 0 solver) count bits) (marks-up-to-p (nth 1 solver) count))
                (clause-holds-p lemma bits)))
     :hints (("Goal" :do-not-induct t
              :use (:instance true-marks-have-no-conflict
                              (at (mv-nth 0 (read-lemma text at end 0 nil (+ 1 count) solver)))
                              (solver (mv-nth 2 (read-lemma text at end 0 nil (+ 1 count) solver)))
                              (number 0) (conflict nil) (stamp (+ 1 count))))))

   (defthm checked-lemmas-hold
     (mv-let (ok next after) (check-lemmas text at end count index solver)
       (implies (and (state-holds-p count solver bits) (index-holds-p index bits) ok)
                (state-holds-p next after bits)))
     :hints (("Goal" :induct (check-lemmas text at end count index solver)
              :in-theory (disable clause-holds-p))
             (and stable-under-simplificationp
                  '(:in-theory (e/d (state-holds-p) (clause-holds-p))))))

   (defthm checked-texts-hold
     (mv-let (ok next after) (check-texts texts count index solver)
       (implies (and (state-holds-p count solver bits) (index-holds-p index bits) ok)
                (state-holds-p next after bits)))
     :hints (("Goal" :in-theory (disable check-lemmas))))

   (defthm given-clauses-hold
     (mv-let (next after) (store-clauses clauses count solver)
       (implies (and (state-holds-p count solver bits) (clauses-hold-p clauses bits))
                (state-holds-p next after bits)))
     :hints (("Goal" :induct (store-clauses clauses count solver))
             (and stable-under-simplificationp '(:in-theory (enable state-holds-p)))))

   (defthm count-of-a-state
     (implies (state-holds-p count solver bits) (state-holds-p (nfix count) solver bits))
     :hints (("Goal" :in-theory (enable state-holds-p))))

   (defthm results-hold
     (implies (state-holds-p count solver bits)
              (clauses-hold-p (stored-clauses numbers count solver) bits))
     :hints (("Goal" :in-theory (enable state-holds-p))))

   (defthm pushed-clauses-hold
     (implies (and (clauses-hold-p clauses bits) (clauses-hold-p rest bits))
              (clauses-hold-p (push-clauses clauses rest) bits)))

   (defthm cited-clauses-hold
     (implies (facts-hold-p facts values bits) (clauses-hold-p (cited-clauses numbers facts) bits))
     :hints (("Goal" :induct (len numbers))
             (and stable-under-simplificationp
                  '(:use (:instance clauses-of-a-fact-hold
                                    (fact (fact-numbered (car numbers) facts)))))))

   (defthm new-arrays
     (and (storedp (resize-list nil size nil)) (equal (ifix (nth i (resize-list nil size 0))) 0))
     :hints (("Goal" :in-theory (enable resize-list nth) :induct (list (nth i x) (nthcdr size x)))))

   (defthm first-state-holds
     (state-holds-p 0 (resize-marks wires (resize-stored size '(nil nil))) bits)
     :hints (("Goal" :in-theory (e/d (state-holds-p stored-hold-p marks-up-to-p) (ifix)))))))

(defthm resolution-step-holds
  (implies (and (facts-hold-p facts values bits) (index-holds-p index bits))
           (fact-holds-p (resolution-step numbers wires lemmas results texts facts index)
                         values bits))
  :hints (("Goal" :do-not-induct t
           :in-theory (e/d (resolution-step)
                           (resize-marks resize-stored check-texts store-clauses stored-clauses
                                         cited-clauses nfix)))))
