; Stores final replies under `rp-bridge prove`, and finds them again where there
; is no engine: see docs/stored-certificates.md.

(in-package "RPB")

(include-book "conversation")
(include-book "../rules/macros")
(include-book "stored-format")

(program)

(defun entries-hash (entries hash wire)
  (declare (xargs :stobjs wire))
  (cond ((endp entries) (mv hash wire))
        ((eq (caar entries) :python-file) (entries-hash (cdr entries) hash wire))
        (t (mv-let (hash wire) (object-hash (cons hash (car entries)) wire)
             (entries-hash (cdr entries) hash wire)))))

; The state global HASHED-LOG is the last (log . hash), so a growing log costs little.
(defun log-hash (log wire state)
  (declare (xargs :stobjs (wire state)))
  (let ((known (or (global-value 'hashed-log state) '((0) . 0))))
    (mv-let (kept entries) (log-difference (car known) log)
      (mv-let (hash wire)
        (if (eql kept (caar known))
            (entries-hash entries (cdr known) wire)
          (entries-hash (reverse (cdr log)) 0 wire))
        (pprogn (f-put-global 'hashed-log (cons log hash) state)
                (mv hash wire state))))))

; Under :IN-THEORY the rules are ACL2's, for which the size of its theory and its newest rune stand.
(defun rules-hash (options log wire state)
  (declare (xargs :stobjs (wire state)))
  (mv-let (hash wire state) (log-hash log wire state)
    (if (option :in-theory options)
        (let ((theory (acl2::current-theory-fn :here (w state))))
          (mv-let (hash wire) (object-hash (list hash (len theory) (car theory)) wire)
            (mv hash wire state)))
      (mv hash wire state))))

(defun reply-names (reply)
  (append (option :used reply) (option :executed reply)))

(defun fingerprints (names wrld found wire)
  (declare (xargs :stobjs wire))
  (if (endp names)
      (mv (reverse found) wire)
    (mv-let (hash wire) (object-hash (named-formula (car names) wrld) wire)
      (fingerprints (cdr names) wrld (cons hash found) wire))))

; Asks the service to store REPLY, its last, under the hash GOAL.  Returns a failure.
(defun store-reply (goal options log reply wire state)
  (declare (xargs :stobjs (wire state)))
  (mv-let (rules wire state) (rules-hash options log wire state)
    (mv-let (prints wire) (fingerprints (reply-names reply) (w state) nil wire)
      (mv-let (failure outcome wire) (tell-engine (list :store goal rules prints) wire state)
        (mv (or failure
                (and (eq (option :status outcome) :error)
                     (report-message (option :report outcome) (w state))))
            wire state)))))

; The book being certified, or else the file being loaded by LD, whose channel
; is named after it.
(defun current-book (state)
  (declare (xargs :stobjs state))
  (let* ((channel (standard-oi state))
         (name (or (book-file (acl2::active-book-name (w state) state) (w state))
                   (if (symbolp channel) (symbol-name channel) "")))
         (end (search ".lisp" name :from-end t)))
    (and end (subseq name 0 end))))

(defun stored-file (book goal variant)
  (concatenate 'string book ".rpb/" (coerce (explode-atom goal 10) 'string)
               "-" (coerce (explode-atom variant 10) 'string) ".rpc"))

; Each stored reply for GOAL, as (file text fault header).  The one that was made
; with the rule log of hash RULES comes first.
(defun stored-variants (book goal rules variant state)
  (declare (xargs :stobjs state))
  (let* ((file (stored-file book goal variant))
         (text (and (not (canonical-pathname file t state))
                    (read-file-into-string file))))
    (and text
         (mv-let (fault header) (stored-header text)
           (let ((this (list file text
                             (or fault (and (not (eql (first header) goal)) :damaged))
                             header)))
             (if (and (not fault) (eql (second header) rules))
                 (list this)
               (let ((others (stored-variants book goal rules (+ 1 variant) state)))
                 (if (eql (second (fourth (car others))) rules)
                     others
                   (cons this others)))))))))

(defun first-changed (names old new)
  (cond ((endp names) nil)
        ((eql (car old) (car new)) (first-changed (cdr names) (cdr old) (cdr new)))
        (t (list (car names)))))

(defun subgoals-p (subgoals)
  (and (alistp subgoals) (symbol-listp (strip-cdrs subgoals))))

(defun stored-fault-message (file fault)
  (case-match fault
    ((':version version)
     (msg "The stored certificate ~S0 has format ~x1, which this release cannot read: it is ~
           damaged, or comes from a later release."
          file version))
    ((':unknown-package name)
     (msg "The stored certificate ~S0 is stale: it uses the package ~x1, which is not defined."
          file name))
    ((':changed name)
     (msg "The stored certificate ~S0 is stale: it uses ~x1, which has changed or is gone."
          file name))
    (& (msg "The stored certificate ~S0 is damaged." file))))

; A function that is only evaluated may have a new definition and the old values, as in a new
; version of a community book.  The checker will compute them again: for this reply, or, under the
; global RESULT-WILL-BE-PROVED, for the theorem about it.
(defun checker-decides-p (name reply state)
  (declare (xargs :stobjs state))
  (and (not (member-eq name (option :used reply)))
       (function-symbolp name (w state))
       (or (eq (option :status reply) :proved) (global-value 'result-will-be-proved state))))

(defun load-variant (variant wire cert state)
  (declare (xargs :stobjs (wire cert state)))
  (mv-let (fault reply cert)
    (if (third variant)
        (mv (third variant) nil cert)
      (load-stored-reply (second variant) (fourth variant) (package-names state) cert))
    (cond
     (fault (mv fault nil wire cert))
     ((not (and (member-eq (option :status reply) '(:proved :rewritten))
                (symbol-listp (option :used reply))
                (symbol-listp (option :executed reply))
                (subgoals-p (option :subgoals reply))
                (true-list-listp (option :lemmas reply))))
      (mv :damaged nil wire cert))
     (t (mv-let (prints wire) (fingerprints (reply-names reply) (w state) nil wire)
          (let ((changed (first-changed (reply-names reply) (third (fourth variant)) prints)))
            (if (and changed (not (checker-decides-p (car changed) reply state)))
                (mv (cons :changed changed) reply wire cert)
              (mv nil (list* :changed changed reply) wire cert))))))))

; The reply gains :FILE and :CHANGED.  If no variant will do, the failure is the first's.
(defun load-first-usable (variants failure wire cert state)
  (declare (xargs :stobjs (wire cert state)))
  (if (endp variants)
      (mv failure nil wire cert)
    (mv-let (fault reply wire cert) (load-variant (car variants) wire cert state)
      (if fault
          (load-first-usable (cdr variants)
                             (or failure (stored-fault-message (caar variants) fault))
                             wire cert state)
        (mv nil (list* :file (caar variants) reply) wire cert)))))

(defun renewal-message (state)
  (declare (xargs :stobjs state))
  (msg "To renew the book's certificates, run~|  rp-bridge prove ~S0.lisp" (current-book state)))

; ACL2 refuses to read a renewed file again until some channel has been opened.
(defun advance-file-clock (file state)
  (declare (xargs :stobjs state))
  (mv-let (channel state) (open-input-channel file :byte state)
    (if channel (close-input-channel channel state) state)))

(defun replay-reply (term options log wire cert state)
  (declare (xargs :stobjs (wire cert state)))
  (let* ((wire (put-goal term options wire))
         (goal (wire-hash wire)))
    (mv-let (rules wire state) (rules-hash options log wire state)
      (let* ((book (current-book state))
             (state (if book (advance-file-clock (stored-file book goal 1) state) state))
             (variants (and book (stored-variants book goal rules 1 state))))
        (mv-let (failure reply wire cert) (load-first-usable variants nil wire cert state)
          (mv (cond
               ((null book)
                "The certificate is missing: the book \"replay\" has no engine, and finds ~
                 stored certificates only while a book is certified or loaded.  Use ~
                 `rp-bridge prove` on a book, or include \"top\" to work at the prompt.")
               ((null variants)
                (msg "The stored certificate for this goal is missing: there is no file ~S0.  ~
                      The goal or its hint is new or has changed.~|~@1"
                     (stored-file book goal 1) (renewal-message state)))
               (failure (msg "~@0~|~@1" failure (renewal-message state)))
               (t nil))
              reply wire cert state))))))
