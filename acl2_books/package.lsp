(defpkg "RPB"
  (union-eq '(b* defxdoc defsection)
            *acl2-exports*
            *common-lisp-symbols-from-main-lisp-package*))
