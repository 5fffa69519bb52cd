; Notation for functions that read the certificate.
;
;   (define-reader f ((int i j) x) options... body)
;
; defines the disabled function (F$ I J X SIZE CERT) and the macro (F I J X), which passes on the
; last two arguments.  An INT is a signed 32-bit integer.  SIZE is how many words may be read: it
; is an argument because asking an array for its length costs a call on GCL.  The options are
; :RETURNS INT, :INLINE T, :GUARD, :MEASURE, :LOGIC (a body for reasoning, as in MBE) and
; :VERIFY-LATER T.

(in-package "RPB")

(include-book "certificate")

(defmacro int (x)
  `(the (signed-byte 32) ,x))

; The sum of two or three INTs or small multiples of them, in machine arithmetic.
(defmacro offset (x y &optional z)
  (if z `(offset (offset ,x ,y) ,z) `(the (signed-byte 40) (+ ,x ,y))))

; Ends of loops over INTs, in a form that shows termination for any arguments.
(defmacro exhausted-p (n)
  `(mbe :logic (zp ,n) :exec (<= ,n 0)))

(defmacro reached-p (i n)
  `(mbe :logic (not (and (integerp ,i) (integerp ,n) (< ,i ,n))) :exec (>= ,i ,n)))

(program)

(defun reader-name (name suffix)
  (intern-in-package-of-symbol (concatenate 'string (symbol-name name) suffix) name))

(defun reader-variables (formals)
  (cond ((endp formals) nil)
        ((atom (car formals)) (cons (car formals) (reader-variables (cdr formals))))
        (t (append (cdar formals) (reader-variables (cdr formals))))))

(defun reader-types (formals)
  (cond ((endp formals) nil)
        ((atom (car formals)) (reader-types (cdr formals)))
        (t (cons `(type (signed-byte ,(if (eq (caar formals) 'int) 32 40)) ,@(cdar formals))
                 (reader-types (cdr formals))))))

; Each use of an inline reader must be shown equal to its body.  Opening only the calls in the
; conclusion spares the guard proofs a case split on every read.
(defun inline-calls (terms inline-readers)
  (cond ((endp terms) nil)
        ((and (consp (car terms)) (member-eq (caar terms) '(not equal)))
         (inline-calls (append (cdar terms) (cdr terms)) inline-readers))
        ((and (consp (car terms)) (assoc-eq (caar terms) inline-readers))
         (list (car terms)))
        (t (inline-calls (cdr terms) inline-readers))))

(defun open-inline-reader (clause stable-p world)
  (let ((calls (and stable-p (inline-calls (last clause) (table-alist 'inline-readers world)))))
    (and calls
         `(:computed-hint-replacement t :expand ,calls))))

(defconst *reader-guard-hints*
  '((open-inline-reader clause stable-under-simplificationp world)
    (and stable-under-simplificationp '(:in-theory (enable signed-byte-p unsigned-byte-p)))))

(defun reader-option (key rest)
  (cadr (assoc-keyword key (butlast rest 1))))

(defun reader-body (rest)
  (if (reader-option :returns rest)
      `(int ,(car (last rest)))
    (car (last rest))))

(defun reader-function (name formals rest)
  (let ((variables (reader-variables formals))
        (guard (reader-option :guard rest))
        (logic (reader-option :logic rest))
        (measure (reader-option :measure rest)))
    `(defund ,(reader-name name "$") (,@variables size cert)
       (declare ,@(reader-types formals)
                (type (unsigned-byte 31) size)
                (ignorable size cert)
                (xargs :stobjs (cert ,@(intersection-eq '(rulebook state) variables))
                       :guard (and (<= size (words-length cert)) ,(or guard t))
                       :verify-guards nil
                       ,@(and measure `(:measure ,measure :ruler-extenders :all))))
       ,(if logic `(mbe :logic ,logic :exec ,(reader-body rest)) (reader-body rest)))))

; GCL inlines no function, so an inline reader's macro executes a copy of the body.
(defun reader-macro (name formals rest)
  (let ((variables (reader-variables formals))
        (function (reader-name name "$")))
    `(defmacro ,name ,variables
       ,(if (reader-option :inline rest)
            `(list 'let (pairlis$ ',variables (pairlis$ (list ,@variables) nil))
                   '(declare ,@(reader-types formals))
                   '(mbe :logic (,function ,@variables size cert) :exec ,(reader-body rest)))
          `(list ',function ,@variables 'size 'cert)))))

(defun reader-macros (definitions)
  (and definitions
       (cons (reader-macro (second (car definitions)) (third (car definitions))
                           (cdddr (car definitions)))
             (reader-macros (cdr definitions)))))

(defun reader-functions (definitions)
  (and definitions
       (cons (reader-function (second (car definitions)) (third (car definitions))
                              (cdddr (car definitions)))
             (reader-functions (cdr definitions)))))

(logic)

(defmacro verify-reader-guards (name)
  `(verify-guards ,(reader-name name "$") :hints ,*reader-guard-hints*))

(defmacro define-reader (name formals &rest rest)
  (let ((function (reader-name name "$")))
    `(progn
       ,(reader-macro name formals rest)
       ,(reader-function name formals rest)
       (add-macro-alias ,name ,function)
       ,@(and (reader-option :inline rest) `((table inline-readers ',function t)))
       ,@(and (not (reader-option :verify-later rest)) `((verify-reader-guards ,name))))))

; Mutually recursive DEFINE-READER forms.  Their guards are left to be verified.
(defmacro define-readers (&rest definitions)
  `(progn ,@(reader-macros definitions)
          (mutual-recursion ,@(reader-functions definitions))))

; States that TERM is an INT, in the forms that guard proofs use.
(defmacro defthm-int (name term &key (hyp 't) hints)
  (let ((open '(("Goal" :in-theory '(signed-byte-p integer-range-p (:e expt))))))
    `(defthm ,name
       (implies ,hyp (signed-byte-p 32 ,term))
       :hints ,hints
       :rule-classes
       (:rewrite
        (,(if (eq hyp t) :type-prescription :rewrite)
         :corollary (implies ,hyp (integerp ,term)) :hints ,open)
        (:linear :corollary (implies ,hyp (and (<= -2147483648 ,term) (< ,term 2147483648)))
                 :hints ,open)))))
