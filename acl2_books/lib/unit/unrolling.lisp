; Runs a clocked design on the wires of a combinational netlist, its core.
;
; The core is not trusted.  Its first wires are leaves: each is a bit of an input in some cycle,
; (port cycle bit), or the number of a register at the start.  Each wire of the design, in each
; cycle, gets a literal: :ZERO, :ONE, a wire of the core, or NIL if nothing is known.  A gate
; either folds, or a hint names a wire of the core that has the same gate and pins.

(in-package "RPB")

(include-book "clocked")
(include-book "../multiplier/witness")

(defun number-leaves (leaves wire)
  (declare (xargs :guard (natp wire)))
  (if (atom leaves) nil (cons (cons (car leaves) wire) (number-leaves (cdr leaves) (1+ wire)))))

(defun-inline literal-of (key table)
  (declare (xargs :guard t))
  (cdr (hons-get key table)))

; An assumption is (:IS port low width value first last) or (:HOLDS port first last).

(defun assumptions-hold-p (assumptions stimulus)
  (or (atom assumptions)
      (let ((x (car assumptions)))
        (and (if (eq (car x) :is)
                 (input-is-fn stimulus (nth 1 x) (nth 2 x) (nth 3 x) (nth 4 x) (nth 5 x) (nth 6 x))
               (input-holds-fn stimulus (nth 1 x) (nth 2 x) (nth 3 x)))
             (assumptions-hold-p (cdr assumptions) stimulus)))))

(defun-inline within-p (n first last)
  (declare (xargs :guard (integerp n)))
  (and (integerp first) (integerp last) (<= first n) (<= n last)))

(defun fixed-literal (assumptions port cycle bit)
  (declare (xargs :guard (and (integerp cycle) (natp bit))))
  (and (consp assumptions)
       (let ((x (car assumptions)))
         (if (and (true-listp x) (eq (car x) :is) (equal (nth 1 x) port)
                  (natp (nth 2 x)) (natp (nth 3 x)) (integerp (nth 4 x))
                  (within-p bit (nth 2 x) (+ -1 (nth 2 x) (nth 3 x)))
                  (within-p cycle (nth 5 x) (nth 6 x)))
             (if (logbitp (- bit (nth 2 x)) (nth 4 x)) :one :zero)
           (fixed-literal (cdr assumptions) port cycle bit)))))

(defun held-since (assumptions port cycle)
  (declare (xargs :guard (integerp cycle)))
  (if (atom assumptions)
      cycle
    (let ((x (car assumptions)))
      (if (and (true-listp x) (eq (car x) :holds) (equal (nth 1 x) port)
               (within-p cycle (nth 2 x) (nth 3 x)))
          (nth 2 x)
        (held-since (cdr assumptions) port cycle)))))

(defund input-literal (port cycle bit assumptions leaves)
  (declare (xargs :guard (and (integerp cycle) (natp bit))))
  (or (fixed-literal assumptions port cycle bit)
      (literal-of (list port (held-since assumptions port cycle) bit) leaves)))

; The next functions follow those of clocked.lisp.  KNOWN maps the design's wires to literals.

(defun know-word (port cycle width wire assumptions leaves known)
  (declare (xargs :guard (and (integerp cycle) (natp width) (natp wire))))
  (if (zp width)
      known
    (know-word port cycle (1- width) wire assumptions leaves
               (hons-acons (+ wire (1- width))
                           (input-literal port cycle (1- width) assumptions leaves)
                           known))))

(defun know-ports (ports cycle wire assumptions leaves known)
  (declare (xargs :guard (and (integerp cycle) (natp wire))))
  (if (atom ports)
      known
    (let ((width (port-width (car ports))))
      (know-ports (cdr ports) cycle (+ wire width) assumptions leaves
                  (know-word (head (car ports)) cycle width wire assumptions leaves known)))))

(defconst *mux* '(:or (:and (:not 2) 0) (:and 2 1)))

(defun fold-gate (gate pins known)
  (declare (xargs :guard (true-listp pins)))
  (cond ((natp gate) (literal-of (nth gate pins) known))
        ((atom gate) (if gate :one :zero))
        ((eq (car gate) :not)
         (case (fold-gate (head (cdr gate)) pins known) (:zero :one) (:one :zero)))
        (t (let ((x (fold-gate (head (cdr gate)) pins known))
                 (y (fold-gate (head (tail (cdr gate))) pins known))
                 (neutral (if (eq (car gate) :and) :one :zero))
                 (dominant (if (eq (car gate) :and) :zero :one)))
             (cond ((equal x neutral) y)
                   ((equal y neutral) x)
                   ((member-eq (car gate) '(:and :or))
                    (cond ((or (equal x dominant) (equal y dominant)) dominant)
                          ((equal x y) x)))
                   ((and (eq x :one) (eq y :one)) :zero))))))

(defun pins-match-p (pins others known index)
  (declare (xargs :guard t))
  (or (atom pins)
      (and (let ((literal (literal-of (car pins) known)))
             (case literal
               (:zero (equal (literal-of (head others) index) '(nil)))
               (:one (equal (literal-of (head others) index) '(t)))
               (otherwise (and (natp literal) (eql literal (head others))))))
           (pins-match-p (cdr pins) (tail others) known index))))

(defund driver-literal (gate pins hint known index)
  (declare (xargs :guard (true-listp pins)))
  (or (fold-gate gate pins known)
      (and (equal gate *mux*)
           (equal (literal-of (first pins) known) (literal-of (second pins) known))
           (literal-of (first pins) known))
      (let ((driver (and (natp hint) (literal-of hint index))))
        (and (consp driver)
             (equal (car driver) gate)
             (gate-fits-p gate (len pins))
             (pins-match-p pins (cdr driver) known index)
             hint))))

; HINTS has (wire hint) for some of the wires, in order.
(defun know-drivers (drivers wire hints index known)
  (declare (xargs :guard (natp wire)))
  (if (atom drivers)
      known
    (let* ((hinted (eql (head (head hints)) wire))
           (pins (tail (car drivers)))
           (literal (and (true-listp pins)
                         (driver-literal (head (car drivers)) pins
                                         (and hinted (head (tail (head hints)))) known index))))
      (know-drivers (cdr drivers) (1+ wire) (if hinted (tail hints) hints) index
                    (hons-acons wire literal known)))))

(defun cycle-literals (design cycle contents hints assumptions leaves index)
  (declare (xargs :guard (integerp cycle)))
  (let* ((ports (entry-named :inputs design))
         (registers (entry-named :registers design))
         (known (know-ports ports cycle 0 assumptions leaves nil))
         (known (bind-registers registers contents (ports-width ports) known)))
    (know-drivers (netlist-drivers design) (+ (ports-width ports) (len registers))
                  hints index known)))

(defun next-literals (registers known)
  (declare (xargs :guard t))
  (if (atom registers)
      nil
    (cons (literal-of (head (tail (car registers))) known) (next-literals (cdr registers) known))))

; HINTS has those of each cycle.
(defun literals-after (edges design cycle contents hints assumptions leaves index)
  (declare (xargs :guard (and (natp edges) (integerp cycle))))
  (let ((known (cycle-literals design cycle contents (head hints) assumptions leaves index)))
    (if (zp edges)
        known
      (literals-after (1- edges) design (1+ cycle)
                      (fast-alist-free-on-exit
                       known (next-literals (entry-named :registers design) known))
                      (tail hints) assumptions leaves index))))

(defun start-literals (registers number leaves)
  (declare (xargs :guard (natp number)))
  (if (atom registers)
      nil
    (cons (literal-of number leaves) (start-literals (cdr registers) (1+ number) leaves))))

; A source is (:INPUT port cycle width) or (:OUTPUT port).  Its word is a list of literals.

(defun input-word (port cycle bit count assumptions leaves)
  (declare (xargs :guard (and (integerp cycle) (natp bit) (natp count))))
  (if (zp count)
      nil
    (cons (input-literal port cycle bit assumptions leaves)
          (input-word port cycle (1+ bit) (1- count) assumptions leaves))))

(defun output-word (wires known)
  (declare (xargs :guard t))
  (if (atom wires) nil (cons (literal-of (car wires) known) (output-word (cdr wires) known))))

(defun source-words (sources design known assumptions leaves)
  (declare (xargs :guard t))
  (if (atom sources)
      nil
    (let* ((source (car sources))
           (port (head (tail source)))
           (cycle (head (tail (tail source)))))
      (cons (if (eq (head source) :input)
                (and (integerp cycle)
                     (input-word port cycle 0 (nfix (head (tail (tail (tail source)))))
                                 assumptions leaves))
              (output-word (entry-named port (entry-named :outputs design)) known))
            (source-words (cdr sources) design known assumptions leaves)))))

(defun source-values (sources design stimulus start first last)
  (if (atom sources)
      nil
    (cons (if (eq (caar sources) :input)
              (input-at stimulus (cadar sources) (caddar sources))
            (output-at design (cadar sources) stimulus start first last))
          (source-values (cdr sources) design stimulus start first last))))

(defund unrolled-words (sources design first last hints assumptions leaves index)
  (declare (xargs :guard (and (integerp first) (integerp last))))
  (let* ((leaves (make-fast-alist (number-leaves leaves 0)))
         (start (start-literals (entry-named :registers design) 0 leaves))
         (known (literals-after (nfix (- last first)) design first start
                                hints assumptions leaves index)))
    (fast-alist-free-on-exit
     leaves
     (fast-alist-free-on-exit known (source-words sources design known assumptions leaves)))))
