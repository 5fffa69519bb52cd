; For certifying our own books.  ACL2 on SBCL collects garbage only after more than a gigabyte, so a
; short run spends much of its time getting fresh pages from the system.

#+sbcl
(progn (setf (sb-ext:bytes-consed-between-gcs) (* 64 1024 1024))
       (sb-ext:gc))
