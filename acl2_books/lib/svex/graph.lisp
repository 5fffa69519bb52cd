; SVEXes as graphs.  The functions here take honsed objects, visit each distinct call once, and
; loop where a walk over a tree would recurse.

(in-package "RPB")

(include-book "std/util/bstar" :dir :system)

(defun callp (x)
  (declare (xargs :guard t))
  (and (consp x) (symbolp (car x)) (not (eq (car x) :var))))

; A task is (NIL . X), to enter X, or (T . CALL), to leave CALL once its operands are done.
(defund enter-calls (xs tasks)
  (declare (xargs :guard t))
  (if (atom xs)
      tasks
    (enter-calls (cdr xs) (if (callp (car xs)) (cons (cons nil (car xs)) tasks) tasks))))

(defund order-calls (fuel tasks entered calls)
  (declare (type (unsigned-byte 59) fuel))
  (b* (((when (or (zp fuel) (atom tasks) (atom (car tasks))))
        (prog2$ (fast-alist-free entered) calls))
       ((cons leaving call) (car tasks))
       ((when leaving)
        (order-calls (- fuel 1) (cdr tasks) entered (cons call calls)))
       ((when (or (atom call) (hons-get call entered)))
        (order-calls (- fuel 1) (cdr tasks) entered calls)))
    (order-calls (- fuel 1)
                 (enter-calls (cdr call) (cons (cons t call) (cdr tasks)))
                 (hons-acons call t entered)
                 calls)))

; The distinct calls in the list SVEXES, each before its operands.
(defund calls-users-first (svexes)
  (declare (xargs :guard t))
  (order-calls (- (expt 2 59) 1) (enter-calls svexes nil) nil nil))

(defund count-calls (svexes)
  (declare (xargs :guard t))
  (len (calls-users-first svexes)))

; A netlist is a graph written without sharing, which ACL2 can safely print, compare and compile.
; It lists the calls, operands first.  The operand (:CALL N) is the Nth of them, from 0.

(defund rename-operands (operands names reversed)
  (declare (xargs :guard (true-listp reversed)))
  (if (atom operands)
      (reverse reversed)
    (rename-operands (cdr operands) names
                     (cons (if (callp (car operands))
                               (cdr (hons-get (car operands) names))
                             (car operands))
                           reversed))))

(defund name-calls (operands-first n names reversed)
  (declare (xargs :guard (and (natp n) (true-listp reversed))))
  (if (or (atom operands-first) (atom (car operands-first)))
      (mv (reverse reversed) names)
    (b* ((call (car operands-first))
         (entry (cons (car call) (rename-operands (cdr call) names nil))))
      (name-calls (cdr operands-first) (+ n 1) (hons-acons call (list :call n) names)
                  (cons entry reversed)))))

; Returns the netlist of SVEXES, and the list of operands that stand for them.
(defun svexes-to-netlist (svexes)
  (declare (xargs :mode :program))
  (b* (((mv netlist names) (name-calls (reverse (calls-users-first svexes)) 0 nil nil))
       (outputs (rename-operands svexes names nil)))
    (fast-alist-free names)
    (mv netlist outputs)))

(defund resolve-operands (operands calls reversed)
  (declare (xargs :guard (true-listp reversed)))
  (if (atom operands)
      (reverse reversed)
    (let ((operand (car operands)))
      (resolve-operands (cdr operands) calls
                        (cons (if (and (callp operand) (consp (cdr operand)))
                                  (cdr (hons-get (cadr operand) calls))
                                operand)
                              reversed)))))

(defund build-calls (netlist n calls)
  (declare (xargs :guard (natp n)))
  (if (or (atom netlist) (atom (car netlist)))
      calls
    (build-calls (cdr netlist) (+ n 1)
                 (hons-acons n (hons (caar netlist) (resolve-operands (cdar netlist) calls nil))
                             calls))))

(defund netlist-to-svexes (netlist outputs)
  (declare (xargs :guard t))
  (b* ((calls (build-calls netlist 0 nil))
       (svexes (hons-copy (resolve-operands outputs calls nil))))
    (fast-alist-free calls)
    svexes))
