; Proves that a netlist computes a sum of products:
;
;   (rpb::defthmrp mult-is-correct
;     (equal (rpb::netlist-output *mult* (list a b))
;            (loghead 16 (* (logext 8 a) (logext 8 b)))))
;
; A Python meta function reads the equation as a claim and finds a proof, which NETLIST-PROOF-P
; checks.  Stored certificates cite the book claims.lisp, and the rules that open a specification.

(in-package "RPB")

(include-book "../../replay")
(include-book "claims")
(include-book "front-end")
(include-book "../circuit/terms")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))

(local (in-theory (disable output-width)))

; The rules are for the engine alone.
(defmacro def-netlist-rule (name formula &rest hints)
  `(def-rp-rule ,name ,formula :rule-classes nil :hints ,hints))

(def-netlist-rule netlist-output-equation
  (and (equal (equal (netlist-output netlist inputs) value) (output-is netlist inputs value))
       (equal (equal value (netlist-output netlist inputs)) (output-is netlist inputs value)))
  ("Goal" :in-theory (enable output-is)))

(def-netlist-rule signed-netlist-output-equation
  (implies (equal width (output-width netlist))
           (and (equal (equal (acl2::logext width (netlist-output netlist inputs)) value)
                       (signed-output-is netlist inputs value))
                (equal (equal value (acl2::logext width (netlist-output netlist inputs)))
                       (signed-output-is netlist inputs value))))
  ("Goal" :in-theory (enable signed-output-is)))

(defthm output-equations
  (and (equal (output-is netlist inputs value) (equal (netlist-output netlist inputs) value))
       (equal (signed-output-is netlist inputs value)
              (equal (acl2::logext (output-width netlist) (netlist-output netlist inputs)) value)))
  :hints (("Goal" :in-theory '(output-is signed-output-is)))
  :rule-classes nil)

(add-python-meta circuit :triggers (output-is signed-output-is low-bits-equal holds))

; Rewriting would only split a claim's choices into cases.
(add-python-meta circuit-as-written :triggers (holds) :rw-direction :outside-in)

(defund input-above (low port inputs)
  (if (eql low 0) (nth port inputs) (acl2::logtail low (nth port inputs))))

(def-netlist-rule open-input-above
  (implies (syntaxp (quotep port))
           (equal (input-above low port (cons input inputs))
                  (cond ((not (zp port)) (input-above low (1- port) inputs))
                        ((equal low 0) input)
                        (t (acl2::logtail low input)))))
  ("Goal" :in-theory (enable input-above)))

(def-netlist-rule open-specification-value
  (implies (syntaxp (quotep spec))
           (equal (specification-value spec inputs)
                  (cond ((not (consp spec)) (ifix spec))
                        ((equal (car spec) :+)
                         (+ (specification-value (cadr spec) inputs)
                            (specification-value (caddr spec) inputs)))
                        ((equal (car spec) :*)
                         (* (specification-value (cadr spec) inputs)
                            (specification-value (caddr spec) inputs)))
                        ((equal (car spec) :-) (- (specification-value (cadr spec) inputs)))
                        ((equal (car spec) :signed)
                         (acl2::logext (cadddr spec) (input-above (caddr spec) (cadr spec) inputs)))
                        (t (acl2::loghead (cadddr spec)
                                          (input-above (caddr spec) (cadr spec) inputs))))))
  ("Goal" :in-theory (enable input-above) :expand (specification-value spec inputs)))

; Other ways to write a slice.

(def-netlist-rule loghead-of-an-unsigned-byte
  (implies (unsigned-byte-p width x) (equal (acl2::loghead width x) x)))

(def-netlist-rule logext-of-a-signed-byte
  (implies (signed-byte-p width x) (equal (acl2::logext width x) x)))

(def-netlist-rule ash-as-logtail
  (implies (and (syntaxp (quotep count)) (integerp count) (< count 0))
           (equal (ash x count) (acl2::logtail (- count) x))))

(def-netlist-rule logand-as-loghead
  (implies (and (syntaxp (quotep mask)) (acl2::bitmaskp mask))
           (and (equal (logand mask x) (acl2::loghead (integer-length mask) x))
                (equal (logand x mask) (acl2::loghead (integer-length mask) x)))))
