; What a netlist means.  A theorem about a design is a theorem about NETLIST-OUTPUT.
;
;   ((:inputs ("a" 1) ("b" 1))                ; each port's name and width
;    (:types (:half (:xor 0 1) (:and 0 1)))   ; each type of cell has a gate for each output
;    (:cells ((:half 0 1)))                   ; blocks of cells: a type, and a wire for each pin
;    (:output 2 3))                           ; the result's wires, least significant first
;
; Wires are numbered from 0: the bits of each input port, least significant first, and then the
; outputs of each cell.  A gate is a pin's number, T, NIL, (:NOT g), (:AND g h), (:OR g h) or
; (:XOR g h).  Blocks have no meaning; they keep lists short enough for any Lisp's stack.

(in-package "RPB")

(include-book "slices")

; CAR and CDR, for any object.
(defun-inline head (x)
  (declare (xargs :guard t))
  (mbe :logic (car x) :exec (and (consp x) (car x))))

(defun-inline tail (x)
  (declare (xargs :guard t))
  (mbe :logic (cdr x) :exec (and (consp x) (cdr x))))

(defun entry-named (name alist)
  (declare (xargs :guard t))
  (cdr (hons-assoc-equal name alist)))

; BITS is a fast alist from wires to their values.
(defun wire-bit (wire bits)
  (declare (xargs :guard t))
  (if (eql (cdr (hons-get wire bits)) 1) 1 0))

(defun gate-bit (gate pins bits)
  (declare (xargs :guard (true-listp pins) :verify-guards nil))
  (cond ((natp gate) (wire-bit (nth gate pins) bits))
        ((atom gate) (if gate 1 0))
        ((eq (car gate) :not) (- 1 (gate-bit (head (cdr gate)) pins bits)))
        (t (let ((x (gate-bit (head (cdr gate)) pins bits))
                 (y (gate-bit (head (tail (cdr gate))) pins bits)))
             (case (car gate)
               (:and (if (eql x 1) y 0))
               (:or (if (eql x 1) 1 y))
               (otherwise (if (eql x y) 0 1)))))))

(defthm bitp-of-gate-bit
  (bitp (gate-bit gate pins bits))
  :rule-classes :type-prescription)

(verify-guards gate-bit)

; A driver is (gate . pins).  These four list the drivers of the cells' outputs, in order.
(defun push-gates (gates pins drivers)
  (declare (xargs :guard t))
  (if (atom gates)
      drivers
    (push-gates (cdr gates) pins (cons (cons (car gates) pins) drivers))))

(defun push-cells (cells types drivers)
  (declare (xargs :guard t))
  (if (atom cells)
      drivers
    (push-cells (cdr cells) types
                (push-gates (entry-named (head (car cells)) types) (tail (car cells)) drivers))))

(defun push-blocks (blocks types drivers)
  (declare (xargs :guard t))
  (if (atom blocks)
      drivers
    (push-blocks (cdr blocks) types (push-cells (car blocks) types drivers))))

(defun netlist-drivers (netlist)
  (declare (xargs :guard t))
  (let ((drivers (push-blocks (entry-named :cells netlist) (entry-named :types netlist) nil)))
    (and (true-listp drivers) (revappend drivers nil))))

(defun port-width (port)
  (declare (xargs :guard t))
  (nfix (head (tail port))))

(defun ports-width (ports)
  (declare (xargs :guard t))
  (if (atom ports) 0 (+ (port-width (car ports)) (ports-width (cdr ports)))))

(defun bind-word (value width wire bits)
  (declare (xargs :guard (and (integerp value) (natp width) (natp wire))))
  (if (zp width)
      bits
    (bind-word value (1- width) wire
               (hons-acons (+ wire (1- width)) (if (logbitp (1- width) value) 1 0) bits))))

(defun bind-inputs (ports inputs wire bits)
  (declare (xargs :guard (natp wire)))
  (if (atom ports)
      bits
    (let ((width (port-width (car ports))))
      (bind-inputs (cdr ports) (tail inputs) (+ wire width)
                   (bind-word (ifix (head inputs)) width wire bits)))))

(defun run-drivers (drivers wire bits)
  (declare (xargs :guard (natp wire)))
  (if (atom drivers)
      bits
    (let* ((pins (tail (car drivers)))
           (value (if (true-listp pins) (gate-bit (head (car drivers)) pins bits) 0)))
      (run-drivers (cdr drivers) (1+ wire) (hons-acons wire value bits)))))

(defun netlist-bits (netlist inputs)
  (declare (xargs :guard t))
  (let ((ports (entry-named :inputs netlist)))
    (run-drivers (netlist-drivers netlist) (ports-width ports) (bind-inputs ports inputs 0 nil))))

(defun word-value (wires bits)
  (declare (xargs :guard t))
  (if (atom wires) 0 (+ (wire-bit (car wires) bits) (* 2 (word-value (cdr wires) bits)))))

; INPUTS has an integer for each input port, which takes its low bits.  The result is a natural.
(defund netlist-output (netlist inputs)
  (declare (xargs :guard t))
  (let ((bits (netlist-bits netlist inputs)))
    (fast-alist-free-on-exit bits (word-value (entry-named :output netlist) bits))))
