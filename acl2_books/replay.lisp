; rp-bridge without a trust tag.  `rp-bridge prove` supplies the engine; without
; it, proofs replay the certificates that it stored beside the book.

(in-package "RPB")

(include-book "client/queries")
(include-book "hint/def-simplified")
(include-book "hint/macro-names")
(include-book "rules/base-theory")
(include-book "rules/import-rp-rules")

; Constants come back from the engine as ordinary lists, so evaluating a user's
; function on one may look up an alist that is not fast.  ACL2's default is then
; to break into raw Lisp, and a clause processor cannot bind that setting.
(table acl2::hons 'acl2::slow-alist-warning
       (let ((action (cdr (assoc-eq 'acl2::slow-alist-warning
                                    (table-alist 'acl2::hons acl2::world)))))
         (and (not (eq action :break)) action)))
