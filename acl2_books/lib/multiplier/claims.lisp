; The ways to say that a netlist meets a specification, each of them proved by an argument.

(in-package "RPB")

(include-book "argument-soundness")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "centaur/bitops/ihs-extensions" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable output-width nth)))

; A specification needs no LOGHEAD around it if its value always fits the output.

(defun magnitude (spec)
  (if (atom spec)
      (abs (ifix spec))
    (case (car spec)
      (:+ (+ (magnitude (cadr spec)) (magnitude (caddr spec))))
      (:* (* (magnitude (cadr spec)) (magnitude (caddr spec))))
      (:- (magnitude (cadr spec)))
      (:signed (expt 2 (nfix (1- (nfix (cadddr spec))))))
      (otherwise (nfix (1- (expt 2 (nfix (cadddr spec)))))))))

(defun never-negative-p (spec)
  (if (atom spec)
      (natp spec)
    (case (car spec)
      ((:+ :*) (and (never-negative-p (cadr spec)) (never-negative-p (caddr spec))))
      ((:- :signed) nil)
      (otherwise t))))

(defund fits-p (signed width spec)
  (and (posp width)
       (or signed (never-negative-p spec))
       (< (magnitude spec) (expt 2 (if signed (1- width) width)))))

(local (defthm integerp-of-specification-value
         (integerp (specification-value spec inputs))
         :rule-classes :type-prescription))

(local (defthm value-is-not-negative
         (implies (never-negative-p spec) (<= 0 (specification-value spec inputs)))
         :rule-classes (:type-prescription :linear)))

(local (defthm product-is-bounded
         (implies (and (integerp x) (integerp y) (natp a) (natp b)
                       (<= (- a) x) (<= x a) (<= (- b) y) (<= y b))
                  (and (<= (* x y) (* a b)) (<= (- (* a b)) (* x y))))
         :hints (("Goal" :nonlinearp t))))

(local (defthm natp-of-magnitude (natp (magnitude spec)) :rule-classes :type-prescription))

(local (defthm logext-of-no-width
         (implies (not (posp width)) (equal (acl2::logext width x) (acl2::logext 1 x)))
         :hints (("Goal" :in-theory (enable acl2::logext**)))
         :rule-classes nil))

(local (defthm logext-is-bounded
         (let ((bound (expt 2 (nfix (1- (nfix width))))))
           (and (<= (- bound) (acl2::logext width x)) (< (acl2::logext width x) bound)))
         :hints (("Goal" :use (logext-of-no-width
                               (:instance acl2::signed-byte-p-logext
                                          (acl2::size (max 1 (nfix width)))
                                          (acl2::size1 (max 1 (nfix width)))
                                          (acl2::i x)))
                  :in-theory (e/d (signed-byte-p nfix) (acl2::signed-byte-p-logext))))
         :rule-classes nil))

(local (defthm loghead-is-bounded
         (< (acl2::loghead width x) (expt 2 (nfix width)))
         :hints (("Goal" :use (:instance acl2::unsigned-byte-p-of-loghead
                                         (acl2::size (nfix width))
                                         (acl2::size1 (nfix width))
                                         (acl2::i x))
                  :in-theory (e/d (unsigned-byte-p) (acl2::unsigned-byte-p-of-loghead))))
         :rule-classes nil))

(local (defthm value-is-bounded
         (and (<= (- (magnitude spec)) (specification-value spec inputs))
              (<= (specification-value spec inputs) (magnitude spec)))
         :hints (("Goal" :induct (magnitude spec))
                 (and stable-under-simplificationp
                      '(:use ((:instance logext-is-bounded
                                         (width (cadddr spec))
                                         (x (acl2::logtail (caddr spec) (nth (cadr spec) inputs))))
                              (:instance loghead-is-bounded
                                         (width (cadddr spec))
                                         (x (acl2::logtail (caddr spec)
                                                           (nth (cadr spec) inputs))))))))
         :rule-classes :linear))

(local (in-theory (disable specification-value magnitude never-negative-p)))

(local (defthm value-fits
         (implies (fits-p signed width spec)
                  (if signed
                      (signed-byte-p width (specification-value spec inputs))
                    (unsigned-byte-p width (specification-value spec inputs))))
         :hints (("Goal" :in-theory (enable fits-p signed-byte-p unsigned-byte-p)))
         :rule-classes nil))

; Rules turn an equation about a netlist into one of these two, which trigger the search.

(defun output-is (netlist inputs value)
  (equal (netlist-output netlist inputs) value))

(defun signed-output-is (netlist inputs value)
  (equal (acl2::logext (output-width netlist) (netlist-output netlist inputs)) value))

; PROVES is a call of a checker, and SOUNDNESS its theorem.
(defmacro def-output-lemmas (proves soundness loghead mod exact logext signed-exact)
  `(progn
     (defthm ,loghead
       (implies ,proves
                (equal (output-is netlist inputs value)
                       (equal (acl2::loghead (output-width netlist)
                                             (specification-value spec inputs))
                              value)))
       :hints (("Goal" :use ,soundness))
       :rule-classes nil)

     (defthm ,mod
       (implies ,proves
                (equal (output-is netlist inputs value)
                       (equal (mod (specification-value spec inputs)
                                   (expt 2 (output-width netlist)))
                              value)))
       :hints (("Goal" :use ,soundness :in-theory (enable acl2::loghead)))
       :rule-classes nil)

     (defthm ,exact
       (implies (and ,proves (fits-p nil (output-width netlist) spec))
                (equal (output-is netlist inputs value)
                       (equal (specification-value spec inputs) value)))
       :hints (("Goal" :use (,soundness
                             (:instance value-fits (signed nil) (width (output-width netlist))))))
       :rule-classes nil)

     (defthm ,logext
       (implies (and ,proves (posp (output-width netlist)))
                (equal (signed-output-is netlist inputs value)
                       (equal (acl2::logext (output-width netlist)
                                            (specification-value spec inputs))
                              value)))
       :hints (("Goal" :use ,soundness))
       :rule-classes nil)

     (defthm ,signed-exact
       (implies (and ,proves (fits-p t (output-width netlist) spec))
                (equal (signed-output-is netlist inputs value)
                       (equal (specification-value spec inputs) value)))
       :hints (("Goal" :use (,logext
                             (:instance value-fits (signed t) (width (output-width netlist))))
                :in-theory (enable fits-p)))
       :rule-classes nil)))

(def-output-lemmas (argument-proves-p netlist spec inverted argument) argument-is-sound
  argued-output-is-loghead argued-output-is-mod argued-output-is-exact
  argued-signed-output-is-logext argued-signed-output-is-exact)

; Stored certificates of format 1 cite these.
(def-output-lemmas (witness-proves-p netlist spec witness) witness-is-sound
  output-is-loghead output-is-mod output-is-exact signed-output-is-logext signed-output-is-exact)

(in-theory (disable output-is signed-output-is))
