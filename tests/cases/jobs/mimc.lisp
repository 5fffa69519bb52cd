; Circuits with one hypothesis for each wire, as an R1CS has, against Kestrel's MiMC.
;   (feistel-claim N)  N rounds of the Feistel cipher with the exponent 5, as Semaphore has it
;   (cubing-claim N)   N rounds of the plain cipher with the exponent 3

(include-book "kestrel/crypto/mimc/mimcsponge" :dir :system)

(defconst *p* 21888242871839275222246405745257275088548364400416034343698204186575808495617)
(defmacro f+ (a b) `(pfield::add ,a ,b ,*p*))
(defmacro f* (a b) `(pfield::mul ,a ,b ,*p*))

(defun round-constants (i n)
  (declare (xargs :mode :program))
  (and (< i n) (cons (mod (expt (+ i 7) 77) *p*) (round-constants (+ i 1) n))))

(defun wire (name i) (declare (xargs :mode :program)) (packn (list name i)))

(defun in-field (wires)
  (declare (xargs :mode :program))
  (and wires (cons `(pfield::fep ,(car wires) ,*p*) (in-field (cdr wires)))))

; X1 is the left input, and X0 the right.
(defun feistel-constraints (i constants)
  (declare (xargs :mode :program))
  (and constants
       (let ((sum (wire 'sum i)) (square (wire 'square i)) (fourth (wire 'fourth i))
             (out (wire 'x (+ i 1))))
         (append (in-field (list sum square fourth out))
                 `((equal (f+ (f+ ,(wire 'x i) k) ,(car constants)) ,sum)
                   (equal (f* ,sum ,sum) ,square)
                   (equal (f* ,square ,square) ,fourth)
                   (equal (f+ ,(wire 'x (- i 1)) (f* ,fourth ,sum)) ,out))
                 (feistel-constraints (+ i 1) (cdr constants))))))

(defmacro feistel-claim (n &optional (exponent '5))
  (let ((constants (round-constants 0 n)))
    `(implies (and ,@(in-field '(x0 x1 k)) ,@(feistel-constraints 1 constants))
              (equal (list ,(wire 'x n) ,(wire 'x (+ n 1)))
                     (mimc::mimc-2p/p-block-cipher-body x1 x0 k ,*p* ,exponent ,n ',constants)))))

(defun cubing-constraints (i constants)
  (declare (xargs :mode :program))
  (and constants
       (let ((sum `(f+ (f+ ,(wire 'x i) k) ,(car constants))) (square (wire 'square i)))
         (list* `(equal (f* ,sum ,sum) ,square)
                `(equal (f* ,square ,sum) ,(wire 'x (+ i 1)))
                (cubing-constraints (+ i 1) (cdr constants))))))

(defmacro cubing-claim (n)
  (let ((constants (round-constants 0 n)))
    `(implies (and ,@(in-field '(x0 k)) ,@(cubing-constraints 0 constants))
              (equal (f+ ,(wire 'x n) k)
                     (mimc::mimc-p/p-block-cipher x0 k ,*p* 3 ,n ',constants)))))
