; The rules that join the rule set when rewriting alone has not proved a goal.  They are runes,
; which the engine gets as it gets those of a theory, but ACL2's own theory does not have them.

(in-package "RPB")

(defthmd len-of-cons (equal (len (cons x y)) (+ 1 (len y))))

(defthmd append-of-written-list
  (and (equal (append nil z) z)
       (equal (append (cons x y) z) (cons x (append y z)))))

(defthmd fixing-what-fits
  (and (implies (natp x) (equal (nfix x) x))
       (implies (integerp x) (equal (ifix x) x))
       (implies (acl2-numberp x) (equal (fix x) x))))

(defthmd unsigned-byte-by-bound
  (implies (and (natp bits) (natp x) (< x (expt 2 bits))) (unsigned-byte-p bits x)))

(defthmd bound-of-unsigned-byte
  (implies (unsigned-byte-p bits x) (< x (expt 2 bits)))
  :rule-classes :forward-chaining)

; ACL2 has these built into its prover, so they hold in any theory.

(defthmd integer-when-its-offset-is
  (implies (and (integerp (+ k x)) (integerp k))
           (or (integerp x) (not (acl2-numberp x))))
  :rule-classes :forward-chaining)

(defthmd integer-when-its-negation-is
  (implies (integerp (- x))
           (or (integerp x) (not (acl2-numberp x))))
  :rule-classes :forward-chaining)

; Linear arithmetic would show these too, at many times the cost.
(defthmd comparing-offsets
  (implies (and (syntaxp (quotep i)) (syntaxp (quotep j)))
           (and (equal (equal (+ i x) (+ j x)) (equal (fix i) (fix j)))
                (equal (< (+ i x) (+ j x)) (< i j))))
  :hints (("Goal" :cases ((< i j) (< j i)))))

(defthm cons-of-hidden-parts
  (implies (consp x) (equal x (cons (hide (car x)) (hide (cdr x)))))
  :hints (("Goal" :expand ((:free (x) (hide x)))))
  :rule-classes nil)

(defthm conses-differ-in-a-part
  (implies (and (not (equal (cons a b) x)) (consp x))
           (not (and (equal a (car x)) (equal b (cdr x)))))
  :rule-classes nil)

(defconst *built-in-rules*
  '(comparing-offsets integer-when-its-offset-is integer-when-its-negation-is))

(defconst *default-rules*
  '(len-of-cons append-of-written-list fixing-what-fits unsigned-byte-by-bound
    bound-of-unsigned-byte cons-equal acons listp zerop plusp minusp
    fmt-to-comment-window acl2::throw-nonexec-error acl2::wormhole-eval))
