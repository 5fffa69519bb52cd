; rp-bridge for the prompt and for plain CERTIFY-BOOK: ACL2 starts the engine.
; The trust tag covers reaching the engine and the opt-in trusted mode.

(in-package "RPB")

(include-book "replay")

(defttag :rp-bridge)

(progn! (set-raw-mode t)
        (let ((*load-verbose* nil))
          (load (concatenate 'string (cbd) "client/transport.lsp"))))

; Believes the verdict that RP-HINT has just had from the engine for this clause.
; By the global RP-BRIDGE-HAS-TRUSTED, `rp-bridge prove` knows that a book is unchecked.
(defun trust-engine (clause runes state)
  (declare (xargs :mode :program :stobjs state))
  (let ((verdict (global-value 'verdict state)))
    (if (and (setting :trusted (w state)) verdict (equal (car verdict) clause))
        (pprogn (f-put-global 'verdict nil state)
                (f-put-global 'acl2::rp-bridge-has-trusted t state)
                (mv nil (pairlis$ (strip-cars (cdr verdict)) nil) state
                    (acl2::make-summary-data :runes runes)))
      (mv "The engine has given no verdict on this goal in trusted mode." nil state nil))))

(define-trusted-clause-processor trust-engine nil)
