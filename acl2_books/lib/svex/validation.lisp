; Saying where a value fails to be an SVEX.  SV::SVEX-P recurses, and only answers yes or no.

(in-package "RPB")

(include-book "graph")
(include-book "library")

(program)

(defun glimpse (x)
  (msg "~X01" x (evisc-tuple 3 5 nil nil)))

(defun leaf-fault (x)
  (cond ((or (sv::4vec-p x) (sv::svar-p x)) nil)
        ((booleanp x) (msg "~x0 is not allowed as the name of a variable" x))
        ((atom x) (msg "~x0 is neither an integer nor the name of a variable" x))
        ((eq (car x) :var) (msg "~@0 is not a variable: see :DOC SV::SVAR" (glimpse x)))
        ((integerp (car x))
         (msg "~@0 is not a constant, which is an integer or a pair of two different integers"
              (glimpse x)))
        (t (msg "~@0 does not begin with an operator" (glimpse x)))))

; A finding is (MESSAGE . POSITION).  POSITION counts operands from 1, and is NIL for a whole call.
(defun leaves-finding (xs position)
  (if (atom xs)
      nil
    (let ((fault (and (not (callp (car xs))) (leaf-fault (car xs)))))
      (if fault (cons fault position) (leaves-finding (cdr xs) (+ position 1))))))

(defun call-fault (call)
  (cond ((not (sv::fnsym-p (car call)))
         (list (msg "~@0 begins with ~x1, which cannot be an operator" (glimpse call) (car call))))
        ((not (true-listp call))
         (list (msg "the operands of ~@0 are not a true list" (glimpse call))))
        (t (leaves-finding (cdr call) 1))))

; SV gives these calls a value, but they are almost always mistakes.
(defun call-oddity (call)
  (let ((entry (assoc-eq (car call) sv::*svex-op-table*)))
    (cond ((not entry)
           (list (msg "~x0 (in the package ~s1) is not an operator of SV, so its value is X"
                      (car call) (symbol-package-name (car call)))))
          ((not (eql (len (cdr call)) (len (third entry))))
           (list (msg "~x0 takes ~x1 operand~#2~[~/s~], not ~x3; SV reads missing ones as X and ~
                       ignores surplus ones"
                      (car call) (len (third entry)) (third entry) (len (cdr call)))))
          (t nil))))

(defun position-of-hons (x xs position)
  (cond ((atom xs) nil)
        ((acl2::hons-equal x (car xs)) position)
        (t (position-of-hons x (cdr xs) (+ position 1)))))

; Climbs from CALL through the calls that follow it in operands-first order.  Returns the outermost
; call reached, and the steps (OPERATOR . POSITION) from there down.
(defun climb (call later steps)
  (if (endp later)
      (mv call steps)
    (let ((position (position-of-hons call (cdar later) 1)))
      (if position
          (climb (car later) (cdr later) (acons (caar later) position steps))
        (climb call (cdr later) steps)))))

(defun steps-message (steps)
  (if (endp steps)
      ""
    (msg ", operand ~x0 of ~x1~@2" (cdar steps) (caar steps) (steps-message (cdr steps)))))

; NAMES labels the members of an alist.
(defun place-message (kind names member steps)
  (msg "~@0~@1"
       (case kind
         (:svex "the top")
         (:list (msg "member ~x0 of the list, counting from 0" member))
         (t (msg "the value of ~@0" (glimpse (nth member names)))))
       (if (< (len steps) 17)
           (steps-message steps)
         (msg "~@0, ~x1 levels down~@2" (steps-message (take 8 steps)) (- (len steps) 16)
              (steps-message (nthcdr (- (len steps) 8) steps))))))

; The first fault, or with ODDITIES the first oddity, in the calls OPERANDS-FIRST of SVEXES.
(defun calls-objection (operands-first oddities kind names svexes)
  (b* (((when (endp operands-first)) nil)
       (call (car operands-first))
       (finding (if oddities (call-oddity call) (call-fault call)))
       ((unless finding) (calls-objection (cdr operands-first) oddities kind names svexes))
       ((mv top steps) (climb call (cdr operands-first)
                              (and (cdr finding) (acons (car call) (cdr finding) nil)))))
    (msg "~@0.  The place: ~@1"
         (car finding) (place-message kind names (position-of-hons top svexes 0) steps))))

; Why the honsed list SVEXES, whose calls are OPERANDS-FIRST, does not hold only SVEXes; or NIL.
(defun svexes-objection (operands-first kind names svexes)
  (let ((finding (leaves-finding svexes 0)))
    (if finding
        (msg "~@0.  The place: ~@1" (car finding) (place-message kind names (cdr finding) nil))
      (calls-objection operands-first nil kind names svexes))))

(defun entries-objection (alist position)
  (cond ((atom alist) nil)
        ((atom (car alist))
         (msg "entry ~x0, counting from 0, is ~x1 and not a pair" position (car alist)))
        ((not (sv::svar-p (caar alist)))
         (msg "the key ~@0 of entry ~x1, counting from 0, is not a variable"
              (glimpse (caar alist)) position))
        (t (entries-objection (cdr alist) (+ position 1)))))

; Why VALUE is not the list or alist that KIND asks for, whatever it holds; or NIL.
(defun container-objection (kind value)
  (cond ((eq kind :svex) nil)
        ((not (true-listp value)) (msg "~@0 is not a true list" (glimpse value)))
        ((eq kind :alist) (entries-objection value 0))
        (t nil)))
