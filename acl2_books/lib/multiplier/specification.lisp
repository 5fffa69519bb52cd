; Specifications: arithmetic on slices of a netlist's inputs, and the same as a polynomial.
;
; A specification is an integer, (:+ x y), (:* x y), (:- x), (:unsigned port low width) or
; (:signed port low width).  Ports are numbered from 0.

(in-package "RPB")

(include-book "polynomial")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable wire-bit)))

(defun specification-value (spec inputs)
  (if (atom spec)
      (ifix spec)
    (case (car spec)
      (:+ (+ (specification-value (cadr spec) inputs) (specification-value (caddr spec) inputs)))
      (:* (* (specification-value (cadr spec) inputs) (specification-value (caddr spec) inputs)))
      (:- (- (specification-value (cadr spec) inputs)))
      (:signed (acl2::logext (cadddr spec) (acl2::logtail (caddr spec) (nth (cadr spec) inputs))))
      (otherwise
       (acl2::loghead (cadddr spec) (acl2::logtail (caddr spec) (nth (cadr spec) inputs)))))))

(defun specification-p (spec ports)
  (declare (xargs :guard (true-listp ports)))
  (cond ((atom spec) (integerp spec))
        ((not (true-listp spec)) nil)
        ((member-eq (car spec) '(:+ :*))
         (and (specification-p (cadr spec) ports) (specification-p (caddr spec) ports)))
        ((eq (car spec) :-) (specification-p (cadr spec) ports))
        (t (and (natp (cadr spec))
                (natp (caddr spec))
                (posp (cadddr spec))
                (<= (+ (caddr spec) (cadddr spec)) (port-width (nth (cadr spec) ports)))))))

(defun port-offset (port ports)
  (declare (xargs :guard (natp port)))
  (if (zp port) 0 (+ (port-width (head ports)) (port-offset (1- port) (tail ports)))))

(defun slice-polynomial (wire width weight signed)
  (declare (xargs :guard (and (natp wire) (natp width) (integerp weight))))
  (cond ((zp width) nil)
        ((and signed (eql width 1)) (list (list (- weight) wire)))
        (t (cons (list weight wire) (slice-polynomial (1+ wire) (1- width) (* 2 weight) signed)))))

(defun specification-polynomial (spec ports)
  (declare (xargs :guard (and (true-listp ports) (specification-p spec ports))))
  (if (atom spec)
      (list (list spec))
    (case (car spec)
      (:+ (push-scaled 1 nil
                       (specification-polynomial (caddr spec) ports)
                       (specification-polynomial (cadr spec) ports)))
      (:* (push-product (specification-polynomial (cadr spec) ports)
                        (specification-polynomial (caddr spec) ports)
                        nil))
      (:- (push-scaled -1 nil (specification-polynomial (cadr spec) ports) nil))
      (otherwise (slice-polynomial (+ (port-offset (cadr spec) ports) (caddr spec))
                                   (cadddr spec) 1 (eq (car spec) :signed))))))

(local (defthm wire-bit-of-cons
         (equal (wire-bit wire (cons (cons key value) bits))
                (if (equal wire key) (if (eql value 1) 1 0) (wire-bit wire bits)))
         :hints (("Goal" :in-theory (enable wire-bit)))))

(defthm wire-bit-of-bind-word
  (implies (and (natp wire) (natp start) (natp width))
           (equal (wire-bit wire (bind-word value width start bits))
                  (if (and (<= start wire) (< wire (+ start width)))
                      (if (logbitp (- wire start) value) 1 0)
                    (wire-bit wire bits)))))

(defthm bind-inputs-keeps-earlier-wires
  (implies (and (natp wire) (natp start) (< wire start))
           (equal (wire-bit wire (bind-inputs ports inputs start bits))
                  (wire-bit wire bits))))

(local (defun port-induction (port ports inputs start bits)
         (if (zp port)
             (list ports inputs start bits)
           (port-induction (1- port) (cdr ports) (cdr inputs) (+ start (port-width (car ports)))
                           (bind-word (ifix (car inputs)) (port-width (car ports)) start bits)))))

(local (defthm wire-bit-of-bind-inputs
         (implies (and (natp start) (natp i) (< i (port-width (nth port ports))))
                  (equal (wire-bit (+ start i (port-offset port ports))
                                   (bind-inputs ports inputs start bits))
                         (if (logbitp i (nth port inputs)) 1 0)))
         :hints (("Goal" :induct (port-induction port ports inputs start bits)
                  :expand ((bind-inputs ports inputs start bits))
                  :in-theory (disable port-width bind-word)))
         :rule-classes nil))

(defthm run-drivers-keeps-earlier-wires
  (implies (and (natp wire) (natp start) (< wire start))
           (equal (wire-bit wire (run-drivers drivers start bits)) (wire-bit wire bits))))

(local (defthm ports-end-within-the-inputs
         (implies (< 0 (port-width (nth port ports)))
                  (<= (+ (port-offset port ports) (port-width (nth port ports)))
                      (ports-width ports)))
         :hints (("Goal" :in-theory (disable port-width)))
         :rule-classes nil))

(local (defthm input-bit
         (implies (and (equal ports (entry-named :inputs netlist))
                       (natp i)
                       (< i (port-width (nth port ports))))
                  (equal (wire-bit (+ i (port-offset port ports)) (netlist-bits netlist inputs))
                         (if (logbitp i (nth port inputs)) 1 0)))
         :hints (("Goal" :use (ports-end-within-the-inputs
                               (:instance wire-bit-of-bind-inputs (start 0) (bits nil)))
                  :in-theory (disable port-width entry-named netlist-drivers nth)))))

(local (defun slice-value (signed width x)
         (if signed (acl2::logext width x) (acl2::loghead width x))))

(local (defthm slice-value-step
         (implies (and (natp low) (posp width))
                  (equal (slice-value signed width (acl2::logtail low x))
                         (if (and signed (eql width 1))
                             (if (logbitp low x) -1 0)
                           (+ (if (logbitp low x) 1 0)
                              (* 2 (slice-value signed (1- width) (acl2::logtail (1+ low) x)))))))
         :hints (("Goal" :expand ((:with acl2::loghead**
                                         (acl2::loghead width (acl2::logtail low x)))
                                  (:with acl2::logext**
                                         (acl2::logext width (acl2::logtail low x)))
                                  (:with acl2::logext** (acl2::logext 1 (acl2::logtail low x))))
                  :in-theory (enable acl2::logcons)))
         :rule-classes nil))

(local (defun slice-induction (low width weight)
         (if (zp width) (list low weight) (slice-induction (1+ low) (1- width) (* 2 weight)))))

(local (defthm empty-slice (equal (slice-value nil 0 x) 0)))

(local (defthm polynomial-value-of-slice-polynomial
         (implies (and (equal ports (entry-named :inputs netlist))
                       (natp low) (natp width) (integerp weight)
                       (or (not signed) (posp width))
                       (<= (+ low width) (port-width (nth port ports))))
                  (equal (polynomial-value
                          (slice-polynomial (+ low (port-offset port ports)) width weight signed)
                          (netlist-bits netlist inputs))
                         (* weight
                            (slice-value signed width (acl2::logtail low (nth port inputs))))))
         :hints (("Goal" :induct (slice-induction low width weight)
                  :in-theory (disable port-width entry-named netlist-bits nth slice-value))
                 ("Subgoal *1/2"
                  :use (:instance slice-value-step (x (nth port inputs)))
                  :expand ((:free (offset width signed)
                                  (slice-polynomial (+ low offset) width weight signed)))))))

(defthm polynomial-value-of-specification-polynomial
  (implies (and (equal ports (entry-named :inputs netlist)) (specification-p spec ports))
           (equal (polynomial-value (specification-polynomial spec ports)
                                    (netlist-bits netlist inputs))
                  (specification-value spec inputs)))
  :hints (("Goal" :induct (specification-polynomial spec ports)
           :in-theory (disable port-width entry-named netlist-bits nth slice-polynomial))))
