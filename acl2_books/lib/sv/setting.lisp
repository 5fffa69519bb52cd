; What is assumed of the values, and how they go into the design.
;
; Each value has a kind: (:UNSIGNED width), (:SIGNED width), (:INTEGER width) or (:ANY width).  Of
; the last two, only that many low bits are followed.  The conditions are formulas.

(in-package "RPB")

(include-book "formulas")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(defun kinds-hold-p (kinds values)
  (or (atom kinds)
      (and (case (caar kinds)
             (:unsigned (unsigned-byte-p (cadar kinds) (car values)))
             (:signed (signed-byte-p (cadar kinds) (car values)))
             (:integer (integerp (car values)))
             (otherwise t))
           (kinds-hold-p (cdr kinds) (cdr values)))))

(defun conditions-hold-p (conditions values)
  (or (atom conditions)
      (and (formula-value (car conditions) values nil)
           (conditions-hold-p (cdr conditions) values))))

(defun leaf-row (number place count)
  (declare (xargs :guard (and (natp place) (natp count))))
  (and (not (zp count)) (row-cons (hons number place) (leaf-row number (1+ place) (1- count)))))

(defund kind-input (kind number)
  (declare (xargs :guard t))
  (b* ((width (field 1 kind))
       ((unless (width-p width)) nil)
       (row (leaf-row number 0 width)))
    (case (head kind)
      (:unsigned (cons t (unsigned-row width row)))
      (:signed (cons t (signed-row width row)))
      (otherwise (cons (eq (head kind) :integer) row)))))

(defun free-inputs (kinds number)
  (declare (xargs :guard (natp number)))
  (and (consp kinds)
       (cons (kind-input (car kinds) number) (free-inputs (cdr kinds) (1+ number)))))

; A condition is used for the bits that it fixes.

(defund condition-node (formula inputs)
  (declare (xargs :guard t))
  (case (head formula)
    (:not (not-node (condition-node (field 1 formula) inputs)))
    (:logbitp (and (natp (field 1 formula))
                   (head (row-from (field 1 formula)
                                   (integer-formula-row (field 2 formula) inputs nil)))))
    ((:equal :<)
     (let ((x (integer-formula-row (field 1 formula) inputs nil))
           (y (integer-formula-row (field 2 formula) inputs nil)))
       (and x y
            (if (eq (car formula) :equal)
                (not-node (head (nonzero-row (xor-rows x y))))
              (head (negative-row (subtract-rows x y)))))))))

(defun assume-in-inputs (node bit inputs)
  (declare (xargs :guard t))
  (and (consp inputs)
       (cons (cons (head (car inputs)) (assume-in-row node bit (tail (car inputs))))
             (assume-in-inputs node bit (cdr inputs)))))

(defun given-node (node bit inputs)
  (declare (xargs :guard (integerp bit)))
  (cond ((atom node) inputs)
        ((atom (car node)) (assume-in-inputs node bit inputs))
        ((equal (car node) *not-gate*) (given-node (field 1 node) (- 1 bit) inputs))
        ((equal (car node) (if (eql bit 1) *and-gate* *or-gate*))
         (given-node (field 1 node) bit (given-node (field 2 node) bit inputs)))
        (t inputs)))

(defun given-conditions (conditions inputs)
  (declare (xargs :guard t))
  (if (atom conditions)
      inputs
    (given-conditions (cdr conditions)
                      (given-node (condition-node (car conditions) inputs) 1 inputs))))

(defund setting-inputs (kinds conditions)
  (declare (xargs :guard t))
  (given-conditions conditions (free-inputs kinds 0)))

(local
 (progn
   (defthm leaf-is-right
     (implies (and (natp number) (natp place))
              (node-is-p (cons number place) (acl2::logbit place (nth number values)) values))
     :hints (("Goal" :in-theory (enable node-is-p node-bit)))
     :rule-classes nil)

   (in-theory (disable nth))

   (defthm leaf-row-is-right
     (implies (and (natp number) (natp place))
              (row-is-p (leaf-row number place count) (acl2::logtail place (nth number values))
                        values))
     :hints (("Goal" :induct (leaf-row number place count))
             (and stable-under-simplificationp '(:use leaf-is-right)))
     :rule-classes nil)

   (defthm kind-input-is-right
     (implies (and (natp number) (kinds-hold-p (list kind) (list (nth number values))))
              (and (implies (car (kind-input kind number)) (integerp (nth number values)))
                   (row-is-p (cdr (kind-input kind number)) (nth number values) values)))
     :hints (("Goal" :do-not-induct t
              :in-theory (e/d (kind-input) (unsigned-row-is-right signed-row-is-right ifix))
              :use ((:instance leaf-row-is-right (place 0) (count (cadr kind)))
                    (:instance unsigned-row-is-right (count (cadr kind)) (n (nth number values))
                               (row (leaf-row number 0 (cadr kind))))
                    (:instance signed-row-is-right (count (cadr kind)) (n (nth number values))
                               (row (leaf-row number 0 (cadr kind)))))))
     :rule-classes nil)

   (defthm parts-of-nthcdr
     (implies (natp n)
              (and (equal (car (nthcdr n x)) (nth n x))
                   (equal (cdr (nthcdr n x)) (nthcdr (1+ n) x))))
     :hints (("Goal" :in-theory (enable nth nthcdr) :induct (nthcdr n x))))

   (defthm free-inputs-are-right
     (implies (and (natp number) (kinds-hold-p kinds (nthcdr number values)))
              (inputs-are-p (free-inputs kinds number) (nthcdr number values) values))
     :hints (("Goal" :induct (free-inputs kinds number)
              :in-theory (disable nthcdr unsigned-byte-p signed-byte-p))
             (and stable-under-simplificationp
                  '(:use (:instance kind-input-is-right (kind (car kinds))))))
     :rule-classes nil)

   (defund truth (x) (if x 1 0))

   (defthm truths
     (and (equal (truth (not x)) (acl2::b-not (truth x)))
          (implies (natp place)
                   (equal (truth (logbitp place x)) (acl2::logcar (acl2::logtail place x))))
          (implies (and (integerp x) (integerp y))
                   (and (equal (truth (equal x y))
                               (acl2::b-not (acl2::logcar (nonzero-test (logxor x y)))))
                        (equal (truth (< x y))
                               (acl2::logcar (negative-test (difference-of x y)))))))
     :hints (("Goal" :in-theory (enable truth nonzero-test negative-test difference-of))))

   (defthm value-of-a-condition
     (and (implies (equal (car formula) :not)
                   (equal (formula-value formula values nil)
                          (not (formula-value (cadr formula) values nil))))
          (implies (equal (car formula) :logbitp)
                   (equal (formula-value formula values nil)
                          (logbitp (cadr formula) (formula-value (caddr formula) values nil))))
          (implies (equal (car formula) :equal)
                   (equal (formula-value formula values nil)
                          (equal (formula-value (cadr formula) values nil)
                                 (formula-value (caddr formula) values nil))))
          (implies (equal (car formula) :<)
                   (equal (formula-value formula values nil)
                          (< (formula-value (cadr formula) values nil)
                             (formula-value (caddr formula) values nil))))))

   (defthm input-formula-is-an-integer
     (implies (and (inputs-are-p inputs values values) (integer-formula-row formula inputs nil))
              (integerp (formula-value formula values nil)))
     :hints (("Goal" :use (:instance formula-with-a-row-is-an-integer (rails nil) (outputs nil))
              :in-theory '(env-is-p null))))

   (defthm condition-node-is-right
     (implies (inputs-are-p inputs values values)
              (node-is-p (condition-node formula inputs) (truth (formula-value formula values nil))
                         values))
     :hints (("Goal" :induct (condition-node formula inputs)
              :in-theory '(condition-node head$inline tail$inline value-of-a-condition truths eq eql
                           member-equal (:executable-counterpart member-equal) env-is-p null
                           constant-node-is-right not-node-is-right parts-of-a-row row-from-is-right
                           integer-formula-row-is-right input-formula-is-an-integer
                           nonzero-row-is-right negative-row-is-right xor-rows-is-right
                           subtract-rows-is-right)))
     :rule-classes nil)

   (defthm assumed-inputs-are-right
     (implies (and (inputs-are-p inputs values all) (equal (node-bit node all) bit))
              (inputs-are-p (assume-in-inputs node bit inputs) values all)))

   (defthm pins-of-a-known-node
     (implies (and (node-is-p node bit values) (consp node))
              (and (implies (equal (car node) *not-gate*)
                            (node-is-p (cadr node) (- 1 bit) values))
                   (implies (equal (car node) (if (eql bit 1) *and-gate* *or-gate*))
                            (and (node-is-p (cadr node) bit values)
                                 (node-is-p (caddr node) bit values)))
                   (equal (node-bit node values) bit)))
     :hints (("Goal" :in-theory (enable node-is-p acl2::b-not acl2::b-and acl2::b-ior)
              :use bit-of-a-primitive))
     :rule-classes nil)

   (defthm given-node-is-right
     (implies (and (inputs-are-p inputs values values) (node-is-p node bit values))
              (inputs-are-p (given-node node bit inputs) values values))
     :hints (("Goal" :induct (given-node node bit inputs)
              :in-theory (disable inputs-are-p assume-in-inputs))
             (and stable-under-simplificationp
                  '(:use (pins-of-a-known-node (:instance pins-of-a-known-node (bit 1)))))))

   (defthm given-conditions-are-right
     (implies (and (inputs-are-p inputs values values) (conditions-hold-p conditions values))
              (inputs-are-p (given-conditions conditions inputs) values values))
     :hints (("Goal" :induct (given-conditions conditions inputs)
              :in-theory (e/d (truth) (formula-value value-of-a-condition)))
             (and stable-under-simplificationp
                  '(:use (:instance condition-node-is-right (formula (car conditions)))))))))

(defthm setting-inputs-are-right
  (implies (and (kinds-hold-p kinds values) (conditions-hold-p conditions values))
           (inputs-are-p (setting-inputs kinds conditions) values values))
  :hints (("Goal" :in-theory (enable setting-inputs) :do-not-induct t
           :use (:instance free-inputs-are-right (number 0)))))

; The alist.  An entry that may be no 4vec has no rails.

(defund entry-rails (formula inputs)
  (declare (xargs :guard t))
  (if (eq (head formula) :quote)
      (and (sv::4vec-p (field 1 formula)) (constant-rails (field 1 formula)))
    (let ((row (integer-formula-row formula inputs nil))) (and row (cons row row)))))

(defun alist-formula-p (formula)
  (declare (xargs :guard t))
  (if (atom formula)
      (null formula)
    (and (eq (car formula) :acons)
         (sv::svar-p (field 1 formula))
         (alist-formula-p (field 3 formula)))))

(defun alist-rails (formula inputs)
  (declare (xargs :guard t))
  (and (consp formula)
       (cons (cons (field 1 formula) (entry-rails (field 2 formula) inputs))
             (alist-rails (field 3 formula) inputs))))

(local (defthm entry-rails-are-right
         (implies (and (inputs-are-p inputs values values) (entry-rails formula inputs))
                  (rails-are-p (entry-rails formula inputs) (formula-value formula values nil)
                               values))
         :hints (("Goal" :in-theory (enable entry-rails) :do-not-induct t))
         :rule-classes nil))

(defthm alist-rails-are-right
  (implies (and (inputs-are-p inputs values values) (alist-formula-p formula))
           (and (env-is-p (alist-rails formula inputs)
                          (sv::svex-env-fix (formula-value formula values nil)) values)
                (implies (known-nodes-p (strip-cdrs (alist-rails formula inputs)))
                         (env-is-p (alist-rails formula inputs) (formula-value formula values nil)
                                   values))))
  :hints (("Goal" :induct (alist-formula-p formula)
           :expand ((formula-value formula values nil) (formula-value nil values nil))
           :in-theory (e/d (sv::svex-env-fix) (formula-value value-of-a-condition)))
          (and stable-under-simplificationp
               '(:use (:instance entry-rails-are-right (formula (caddr formula)))))))
