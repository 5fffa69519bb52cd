; Proves that a design in SVL computes a sum of products:
;
;   (rpb::defthmrp multiplies
;     (implies (and (integerp a) (integerp b))
;              (equal (svl::svl-run "mult" (make-fast-alist (list (cons 'a a) (cons 'b b)))
;                                   '(("IN1" a) ("IN2" b)) '(("result" p)) *design*)
;                     (list (cons 'p (* (loghead 32 a) (loghead 32 b)))))))
;
; A Python meta function asks SVL-LISTING for the one-bit logic and finds a proof, which
; SVL-PROOF-P checks.

(in-package "RPB")

(include-book "sv/reading")
(include-book "svl/run")

; (mv ok rails).  SVL does not fix its inputs, so each must be known to be a 4vec.
(defund svl-outputs (name ins outs modules alist inputs)
  (declare (xargs :guard t))
  (let ((env (alist-rails alist inputs)))
    (if (and (alist-formula-p alist) (known-nodes-p (strip-cdrs env)))
        (svl-run-rails name env ins outs modules)
      (mv nil nil))))

(local (defthm svl-outputs-are-right
         (implies (and (mv-nth 0 (svl-outputs name ins outs modules alist inputs))
                       (inputs-are-p inputs values values))
                  (env-is-p (mv-nth 1 (svl-outputs name ins outs modules alist inputs))
                            (svl::svl-run name (formula-value alist values nil) ins outs modules)
                            values))
         :hints (("Goal" :in-theory (e/d (svl-outputs) (formula-value mv-nth)) :do-not-induct t))))

(def-design-checker svl (name ins outs modules) (svl::svl-run name env ins outs modules))

; For confirming a counterexample.
(defund svl-run-on-any-alist (name env ins outs modules)
  (with-fast-alist env (svl::svl-run name env ins outs modules)))
