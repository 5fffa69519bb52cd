; LOGHEAD, LOGTAIL, LOGEXT and a few others, with their types, without the rest of
; ihs/basic-definitions.  That book brings DEFINE and XDOC, which can take longer to load than all
; our books.  The events are copied from it, so a user may include it before or after.

(in-package "RPB")

(local (include-book "ihs/basic-definitions" :dir :system))

(local
 (defun copies (names wrld)
   (declare (xargs :mode :program))
   (if (endp names)
       nil
     (let* ((name (car names))
            (fn (acl2::deref-macro-name name (macro-aliases wrld)))
            (type-rule (acl2::add-suffix name "-TYPE"))
            (type (getpropc type-rule 'acl2::theorem nil wrld)))
       (append (and (not (eq fn name))
                    (list (acl2::get-event name wrld) `(add-macro-fn ,name ,fn)))
               (list (acl2::get-event fn wrld))
               (and type
                    (let ((options (cdddr (acl2::get-event type-rule wrld))))
                      `((defthm ,type-rule ,type
                          :rule-classes ,(cadr (assoc-keyword :rule-classes options))))))
               (copies (cdr names) wrld))))))

(make-event
 (cons 'progn
       (copies '(acl2::ifloor acl2::imod acl2::expt2 acl2::logmaskp acl2::bitmaskp
                 acl2::logcar acl2::logcdr
                 acl2::loghead acl2::logtail acl2::logapp acl2::logext)
               (w state))))

(in-theory (disable acl2::bitmaskp))
