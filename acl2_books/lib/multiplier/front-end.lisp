; A claim about a netlist follows from one evaluation of NETLIST-PROOF-P.

(in-package "RPB")

(include-book "argument-soundness")
(include-book "../circuit/soundness")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "centaur/bitops/ihs-extensions" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(defun wires-from (wire count)
  (declare (xargs :guard (and (natp wire) (natp count))))
  (and (not (zp count)) (cons wire (wires-from (1+ wire) (1- count)))))

(defun port-words (ports wire)
  (declare (xargs :guard (natp wire)))
  (and (consp ports)
       (cons (wires-from wire (port-width (car ports)))
             (port-words (cdr ports) (+ wire (port-width (car ports)))))))

; The first value is the output, and the others are the inputs.  MORE has the :TYPES and :CELLS of
; the proof's own wires, which are numbered after the netlist's.
(defund netlist-proof-p (netlist condition claim more steps)
  (declare (xargs :guard t))
  (let* ((ports (entry-named :inputs netlist))
         (output (entry-named :output netlist))
         (drivers (netlist-drivers netlist))
         (end (+ (ports-width ports) (len drivers))))
    (and (wires-below-p output end)
         (steps-prove-p steps condition claim (cons output (port-words ports 0))
                        (index-drivers (netlist-drivers more) end
                                       (index-drivers drivers (ports-width ports) nil))))))

(local
 (progn
   (in-theory (disable wire-bit port-width netlist-drivers entry-named))

   (defun port-induction (low count)
     (if (zp count) low (port-induction (1+ low) (1- count))))

   (defthm part-of-a-port
     (implies (and (natp wire) (natp low) (natp count) (equal width (+ low count))
                   (natp start) (<= (+ wire width) start))
              (word-holds-p (wires-from (+ low wire) count) (acl2::logtail low value)
                            (run-drivers drivers start
                                         (bind-inputs ports inputs (+ wire width)
                                                      (bind-word (ifix value) width wire bits)))))
     :hints (("Goal" :induct (port-induction low count)
              :in-theory (e/d (acl2::bool->bit) (run-drivers bind-inputs bind-word ifix))
              :expand (wires-from (+ low wire) count)))
     :rule-classes nil)

   (defthm word-of-ifix
     (equal (word-holds-p word (ifix value) bits) (word-holds-p word value bits))
     :hints (("Goal" :in-theory (disable ifix) :do-not-induct t
              :expand (:free (value) (word-holds-p word value bits)))))

   (defthm port-words-hold
     (implies (and (natp wire) (natp start) (<= (+ wire (ports-width ports)) start))
              (words-hold-p (port-words ports wire) inputs
                            (run-drivers drivers start (bind-inputs ports inputs wire bits))))
     :hints (("Goal" :induct (bind-inputs ports inputs wire bits)
              :in-theory (disable run-drivers bind-word word-holds-p ifix))
             (and stable-under-simplificationp
                  '(:use (:instance part-of-a-port
                                    (low 0) (count (port-width (car ports)))
                                    (width (port-width (car ports))) (value (car inputs))
                                    (ports (cdr ports)) (inputs (cdr inputs)))))))

   (defthm word-value-by-parts
     (implies (consp wires)
              (equal (word-value wires bits)
                     (acl2::logcons (wire-bit (car wires) bits) (word-value (cdr wires) bits))))
     :hints (("Goal" :in-theory (enable acl2::logcons))))

   (defthm output-word-holds
     (implies (and (wires-below-p wires end) (natp end))
              (word-holds-p wires (word-value wires bits) (run-drivers more end bits)))
     :hints (("Goal" :induct (len wires) :in-theory (disable word-value run-drivers))))

   (defthm word-value-fits
     (unsigned-byte-p (len wires) (word-value wires bits))
     :hints (("Goal" :induct (len wires)
              :in-theory (e/d (acl2::unsigned-byte-p**) (unsigned-byte-p word-value))
              :expand (word-value wires bits))))))

(defthm netlist-claim-holds
  (implies (netlist-proof-p netlist condition claim more steps)
           (equal (claim-true-p `(:if ,condition ,claim 1)
                                 (cons (netlist-output netlist inputs) inputs))
                  t))
  :hints (("Goal" :do-not-induct t
           :in-theory (e/d (netlist-proof-p netlist-output)
                           (index-holds-p-of-index-drivers port-words-hold word-value-by-parts))
           :use ((:instance index-holds-p-of-index-drivers
                            (drivers (append (netlist-drivers netlist) (netlist-drivers more)))
                            (wire (ports-width (entry-named :inputs netlist))) (index nil)
                            (bits (bind-inputs (entry-named :inputs netlist) inputs 0 nil)))
                 (:instance port-words-hold
                            (ports (entry-named :inputs netlist)) (wire 0) (bits nil)
                            (drivers (append (netlist-drivers netlist) (netlist-drivers more)))
                            (start (ports-width (entry-named :inputs netlist))))
                 (:instance circuit-is-sound
                            (values (cons (netlist-output netlist inputs) inputs))
                            (words (cons (entry-named :output netlist)
                                         (port-words (entry-named :inputs netlist) 0)))
                            (index (index-drivers
                                    (append (netlist-drivers netlist) (netlist-drivers more))
                                    (ports-width (entry-named :inputs netlist)) nil))
                            (bits (run-drivers
                                   (append (netlist-drivers netlist) (netlist-drivers more))
                                   (ports-width (entry-named :inputs netlist))
                                   (bind-inputs (entry-named :inputs netlist) inputs 0 nil)))))))
  :rule-classes nil)

(defthm netlist-output-fits
  (equal (acl2::loghead (output-width netlist) (netlist-output netlist inputs))
         (netlist-output netlist inputs))
  :hints (("Goal" :in-theory (e/d (netlist-output) (netlist-bits word-value-by-parts))))
  :rule-classes nil)
