; Kestrel's Keccak-f unrolled on symbolic lanes, and a function defined from the result.
(include-book "kestrel/crypto/keccak/keccak" :dir :system)
(include-book "kestrel/bv/bvxor" :dir :system)
(defconst *lanes* '(a0 a1 a2 a3 a4 a5 a6 a7 a8 a9 a10 a11 a12 a13 a14 a15 a16 a17 a18 a19 a20 a21 a22 a23 a24))
(deftheory keccak-definitions
  '(keccak::k-do-rounds keccak::k-rnd keccak::k-iota keccak::k-chi keccak::k-pi keccak::k-rho keccak::k-theta keccak::k-rho-offset
    keccak::k-theta-make-c keccak::k-theta-make-d keccak::make-k-theta-c-lane keccak::make-k-theta-c-lane-aux
    keccak::k-theta-c-column-parity keccak::make-k-theta-d-lane keccak::make-k-theta-d-lane-aux keccak::k-theta-c
    keccak::k-theta-d-lane keccak::k-theta-combine-lanes reverse-list))
(defmacro unroll (name width rounds)
  `(make-event
    (er-let* ((body (rpb::simplify '(keccak::k-do-rounds ,width (list ,@*lanes*) 0 ,(- rounds 1))
                                   :in-theory (enable keccak-definitions))))
      (prog2$ (cw "~%%% conses: ~x0~%" (cons-count-bounded body))
              (value `(defund ,',name ,*lanes* ,body))))))
