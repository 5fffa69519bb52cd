; How long the engine may take over a request.

(in-package "RPB")

(include-book "../support/keywords")

(program)

; Wall-clock time, since the engine's is not ACL2's run time.
(defun microseconds (state)
  (declare (xargs :stobjs state))
  (let ((before (f-get-global 'acl2::get-internal-time-as-realtime state)))
    (pprogn (f-put-global 'acl2::get-internal-time-as-realtime t state)
            (mv-let (seconds state) (read-run-time state)
              (pprogn (f-put-global 'acl2::get-internal-time-as-realtime before state)
                      (mv (floor (* 1000000 seconds) 1) state))))))

; Starts the clock of :TIME-LIMIT, which all requests with the resulting options share.  :DEADLINE
; is in the time of MICROSECONDS.
(defun with-deadline (options state)
  (declare (xargs :stobjs state))
  (if (and (rationalp (option :time-limit options)) (not (option :deadline options)))
      (mv-let (now state) (microseconds state)
        (value (list* :deadline (+ now (* 1000000 (option :time-limit options))) options)))
    (value options)))

; The value is what is left of :TIME-LIMIT or of WITH-PROVER-TIME-LIMIT, whichever is less, or NIL
; without either.
(defun seconds-left (options state)
  (declare (xargs :stobjs state))
  (mv-let (now state) (microseconds state)
    (let ((own (and (option :deadline options) (/ (- (option :deadline options) now) 1000000)))
          (provers (engine-transport :seconds-left)))
      (value (cond ((not (rationalp provers)) own)
                   (own (min own provers))
                   (t provers))))))

(defun out-of-time-p (seconds)
  (and seconds (<= seconds 0)))

; For an engine that had no time to begin, or that was ended in the middle of a step.
(defconst *time-out-reply*
  '(:status :error :report (("The engine reached its time limit."))))
