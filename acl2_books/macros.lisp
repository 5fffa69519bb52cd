; Every macro of rp-bridge, with an empty rule set and no way to the engine.

(in-package "RPB")

(include-book "hint")
(include-book "import-rp-rules")

; Constants come back from the engine as ordinary lists, so evaluating a user's
; function on one may look up an alist that is not fast.  ACL2's default is then
; to break into raw Lisp, and a clause processor cannot bind that setting.
(table acl2::hons 'acl2::slow-alist-warning
       (let ((action (cdr (assoc-eq 'acl2::slow-alist-warning
                                    (table-alist 'acl2::hons acl2::world)))))
         (and (not (eq action :break)) action)))
