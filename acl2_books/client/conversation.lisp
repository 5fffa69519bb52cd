; One request to a running engine, from the goal to the final reply, which is
; left in CERT.  The state global ENGINE-LOG is the engine's copy of the rule
; log, or NIL while an exchange is under way.

(in-package "RPB")

(include-book "hashes")
(include-book "wire-in")
(include-book "questions")
(include-book "time-limit")

(program)

(defun visible-packages (entries)
  (cond ((endp entries) nil)
        ((acl2::package-entry-hidden-p (car entries)) (visible-packages (cdr entries)))
        (t (cons (acl2::package-entry-name (car entries)) (visible-packages (cdr entries))))))

(defun package-names (state)
  (declare (xargs :stobjs state))
  (visible-packages (known-package-alist state)))

(defun fault-message (fault)
  (case-match fault
    ((':unknown-package name)
     (msg "The engine's reply has a symbol of the unknown package ~x0." name))
    (& "The engine's reply is malformed.  This is a fault of rp-bridge.")))

; Reads the reply whose SIZE the transport returned.  Returns a failure and the message.
(defun receive-message (size packages cert)
  (declare (xargs :stobjs cert))
  (if (stringp size)
      (mv (msg "~S0" size) nil cert)
    (let* ((cert (reserve-words size cert))
           (outcome (engine-transport :receive)))
      (if (stringp outcome)
          (mv (msg "~S0" outcome) nil cert)
        (mv-let (fault message cert) (decode-frame packages cert)
          (mv (and fault (fault-message fault)) message cert))))))

; SENT is what the transport said to the last frame.  Returns a failure, or the size of the reply.
(defun size-of-reply (sent)
  (if (stringp sent) sent (engine-transport :wait)))

; Answers questions.  Returns a failure, the final reply's keyword list, and the
; time at which that reply began to arrive.
(defun converse (sent packages wire cert state)
  (declare (xargs :stobjs (wire cert state)))
  (let ((size (size-of-reply sent)))
    (mv-let (arrival state) (microseconds state)
      (mv-let (failure message cert) (receive-message size packages cert)
        (if (or failure (atom message) (eq (car message) :done))
            (mv failure (and (consp message) (cdr message)) arrival wire cert state)
          (mv-let (answer state) (answer-question message state)
            (let ((wire (if (member-eq (car message) '(:function :theorem :definition))
                            (put-rules answer wire)
                          (put-message answer wire))))
              (converse (engine-transport :send) packages wire cert state))))))))

; Returns the log that the engine holds, :NO-TRANSPORT, or why it did not start.
(defun start-conversation (state)
  (declare (xargs :stobjs state))
  (let* ((log (global-value 'engine-log state))
         (outcome (progn$ (or log (engine-transport :forget))
                          (engine-transport :start))))
    (pprogn (f-put-global 'engine-log nil state)
            (forget-user-code state)
            (mv (case outcome (:running log) (:fresh '(0)) (otherwise outcome))
                state))))

; Leaves the goal's frame in WIRE.  Returns what the transport said to it.
(defun send-request (term options log engine-log wire)
  (declare (xargs :stobjs wire))
  (mv-let (kept entries) (log-difference engine-log log)
    (let* ((wire (put-message (list :rewrite kept entries options) wire))
           (sent (engine-transport :send)))
      (if (stringp sent)
          (mv sent wire)
        (let ((wire (prog2$ (engine-transport :offer) (put-goal term options wire))))
          (mv (engine-transport :send) wire))))))

; Returns a failure, the reply and, if HASH-P, the goal's hash, which is taken while the engine works.
; The state global TIMINGS is for benchmarks: microseconds by phase.  Whatever the event takes after
; :FINISHED-AT is the checker's time.
(defun ask-engine (term options log engine-log hash-p wire cert state)
  (declare (xargs :stobjs (wire cert state)))
  (mv-let (start state) (microseconds state)
    (mv-let (sent wire) (send-request term options log engine-log wire)
      (mv-let (exported state) (microseconds state)
        (let ((hash (and hash-p (wire-hash wire))))
          (mv-let (failure reply arrival wire cert state)
            (converse sent (package-names state) wire cert state)
            (mv-let (finish state) (microseconds state)
              (pprogn
               (f-put-global 'timings
                             (list :export (- exported start)
                                   :wait (- arrival exported)
                                   :import (- finish arrival)
                                   :finished-at finish)
                             state)
               (f-put-global 'engine-log
                             (cond (failure nil)
                                   ((eq (cadr (assoc-keyword :status reply)) :error) '(0))
                                   (t log))
                             state)
               (mv failure reply hash wire cert state)))))))))

(defun copy-frame (i size wire cert)
  (declare (xargs :stobjs (wire cert)))
  (if (<= size i)
      cert
    (let ((cert (set-word i (framei i wire) cert)))
      (copy-frame (+ 1 i) size wire cert))))

(defun decode-wire (size packages wire)
  (declare (xargs :stobjs wire))
  (with-local-stobj cert
    (mv-let (fault message cert)
      (let* ((cert (reserve-words size cert))
             (cert (copy-frame 0 size wire cert)))
        (decode-frame packages cert))
      (mv fault message))))

; Sends a MESSAGE that raises no questions, and leaves CERT as it is.
(defun tell-engine (message wire state)
  (declare (xargs :stobjs (wire state)))
  (let* ((wire (put-message message wire))
         (size (size-of-reply (engine-transport :send)))
         (wire (reserve-frame size wire))
         (outcome (if (stringp size) size (engine-transport :receive-in-wire))))
    (if (stringp outcome)
        (mv (msg "~S0" outcome) nil wire)
      (mv-let (fault reply) (decode-wire size (package-names state) wire)
        (mv (and fault (fault-message fault)) (cdr reply) wire)))))
