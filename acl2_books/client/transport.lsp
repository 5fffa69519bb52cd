; Raw Lisp that starts the engine and moves frames between its pipes and two
; stobj arrays.  The book "top" loads it under its trust tag, and `rp-bridge
; prove` loads it from outside the book.  It replaces ENGINE-TRANSPORT:
;
;   :stop             ends the engine
;   :forget           the same, unless it has been sent nothing yet
;   :launch           starts one if there is none, so that it is ready sooner
;   :start            makes sure that one runs; returns :fresh or :running
;   :offer            lets OFFER-FRAME write pieces of the next frame as it grows
;   :send             writes the frame in WIRE, or what is left of it
;   :wait             returns the size of the next reply
;   :receive          reads that reply into CERT, which must be large enough
;   :receive-in-wire  the same, into WIRE
;
; A failure of those ends the engine and returns a string that gives the cause.
; The others keep an exchange within its time, and alive:
;
;   :seconds-left             what is left of the prover's time limit, or NIL
;   (:test term alist mfc)    (:value object) or (:error text), for the engine's
;   (:meta term)              questions about a user's code

(in-package "RPB")

(defvar *books-directory* nil)
(setq *books-directory* (concatenate 'string (directory-namestring *load-truename*) "../"))

; GCL compiles when a book memoizes, as lib/multiplier does.  Code for its small model cannot be
; loaded once the heap has passed 2 GB, as it has after VL has read a design.
#+gcl
(let ((flag (find-symbol "*DEFAULT-LARGE-MEMORY-MODEL-P*" "COMPILER")))
  (when flag (set flag t)))

(defvar *process* nil)
(defvar *settings* nil) ; those with which the engine was started
(defvar *untouched* nil) ; whether it has been sent nothing yet
(defvar *requests* nil)
(defvar *replies* nil)
(defvar *errors* nil)
(defvar *offering* nil) ; T, or why a piece could not be written
(defvar *words-sent* 0)
(defvar *reply-size* (make-array 1 :element-type '(signed-byte 32)))

; GCL 2.6 keeps 32-bit integers in 64-bit elements.
(defparameter *word-bytes*
  (if (subtypep (array-element-type *reply-size*) '(signed-byte 32)) 4 8))

; Paths reach this script as environment variables, so none is ever expanded.
; It holds both ends of the request pipe until Lisp has opened it and sent a
; newline, since GCL opens a file for reading before it opens it for writing.
; The background job keeps the engine's standard error.  When the engine ends,
; it puts a stray byte in the reply pipe to say so, and drains the requests: GCL
; does not recover from a write to a broken pipe.
(defparameter *launcher* "
python=$RP_BRIDGE_PYTHON
if [ -z \"$python\" ] && [ -r \"${RPB_BOOKS}python.path\" ]; then
  IFS= read -r python <\"${RPB_BOOKS}python.path\"
fi
if [ -z \"$python\" ] && script=$(command -v rp-bridge); then
  IFS= read -r python <\"$script\"
  case $python in
    '#!'*/python*) python=${python#??} ;;
    *) python= ;;
  esac
  [ -x \"$python\" ] || python=$(dirname \"$(readlink -f \"$script\")\")/python
  [ -x \"$python\" ] || python=
fi
dir=$(mktemp -d) && mkfifo \"$dir/requests\" \"$dir/stderr\" || exit
exec 3>\"$dir/errors\" 4<>\"$dir/requests\"
printf '%s\\n' $$ \"$dir\"
read -r opened <&4
exec <\"$dir/requests\" 4<&0
{ cat \"$dir/stderr\" >&3; echo; exec cat <&4 >/dev/null; } 2>/dev/null &
exec 2>\"$dir/stderr\" 3>&- 4<&-
rm -r \"$dir\"
PYTHONSAFEPATH=1 exec \"${python:-python3}\" -m rp_bridge.service $RPB_FLAGS
")

; CCL reads an array of words only from a binary stream.
(defun launcher-line ()
  #-ccl (read-line *replies* nil)
  #+ccl (let ((bytes (loop for byte = (read-byte *replies* nil)
                           until (member byte '(nil 10)) collect byte)))
          (and bytes (map 'string #'code-char bytes))))

; Sets *PROCESS* and *REPLIES*, and returns the launcher's directory of pipes.
(defun run-launcher ()
  (acl2::setenv$ "RPB_LAUNCHER" *launcher*)
  #+gcl
  (setq *replies* (open "|eval \"$RPB_LAUNCHER\"" :direction :input))
  #+sbcl
  (setq *process* (sb-ext:run-program "/bin/sh" '("-c" "eval \"$RPB_LAUNCHER\"")
                                      :wait nil :output :stream)
        *replies* (sb-ext:process-output *process*))
  #+ccl
  (setq *process* (ccl:run-program "/bin/sh" '("-c" "eval \"$RPB_LAUNCHER\"")
                                   :wait nil :output :stream :sharing :lock
                                   :element-type '(unsigned-byte 8))
        *replies* (ccl:external-process-output-stream *process*))
  #-(or gcl sbcl ccl)
  (error "rp-bridge reaches its engine from GCL, SBCL and CCL only.")
  (let ((pid (launcher-line)))
    (unless pid
      (error "No temporary directory could be made for the engine's pipes."))
    #+gcl (setq *process* (parse-integer pid))
    (launcher-line)))

(defun stop-engine ()
  (when *process*
    #+gcl (si::system (format nil "kill -KILL ~d 2>/dev/null" *process*))
    #+sbcl (when (sb-ext:process-alive-p *process*)
             (sb-ext:process-kill *process* 9)
             (sb-ext:process-wait *process*))
    #+ccl (ccl:signal-external-process *process* 9 :error-if-exited nil))
  (dolist (stream (list *requests* *replies* *errors*))
    (when stream (ignore-errors (close stream))))
  (setq *process* nil *settings* nil *requests* nil *replies* nil *errors* nil
        *offering* nil *words-sent* 0 *untouched* nil))

; The variables that decide what code runs and where it writes.
(defparameter *variables*
  '("RP_BRIDGE_PYTHON" "RP_BRIDGE_META" "RP_BRIDGE_STORE" "PYTHONPATH" "PYTHONHOME" "PATH"))

(defvar *values-at-load* (mapcar #'acl2::getenv$-raw *variables*))

; Only the trust tag lets a book name code, and SETENV$ needs none.
(defun current-settings ()
  (if (assoc :rp-bridge (acl2::global-val 'acl2::ttags-seen (w acl2::*the-live-state*)))
      (cons t (mapcar #'acl2::getenv$-raw *variables*))
    (cons nil *values-at-load*)))

(defun start-engine (settings)
  (stop-engine)
  (loop for name in *variables* for value in (rest settings)
        unless (equal value (acl2::getenv$-raw name)) do (acl2::setenv$ name (or value "")))
  (acl2::setenv$ "RPB_BOOKS" *books-directory*)
  (acl2::setenv$ "RPB_FLAGS"
                 (format nil "~:[~;--books-may-load-python~]~:[~; --word-bytes 8~]"
                         (first settings) (eql *word-bytes* 8)))
  (let ((directory (run-launcher)))
    (setq *errors* (open (concatenate 'string directory "/errors"))
          *requests* (open (concatenate 'string directory "/requests")
                           :direction :output :if-exists :append #+ccl :sharing #+ccl :lock)
          *settings* settings
          *untouched* t))
  (terpri *requests*)
  (force-output *requests*)
  :fresh)

; The end of what the engine wrote to its standard error.
(defun engine-errors ()
  (let ((lines (loop for line = (read-line *errors* nil) while line collect line)))
    (if lines
        (format nil "The engine stopped.  It said:~{~%  ~a~}" (last lines 25))
      "The engine stopped without a word: it was killed, perhaps for lack of memory.")))

; During a proof, ACL2 answers the first interrupt by ending the time limit.
(defun check-time-limit ()
  (if acl2::*acl2-time-limit*
      (if (< acl2::*acl2-time-limit* (acl2::get-internal-time))
          (error "The engine was stopped by an interrupt or by the prover's time limit."))))

; An interrupt is for CHECK-TIME-LIMIT to report.
(defun time-limit-p ()
  (and acl2::*acl2-time-limit* (not (eql acl2::*acl2-time-limit* 0))))

(defun prover-seconds-left ()
  (and (time-limit-p)
       (/ (- acl2::*acl2-time-limit* (acl2::get-internal-time)) internal-time-units-per-second)))

; ACL2's clock stands still while it waits, so its limit comes nearer instead.
(defun charge-wait (real-start own-start)
  (when (time-limit-p)
    (let ((waited (- (- (get-internal-real-time) real-start)
                     (- (acl2::get-internal-time) own-start))))
      (setq acl2::*acl2-time-limit* (max 1 (- acl2::*acl2-time-limit* waited))))))

; Moves some of the bytes from START to END.  Returns how many: 0 if the engine is gone.
(defun move-bytes (writing array start end)
  #+gcl
  (or (if writing
          (and (si::fwrite array start (- end start) *requests*) (- end start))
        (si::fread array start (- end start) *replies*))
      0)
  #+sbcl
  (let ((fd (sb-sys:fd-stream-fd (if writing *requests* *replies*)))
        (size (min (- end start) (ash 1 30))))
    (loop
     (when (sb-unix:unix-simple-poll fd (if writing :output :input) 100)
       (multiple-value-bind (count errno)
           (sb-sys:with-pinned-objects (array)
             (let ((address (sb-sys:sap+ (sb-sys:vector-sap array) start)))
               (if writing
                   (sb-unix:unix-write fd address 0 size)
                 (sb-unix:unix-read fd address size))))
         (unless (eql errno sb-unix:eintr) (return (or count 0)))))
     (check-time-limit)))
  #+ccl
  (if writing
      (progn (ccl:stream-write-ivector *requests* array start (- end start)) (- end start))
    (ccl:stream-read-ivector *replies* array start (- end start))))

(defun move-words (writing array count &optional (first 0))
  (let ((start (* first *word-bytes*)) (end (* (+ first count) *word-bytes*)))
    (loop (if (eql start end) (return t))
          (let ((moved (move-bytes writing array start end)))
            (if (eql moved 0) (error "~a" (engine-errors)))
            (setq start (+ start moved))))))

; The array of words is the first field of both stobjs.
(defun stobj-words (name)
  (svref (cdr (assoc name (acl2::user-stobj-alist acl2::*the-live-state*))) 0))

; A piece begins with its count, for which the word before it makes room.  SIGN is -1 if more follow.
(defun send-piece (sign)
  (check-time-limit)
  (setq *untouched* nil)
  (let* ((frame (stobj-words 'wire))
         (first *words-sent*)
         (count (- (aref frame 0) first))
         (displaced (aref frame first)))
    (setf (aref frame first) (* sign count))
    (move-words t frame (+ 1 count) first)
    (setf (aref frame first) displaced)
    (setq *words-sent* (+ first count))
    (force-output *requests*)))

(defun send-rest ()
  (when (stringp *offering*) (error "~a" *offering*))
  (send-piece 1)
  (setq *offering* nil *words-sent* 0))

(defun reply-size ()
  (move-words nil *reply-size* 1)
  (if (< 11 (aref *reply-size* 0) 536870912)
      (aref *reply-size* 0)
    (error "The engine's reply is no frame.  Does something print when Python starts?")))

(defun run-operation (operation)
  (case operation
    (:offer (setq *offering* t))
    (:send-piece (send-piece -1))
    (:send (send-rest))
    (:wait (reply-size))
    (:receive (move-words nil (stobj-words 'cert) (aref *reply-size* 0)))
    (:receive-in-wire (move-words nil (stobj-words 'wire) (aref *reply-size* 0)))
    (:stop (stop-engine))
    (:forget (or *untouched* (stop-engine)))
    (:launch (and (null *process*) (start-engine (current-settings))))
    (:start (let ((settings (current-settings)))
              (if (and (equal settings *settings*) (not (listen *replies*)))
                  (if *untouched* :fresh :running)
                (start-engine settings))))))

(defun error-text (condition)
  (if (typep condition 'simple-condition)
      (apply #'format nil (simple-condition-format-control condition)
             (simple-condition-format-arguments condition))
    (princ-to-string condition)))

(defun guarded-operation (operation)
  (let ((finished nil)
        (real-start (and (time-limit-p) (get-internal-real-time)))
        (own-start (and (time-limit-p) (acl2::get-internal-time))))
    (unwind-protect
        (handler-bind ((serious-condition ; an interrupt is one too
                        (lambda (condition)
                          (return-from guarded-operation
                            (coerce (error-text condition) 'simple-string)))))
          (let ((result (run-operation operation)))
            (setq finished t)
            result))
      (if real-start (charge-wait real-start own-start))
      (if (not finished) (stop-engine)))))

; GCL signals an interrupt as an error.
(defun code-error-p (condition)
  (and (typep condition '(or error storage-condition))
       #+gcl (not (and (typep condition 'simple-condition)
                       (search "Console interrupt" (error-text condition))))))

; Code in program mode can end in a Lisp error, which ACL2 has no way to catch.  A test runs as in
; ACL2's rewriter, where a hard error is NIL, and MFC-RW takes only the MFC of the moment.
(defun user-code-answer (test-p term alist mfc)
  (let ((state acl2::*the-live-state*)
        (acl2::*metafunction-context* mfc)
        (acl2::*hard-error-is-error* t))
    (let ((condition
           (block evaluation
             (handler-bind ((serious-condition
                             (lambda (condition)
                               (if (code-error-p condition) (return-from evaluation condition)))))
               (acl2::mv-let (failed result latches)
                 (acl2::ev term (acons 'acl2::state state alist) state nil test-p t)
                 (declare (ignore latches))
                 (return-from user-code-answer
                   (if failed (list :error (message-text result)) (list :value result))))))))
      #+gcl (si::reset-stack-limits) ; Or else a second overflow is fatal.
      (let ((*print-level* 4) (*print-length* 8))
        (list :error (coerce (princ-to-string condition) 'simple-string))))))

(setf (symbol-function 'engine-transport)
      (lambda (operation)
        (cond ((eq operation :seconds-left) (prover-seconds-left))
              ((atom operation) (guarded-operation operation))
              (t (user-code-answer (eq (first operation) :test)
                                   (second operation) (third operation) (fourth operation))))))

(setf (symbol-function 'offer-frame)
      (lambda ()
        (when (eq *offering* t)
          (let ((outcome (guarded-operation :send-piece)))
            (when (stringp outcome) (setq *offering* outcome))))
        nil))

; Otherwise (comp t) would compile the stubs again.
(loop for (name global) in '((engine-transport acl2::program-fns-with-raw-code)
                             (offer-frame acl2::logic-fns-with-raw-code))
      do (acl2::put-global global
                             (adjoin name (acl2::get-global global acl2::*the-live-state*))
                             acl2::*the-live-state*))
