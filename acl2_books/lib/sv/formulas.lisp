; The parts of a user's conjecture, as data.  FORMULA-VALUE opens to the very term that was read:
; the inputs' alist, the hypotheses, and both sides of the equation.
;
; VALUES has the terms that go into the design, and OUTPUTS is the alist that its run gives.

(in-package "RPB")

(include-book "expressions")
(include-book "../unit/derivation")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))

(defund input-named (n values) (nth n values))

(defconst *formula-cases*
  (sublis
   '((x . (formula-value (cadr formula) values outputs))
     (y . (formula-value (caddr formula) values outputs))
     (z . (formula-value (cadddr formula) values outputs))
     (n . (cadr formula)))
   '(if (atom formula)
        formula
      (case (car formula)
        (:input (input-named n values))
        (:outputs outputs)
        (:assoc (cdr (assoc-equal n outputs)))
        (:hons-assoc (cdr (hons-assoc-equal n outputs)))
        (:lookup (sv::svex-env-lookup n outputs))
        (:acons (cons (cons n y) z))
        (:loghead (acl2::loghead n y))
        (:logext (acl2::logext n y))
        (:logtail (acl2::logtail n y))
        (:logapp (acl2::logapp n y z))
        (:logand (logand x y))
        (:logbitp (logbitp n y))
        (:mod (mod y n))
        (:+ (+ x y))
        (:* (* x y))
        (:- (- x))
        (:min (min x y))
        (:max (max x y))
        (:equal (equal x y))
        (:< (< x y))
        (:not (not x))
        (otherwise n)))))

(make-event `(defun formula-value (formula values outputs) ,*formula-cases*))

; An input is (integerp . row), where the flag says that its value is known to be an integer.
(defun inputs-are-p (inputs values all-values)
  (or (atom inputs)
      (and (implies (caar inputs) (integerp (car values)))
           (row-is-p (cdar inputs) (car values) all-values)
           (inputs-are-p (cdr inputs) (cdr values) all-values))))

; RAILS stands for OUTPUTS.
(defun formula-row (formula inputs rails)
  (declare (xargs :guard t))
  (let ((n (field 1 formula)))
    (cond ((atom formula) (and (integerp formula) (constant-row formula)))
          ((member-eq (car formula) '(:assoc :hons-assoc :lookup))
           (integer-row (cdr (hons-assoc-equal n rails))))
          ((eq (car formula) :logand)
           (and-rows (formula-row n inputs rails) (formula-row (field 2 formula) inputs rails)))
          ((not (width-p n)) nil)
          ((eq (car formula) :input) (tail (head (tails n inputs))))
          (t (let ((row (formula-row (field 2 formula) inputs rails)))
               (case (car formula)
                 (:loghead (unsigned-row n row))
                 (:logext (signed-row n row))
                 (:logtail (row-from n row))
                 (:logapp (join-rows n row (formula-row (field 3 formula) inputs rails)))))))))

; NIL unless the value is an integer.
(defund integer-formula-row (formula inputs rails)
  (declare (xargs :guard t))
  (and (or (not (eq (head formula) :input))
           (head (head (tails (nfix (field 1 formula)) inputs))))
       (formula-row formula inputs rails)))

(local
 (progn
   (defthm one-of-the-inputs
     (implies (inputs-are-p inputs values all-values)
              (and (row-is-p (cdar (tails n inputs)) (nth n values) all-values)
                   (implies (caar (tails n inputs)) (integerp (nth n values)))))
     :hints (("Goal" :induct (list (nth n values) (tails n inputs)) :in-theory (enable nth))))

   (in-theory (e/d (input-named) (nth)))

   (defthm lookups-agree
     (implies (and (env-is-p rails env values) (hons-assoc-equal name rails))
              (and (equal (assoc-equal name env) (hons-assoc-equal name env))
                   (sv::svar-p name)))
     :rule-classes nil)

   (defthm one-of-the-outputs
     (implies (and (env-is-p rails env values) (integer-row (cdr (hons-assoc-equal name rails))))
              (let ((x (cdr (hons-assoc-equal name env))))
                (and (equal (cdr (assoc-equal name env)) x)
                     (equal (sv::svex-env-lookup name env) x)
                     (integerp x)
                     (row-is-p (integer-row (cdr (hons-assoc-equal name rails))) x values))))
     :hints (("Goal" :do-not-induct t :in-theory (enable sv::svex-env-lookup)
              :use (entries-of-an-env lookups-agree
                    (:instance integer-row-is-right (rails (cdr (hons-assoc-equal name rails)))
                               (x (cdr (hons-assoc-equal name env)))))))
     :rule-classes nil)

   (defthm formula-row-is-right
     (implies (and (inputs-are-p inputs values values) (env-is-p rails outputs values))
              (row-is-p (formula-row formula inputs rails) (formula-value formula values outputs)
                        values))
     :hints (("Goal" :induct (formula-row formula inputs rails)
              :expand (formula-value formula values outputs)
              :in-theory (disable formula-value))
             (and stable-under-simplificationp
                  '(:use (:instance one-of-the-outputs (env outputs) (name (cadr formula)))))))))

(defthm integer-formula-row-is-right
  (implies (and (inputs-are-p inputs values values) (env-is-p rails outputs values))
           (row-is-p (integer-formula-row formula inputs rails)
                     (formula-value formula values outputs) values))
  :hints (("Goal" :in-theory (e/d (integer-formula-row) (formula-row formula-value)))))

(defthm formula-with-a-row-is-an-integer
  (implies (and (integer-formula-row formula inputs rails)
                (inputs-are-p inputs values values) (env-is-p rails outputs values))
           (integerp (formula-value formula values outputs)))
  :hints (("Goal" :in-theory (enable integer-formula-row) :do-not-induct t
           :expand ((formula-value formula values outputs) (formula-row formula inputs rails))
           :use (:instance one-of-the-outputs (env outputs) (name (cadr formula))))))

(in-theory (disable formula-row))
