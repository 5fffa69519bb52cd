; The checker of an equation between formulas, given rails for the outputs.
;
; A proof is (inputs core . equations), with a core as in ../bits/core.lisp.  There is one equation
; if both sides are integers, and one for each entry if they are alists of all outputs.
;
; An equation's proof is (sources least width derivation).  A source is (formula kind . word), and
; says that the formula is that :SIGNED or :UNSIGNED word of literals.  The derivation, as in
; ../unit/derivation.lisp, shows that the sides differ by a multiple of 2^WIDTH.  Both lie among
; the 2^WIDTH integers from LEAST on, so they are equal.

(in-package "RPB")

(include-book "setting")
(include-book "../bits/core")
(include-book "../bits/listing")
(include-book "../unit/derivation-soundness")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "centaur/bitops/ihs-extensions" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(defun sources-p (sources inputs rails table)
  (declare (xargs :guard t))
  (or (atom sources)
      (let ((row (integer-formula-row (field 0 (car sources)) inputs rails)))
        (and row
             (row-has-wires-p row (eq (field 1 (car sources)) :signed) (tail (tail (car sources)))
                              table)
             (sources-p (cdr sources) inputs rails table)))))

(defun source-wires (sources)
  (declare (xargs :guard t))
  (and (consp sources) (cons (tail (tail (car sources))) (source-wires (cdr sources)))))

; Whether the formula is the expression, in which a source's whole word stands for its formula.
(defun reads-as-p (formula x sources)
  (declare (xargs :guard t))
  (if (atom x)
      (and (integerp x) (equal formula x))
    (case (car x)
      ((:+ :* :min :max) (and (equal (head formula) (car x))
                              (reads-as-p (field 1 formula) (field 1 x) sources)
                              (reads-as-p (field 2 formula) (field 2 x) sources)))
      (:- (and (eq (head formula) :-) (reads-as-p (field 1 formula) (field 1 x) sources)))
      (:>> (and (eq (head formula) :logtail)
                (equal (field 1 formula) (field 2 x))
                (reads-as-p (field 2 formula) (field 1 x) sources)))
      (otherwise
       (let ((source (head (tails (nfix (field 1 x)) sources))))
         (and (consp source)
              (equal (car source) formula)
              (equal (field 1 source) (car x))
              (eql (field 2 x) 0)
              (posp (field 3 x))
              (eql (field 3 x) (len (tail (cdr source))))))))))

; Whether the formula is congruent to the expression, and in the range.
(defund side-p (formula x least width sources)
  (declare (xargs :guard (and (integerp least) (posp width))))
  (or (and (reads-as-p formula x sources) (range-within-p x least (+ least (expt 2 width) -1)))
      (and (member-equal (list (head formula) (field 1 formula) least)
                         `((:loghead ,width 0)
                           (:mod ,(expt 2 width) 0)
                           (:logext ,width ,(- (expt 2 (1- width))))))
           (reads-as-p (field 2 formula) x sources))))

(defund equation-p (left right proof inputs rails table index)
  (declare (xargs :guard t))
  (b* ((sources (field 0 proof)) (least (field 1 proof)) (width (field 2 proof))
       (derivation (field 3 proof))
       (x (field 1 (expression-of derivation)))
       (y (field 1 (field 2 (expression-of derivation))))
       (words (source-wires sources)))
    (and (integerp least) (posp width)
         (equal (expression-of derivation) `(:+ ,x (:- ,y)))
         (sources-p sources inputs rails table)
         (side-p left x least width sources)
         (side-p right y least width sources)
         (not (derived derivation words))
         (derivation-p derivation (expt 2 width) words index))))

(defun entries-p (names formula proofs inputs rails table index)
  (declare (xargs :guard t))
  (if (atom names)
      (null formula)
    (and (eq (head formula) :acons)
         (equal (field 1 formula) (car names))
         (equation-p (list :hons-assoc (car names)) (field 2 formula) (head proofs)
                     inputs rails table index)
         (entries-p (cdr names) (field 3 formula) (tail proofs) inputs rails table index))))

(defund claim-p (left right proof inputs rails)
  (declare (xargs :guard t))
  (b* ((index (core-index (field 0 proof) (field 1 proof)))
       (table (core-table (field 0 proof) index))
       (proofs (tail (tail proof)))
       (verdict (if (equal left '(:outputs))
                    (and (no-duplicatesp-equal (acl2::alist-keys rails))
                         (entries-p (acl2::alist-keys rails) right proofs inputs rails table index))
                  (equation-p left right (head proofs) inputs rails table index))))
    (progn$ (fast-alist-free index) (fast-alist-free table) verdict)))

; What the engine asks for: the names of the outputs, and a listing with the rows of the formulas,
; then those of the inputs, and then both rails of each output in NAMES.

(defun formula-rows (formulas inputs rails)
  (declare (xargs :guard t))
  (and (consp formulas)
       (cons (integer-formula-row (car formulas) inputs rails)
             (formula-rows (cdr formulas) inputs rails))))

(defun input-rows (inputs)
  (declare (xargs :guard t))
  (and (consp inputs) (cons (tail (car inputs)) (input-rows (cdr inputs)))))

(defun named-rows (names rails)
  (declare (xargs :guard t))
  (and (consp names)
       (let ((found (cdr (hons-assoc-equal (car names) rails))))
         (list* (head found) (tail found) (named-rows (cdr names) rails)))))

(defund claim-listing (formulas names inputs rails)
  (declare (xargs :guard t))
  (cons (acl2::alist-keys rails)
        (listing (append (formula-rows formulas inputs rails) (input-rows inputs)
                         (named-rows names rails)))))

(local
 (progn
   (defun source-values-of (sources values outputs)
     (and (consp sources)
          (cons (formula-value (caar sources) values outputs)
                (source-values-of (cdr sources) values outputs))))

   (defun sources-fit-p (sources values outputs)
     (or (atom sources)
         (let ((n (formula-value (caar sources) values outputs)) (width (len (cddar sources))))
           (and (integerp n)
                (equal (if (eq (cadar sources) :signed)
                           (acl2::logext width n)
                         (acl2::loghead width n))
                       n)
                (sources-fit-p (cdr sources) values outputs)))))

   (in-theory (disable formula-value))

   (defthm sources-hold
     (implies (and (sources-p sources inputs rails table) (table-holds-p table bits values)
                   (inputs-are-p inputs values values) (env-is-p rails outputs values))
              (and (words-hold-p (source-wires sources) (source-values-of sources values outputs)
                                 bits)
                   (sources-fit-p sources values outputs)))
     :hints (("Goal" :induct (source-wires sources) :in-theory (disable word-holds-p len))
             (and stable-under-simplificationp
                  '(:use (:instance row-fits-its-wires
                                    (row (integer-formula-row (caar sources) inputs rails))
                                    (signed (eq (cadar sources) :signed)) (wires (cddar sources))
                                    (n (formula-value (caar sources) values outputs))))))
     :rule-classes nil)

   (defthm tails-of-an-atom (implies (atom x) (not (consp (car (tails n x))))))

   (defthm one-of-the-sources
     (implies (and (sources-fit-p sources values outputs) (consp (car (tails (nfix n) sources))))
              (let ((source (car (tails (nfix n) sources))))
                (and (equal (nth n (source-values-of sources values outputs))
                            (formula-value (car source) values outputs))
                     (sources-fit-p (list source) values outputs))))
     :hints (("Goal" :induct (nth n sources) :in-theory (e/d (nth) (len))))
     :rule-classes nil)

   (defthm formula-reads-as-its-expression
     (implies (and (reads-as-p formula x sources) (sources-fit-p sources values outputs))
              (equal (formula-value formula values outputs)
                     (expression-value x (source-values-of sources values outputs))))
     :hints (("Goal" :induct (reads-as-p formula x sources)
              :in-theory (disable min max nth len nfix tails))
             (and stable-under-simplificationp
                  '(:use (:instance one-of-the-sources (n (cadr x)))))
             (and stable-under-simplificationp '(:expand (formula-value formula values outputs))))
     :rule-classes nil)

   (defund window-p (n m least width)
     (and (integerp n) (<= least n) (< n (+ least (expt 2 width)))
          (equal (acl2::loghead width n) (acl2::loghead width m))))

   (defthm slices-are-in-their-windows
     (implies (and (posp width) (integerp m))
              (and (window-p (acl2::loghead width m) m 0 width)
                   (window-p (mod m (expt 2 width)) m 0 width)
                   (window-p (acl2::logext width m) m (- (expt 2 (1- width))) width)))
     :hints (("Goal" :in-theory (e/d (window-p signed-byte-p) (acl2::signed-byte-p-logext mod))
              :use ((:instance acl2::signed-byte-p-logext
                               (acl2::size width) (acl2::size1 width) (acl2::i m))
                    (:instance mod-is-loghead (n m)))
              :expand (expt 2 width))))

   (defthm in-its-own-window
     (implies (and (range-within-p x least (+ -1 least (expt 2 width))) (posp width))
              (window-p (expression-value x values) (expression-value x values) least width))
     :hints (("Goal" :in-theory (e/d (window-p) (expression-value))
              :use (:instance value-is-within (greatest (+ -1 least (expt 2 width))))))
     :rule-classes nil)

   (defthm low-bits-are-in-their-window
     (implies (and (member-equal (list (car formula) (cadr formula) least)
                                 `((:loghead ,width 0)
                                   (:mod ,(expt 2 width) 0)
                                   (:logext ,width ,(- (expt 2 (1- width))))))
                   (posp width) (integerp (formula-value (caddr formula) values outputs)))
              (window-p (formula-value formula values outputs)
                        (formula-value (caddr formula) values outputs) least width))
     :hints (("Goal" :in-theory (disable mod) :expand (formula-value formula values outputs)))
     :rule-classes nil)

   (defthm side-is-in-its-window
     (implies (and (side-p formula x least width sources) (sources-fit-p sources values outputs)
                   (posp width))
              (window-p (formula-value formula values outputs)
                        (expression-value x (source-values-of sources values outputs))
                        least width))
     :hints (("Goal" :in-theory (e/d (side-p) (reads-as-p expression-value member-equal))
              :do-not-induct t
              :use (formula-reads-as-its-expression low-bits-are-in-their-window
                    (:instance formula-reads-as-its-expression (formula (caddr formula)))
                    (:instance in-its-own-window
                               (values (source-values-of sources values outputs))))))
     :rule-classes nil)

   (defthm one-window-has-one-such-integer
     (implies (and (window-p a m least width) (window-p b n least width) (posp width)
                   (congruent-p (+ m (- n)) 0 (expt 2 width)) (integerp m) (integerp n))
              (equal a b))
     :hints (("Goal" :in-theory '(window-p posp natp)
              :use ((:instance congruent-low-bits (x m) (y n))
                    (:instance near-integers-with-equal-low-bits (x a) (y b)))))
     :rule-classes nil)

   (defthm difference-is-sound
     (implies (and (side-p left x least width sources) (side-p right y least width sources)
                   (sources-fit-p sources values outputs) (posp width)
                   (congruent-p (expression-value `(:+ ,x (:- ,y))
                                                  (source-values-of sources values outputs))
                                0 (expt 2 width)))
              (equal (formula-value left values outputs) (formula-value right values outputs)))
     :hints (("Goal" :do-not-induct t
              :use ((:instance side-is-in-its-window (formula left))
                    (:instance side-is-in-its-window (formula right) (x y))
                    (:instance one-window-has-one-such-integer
                               (a (formula-value left values outputs))
                               (b (formula-value right values outputs))
                               (m (expression-value x (source-values-of sources values outputs)))
                               (n (expression-value
                                   y (source-values-of sources values outputs)))))))
     :rule-classes nil)

   (defthm equation-holds
     (implies (and (equation-p left right proof inputs rails table index)
                   (table-holds-p table bits values) (index-holds-p index bits)
                   (inputs-are-p inputs values values) (env-is-p rails outputs values))
              (equal (formula-value left values outputs) (formula-value right values outputs)))
     :hints (("Goal" :do-not-induct t
              :in-theory (e/d (equation-p) (derivation-p derived expression-of sources-p))
              :use ((:instance sources-hold (sources (car proof)))
                    (:instance derivation-is-sound
                               (d (cadddr proof)) (modulus (expt 2 (caddr proof))) (core bits)
                               (words (source-wires (car proof)))
                               (values (source-values-of (car proof) values outputs)))
                    (:instance difference-is-sound
                               (sources (car proof)) (least (cadr proof)) (width (caddr proof))
                               (x (cadr (expression-of (cadddr proof))))
                               (y (cadr (caddr (expression-of (cadddr proof)))))))))
     :rule-classes nil)

   (defun entries-named (names alist)
     (and (consp names)
          (cons (cons (car names) (cdr (hons-assoc-equal (car names) alist)))
                (entries-named (cdr names) alist))))

   (defthm entries-hold
     (implies (and (entries-p names formula proofs inputs rails table index)
                   (table-holds-p table bits values) (index-holds-p index bits)
                   (inputs-are-p inputs values values) (env-is-p rails outputs values))
              (equal (formula-value formula values outputs) (entries-named names outputs)))
     :hints (("Goal" :induct (entries-p names formula proofs inputs rails table index)
              :expand ((formula-value formula values outputs) (formula-value nil values outputs)))
             (and stable-under-simplificationp
                  '(:use (:instance equation-holds (left (list :hons-assoc (car names)))
                                    (right (caddr formula)) (proof (car proofs)))
                    :expand (:free (name) (formula-value (list :hons-assoc name) values outputs)))))
     :rule-classes nil)

   (defthm entries-of-other-names
     (implies (and (not (member-equal (caar alist) names)) (consp alist))
              (equal (entries-named names alist) (entries-named names (cdr alist)))))

   (defthm all-entries
     (implies (and (env-is-p rails outputs values) (no-duplicatesp-equal (acl2::alist-keys rails)))
              (equal (entries-named (acl2::alist-keys rails) outputs) outputs))
     :hints (("Goal" :induct (env-is-p rails outputs values)
              :in-theory (enable acl2::alist-keys))))))

(defthm claim-holds
  (implies (and (claim-p left right proof inputs rails)
                (inputs-are-p inputs values values) (env-is-p rails outputs values))
           (equal (formula-value left values outputs) (formula-value right values outputs)))
  :hints (("Goal" :in-theory (enable claim-p) :do-not-induct t
           :expand (formula-value '(:outputs) values outputs)
           :use ((:instance equation-holds (proof (caddr proof))
                            (index (core-index (car proof) (cadr proof)))
                            (table (core-table (car proof) (core-index (car proof) (cadr proof))))
                            (bits (core-wire-bits (car proof) (cadr proof) values)))
                 (:instance entries-hold (names (acl2::alist-keys rails)) (formula right)
                            (proofs (cddr proof))
                            (index (core-index (car proof) (cadr proof)))
                            (table (core-table (car proof) (core-index (car proof) (cadr proof))))
                            (bits (core-wire-bits (car proof) (cadr proof) values))))))
  :rule-classes nil)
