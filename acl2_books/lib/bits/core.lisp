; Ties nodes to the wires of a core, which is a netlist that a proof brings.  Each input of the core
; is some node, and each other wire gets the node that its gate makes.  A row that has those nodes
; is a word of the core.

(in-package "RPB")

(include-book "rows")
(include-book "../multiplier/soundness")
(include-book "../unit/literals")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

; A table is a fast alist from wires to nodes.
(defund-inline wire-node (wire table)
  (declare (xargs :guard t))
  (cdr (hons-get wire table)))

(defun wire-nodes (wires table)
  (declare (xargs :guard t))
  (and (consp wires) (cons (wire-node (car wires) table) (wire-nodes (cdr wires) table))))

(defun input-table (inputs wire)
  (declare (xargs :guard (natp wire)))
  (and (consp inputs)
       (cons (cons wire (hons-copy (car inputs))) (input-table (cdr inputs) (1+ wire)))))

; Each entry is (wire gate . pins).
(defun extend-table (entries table)
  (declare (xargs :guard t))
  (if (atom entries)
      table
    (let* ((driver (tail (car entries)))
           (pins (wire-nodes (tail driver) table)))
      (extend-table (cdr entries)
                    (hons-acons (head (car entries))
                                (and (known-nodes-p pins) (gate-node (head driver) pins))
                                table)))))

(defund core-index (inputs core)
  (declare (xargs :guard t))
  (index-drivers (netlist-drivers core) (len inputs) nil))

(defund core-table (inputs index)
  (declare (xargs :guard t))
  (extend-table (revappend (true-list-fix index) nil) (make-fast-alist (input-table inputs 0))))

(defund literal-node (literal table)
  (declare (xargs :guard t))
  (case literal (:zero 0) (:one 1) (otherwise (and (natp literal) (wire-node literal table)))))

(defund row-has-wires-p (row signed wires table)
  (declare (xargs :guard t :measure (len wires)))
  (if (atom wires)
      (and (not signed) (equal row '(0)))
    (and (head row)
         (same-node-p (car row) (literal-node (car wires) table))
         (if (and signed (atom (cdr wires)))
             (last-p row)
           (row-has-wires-p (row-above row) signed (cdr wires) table)))))

(defun table-bits (table values)
  (and (consp table)
       (cons (cons (caar table) (node-bit (cdar table) values)) (table-bits (cdr table) values))))

(defund core-wire-bits (inputs core values)
  (run-drivers (netlist-drivers core) (len inputs) (table-bits (input-table inputs 0) values)))

(defun-sk table-holds-p (table bits values)
  (forall wire (node-is-p (wire-node wire table) (wire-bit wire bits) values))
  :rewrite :direct)

(in-theory (disable table-holds-p))

(defthm core-index-holds
  (index-holds-p (core-index inputs core) (core-wire-bits inputs core values))
  :hints (("Goal" :in-theory (e/d (core-index core-wire-bits) (netlist-drivers)))))

(local
 (progn
   (defthm input-wires
     (implies (and (natp start) (hons-assoc-equal wire (input-table inputs start)))
              (and (natp wire) (< wire (+ start (len inputs)))))
     :rule-classes nil)

   (defthm bit-of-an-input
     (equal (wire-bit wire (table-bits (input-table inputs start) values))
            (node-bit (cdr (hons-assoc-equal wire (input-table inputs start))) values)))

   (defthm nil-is-not-driven
     (implies (natp start)
              (equal (wire-bit nil (run-drivers drivers start bits)) (wire-bit nil bits))))

   (in-theory (disable wire-bit netlist-drivers))

   (defthm nil-is-no-wire
     (equal (wire-bit nil (core-wire-bits inputs core values)) 0)
     :hints (("Goal" :in-theory (enable core-wire-bits)
              :use (:instance input-wires (wire nil) (start 0)))))

   (defthm input-node-is-right
     (node-is-p (wire-node wire (input-table inputs 0))
                (wire-bit wire (core-wire-bits inputs core values))
                values)
     :hints (("Goal" :in-theory (enable core-wire-bits wire-node node-is-p) :do-not-induct t
              :use (:instance input-wires (start 0)))))

   (defthm input-table-holds
     (table-holds-p (input-table inputs 0) (core-wire-bits inputs core values) values)
     :hints (("Goal" :in-theory (enable table-holds-p))))

   (defthm bit-of-a-known-wire
     (implies (and (table-holds-p table bits values) (wire-node wire table))
              (equal (node-bit (wire-node wire table) values) (wire-bit wire bits)))
     :hints (("Goal" :in-theory (e/d (node-is-p) (table-holds-p-necc)) :use table-holds-p-necc)))

   (defthm bit-of-a-pin
     (implies (and (table-holds-p table bits values) (known-nodes-p (wire-nodes pins table))
                   (equal (wire-bit nil bits) 0))
              (equal (equal (nth n (node-bits (wire-nodes pins table) values)) 1)
                     (equal (wire-bit (nth n pins) bits) 1)))
     :hints (("Goal" :induct (nth n pins) :in-theory (enable node-bits))))

   (defthm value-of-a-driver
     (implies (and (table-holds-p table bits values) (known-nodes-p (wire-nodes pins table))
                   (equal (wire-bit nil bits) 0))
              (equal (gate-value gate (node-bits (wire-nodes pins table) values))
                     (gate-bit gate pins bits)))
     :hints (("Goal" :induct (gate-bit gate pins bits)
              :in-theory (e/d (gate-value acl2::b-not acl2::b-and acl2::b-ior acl2::b-xor) (nth)))))

   (defthm driver-node-is-right
     (implies (and (table-holds-p table bits values) (known-nodes-p (wire-nodes pins table))
                   (equal (wire-bit nil bits) 0)
                   (equal bit (gate-bit gate pins bits)))
              (node-is-p (gate-node gate (wire-nodes pins table)) bit values))
     :hints (("Goal" :in-theory (disable gate-node-is-right) :do-not-induct t
              :use (:instance gate-node-is-right (pins (wire-nodes pins table))))))

   (defthm wire-node-of-cons
     (equal (wire-node wire (cons (cons key node) table))
            (if (equal wire key) node (wire-node wire table)))
     :hints (("Goal" :in-theory (enable wire-node))))

   (defthm one-more-wire
     (implies (and (table-holds-p table bits values) (node-is-p node (wire-bit key bits) values))
              (table-holds-p (cons (cons key node) table) bits values))
     :hints (("Goal" :expand (table-holds-p (cons (cons key node) table) bits values))))

   (defthm extended-table-holds
     (implies (and (table-holds-p table bits values) (index-holds-p entries bits)
                   (equal (wire-bit nil bits) 0))
              (table-holds-p (extend-table entries table) bits values))
     :hints (("Goal" :in-theory (disable gate-bit))))

   (defthm reversed-index-holds
     (implies (and (index-holds-p index bits) (index-holds-p rest bits))
              (index-holds-p (revappend (true-list-fix index) rest) bits))
     :hints (("Goal" :induct (revappend index rest)
              :in-theory (e/d (true-list-fix) (gate-bit)))))))

(defthm core-table-holds
  (table-holds-p (core-table inputs (core-index inputs core)) (core-wire-bits inputs core values)
                 values)
  :hints (("Goal" :in-theory (enable core-table))))

(local (defun wires-induction (row wires n)
         (if (atom wires)
             (list row n)
           (wires-induction (row-above row) (cdr wires) (acl2::logcdr n)))))

(local (defthm lowest-wire
         (implies (and (table-holds-p table bits values) (row-is-p row n values) (car row)
                       (equal (car row) (literal-node literal table)))
                  (literal-holds-p literal (acl2::logcar n) bits))
         :hints (("Goal" :in-theory (e/d (node-is-p literal-node) (parts-of-a-row))
                  :use parts-of-a-row))))

(defthm wires-hold-the-row
  (implies (and (row-has-wires-p row signed wires table) (table-holds-p table bits values)
                (row-is-p row n values))
           (word-holds-p wires n bits))
  :hints (("Goal" :induct (wires-induction row wires n)
           :in-theory (e/d (row-has-wires-p) (literal-holds-p)))))

(defthm row-fits-its-wires
  (implies (and (row-has-wires-p row signed wires table) (row-is-p row n values) (integerp n))
           (equal (if signed (acl2::logext (len wires) n) (acl2::loghead (len wires) n)) n))
  :hints (("Goal" :induct (wires-induction row wires n)
           :in-theory (enable row-has-wires-p row-of-one-node acl2::loghead** acl2::logext**)))
  :rule-classes nil)
