; The words that unrolling gives have the values of their sources.

(in-package "RPB")

(include-book "literals")
(include-book "operands")
(include-book "../multiplier/soundness")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable wire-bit nth netlist-drivers entry-named port-width)))

(local (defthm wire-bit-of-cons
         (equal (wire-bit wire (cons (cons key value) bits))
                (if (equal wire key) (if (eql value 1) 1 0) (wire-bit wire bits)))
         :hints (("Goal" :in-theory (enable wire-bit)))))

; The values on the core's wires.

(defun leaf-bit (leaf stimulus start)
  (if (if (atom leaf)
          (eql (nth leaf start) 1)
        (logbitp (caddr leaf) (input-at stimulus (car leaf) (cadr leaf))))
      1
    0))

(defun bind-leaves (leaves wire stimulus start)
  (if (atom leaves)
      nil
    (acons wire (leaf-bit (car leaves) stimulus start)
           (bind-leaves (cdr leaves) (1+ wire) stimulus start))))

(defund core-bits (leaves drivers stimulus start)
  (run-drivers drivers (len leaves) (bind-leaves leaves 0 stimulus start)))

(defthm index-holds-p-of-core-bits
  (index-holds-p (index-drivers drivers (len leaves) nil) (core-bits leaves drivers stimulus start))
  :hints (("Goal" :in-theory (enable core-bits))))

(local
 (progn
   (defun leaves-hold-p (table stimulus start core)
     (or (atom table)
         (and (natp (cdar table))
              (equal (wire-bit (cdar table) core) (leaf-bit (caar table) stimulus start))
              (leaves-hold-p (cdr table) stimulus start core))))

   (in-theory (disable leaf-bit))

   (defthm leaves-ignore-an-earlier-wire
     (implies (and (natp wire) (< key wire)
                   (leaves-hold-p (number-leaves leaves wire) stimulus start core))
              (leaves-hold-p (number-leaves leaves wire) stimulus start
                             (cons (cons key value) core))))

   (defthm leaves-hold-p-of-bind-leaves
     (implies (natp wire)
              (leaves-hold-p (number-leaves leaves wire) stimulus start
                             (bind-leaves leaves wire stimulus start))))

   (defthm leaves-ignore-the-drivers
     (implies (and (natp wire) (natp end) (<= (+ wire (len leaves)) end))
              (equal (leaves-hold-p (number-leaves leaves wire) stimulus start
                                    (run-drivers drivers end core))
                     (leaves-hold-p (number-leaves leaves wire) stimulus start core)))
     :hints (("Goal" :induct (number-leaves leaves wire) :in-theory (disable run-drivers))))

   (defthm leaves-hold-p-of-core-bits
     (leaves-hold-p (number-leaves leaves 0) stimulus start
                    (core-bits leaves drivers stimulus start))
     :hints (("Goal" :in-theory (enable core-bits))))

   (defthm leaf-literal-holds
     (implies (leaves-hold-p table stimulus start core)
              (literal-holds-p (cdr (hons-assoc-equal leaf table))
                               (leaf-bit leaf stimulus start) core))
     :rule-classes nil)))

; Inputs.

(local
 (progn
   (defthm input-is-in-each-cycle
     (implies (and (input-is-fn stimulus port low width value first last)
                   (integerp cycle) (within-p cycle first last))
              (equal (acl2::loghead width (acl2::logtail low (input-at stimulus port cycle)))
                     value))
     :hints (("Goal" :in-theory (enable input-is-fn)))
     :rule-classes nil)

   (defthm input-holds-in-each-cycle
     (implies (and (input-holds-fn stimulus port first last)
                   (integerp cycle) (within-p cycle first last))
              (equal (input-at stimulus port first) (input-at stimulus port cycle)))
     :hints (("Goal" :in-theory (enable input-holds-fn)))
     :rule-classes nil)

   (defthm assumed-bit
     (implies (and (input-is-fn stimulus port low width value first last)
                   (integerp cycle) (within-p cycle first last)
                   (natp low) (natp width) (natp bit) (<= low bit) (< bit (+ low width)))
              (equal (logbitp bit (input-at stimulus port cycle)) (logbitp (- bit low) value)))
     :hints (("Goal" :use input-is-in-each-cycle)))

   (defthm fixed-literal-holds
     (implies (and (assumptions-hold-p assumptions stimulus) (integerp cycle) (natp bit))
              (literal-holds-p (fixed-literal assumptions port cycle bit)
                               (if (logbitp bit (input-at stimulus port cycle)) 1 0) core))
     :hints (("Goal" :induct (fixed-literal assumptions port cycle bit)))
     :rule-classes nil)

   (defthm input-at-held-since
     (implies (and (assumptions-hold-p assumptions stimulus) (integerp cycle))
              (equal (input-at stimulus port (held-since assumptions port cycle))
                     (input-at stimulus port cycle)))
     :hints (("Goal" :induct (held-since assumptions port cycle))
             (and stable-under-simplificationp
                  '(:use (:instance input-holds-in-each-cycle
                                    (port (nth 1 (car assumptions)))
                                    (first (nth 2 (car assumptions)))
                                    (last (nth 3 (car assumptions))))))))

   (in-theory (disable literal-holds-p assumed-bit))

   (defthm input-literal-holds
     (implies (and (assumptions-hold-p assumptions stimulus)
                   (leaves-hold-p leaves stimulus start core)
                   (integerp cycle) (natp bit)
                   (equal value (if (logbitp bit (input-at stimulus port cycle)) 1 0)))
              (literal-holds-p (input-literal port cycle bit assumptions leaves) value core))
     :hints (("Goal" :in-theory (enable input-literal leaf-bit)
              :do-not-induct t
              :use (fixed-literal-holds
                    (:instance leaf-literal-holds
                               (table leaves)
                               (leaf (list port (held-since assumptions port cycle) bit)))))))))

; One cycle.  The literals and the values are bound to the same wires in the same order.

(local
 (progn
   (defun agree-p (known bits core)
     (or (atom known)
         (and (consp (car known)) (consp (car bits)) (equal (caar known) (caar bits))
              (literal-holds-p (cdar known) (if (eql (cdar bits) 1) 1 0) core)
              (agree-p (cdr known) (cdr bits) core))))

   (defthm nothing-holds (literal-holds-p nil bit core)
     :hints (("Goal" :in-theory (enable literal-holds-p))))

   (defthm known-literal-holds
     (implies (agree-p known bits core)
              (literal-holds-p (cdr (hons-assoc-equal wire known)) (wire-bit wire bits) core))
     :hints (("Goal" :in-theory (enable wire-bit) :induct (agree-p known bits core))))

   (defthm know-word-agrees
     (implies (and (assumptions-hold-p assumptions stimulus)
                   (leaves-hold-p leaves stimulus start core)
                   (integerp cycle) (agree-p known bits core))
              (agree-p (know-word port cycle width wire assumptions leaves known)
                       (bind-word (input-at stimulus port cycle) width wire bits)
                       core)))

   (defthm know-ports-agrees
     (implies (and (assumptions-hold-p assumptions stimulus)
                   (leaves-hold-p leaves stimulus start core)
                   (integerp cycle) (agree-p known bits core))
              (agree-p (know-ports ports cycle wire assumptions leaves known)
                       (bind-ports ports stimulus cycle wire bits)
                       core)))

   (defun contents-hold-p (literals contents core)
     (or (atom literals)
         (and (literal-holds-p (car literals) (if (eql (car contents) 1) 1 0) core)
              (contents-hold-p (cdr literals) (cdr contents) core))))

   (defthm registers-agree
     (implies (and (contents-hold-p literals contents core) (agree-p known bits core))
              (agree-p (bind-registers registers literals wire known)
                       (bind-registers registers contents wire bits)
                       core)))

   (defthm fold-gate-holds
     (implies (agree-p known bits core)
              (literal-holds-p (fold-gate gate pins known) (gate-bit gate pins bits) core))
     :hints (("Goal" :induct (fold-gate gate pins known))
             (and stable-under-simplificationp '(:in-theory (enable literal-holds-p))))
     :rule-classes nil)

   (defun pin-induction (i pins others)
     (if (zp i) (list pins others) (pin-induction (1- i) (cdr pins) (cdr others))))

   (defthm matched-pin
     (implies (and (pins-match-p pins others known index)
                   (agree-p known bits core) (index-holds-p index core)
                   (natp i) (< i (len pins)))
              (equal (wire-bit (nth i others) core) (wire-bit (nth i pins) bits)))
     :hints (("Goal" :in-theory (e/d (nth literal-holds-p) (known-literal-holds agree-p))
              :induct (pin-induction i pins others)
              :expand (pins-match-p pins others known index))
             (and stable-under-simplificationp
                  '(:use ((:instance known-literal-holds (wire (car pins)))
                          (:instance indexed-driver-holds (wire (car others)) (bits core)))))))

   (defthm matched-gate
     (implies (and (pins-match-p pins others known index)
                   (agree-p known bits core) (index-holds-p index core)
                   (gate-fits-p gate (len pins)))
              (equal (gate-bit gate others core) (gate-bit gate pins bits)))
     :hints (("Goal" :induct (gate-bit gate pins bits) :in-theory (disable pins-match-p))))

   (defthm mux-of-one-literal
     (implies (and (agree-p known bits core)
                   (equal (literal-of (first pins) known) (literal-of (second pins) known)))
              (literal-holds-p (literal-of (first pins) known) (gate-bit *mux* pins bits) core))
     :hints (("Goal" :in-theory (e/d (nth) (known-literal-holds))
              :do-not-induct t
              :cases ((equal (wire-bit (third pins) bits) 1))
              :use ((:instance known-literal-holds (wire (first pins)))
                    (:instance known-literal-holds (wire (second pins))))))
     :rule-classes nil)

   (defthm hint-holds
     (implies (and (index-holds-p index core) (natp hint) (hons-assoc-equal hint index))
              (literal-holds-p hint
                               (gate-bit (cadr (hons-assoc-equal hint index))
                                         (cddr (hons-assoc-equal hint index)) core)
                               core))
     :hints (("Goal" :in-theory (enable literal-holds-p indexed-driver-holds)))
     :rule-classes nil)

   (defthm driver-literal-holds
     (implies (and (agree-p known bits core) (index-holds-p index core)
                   (equal value (gate-bit gate pins bits)))
              (literal-holds-p (driver-literal gate pins hint known index) value core))
     :hints (("Goal" :in-theory (e/d (driver-literal) (gate-bit fold-gate gate-fits-p pins-match-p))
              :do-not-induct t
              :use (fold-gate-holds mux-of-one-literal hint-holds))))

   (defthm know-drivers-agrees
     (implies (and (agree-p known bits core) (index-holds-p index core))
              (agree-p (know-drivers drivers wire hints index known)
                       (run-drivers drivers wire bits)
                       core))
     :hints (("Goal" :in-theory (disable gate-bit))))

   (defthm cycle-literals-agree
     (implies (and (assumptions-hold-p assumptions stimulus)
                   (leaves-hold-p leaves stimulus start core)
                   (index-holds-p index core) (integerp cycle)
                   (contents-hold-p literals contents core))
              (agree-p (cycle-literals design cycle literals hints assumptions leaves index)
                       (cycle-bits design stimulus cycle contents)
                       core)))

   (in-theory (disable cycle-literals cycle-bits))))

; All cycles.

(local
 (progn
   (defthm normal-wire-bit
     (implies (and (agree-p known bits core) (equal value (wire-bit wire bits)))
              (literal-holds-p (cdr (hons-assoc-equal wire known)) value core)))

   (defthm next-literals-hold
     (implies (agree-p known bits core)
              (contents-hold-p (next-literals registers known) (next-contents registers bits) core))
     :hints (("Goal" :induct (len registers))))

   (defun cycle-induction (edges design cycle literals contents hints assumptions leaves index
                                 stimulus)
     (if (zp edges)
         (list literals contents)
       (let ((registers (entry-named :registers design)))
         (cycle-induction
          (1- edges) design (1+ cycle)
          (next-literals registers
                         (cycle-literals design cycle literals (car hints)
                                         assumptions leaves index))
          (next-contents registers (cycle-bits design stimulus cycle contents))
          (cdr hints) assumptions leaves index stimulus))))

   (defthm literals-after-agree
     (implies (and (assumptions-hold-p assumptions stimulus)
                   (leaves-hold-p leaves stimulus start core)
                   (index-holds-p index core) (integerp cycle)
                   (contents-hold-p literals contents core))
              (agree-p (literals-after edges design cycle literals hints assumptions leaves index)
                       (bits-after edges design stimulus cycle contents)
                       core))
     :hints (("Goal" :induct (cycle-induction edges design cycle literals contents hints
                                              assumptions leaves index stimulus))))

   (defthm parts-of-nthcdr
     (implies (natp n)
              (and (equal (car (nthcdr n x)) (nth n x))
                   (equal (cdr (nthcdr n x)) (nthcdr (1+ n) x))))
     :hints (("Goal" :in-theory (enable nth))))

   (defthm start-literals-hold
     (implies (and (leaves-hold-p leaves stimulus start core) (natp number))
              (contents-hold-p (start-literals registers number leaves) (nthcdr number start) core))
     :hints (("Goal" :induct (start-literals registers number leaves)
              :in-theory (e/d (leaf-bit) (nthcdr)))
             (and stable-under-simplificationp
                  '(:use (:instance leaf-literal-holds (table leaves) (leaf number)))))
     :rule-classes nil)

   (defthm input-word-holds
     (implies (and (assumptions-hold-p assumptions stimulus)
                   (leaves-hold-p leaves stimulus start core)
                   (integerp cycle) (natp bit))
              (word-holds-p (input-word port cycle bit count assumptions leaves)
                            (acl2::logtail bit (input-at stimulus port cycle))
                            core))
     :hints (("Goal" :induct (input-word port cycle bit count assumptions leaves)
              :in-theory (enable acl2::bool->bit)))
     :rule-classes nil)

   (defthm whole-input-word-holds
     (implies (and (assumptions-hold-p assumptions stimulus)
                   (leaves-hold-p leaves stimulus start core)
                   (integerp cycle))
              (word-holds-p (input-word port cycle 0 count assumptions leaves)
                            (input-at stimulus port cycle)
                            core))
     :hints (("Goal" :use (:instance input-word-holds (bit 0)))))

   (defthm word-value-of-cons
     (implies (consp wires)
              (equal (word-value wires bits)
                     (acl2::logcons (wire-bit (car wires) bits) (word-value (cdr wires) bits))))
     :hints (("Goal" :in-theory (enable acl2::logcons))))

   (defthm output-word-holds
     (implies (agree-p known bits core)
              (word-holds-p (output-word wires known) (word-value wires bits) core))
     :hints (("Goal" :induct (len wires) :in-theory (disable word-value))))

   (defthm source-words-hold
     (implies (and (assumptions-hold-p assumptions stimulus)
                   (leaves-hold-p leaves stimulus start core)
                   (agree-p known (bits-after (nfix (- last first)) design stimulus first start)
                            core))
              (words-hold-p (source-words sources design known assumptions leaves)
                            (source-values sources design stimulus start first last)
                            core))
     :hints (("Goal" :induct (len sources)
              :in-theory (e/d (output-at) (word-value-of-cons bits-after nfix input-word)))))))

(defthm unrolled-words-hold
  (implies (and (assumptions-hold-p assumptions stimulus) (integerp first))
           (words-hold-p (unrolled-words sources design first last hints assumptions leaves
                                         (index-drivers drivers (len leaves) nil))
                         (source-values sources design stimulus start first last)
                         (core-bits leaves drivers stimulus start)))
  :hints (("Goal" :in-theory (e/d (unrolled-words)
                                (literals-after bits-after nfix leaves-hold-p-of-core-bits))
           :do-not-induct t
           :use (leaves-hold-p-of-core-bits
                 (:instance start-literals-hold
                            (leaves (number-leaves leaves 0))
                            (core (core-bits leaves drivers stimulus start))
                            (registers (entry-named :registers design))
                            (number 0))))
          (and stable-under-simplificationp
               '(:use (:instance literals-after-agree
                                 (leaves (number-leaves leaves 0))
                                 (core (core-bits leaves drivers stimulus start))
                                 (index (index-drivers drivers (len leaves) nil))
                                 (edges (nfix (- last first)))
                                 (cycle first)
                                 (contents start)
                                 (literals (start-literals (entry-named :registers design) 0
                                                           (number-leaves leaves 0))))))))

; Outputs in any cycle, of a design and of its reference.

(defun joined-starts (registers start reference-start)
  (if (atom registers)
      reference-start
    (cons (car start) (joined-starts (cdr registers) (cdr start) reference-start))))

(local
 (progn
   (defthm entry-of-output-words
     (equal (entry-named port (output-words outputs known))
            (output-word (entry-named port outputs) known))
     :hints (("Goal" :in-theory (enable entry-named))))

   (defthm no-entry (equal (entry-named port nil) nil)
     :hints (("Goal" :in-theory (enable entry-named))))

   (defthm nth-of-outputs-by-cycle
     (equal (nth n (outputs-by-cycle design cycle literals hints assumptions leaves index))
            (and (< (nfix n) (len hints))
                 (output-words (entry-named :outputs design)
                               (literals-after (nfix n) design cycle literals hints
                                               assumptions leaves index))))
     :hints (("Goal" :in-theory (enable nth)
              :induct (literals-after n design cycle literals hints assumptions leaves index)
              :expand (outputs-by-cycle design cycle literals hints assumptions leaves index))))

   (defthm run-outputs-hold
     (implies (and (assumptions-hold-p assumptions stimulus)
                   (leaves-hold-p leaves stimulus start core)
                   (index-holds-p index core) (integerp first)
                   (contents-hold-p (start-literals (entry-named :registers design) number leaves)
                                    contents core))
              (word-holds-p (entry-named port (nth (+ (- first) cycle)
                                                   (run-outputs design first number hints
                                                                assumptions leaves index)))
                            (output-at design port stimulus contents first cycle)
                            core))
     :hints (("Goal" :do-not-induct t
              :in-theory (e/d (run-outputs output-at)
                              (literals-after bits-after nfix word-value-of-cons)))))

   (defthm first-of-joined-starts
     (equal (contents-hold-p (start-literals registers number leaves)
                             (joined-starts registers start reference-start) core)
            (contents-hold-p (start-literals registers number leaves) start core))
     :hints (("Goal" :induct (list (start-literals registers number leaves)
                                   (joined-starts registers start reference-start)))))

   (defthm rest-of-joined-starts
     (equal (nthcdr (len registers) (joined-starts registers start reference-start))
            reference-start)
     :hints (("Goal" :in-theory (disable parts-of-nthcdr))))

   (defthm both-starts-hold
     (implies (leaves-hold-p leaves stimulus (joined-starts registers start reference-start) core)
              (and (contents-hold-p (start-literals registers 0 leaves) start core)
                   (contents-hold-p (start-literals others (len registers) leaves)
                                    reference-start core)))
     :hints (("Goal" :do-not-induct t
              :use ((:instance start-literals-hold
                               (start (joined-starts registers start reference-start))
                               (number 0))
                    (:instance start-literals-hold
                               (start (joined-starts registers start reference-start))
                               (registers others) (number (len registers)))))))

   (defthm operand-words-hold
     (let ((registers (entry-named :registers design)))
       (implies (and (assumptions-hold-p assumptions stimulus)
                     (leaves-hold-p leaves stimulus (joined-starts registers start reference-start)
                                    core)
                     (index-holds-p index core) (integerp first))
                (words-hold-p (operand-words operands first
                                             (run-outputs design first 0 hints
                                                          assumptions leaves index)
                                             (run-outputs reference first (len registers)
                                                          reference-hints assumptions leaves index)
                                             assumptions leaves)
                              (operand-values operands design reference stimulus
                                              start reference-start first)
                              core)))
     :hints (("Goal" :induct (len operands)
              :in-theory (disable nfix input-word contents-hold-p start-literals joined-starts
                                  leaves-hold-p assumptions-hold-p))))))

(defthm unrolled-operands-hold
  (implies (and (assumptions-hold-p assumptions stimulus) (integerp first))
           (words-hold-p (unrolled-operands operands design reference first hints reference-hints
                                            assumptions leaves
                                            (index-drivers drivers (len leaves) nil))
                         (operand-values operands design reference stimulus
                                         start reference-start first)
                         (core-bits leaves drivers stimulus
                                    (joined-starts (entry-named :registers design)
                                                   start reference-start))))
  :hints (("Goal" :in-theory (enable unrolled-operands) :do-not-induct t)))
