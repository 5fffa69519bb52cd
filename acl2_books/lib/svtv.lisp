; Proves that an SVTV computes a sum of products:
;
;   (rpb::defthmrp multiplies
;     (implies (product-autohyps)
;              (equal (sv::svex-env-lookup 'p (sv::svtv-run (product) (product-autoins))) (* a b))))
;
; A Python meta function opens SV::SVTV-RUN to SV::SVEX-ALIST-EVAL by its definition, so this book
; needs neither SVTV's books nor their trust tags.  It asks SVEX-LISTING for the one-bit logic and
; finds a proof, which SVEX-PROOF-P checks.

(in-package "RPB")

(include-book "sv/reading")

; (mv ok rails)
(defund svex-outputs (design alist inputs)
  (declare (xargs :guard t))
  (if (and (sv::svex-alist-p design) (alist-formula-p alist))
      (let ((env (alist-rails alist inputs)))
        (mv t (pairlis$ (sv::svex-alist-keys design)
                        (with-fast-alist env (svexes-rails (sv::svex-alist-vals design) env)))))
    (mv nil nil)))

(local (defthm keys-with-their-rails
         (implies (and (operands-are-p operands (sv::svexlist-eval (sv::svex-alist-vals design) env)
                                       values)
                       (sv::svex-alist-p design))
                  (env-is-p (pairlis$ (sv::svex-alist-keys design) operands)
                            (sv::svex-alist-eval design env) values))
         :hints (("Goal" :induct (pairlis$ design operands)
                  :in-theory (enable sv::svex-alist-keys sv::svex-alist-vals
                                     sv::svex-alist-eval)))))

(local (defthm svex-outputs-are-right
         (implies (and (mv-nth 0 (svex-outputs design alist inputs))
                       (inputs-are-p inputs values values))
                  (env-is-p (mv-nth 1 (svex-outputs design alist inputs))
                            (sv::svex-alist-eval design (formula-value alist values nil)) values))
         :hints (("Goal" :in-theory (e/d (svex-outputs) (formula-value svexes-rails-are-right))
                  :do-not-induct t
                  :use (:instance svexes-rails-are-right
                                  (xs (sv::svex-alist-vals design))
                                  (rails (alist-rails alist inputs))
                                  (env (sv::svex-env-fix (formula-value alist values nil))))))))

(def-design-checker svex (design) (sv::svex-alist-eval design env))

(defthm run-of-an-svtv
  (and (equal (sv::svex-alist-eval-for-symbolic design env options)
              (sv::svex-alist-eval design env))
       (equal (sv::svex-alist-eval design (sv::svex-env-fix env)) (sv::svex-alist-eval design env)))
  :rule-classes nil)

(add-rp-lemma run-of-an-svtv)
