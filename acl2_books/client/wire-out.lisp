; Writes objects and terms as a frame for the engine: see docs/protocol.md.
; The functions that program-mode code calls have no guard but the stobj's, so
; that ACL2 sees no invariant risk and runs their callers compiled.

(in-package "RPB")

(include-book "../checker/formula")
(include-book "codes")

; Word 0 of FRAME counts the words that follow it.
(defstobj wire
  (frame :type (array (signed-byte 32) (1024)) :initially 0 :resizable t)
  (remembered :type (unsigned-byte 28) :initially 0)
  (symbol-numbers :type (hash-table eq))
  (cons-numbers :type (hash-table hons-equal))
  :inline t)

(local
 (defthm frame-holds-words
   (implies (and (framep x) (natp i) (< i (len x)))
            (signed-byte-p 32 (nth i x)))
   :rule-classes
   ((:type-prescription
     :corollary (implies (and (framep x) (natp i) (< i (len x))) (integerp (nth i x))))
    (:linear
     :corollary (implies (and (framep x) (natp i) (< i (len x)))
                         (and (<= -2147483648 (nth i x)) (< (nth i x) 2147483648)))))))

(local
 (defthm len-of-resize-list
   (equal (len (resize-list x n default)) (nfix n))))

(local (in-theory (disable nth update-nth resize-list floor mod ash logand integer-length)))

(defmacro operandp (x)
  `(and (integerp ,x) (<= 0 ,x) (< ,x 268435456)))

(defund reserve-frame (size wire)
  (declare (xargs :stobjs wire))
  (if (and (natp size) (< (frame-length wire) size))
      (resize-frame size wire)
    wire))

; A frame is cut at 2^28 words, and the engine then refuses it.
(defun-inline put-word (word wire)
  (declare (xargs :stobjs wire) (type (signed-byte 32) word))
  (let ((count (if (< 0 (frame-length wire)) (framei 0 wire) -1)))
    (declare (type (signed-byte 32) count))
    (if (and (<= 0 count) (< count 268435455))
        (let* ((index (+ 1 count))
               (wire (update-framei 0 index wire))
               (wire (if (< index (frame-length wire)) wire (resize-frame (* 4 index) wire))))
          (declare (type (signed-byte 32) index))
          (let ((wire (update-framei index word wire)))
            (if (eql (logand index 32767) 0)
                (prog2$ (offer-frame) wire)
              wire)))
      wire)))

(in-theory (disable put-word))

(defmacro put-operation (operation operand)
  `(let ((operand ,operand))
     (put-word (if (operandp operand)
                   (the (signed-byte 32)
                        (+ (operation-code ,operation)
                           (the (signed-byte 32) (* 8 (the (unsigned-byte 28) operand)))))
                 -1)
               wire)))

(defund begin-frame (wire)
  (declare (xargs :stobjs wire))
  (let* ((wire (if (and (< 0 (frame-length wire)) (< (frame-length wire) 100000))
                   wire
                 (resize-frame 1024 wire)))
         (wire (update-framei 0 0 wire))
         (wire (if (< (nfix (symbol-numbers-count wire)) 500)
                   (symbol-numbers-clear wire)
                 (symbol-numbers-init nil nil nil wire)))
         (wire (if (eql (cons-numbers-count wire) 0) wire (cons-numbers-init nil nil nil wire))))
    (update-remembered 0 wire)))

(defund remember (wire)
  (declare (xargs :stobjs wire))
  (let ((next (+ 1 (remembered wire))))
    (if (operandp next) (update-remembered next wire) wire)))

(defund put-natural (n wire)
  (declare (xargs :stobjs wire))
  (put-word (if (operandp n) n 0) wire))

; Halving keeps a long number from costing quadratic time.
(defund put-digits (n count wire)
  (declare (xargs :stobjs wire :guard (and (integerp n) (natp count)) :measure (nfix count)))
  (let ((low (ifix (ash (nfix count) -1))))
    (if (and (< 0 low) (< low (nfix count)))
        (let* ((high (ifix (ash n (* -24 low))))
               (wire (put-digits (- n (ifix (ash high (* 24 low)))) low wire)))
          (put-digits high (- count low) wire))
      (put-natural n wire))))

(defund put-integer (n wire)
  (declare (xargs :stobjs wire :guard (integerp n)))
  (let* ((count (nfix (floor (+ 23 (integer-length (abs n))) 24)))
         (wire (put-word (if (< n 0) 1 0) wire))
         (wire (put-natural count wire)))
    (if (eql count 0) wire (put-digits (abs n) count wire))))

(defund put-ratio (r wire)
  (declare (xargs :stobjs wire :guard (rationalp r)))
  (let ((wire (put-integer (numerator r) wire)))
    (put-integer (denominator r) wire)))

(defund put-characters (text i wire)
  (declare (xargs :stobjs wire :guard (and (stringp text) (natp i))
                  :measure (nfix (- (length text) (nfix i)))))
  (if (and (natp i) (< i (length text)))
      (let ((wire (put-natural (char-code (char text i)) wire)))
        (put-characters text (+ 1 i) wire))
    wire))

(defund put-text (text wire)
  (declare (xargs :stobjs wire :guard (stringp text)))
  (let ((wire (put-natural (length text) wire)))
    (put-characters text 0 wire)))

(defmacro after-kind (kind form)
  `(let ((wire (put-word (+ (operation-code :new-atom) (* 8 (atom-kind ,kind))) wire)))
     ,form))

(defund put-new-atom (x wire)
  (declare (xargs :stobjs wire))
  (let ((wire (remember wire)))
    (cond ((integerp x) (after-kind :integer (put-integer x wire)))
          ((rationalp x) (after-kind :ratio (put-ratio x wire)))
          ((acl2-numberp x) (after-kind :complex
                              (let ((wire (put-ratio (realpart x) wire)))
                                (put-ratio (imagpart x) wire))))
          ((characterp x) (after-kind :character (put-natural (char-code x) wire)))
          ((stringp x) (after-kind :string (put-text x wire)))
          ((symbolp x) (after-kind :symbol
                         (let ((wire (put-text (symbol-package-name x) wire)))
                           (put-text (symbol-name x) wire))))
          (t wire))))

(defund put-atom (x wire)
  (declare (xargs :stobjs wire))
  (cond ((symbolp x)
         (let ((number (symbol-numbers-get x wire)))
           (if number
               (put-operation :recall number)
             (let ((wire (symbol-numbers-put x (remembered wire) wire)))
               (put-new-atom x wire)))))
        ((operandp x) (put-operation :natural x))
        (t (put-new-atom x wire))))

; What is left of FUEL after a walk of X as a tree, or 0 if that runs out or
; the CARs nest deeper than DEPTH.
(defund tree-fuel (x depth fuel)
  (declare (type (unsigned-byte 28) depth fuel) (xargs :verify-guards nil))
  (cond ((atom x) fuel)
        ((or (acl2::zpf depth) (acl2::zpf fuel)) 0)
        (t (tree-fuel (cdr x) depth
                      (if (atom (car x))
                          (1- fuel)
                        (tree-fuel (car x) (1- depth) (1- fuel)))))))

(local
 (defthm tree-fuel-is-fuel
   (implies (natp fuel)
            (and (integerp (tree-fuel x depth fuel))
                 (<= 0 (tree-fuel x depth fuel))
                 (<= (tree-fuel x depth fuel) fuel)))
   :hints (("Goal" :in-theory (enable tree-fuel)))
   :rule-classes
   ((:type-prescription :corollary (implies (natp fuel) (natp (tree-fuel x depth fuel))))
    (:linear :corollary (implies (natp fuel) (<= (tree-fuel x depth fuel) fuel))))))

(verify-guards tree-fuel)

; Writes the elements of X, and then its final CDR.
(defund put-elements (x wire)
  (declare (xargs :stobjs wire))
  (if (atom x)
      (put-atom x wire)
    (let ((wire (if (atom (car x))
                    (put-atom (car x) wire)
                  (let ((wire (put-operation :list (len (car x)))))
                    (put-elements (car x) wire)))))
      (put-elements (cdr x) wire))))

; PENDING is a worklist of honsed objects, so depth costs no stack.
(defund put-graphs (pending fuel wire)
  (declare (xargs :stobjs wire :measure (nfix fuel)) (type (unsigned-byte 28) fuel))
  (if (or (acl2::zpf fuel) (atom pending))
      wire
    (let* ((x (car pending))
           (number (and (consp x) (cons-numbers-get x wire))))
      (if (and (consp x) (not number))
          (let* ((wire (cons-numbers-put x (remembered wire) wire))
                 (wire (remember wire))
                 (wire (put-word (operation-code :new-pair) wire)))
            (put-graphs (list* (car x) (cdr x) (cdr pending)) (1- fuel) wire))
        (let ((wire (if number (put-operation :recall number) (put-atom x wire))))
          (put-graphs (cdr pending) (1- fuel) wire))))))

; X goes as a tree if it is shallow or has fewer than SMALL conses.  Anything
; else may hide sharing that must not be unfolded.
(defund put-object (x small wire)
  (declare (xargs :stobjs wire))
  (cond ((atom x) (put-atom x wire))
        ((or (and (operandp small) (< 0 (tree-fuel x 1000 small)))
             (< 0 (tree-fuel x 8 100000000)))
         (let ((wire (put-operation :list (len x))))
           (put-elements x wire)))
        (t (put-graphs (list (hons-copy x)) 268435455 wire))))

(defconst *small-constant* 256)
(defconst *small-rule* 50000)

(defund put-formals (formals wire)
  (declare (xargs :stobjs wire))
  (if (atom formals)
      wire
    (let ((wire (put-atom (car formals) wire)))
      (put-formals (cdr formals) wire))))

; Writes the term X or, if LISTP, the terms in X.  One function does both so
; that a last argument and a lambda's body are reached by a loop in every Lisp.
(defund put-terms (x listp wire)
  (declare (xargs :stobjs wire))
  (cond ((atom x)
         (if listp
             wire
           (let ((wire (put-word (operation-code :name) wire)))
             (put-atom x wire))))
        (listp
         (if (atom (cdr x))
             (put-terms (car x) nil wire)
           (let ((wire (put-terms (car x) nil wire)))
             (put-terms (cdr x) t wire))))
        ((eq (car x) 'quote)
         (put-object (and (consp (cdr x)) (cadr x)) *small-constant* wire))
        ((consp (car x))
         (case-match x
           ((('lambda formals body) . actuals)
            (let* ((wire (put-operation :let (len formals)))
                   (wire (put-formals formals wire))
                   (wire (put-terms actuals t wire)))
              (put-terms body nil wire)))
           (& wire)))
        ((and (guard-holder-name-p (car x)) (held-term x))
         (put-terms (held-term x) nil wire))
        (t (let* ((wire (put-operation :call (len (cdr x))))
                  (wire (put-atom (car x) wire)))
             (put-terms (cdr x) t wire)))))

; Writes the elements of a message one by one, down to LEVELS of lists, so that
; one graph among them does not make a graph of all.
(defund put-parts (x levels small wire)
  (declare (xargs :stobjs wire))
  (if (atom x)
      (put-atom x wire)
    (let ((wire (if (and (posp levels) (consp (car x)))
                    (let ((wire (put-operation :list (len (car x)))))
                      (put-parts (car x) (1- levels) small wire))
                  (put-object (car x) small wire))))
      (put-parts (cdr x) levels small wire))))

; Begins a frame with MESSAGE, which is a list.
(defund put-message (message wire)
  (declare (xargs :stobjs wire))
  (let* ((wire (begin-frame wire))
         (wire (put-operation :list (len message))))
    (if (and (consp message) (eq (car message) :rewrite))
        (put-parts message 1 *small-rule* wire)
      (put-parts message 0 *small-constant* wire))))

; As PUT-MESSAGE, for an answer whose value is a list of rules.  Those are seldom graphs.
(defund put-rules (answer wire)
  (declare (xargs :stobjs wire))
  (let* ((wire (begin-frame wire))
         (wire (put-operation :list (len answer))))
    (put-parts answer 1 *small-rule* wire)))
