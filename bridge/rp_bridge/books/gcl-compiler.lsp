; How GCL compiles a book.

(in-package "ACL2")

; Code for the small model cannot be loaded once the heap has passed 2 GB, as it has after VL has
; read a design.  ACL2 would then run the book interpreted.
#+gcl
(let ((flag (find-symbol "*DEFAULT-LARGE-MEMORY-MODEL-P*" "COMPILER")))
  (when flag (set flag t)))

; GCL puts the path of a compiled file into its gcc command without quoting it, and overwrites any
; x.c and x.h beside it.  This has it compile in $RP_BRIDGE_SCRATCH, and copies the result.
#+gcl
(let ((original (symbol-function 'compile-file))
      (scratch (concatenate 'string (getenv$-raw "RP_BRIDGE_SCRATCH") "/compiled.o")))
  (setf (symbol-function 'compile-file)
        (lambda (source &rest options &key output-file &allow-other-keys)
          (let ((target (make-pathname :type "o" :defaults (or output-file source))))
            (when (apply original source :output-file scratch options)
              (with-open-file (in scratch :element-type '(unsigned-byte 8))
                (with-open-file (out target :direction :output :if-exists :supersede
                                     :element-type '(unsigned-byte 8))
                  (let ((bytes (make-array (file-length in) :element-type '(unsigned-byte 8))))
                    (read-sequence bytes in)
                    (write-sequence bytes out))))
              (truename target))))))
