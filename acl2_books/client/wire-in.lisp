; Builds the objects of a frame from the engine: see docs/protocol.md.  Stored
; frames come from files, so any words at all must give a result or a fault.

(in-package "RPB")

(include-book "../checker/certificate")
(include-book "codes")

(local
 (defthm frame-words-are-integers
   (implies (and (wordsp x) (natp i) (< i (len x)))
            (integerp (nth i x)))
   :rule-classes :type-prescription))

(local (in-theory (disable nth update-nth resize-list ash)))

(defun-inline frame-word (i cert)
  (declare (xargs :stobjs cert))
  (if (and (natp i) (< i (words-length cert))) (wordsi i cert) 0))

(in-theory (disable frame-word))

(defmacro header-word (name) `(frame-word (header-index ,name) cert))

; Room for SIZE words, whose contents do not matter.  Memory that a large proof
; took is given back at the next small one.
(defund reserve-words (size cert)
  (declare (xargs :stobjs cert))
  (if (or (not (natp size))
          (and (<= size (words-length cert)) (<= (words-length cert) (+ 100000 (* 2 size)))))
      cert
    (let ((cert (resize-words 0 cert)))
      (resize-words (max size 4096) cert))))

(defund set-word (i word cert)
  (declare (xargs :stobjs cert))
  (if (and (natp i) (< i (words-length cert)) (signed-byte-p 32 word))
      (update-wordsi i word cert)
    cert))

; A length at I, or 0 if that many words cannot follow.
(defund length-at (i cert)
  (declare (xargs :stobjs cert))
  (let ((n (nfix (frame-word i cert))))
    (if (< n (words-length cert)) n 0)))

(defund digits-at (i count cert)
  (declare (xargs :stobjs cert :guard (and (natp i) (natp count)) :measure (nfix count)))
  (let ((low (ifix (ash (nfix count) -1))))
    (cond ((zp count) 0)
          ((and (< 0 low) (< low count))
           (+ (ifix (digits-at i low cert))
              (ifix (ash (ifix (digits-at (+ i low) (- count low) cert)) (* 24 low)))))
          (t (nfix (frame-word i cert))))))

; These readers return what they read at I and the index after it.
(defund integer-at (i cert)
  (declare (xargs :stobjs cert))
  (let* ((i (nfix i))
         (count (length-at (+ 1 i) cert))
         (n (ifix (digits-at (+ 2 i) count cert))))
    (mv (if (eql (frame-word i cert) 1) (- n) n) (+ 2 i count))))

(defund ratio-at (i cert)
  (declare (xargs :stobjs cert))
  (mv-let (above i) (integer-at i cert)
    (mv-let (below i) (integer-at i cert)
      (mv (if (posp below) (/ (ifix above) below) 0) i))))

(defund character-at (i cert)
  (declare (xargs :stobjs cert))
  (let ((code (frame-word i cert)))
    (code-char (if (unsigned-byte-p 8 code) code 0))))

(defund characters-at (i count characters cert)
  (declare (xargs :stobjs cert :guard (and (natp i) (natp count) (character-listp characters))))
  (if (zp count)
      (coerce characters 'string)
    (characters-at i (1- count) (cons (character-at (+ i count -1) cert) characters) cert)))

(defund text-at (i cert)
  (declare (xargs :stobjs cert))
  (let ((count (length-at i cert)))
    (mv (characters-at (+ 1 (nfix i)) count nil cert) (+ 1 (nfix i) count))))

; Returns a fault as well.  PACKAGES names those that ACL2 knows.
(defund atom-at (kind i packages cert)
  (declare (xargs :stobjs cert :guard (true-listp packages)))
  (atom-kind-case kind
    (:integer (mv-let (n i) (integer-at i cert) (mv nil n i)))
    (:ratio (mv-let (r i) (ratio-at i cert) (mv nil r i)))
    (:complex (mv-let (real i) (ratio-at i cert)
                (mv-let (imaginary i) (ratio-at i cert)
                  (mv nil (complex (rfix real) (rfix imaginary)) i))))
    (:character (mv nil (character-at i cert) (+ 1 (nfix i))))
    (:string (mv-let (text i) (text-at i cert) (mv nil text i)))
    (:symbol (mv-let (home i) (text-at i cert)
               (mv-let (name i) (text-at i cert)
                 (if (and (stringp name) (stringp home) (not (equal home ""))
                          (member-equal home packages))
                     (mv nil (intern$ name home) i)
                   (mv (list :unknown-package home) nil i)))))
    (otherwise (mv :malformed nil i))))

(defund build-objects (index count i honsp packages cert)
  (declare (xargs :stobjs cert
                  :guard (and (natp index) (natp count) (natp i) (true-listp packages))
                  :measure (nfix (- (nfix count) (nfix index)))))
  (cond
   ((not (and (natp index) (natp count) (< index count))) (mv nil cert))
   ((not (and (< i (words-length cert)) (< index (objects-length cert)))) (mv :malformed cert))
   (t
    (let ((word (wordsi i cert)))
      (cond
       ((<= 0 word)
        (let ((cert (update-objectsi index word cert)))
          (build-objects (+ 1 index) count (+ 1 i) honsp packages cert)))
       ((eql word (cons-code))
        (let ((a (frame-word (+ 1 i) cert))
              (d (frame-word (+ 2 i) cert)))
          (if (and (natp a) (< a index) (natp d) (< d index))
              (let ((cert (update-objectsi index
                                           (if honsp
                                               (hons (objectsi a cert) (objectsi d cert))
                                             (cons (objectsi a cert) (objectsi d cert)))
                                           cert)))
                (build-objects (+ 1 index) count (+ 3 i) honsp packages cert))
            (mv :malformed cert))))
       (t (mv-let (fault object i) (atom-at (- (atom-code) word) (+ 1 i) packages cert)
            (if fault
                (mv fault cert)
              (let ((cert (update-objectsi index object cert)))
                (build-objects (+ 1 index) count (nfix i) honsp packages cert))))))))))

(defund reserve-objects (kept count cert)
  (declare (xargs :stobjs cert :guard (and (natp kept) (natp count))))
  (cond ((< 0 kept)
         (if (<= count (objects-length cert)) cert (resize-objects (* 2 count) cert)))
        ((and (<= count (objects-length cert)) (<= (objects-length cert) (+ 10000 (* 2 count))))
         cert)
        (t (let ((cert (resize-objects 0 cert)))
             (resize-objects (max count 1024) cert)))))

; Fills the objects of CERT from its words.  Returns a fault and the message.
(defund decode-frame (packages cert)
  (declare (xargs :stobjs cert))
  (let ((kept (nfix (header-word :kept-objects)))
        (count (nfix (header-word :object-count)))
        (message (nfix (header-word :message))))
    (if (and (true-listp packages)
             (<= kept (objects-length cert))
             (<= count (+ kept (words-length cert)))
             (< message count))
        (let ((cert (reserve-objects kept count cert)))
          (mv-let (fault cert)
            (build-objects kept count (nfix (header-word :object-code))
                           (eql (header-word :graphs) 1) packages cert)
            (if (and (not fault) (< message (objects-length cert)))
                (let ((message (objectsi message cert))) (mv nil message cert))
              (mv (or fault :malformed) nil cert))))
      (mv :malformed nil cert))))
