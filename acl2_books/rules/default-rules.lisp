; The rules that join the rule set when rewriting alone has not proved a goal.  They are runes, which
; the engine gets as it gets those of a theory, but ACL2's own theory does not have them.

(in-package "RPB")

(defthmd len-of-cons (equal (len (cons x y)) (+ 1 (len y))))

(defthmd append-of-written-list
  (and (equal (append nil z) z)
       (equal (append (cons x y) z) (cons x (append y z)))))

(defthmd fixing-what-fits
  (and (implies (natp x) (equal (nfix x) x))
       (implies (integerp x) (equal (ifix x) x))
       (implies (acl2-numberp x) (equal (fix x) x))))

(defthmd recognizers-by-arithmetic
  (implies (integerp x)
           (and (implies (<= 0 x) (natp x))
                (implies (< 0 x) (and (posp x) (not (zp x))))
                (implies (and (natp bits) (<= 0 x) (< x (expt 2 bits)))
                         (unsigned-byte-p bits x)))))

(defthmd bound-of-unsigned-byte
  (implies (unsigned-byte-p bits x) (< x (expt 2 bits)))
  :rule-classes :forward-chaining)

(defconst *default-rules*
  '(len-of-cons append-of-written-list fixing-what-fits recognizers-by-arithmetic
    bound-of-unsigned-byte cons-equal acons listp zerop plusp minusp
    fmt-to-comment-window acl2::throw-nonexec-error acl2::wormhole-eval))
