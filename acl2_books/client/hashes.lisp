; The frame that holds a goal, and the hashes by which stored certificates are found.

(in-package "RPB")

(include-book "wire-out")

(program)

; Hashes are taken of frames, so the way that wire-out.lisp writes a frame is
; part of the stored format.  They guard against accidents; the checker does the rest.
(defun frame-hash (i end low high wire)
  (declare (xargs :stobjs wire) (type (signed-byte 60) i end low high))
  (if (< end i)
      (+ low (* 268435456 high))
    (let ((word (small (+ 2147483648 (the (signed-byte 32) (framei i wire))))))
      (declare (type (signed-byte 60) word))
      (frame-hash (small (+ 1 i)) end
                  (small (rem (small (+ word (small (* low 150000001)))) 268435399))
                  (small (rem (small (+ word (small (* high 99999989)))) 268435367))
                  wire))))

(defun wire-hash (wire)
  (declare (xargs :stobjs wire))
  (frame-hash 1 (framei 0 wire) 0 0 wire))

(defun object-hash (object wire)
  (declare (xargs :stobjs wire))
  (let ((wire (put-message (list object) wire)))
    (mv (wire-hash wire) wire)))

(defun base-names (members)
  (and members
       (cons (if (consp (car members)) (cadar members) (car members)) (base-names (cdr members)))))

; Limits and requests for explanations do not change a successful reply.  A rune counts as its name.
(defun hashed-options (options)
  (cond ((endp options) nil)
        ((member-eq (car options)
                    '(:step-limit :backchain-limit :effort :why :profile :vacuity-check :unforced
                      :sequel :verbose :time-limit :finishing))
         (hashed-options (cddr options)))
        (t (list* (car options)
                  (if (member-eq (car options) '(:enable-rules :disable-rules :runes))
                      (base-names (cadr options))
                    (cadr options))
                  (hashed-options (cddr options))))))

(defun put-goal (term options wire)
  (declare (xargs :stobjs wire))
  (let ((wire (put-message (list (hashed-options options)) wire)))
    (put-terms term nil wire)))
