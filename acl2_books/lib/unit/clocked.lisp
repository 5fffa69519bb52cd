; What a clocked design means.  A theorem about one is a theorem about OUTPUT-AT.
;
;   ((:inputs ("d" 1))                        ; each port's name and width
;    (:registers ("q" 2))                     ; each bit's name, and the wire that it takes next
;    (:types (:xor (:xor 0 1)))               ; as in ../multiplier/netlist.lisp
;    (:cells ((:xor 0 1)))
;    (:outputs ("p" 1)))                      ; each port's name and wires, least significant first
;
; Wires are numbered from 0: the bits of the inputs, the registers, and the outputs of each cell.

(in-package "RPB")

(include-book "../multiplier/netlist")

; A stimulus is an alist from the names of ports to alists from cycles to integers.
(defund input-at (stimulus port cycle)
  (declare (xargs :guard t))
  (ifix (entry-named cycle (entry-named port stimulus))))

(defun bind-ports (ports stimulus cycle wire bits)
  (declare (xargs :guard (natp wire)))
  (if (atom ports)
      bits
    (let ((value (input-at stimulus (head (car ports)) cycle))
          (width (port-width (car ports))))
      (bind-ports (cdr ports) stimulus cycle (+ wire width) (bind-word value width wire bits)))))

; CONTENTS is a list with a bit for each register.
(defun bind-registers (registers contents wire bits)
  (declare (xargs :guard (natp wire)))
  (if (atom registers)
      bits
    (bind-registers (cdr registers) (tail contents) (1+ wire)
                    (hons-acons wire (head contents) bits))))

(defun cycle-bits (design stimulus cycle contents)
  (declare (xargs :guard t))
  (let* ((ports (entry-named :inputs design))
         (registers (entry-named :registers design))
         (bits (bind-ports ports stimulus cycle 0 nil))
         (bits (bind-registers registers contents (ports-width ports) bits)))
    (run-drivers (netlist-drivers design) (+ (ports-width ports) (len registers)) bits)))

(defun next-contents (registers bits)
  (declare (xargs :guard t))
  (if (atom registers)
      nil
    (cons (wire-bit (head (tail (car registers))) bits) (next-contents (cdr registers) bits))))

(defun bits-after (edges design stimulus cycle contents)
  (declare (xargs :guard (and (natp edges) (integerp cycle))))
  (let ((bits (cycle-bits design stimulus cycle contents)))
    (if (zp edges)
        bits
      (bits-after (1- edges) design stimulus (1+ cycle)
                  (fast-alist-free-on-exit
                   bits (next-contents (entry-named :registers design) bits))))))

; The port's value in the cycle LAST, if the registers hold START in the cycle FIRST.
(defund output-at (design port stimulus start first last)
  (declare (xargs :guard (and (integerp first) (integerp last))))
  (let ((bits (bits-after (nfix (- last first)) design stimulus first start)))
    (fast-alist-free-on-exit
     bits (word-value (entry-named port (entry-named :outputs design)) bits))))

; Hypotheses about a stimulus.  Each is about the cycles from FIRST to LAST.

(defund input-is-fn (stimulus port low width value first last)
  (declare (xargs :measure (nfix (- (1+ (ifix last)) (ifix first)))))
  (or (< (ifix last) (ifix first))
      (and (equal (acl2::loghead width (acl2::logtail low (input-at stimulus port last))) value)
           (input-is-fn stimulus port low width value first (1- (ifix last))))))

(defund input-holds-fn (stimulus port first last)
  (declare (xargs :measure (nfix (- (ifix last) (ifix first)))))
  (or (<= (ifix last) (ifix first))
      (and (equal (input-at stimulus port last) (input-at stimulus port first))
           (input-holds-fn stimulus port first (1- (ifix last))))))

; (input-is stimulus "op" 3 :bits (2 0) :cycles (0 5))
(defmacro input-is (stimulus port value &key bits cycles)
  `(input-is-fn ,stimulus ,port ,(second bits) ,(1+ (- (first bits) (second bits))) ,value
                ,@cycles))

; (input-holds stimulus "a" :cycles (0 5))
(defmacro input-holds (stimulus port &key cycles)
  `(input-holds-fn ,stimulus ,port ,@cycles))

; The conclusion of a claim.
(defund low-bits-equal (width x y)
  (equal (acl2::loghead width x) (acl2::loghead width y)))

; For a handshake.  TEST and VALUE are terms in the variable CYCLE, which goes from FIRST to LAST.

(defun first-cycle-term (cycle first last test value otherwise)
  (declare (xargs :mode :program))
  (if (> first last)
      otherwise
    `(if (let ((,cycle ,first)) (declare (ignorable ,cycle)) ,test)
         (let ((,cycle ,first)) (declare (ignorable ,cycle)) ,value)
       ,(first-cycle-term cycle (1+ first) last test value otherwise))))

; (in-some-cycle cycle (1 5) test)
(defmacro in-some-cycle (cycle cycles test)
  (first-cycle-term cycle (first cycles) (second cycles) test t nil))

; (in-first-cycle cycle (1 5) test value) is the value in the first cycle in which the test is true,
; or else in the last cycle.
(defmacro in-first-cycle (cycle cycles test value)
  (first-cycle-term cycle (first cycles) (1- (second cycles)) test value
                    `(let ((,cycle ,(second cycles))) (declare (ignorable ,cycle)) ,value)))
