; Proves that a netlist computes a sum of products:
;
;   (rpb::defthmrp mult-is-correct
;     (equal (rpb::netlist-output *mult* (list a b))
;            (loghead 16 (* (logext 8 a) (logext 8 b)))))
;
; A Python meta function reads the specification from the other side of the equation and finds an
; argument.  ARGUMENT-PROVES-P checks that, and the rules here turn the specification back into
; the user's term.

(in-package "RPB")

(include-book "../../replay")
(include-book "claims")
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

(add-rp-lemma output-is-loghead output-is-mod output-is-exact
              signed-output-is-logext signed-output-is-exact
              argued-output-is-loghead argued-output-is-mod argued-output-is-exact
              argued-signed-output-is-logext argued-signed-output-is-exact)

(add-python-meta multiplier :triggers (output-is signed-output-is) :function "multiplier")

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
