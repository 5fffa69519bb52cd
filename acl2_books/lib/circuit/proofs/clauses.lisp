; The clauses of ../clauses.lisp are true, and so are the drivers that a merge gives.

(in-package "RPB")

(include-book "../clauses")
(include-book "operators")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (defthm wire-literal-by-parts
         (equal (wire-literal wire bit) (acl2::logcons (if (eql bit 1) 0 1) (nfix wire)))
         :hints (("Goal" :in-theory (enable wire-literal acl2::logcons)))))

(defthm truth-of-wire-literal
  (equal (literal-true-p (wire-literal wire bit) bits)
         (equal (wire-bit (nfix wire) bits) (if (eql bit 1) 1 0)))
  :hints (("Goal" :in-theory (enable literal-true-p))))

(local (in-theory (disable wire-literal-by-parts nth)))

; Gates.

(local
 (progn
   (defthm member-of-a-false-clause
     (implies (and (member-equal literal clause) (literal-true-p literal bits))
              (clause-holds-p clause bits))
     :rule-classes nil)

   (defthm bit-against-is-right
     (implies (and (not (clause-holds-p clause bits)) (bit-against wire clause))
              (equal (bit-against wire clause) (wire-bit wire bits)))
     :hints (("Goal" :in-theory (enable bit-against) :do-not-induct t
              :use ((:instance member-of-a-false-clause (literal (wire-literal wire 0)))
                    (:instance member-of-a-false-clause (literal (wire-literal wire 1))))))
     :rule-classes nil)

   (defthm gate-against-is-right
     (implies (and (not (clause-holds-p clause bits)) (gate-against gate pins clause))
              (equal (gate-against gate pins clause) (gate-bit gate pins bits)))
     :hints (("Goal" :induct (gate-against gate pins clause))
             (and stable-under-simplificationp
                  '(:use (:instance bit-against-is-right (wire (nth gate pins))))))
     :rule-classes nil)

   (defthm gate-gives-its-bit
     (implies (and (gate-gives-p bit gate pins others clause) (not (clause-holds-p clause bits)))
              (equal (gate-bit gate pins bits) bit))
     :hints (("Goal" :induct (gate-gives-p bit gate pins others clause)
              :in-theory (disable gate-against gate-bit))
             (and stable-under-simplificationp '(:use gate-against-is-right)))
     :rule-classes nil)))

(defthm gate-clause-holds
  (implies (and (gate-clause-p clause index) (index-holds-p index bits))
           (clause-holds-p clause bits))
  :hints (("Goal" :in-theory (e/d (gate-clause-p) (gate-gives-p gate-bit)) :do-not-induct t
           :use ((:instance indexed-driver-holds (wire (literal-wire (car clause))))
                 (:instance bit-against-is-right (wire (literal-wire (car clause))))
                 (:instance gate-gives-its-bit
                            (bit (if (eql (bit-against (literal-wire (car clause)) clause) 1) 0 1))
                            (gate (cadr (hons-assoc-equal (literal-wire (car clause)) index)))
                            (pins (cddr (hons-assoc-equal (literal-wire (car clause)) index)))
                            (others (cddr (hons-assoc-equal (literal-wire (car clause))
                                                            index))))))))

; Words.

(local
 (progn
   (defthm equal-bits-hold
     (implies (equal (bit-value x bits) (bit-value y bits))
              (equal (clauses-hold-p (push-equal-bits x y clauses) bits)
                     (clauses-hold-p clauses bits)))
     :hints (("Goal" :in-theory (enable push-equal-bits bit-value) :do-not-induct t)))

   (defun row-induction (row word n)
     (if (atom (cdr row)) (list word n) (row-induction (cdr row) (cdr word) (acl2::logcdr n))))

   (defthm row-of-a-known-word
     (implies (and (row-holds-p row n bits) (equal n (bits-value word bits)))
              (clauses-hold-p (equal-row-clauses row word) bits))
     :hints (("Goal" :induct (row-induction row word n) :in-theory (e/d (row-holds-p) (bits-value)))
             (and stable-under-simplificationp
                  '(:use (first-bit-of-a-row parts-of-bits-value)
                    :in-theory (e/d (row-holds-p) (bits-value parts-of-bits-value)))))
     :rule-classes nil)

   (defthm two-words-of-one-number
     (implies (and (row-holds-p (word-row word) n bits) (row-holds-p (word-row other) n bits)
                   (equal (len word) (len other)))
              (clauses-hold-p (equal-row-clauses (word-row word) other) bits))
     :hints (("Goal" :induct (list (bits-induction word n) (pairlis$ word other))
              :in-theory (enable row-holds-p)))
     :rule-classes nil)

   (in-theory (disable equal-row-clauses word-row))))

(defthm deny-step-holds
  (implies (and (facts-hold-p facts values bits) (not (claim-true-p claim values)))
           (fact-holds-p (deny-step f claim facts) values bits))
  :hints (("Goal" :in-theory (e/d (deny-step claim-true-p) (fact-about-holds)) :do-not-induct t
           :use ((:instance fact-about-holds (e claim) (number f))
                 (:instance row-of-a-known-word
                            (row (fact-row (fact-about claim f facts))) (n 0) (word nil))))))

(defthm assume-step-holds
  (implies (and (facts-hold-p facts values bits) (claim-true-p condition values))
           (fact-holds-p (assume-step f condition facts) values bits))
  :hints (("Goal" :in-theory (e/d (assume-step claim-true-p) (fact-about-holds)) :do-not-induct t
           :use ((:instance fact-about-holds (e condition) (number f))
                 (:instance row-of-a-known-word
                            (row (fact-row (fact-about condition f facts)))
                            (n (claim-value condition values)) (word '(:one)))))))

(local (defthm high-bits-of-a-small-number
         (implies (and (number-holds-p x n bits) (unsigned-byte-p count (fact-least x))
                       (unsigned-byte-p count (fact-greatest x)))
                  (clauses-hold-p (equal-row-clauses (high-bits count (fact-row x)) nil) bits))
         :hints (("Goal" :in-theory (disable high-bits-hold) :do-not-induct t
                  :cases ((unsigned-byte-p count n))
                  :use ((:instance high-bits-hold (row (fact-row x)))
                        (:instance row-of-a-known-word
                                   (row (high-bits count (fact-row x)))
                                   (n (acl2::logtail count n)) (word nil)))))))

(defthm range-step-holds
  (implies (facts-hold-p facts values bits) (fact-holds-p (range-step f count facts) values bits))
  :hints (("Goal" :in-theory (e/d (range-step) (numbered-fact-holds unsigned-byte-p))
           :do-not-induct t :use (:instance numbered-fact-holds (number f)))))

(defthm same-step-holds
  (implies (index-holds-p index bits)
           (fact-holds-p (same-step polynomial argument word other-argument other index)
                         values bits))
  :hints (("Goal" :in-theory (enable same-step) :do-not-induct t
           :use ((:instance argued-word-holds (n (polynomial-value polynomial bits)))
                 (:instance argued-word-holds (n (polynomial-value polynomial bits))
                            (word other) (argument other-argument))
                 (:instance two-words-of-one-number (n (polynomial-value polynomial bits)))))))

(local
 (progn
   (defthm a-subset-holds
     (implies (and (subsetp-equal some clauses) (clauses-hold-p clauses bits))
              (clauses-hold-p some bits)))

   (defthm bits-of-included-clauses
     (implies (and (subsetp-equal (true-list-fix (push-equal-bits x y nil)) clauses)
                   (clauses-hold-p clauses bits))
              (equal (bit-value y bits) (bit-value x bits)))
     :hints (("Goal" :in-theory (e/d (push-equal-bits bit-value true-list-fix)
                                     (a-subset-holds subsetp-equal))
              :do-not-induct t
              :use (:instance a-subset-holds (some (true-list-fix (push-equal-bits x y nil))))))
     :rule-classes nil)

   (defun replacing-induction (row word n)
     (declare (xargs :measure (len word)))
     (if (atom word)
         (list row n)
       (replacing-induction (higher-bits row) (cdr word) (acl2::logcdr n))))

   (defthm same-bits-hold
     (implies (and (has-same-bits-p row word clauses) (clauses-hold-p clauses bits)
                   (row-holds-p row n bits))
              (row-holds-p (word-row word) n bits))
     :hints (("Goal" :induct (replacing-induction row word n)
              :in-theory (e/d (word-row) (higher-bits))
              :expand (:free (a b) (row-holds-p (cons a b) n bits)))
             (and stable-under-simplificationp
                  '(:use (first-bit-of-a-row
                          (:instance bits-of-included-clauses (x (car row)) (y (car word)))))))
     :rule-classes nil)))

(defthm replace-step-holds
  (implies (facts-hold-p facts values bits)
           (fact-holds-p (replace-step f g word facts) values bits))
  :hints (("Goal" :in-theory (e/d (replace-step) (numbered-fact-holds clauses-of-a-fact-hold))
           :do-not-induct t
           :use ((:instance numbered-fact-holds (number f))
                 (:instance numbered-fact-holds (number g))
                 (:instance clauses-of-a-fact-hold (fact (fact-numbered g facts)))
                 (:instance same-bits-hold
                            (row (fact-row (fact-numbered f facts)))
                            (clauses (fact-clauses (fact-numbered g facts)))
                            (n (claim-value (fact-expression (fact-numbered f facts)) values)))))))

; Merges.

(local (defthm merged-driver-holds
         (implies (and (clause-holds-p (first (merge-clauses driver)) bits)
                       (or (not (rest (merge-clauses driver)))
                           (clause-holds-p (second (merge-clauses driver)) bits)))
                  (equal (wire-bit (car driver) bits) (gate-bit (cadr driver) (cddr driver) bits)))
         :hints (("Goal" :in-theory (enable merge-clauses nth) :do-not-induct t))
         :rule-classes nil))

(local (defun merge-induction (drivers clauses index)
         (if (atom drivers)
             (list clauses index)
           (merge-induction (cdr drivers)
                            (if (rest (merge-clauses (car drivers))) (cddr clauses) (cdr clauses))
                            (acons (caar drivers) (cdar drivers) index)))))

(defthm merged-index-holds
  (implies (and (merges-follow-p drivers clauses) (clauses-hold-p clauses bits)
                (index-holds-p index bits))
           (index-holds-p (merge-drivers drivers index) bits))
  :hints (("Goal" :induct (merge-induction drivers clauses index)
           :in-theory (disable gate-bit clause-holds-p))
          (and stable-under-simplificationp
               '(:use (:instance merged-driver-holds (driver (car drivers)))))))
