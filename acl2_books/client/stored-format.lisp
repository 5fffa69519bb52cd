; Reads a stored certificate: see docs/stored-certificates.md.
; The file's contents are a string of bytes, and may be anything.

(in-package "RPB")

(include-book "wire-in")

(local (in-theory (disable nth update-nth resize-list ash)))

(defmacro byte-at (i text)
  `(the (unsigned-byte 8) (char-code (char (the string ,text) ,i))))

; The number at I, of at most 8 bytes, and the index after it.  NIL if there is none.
(defund varint-at (i text shift n)
  (declare (xargs :guard (and (natp i) (stringp text) (natp shift) (natp n))
                  :measure (nfix (- 56 (nfix shift)))))
  (if (and (natp shift) (< shift 56) (< i (length text)))
      (let ((byte (byte-at i text)))
        (if (< byte 128)
            (mv (+ n (nfix (ash byte shift))) (+ 1 i))
          (varint-at (+ 1 i) text (+ 7 shift) (+ n (nfix (ash (- byte 128) shift))))))
    (mv nil i)))

(defmacro number-at (i text)
  `(varint-at ,i ,text 0 0))

(program)

(defun numbers-at (count i text numbers)
  (if (zp count)
      (mv (reverse numbers) i)
    (mv-let (n i) (number-at i text)
      (if n
          (numbers-at (1- count) i text (cons n numbers))
        (mv :damaged i)))))

(defun adler-32 (i end text low high)
  (declare (type (signed-byte 60) i end low high))
  (if (<= end i)
      (+ low (* 65536 high))
    (let* ((low (small (+ low (byte-at i text))))
           (low (if (< low 65521) low (small (- low 65521))))
           (high (small (+ high low))))
      (declare (type (signed-byte 60) low high))
      (adler-32 (small (+ 1 i)) end text low (if (< high 65521) high (small (- high 65521)))))))

; Fills the words from INDEX to COUNT.  CODE holds the first SHIFT bits of the
; next number, and BASE is the last word that was stored as a difference.
(defun unpack-words (i end text code shift base index count cert)
  (declare (xargs :stobjs cert) (type (signed-byte 60) i end code shift base index count))
  (cond
   ((or (<= count index) (<= end i) (< 28 shift))
    (mv (and (eql index count) (eql i end)) cert))
   (t
    (let* ((byte (byte-at i text))
           (code (small (+ code (small (ash (small (logand byte 127))
                                            (the (integer 0 28) shift)))))))
      (declare (type (signed-byte 60) byte code))
      (if (<= 128 byte)
          (unpack-words (small (+ 1 i)) end text code (small (+ 7 shift)) base index count cert)
        (let* ((size (small (ash code -2)))
               (signed (if (eql (small (logand code 2)) 0) size (small (- -1 size))))
               (literal (eql (small (logand code 1)) 0))
               (word (if literal signed (small (+ base signed)))))
          (declare (type (signed-byte 60) size signed word))
          (if (and (<= -2147483648 word) (<= word 2147483647))
              (let ((cert (set-word index word cert)))
                (unpack-words (small (+ 1 i)) end text 0 0 (if literal base word)
                              (small (+ 1 index)) count cert))
            (mv nil cert))))))))

; Returns a fault, :DAMAGED or (:VERSION n), and otherwise the list (goal-hash
; log-hash fingerprints word-count offset-of-words).
(defun stored-header (text)
  (if (not (and (< 4 (length text)) (equal (subseq text 0 4) "RPBC")))
      (mv :damaged nil)
    (mv-let (start i) (numbers-at 2 4 text nil)
      (cond
       ((eq start :damaged) (mv :damaged nil))
       ((not (member (first start) '(1 2))) (mv (list :version (first start)) nil))
       ((not (eql (second start) (adler-32 i (length text) text 1 0))) (mv :damaged nil))
       (t (mv-let (fixed i) (numbers-at 4 i text nil)
            (mv-let (fingerprints i) (numbers-at (if (consp fixed) (fourth fixed) 0) i text nil)
              (if (and (consp fixed) (listp fingerprints) (<= (third fixed) (length text)))
                  (mv nil (list (first fixed) (second fixed) fingerprints (third fixed) i))
                (mv :damaged nil)))))))))

; Puts the stored reply in CERT.  Returns a fault and the reply's keyword list.
(defun load-stored-reply (text header packages cert)
  (declare (xargs :stobjs cert))
  (let ((cert (reserve-words (max (header-size) (fourth header)) cert)))
    (mv-let (complete cert)
      (unpack-words (fifth header) (length text) text 0 0 0 0 (fourth header) cert)
      (if (not (and complete (<= (header-size) (fourth header))
                    (eql (header-word :kept-objects) 0)))
          (mv :damaged nil cert)
        (mv-let (fault message cert) (decode-frame packages cert)
          (cond ((consp fault) (mv fault nil cert))
                ((and (not fault) (consp message) (eq (car message) :done)
                      (keyword-value-listp (cdr message)))
                 (mv nil (cdr message) cert))
                (t (mv :damaged nil cert))))))))
