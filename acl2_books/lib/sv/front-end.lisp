; A claim about a run follows from one evaluation of RUN-PROOF-P, given rails for the outputs.
;
; The claim's values are those of sources.  A source is (part formula fit . word), and says that
; the word has the low bits of that part of the formula's value: :WHOLE, or the :UPPER or :LOWER
; rail of an output.  If FIT is :UNSIGNED or :SIGNED, the word is all of it.

(in-package "RPB")

(include-book "setting")
(include-book "../bits/core")
(include-book "../circuit/soundness")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))

(defund upper-rail (x) (sv::4vec->upper x))
(defund lower-rail (x) (and (sv::4vec-p x) (sv::4vec->lower x)))

(defthm output-with-equal-rails
  (implies (equal (upper-rail x) (lower-rail x)) (equal (upper-rail x) x))
  :hints (("Goal" :in-theory (enable upper-rail lower-rail sv::4vec-p sv::4vec->upper
                                     sv::4vec->lower)))
  :rule-classes nil)

(defun part-values (sources values outputs)
  (and (consp sources)
       (cons (let ((x (formula-value (cadar sources) values outputs)))
               (case (caar sources) (:upper (upper-rail x)) (:lower (lower-rail x)) (otherwise x)))
             (part-values (cdr sources) values outputs))))

(defund part-row (source inputs rails)
  (declare (xargs :guard t))
  (let ((formula (item 1 source)))
    (cond ((member-eq (head source) '(:upper :lower))
           (and (member-eq (head formula) '(:assoc :hons-assoc :lookup))
                (let ((both (cdr (hons-assoc-equal (item 1 formula) rails))))
                  (if (eq (head source) :upper) (head both) (tail both)))))
          ((and (eq (head formula) :input) (not (item 2 source)))
           (tail (head (tails (nfix (item 1 formula)) inputs))))
          (t (integer-formula-row formula inputs rails)))))

(defund row-begins-p (row wires table)
  (declare (xargs :guard t :measure (len wires)))
  (or (atom wires)
      (and (head row)
           (same-node-p (car row) (literal-node (car wires) table))
           (row-begins-p (row-above row) (cdr wires) table))))

(defun part-words (sources)
  (declare (xargs :guard t))
  (and (consp sources) (cons (tail (tail (tail (car sources)))) (part-words (cdr sources)))))

(defun parts-p (sources inputs rails table)
  (declare (xargs :guard t))
  (or (atom sources)
      (let ((row (part-row (car sources) inputs rails))
            (fit (item 2 (car sources)))
            (word (tail (tail (tail (car sources))))))
        (and (if fit
                 (row-has-wires-p row (eq fit :signed) word table)
               (row-begins-p row word table))
             (parts-p (cdr sources) inputs rails table)))))

; NAMES is T, or lists those of all outputs.  LEAVES and CORE are as in ../bits/core.lisp.
(defund run-proof-p (names sources condition claim leaves core steps inputs rails)
  (declare (xargs :guard t))
  (let* ((index (core-index leaves core)) (table (core-table leaves index)))
    (and (or (eq names t)
             (and (equal names (acl2::alist-keys rails)) (no-duplicatesp-equal names)))
         (fast-alist-free-on-exit table (parts-p sources inputs rails table))
         (steps-prove-p steps condition claim (part-words sources) index))))

(defun parts-fit-p (sources parts)
  (or (atom sources)
      (and (or (not (caddar sources))
               (equal (if (eq (caddar sources) :signed)
                          (acl2::logext (len (cdddar sources)) (car parts))
                        (acl2::loghead (len (cdddar sources)) (car parts)))
                      (car parts)))
           (parts-fit-p (cdr sources) (cdr parts)))))

(defund whole-source-p (slice sources)
  (declare (xargs :guard t))
  (let ((source (head (tails (nfix (item 1 slice)) sources))))
    (and (member-eq (item 2 source) '(:unsigned :signed))
         (equal slice (list (item 2 source) (item 1 slice) 0 (len (tail (tail (tail source)))))))))

(defun outputs-by-name (names outputs)
  (and (consp names)
       (cons (cons (car names) (cdr (hons-assoc-equal (car names) outputs)))
             (outputs-by-name (cdr names) outputs))))

(defthm equal-to-outputs-by-name
  (and (equal (equal (outputs-by-name (cons name names) outputs) (cons (cons name x) others))
              (if (equal (cdr (hons-assoc-equal name outputs)) x)
                  (equal (outputs-by-name names outputs) others)
                nil))
       (equal (equal (outputs-by-name nil outputs) nil) t))
  :rule-classes nil)

(local
 (progn
   (in-theory (disable formula-value))

   (defthm one-of-the-inputs
     (implies (inputs-are-p inputs values all-values)
              (row-is-p (cdar (tails (nfix n) inputs)) (nth n values) all-values))
     :hints (("Goal" :induct (list (nth n values) (tails n inputs)))))

   (defthm lookups-agree
     (implies (and (env-is-p rails env values) (hons-assoc-equal name rails))
              (and (equal (assoc-equal name env) (hons-assoc-equal name env)) (sv::svar-p name)))
     :rule-classes nil)

   (defthm part-row-is-right
     (implies (and (inputs-are-p inputs values values) (env-is-p rails outputs values))
              (let ((row (part-row source inputs rails))
                    (part (car (part-values (list source) values outputs))))
                (and (row-is-p row part values)
                     (implies (and row (caddr source)) (integerp part)))))
     :hints (("Goal" :do-not-induct t
              :in-theory (e/d (part-row upper-rail lower-rail) (nfix nth tails))
              :use ((:instance entries-of-an-env (name (cadadr source)) (env outputs))
                    (:instance lookups-agree (name (cadadr source)) (env outputs))))
             (and stable-under-simplificationp
                  '(:expand (formula-value (cadr source) values outputs)
                    :in-theory (e/d (sv::svex-env-lookup input-named) (nfix nth tails)))))
     :rule-classes nil)

   (defun wires-induction (row wires n)
     (if (atom wires)
         (list row n)
       (wires-induction (row-above row) (cdr wires) (acl2::logcdr n))))

   (defthm lowest-wire
     (implies (and (table-holds-p table bits values) (row-is-p row n values) (car row)
                   (equal (car row) (literal-node literal table)))
              (literal-holds-p literal (acl2::logcar n) bits))
     :hints (("Goal" :in-theory (e/d (node-is-p literal-node) (parts-of-a-row table-holds-p-necc))
              :use (parts-of-a-row (:instance table-holds-p-necc (wire literal))))))

   (defthm first-wires-hold
     (implies (and (row-begins-p row wires table) (table-holds-p table bits values)
                   (row-is-p row n values))
              (word-holds-p wires n bits))
     :hints (("Goal" :induct (wires-induction row wires n)
              :in-theory (e/d (row-begins-p) (literal-holds-p)))))

   (defthm no-row-has-no-wires
     (not (row-has-wires-p nil signed wires table))
     :hints (("Goal" :in-theory (enable row-has-wires-p))))

   (defthm parts-hold
     (implies (and (parts-p sources inputs rails table) (table-holds-p table bits values)
                   (inputs-are-p inputs values values) (env-is-p rails outputs values))
              (and (words-hold-p (part-words sources) (part-values sources values outputs) bits)
                   (parts-fit-p sources (part-values sources values outputs))))
     :hints (("Goal" :induct (part-words sources) :in-theory (disable word-holds-p len))
             (and stable-under-simplificationp
                  '(:use ((:instance part-row-is-right (source (car sources)))
                          (:instance row-fits-its-wires
                                     (row (part-row (car sources) inputs rails))
                                     (signed (eq (caddar sources) :signed)) (wires (cdddar sources))
                                     (n (car (part-values (list (car sources)) values outputs))))))))
     :rule-classes nil)

   (defthm entries-of-other-names
     (implies (and (not (member-equal (caar alist) names)) (consp alist))
              (equal (outputs-by-name names alist) (outputs-by-name names (cdr alist)))))

   (defthm all-entries
     (implies (and (env-is-p rails outputs values) (no-duplicatesp-equal (acl2::alist-keys rails)))
              (equal (outputs-by-name (acl2::alist-keys rails) outputs) outputs))
     :hints (("Goal" :induct (env-is-p rails outputs values) :in-theory (enable acl2::alist-keys))))

   (defthm tails-of-an-atom (implies (atom x) (not (consp (car (tails n x))))))

   (defthm one-of-the-parts
     (implies (and (parts-fit-p sources parts) (consp (car (tails (nfix n) sources))))
              (parts-fit-p (list (car (tails (nfix n) sources))) (list (nth n parts))))
     :hints (("Goal" :induct (list (nth n parts) (nth n sources)) :in-theory (disable len)))
     :rule-classes nil)))

; All that an accepted proof shows.
(defund run-is-proved-p (names sources condition claim outputs parts)
  (and (parts-fit-p sources parts)
       (or (eq names t) (equal (outputs-by-name names outputs) outputs))
       (claim-true-p `(:if ,condition ,claim 1) parts)))

(defthm run-proof-is-sound
  (implies (and (run-proof-p names sources condition claim leaves core steps inputs rails)
                (inputs-are-p inputs values values) (env-is-p rails outputs values))
           (run-is-proved-p names sources condition claim outputs
                            (part-values sources values outputs)))
  :hints (("Goal" :in-theory (enable run-proof-p run-is-proved-p) :do-not-induct t
           :use ((:instance parts-hold
                            (table (core-table leaves (core-index leaves core)))
                            (bits (core-wire-bits leaves core values)))
                 (:instance circuit-is-sound
                            (words (part-words sources)) (index (core-index leaves core))
                            (values (part-values sources values outputs))
                            (bits (core-wire-bits leaves core values))))))
  :rule-classes nil)

(defthm value-of-a-whole-source
  (implies (and (run-is-proved-p names sources condition claim outputs parts)
                (whole-source-p `(,fit ,n 0 ,width) sources))
           (equal (claim-value `(,fit ,n 0 ,width) parts) (nth n parts)))
  :hints (("Goal" :in-theory (e/d (run-is-proved-p whole-source-p claim-value) (nfix nth len ifix))
           :do-not-induct t :use one-of-the-parts))
  :rule-classes nil)

(defthm equal-to-all-outputs
  (implies (and (run-is-proved-p names sources condition claim outputs parts) (listp names))
           (and (equal (equal outputs x) (equal (outputs-by-name names outputs) x))
                (equal (equal x outputs) (equal (outputs-by-name names outputs) x))))
  :hints (("Goal" :in-theory '(run-is-proved-p listp eq)))
  :rule-classes nil)

(defthm run-claim-holds
  (implies (run-is-proved-p names sources condition claim outputs parts)
           (equal (claim-true-p `(:if ,condition ,claim 1) parts) t))
  :hints (("Goal" :in-theory '(run-is-proved-p (:t claim-true-p))))
  :rule-classes nil)
