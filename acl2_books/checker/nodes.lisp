; Words, objects and nodes.  Every read is total: any integer is a node that stands for some term,
; so the checker needs no pass to validate the tables.

(in-package "RPB")

(include-book "reader")

(defund int-fix (x)
  (declare (xargs :guard t))
  (if (signed-byte-p 32 x) x 0))

(local
 (defthm-int int-fix-is-int (int-fix x)
   :hints (("Goal" :in-theory (enable int-fix)))))

(local
 (defthm nth-of-words
   (implies (and (wordsp words) (natp i) (< i (len words)))
            (signed-byte-p 32 (nth i words)))
   :hints (("Goal" :in-theory (disable signed-byte-p)))))

(defthm-int wordsi-is-int (wordsi i cert)
  :hyp (and (certp cert) (natp i) (< i (words-length cert)))
  :hints (("Goal" :use (:instance nth-of-words (words (car cert)))
           :in-theory (disable nth-of-words))))

(local
 (defthm int-fix-of-int
   (implies (signed-byte-p 32 x) (equal (int-fix x) x))
   :hints (("Goal" :in-theory (enable int-fix)))))

(local (in-theory (disable certp wordsi words-length objectsi objects-length)))

(define-reader cert-word ((offset i)) :returns int :inline t
  :logic (if (and (<= 0 i) (< i size)) (int-fix (wordsi i cert)) 0)
  (if (and (<= 0 i) (< i size)) (wordsi i cert) 0))

(defthm-int cert-word-is-int (cert-word i)
  :hints (("Goal" :in-theory (enable cert-word))))

(define-reader cert-object ((int i)) :inline t
  ; Without THE, ACL2 on GCL does not see that there is one value, and calls become slow.
  (the t (and (<= 0 i) (< i (objects-length cert)) (objectsi i cert))))

; The position N words after AT, or -1 if there is none.
(define-reader words-after ((int at n)) :returns int :inline t
  :logic (if (unsigned-byte-p 31 (+ at n)) (+ at n) -1)
  (let ((sum (+ at n)))
    (declare (type (signed-byte 40) sum))
    (if (and (<= 0 sum) (< sum 2147483648)) sum -1)))

(defthm-int words-after-is-int (words-after at n)
  :hints (("Goal" :in-theory (enable words-after))))

; The header.
(defmacro cert-version () '(cert-word (header-index :version)))
(defmacro cert-graphs-p () '(eql (cert-word (header-index :graphs)) 1))
(defmacro cert-contexts () '(cert-word (header-index :contexts)))
(defmacro cert-context-count () '(cert-word (header-index :context-count)))
(defmacro cert-steps () '(cert-word (header-index :steps)))
(defmacro cert-step-count () '(cert-word (header-index :step-count)))
(defmacro cert-rules () '(cert-object (cert-word (header-index :rules))))
(defmacro cert-goal () '(cert-word (header-index :goal)))

; X itself.  If the constants are graphs, EQUAL can then compare it with them by address.
(defmacro share-with-constants (x)
  `(let ((x ,x)) (if (cert-graphs-p) (hons-copy x) x)))

(defmacro nil-node () -1)
(defmacro t-node () -2)
(defmacro truth-node (truth) `(int (if ,truth (t-node) (nil-node))))

(defmacro constant-node-p (node) `(< ,node 0))
(defmacro node-head (node) `(cert-object (cert-word ,node)))
(defmacro node-arity (node) `(cert-word (offset ,node 1)))

(define-reader node-constant ((int node))
  :guard (constant-node-p node)
  (cond ((eql node (nil-node)) nil)
        ((eql node (t-node)) t)
        (t (cert-object (int (- -1 node))))))

; An argument that does not precede its call is read as 'NIL, so that no term is circular.
(define-reader node-argument ((int node i)) :returns int :inline t
  (let ((argument (cert-word (offset node 2 i))))
    (declare (type (signed-byte 32) argument))
    (if (< argument node) argument (nil-node))))

(defthm-int node-argument-is-int (node-argument node i)
  :hints (("Goal" :in-theory (enable node-argument))))

(define-reader variable-node-p ((int node) name)
  :guard (symbolp name)
  (and (<= 0 node)
       (eql (node-arity node) -1)
       (eq (node-head node) name)))

(define-reader call-node-p ((int node) function (int arity))
  :guard (symbolp function)
  (and (<= 0 node)
       (eql (node-arity node) arity)
       (eq (node-head node) function)))

(define-reader constant-node-of-p ((int node) value)
  (and (constant-node-p node)
       (equal (node-constant node) value)))
