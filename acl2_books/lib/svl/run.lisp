; SVL::SVL-RUN on rails: the phases, and the names that the outputs get in them.

(in-package "RPB")

(include-book "modules")
(local (include-book "arithmetic/top-with-meta" :dir :system))

(defun named-outputs (wires operands)
  (declare (xargs :guard t))
  (and (consp wires) (consp operands)
       (cons (cons (head (car wires)) (car operands)) (named-outputs (cdr wires) (cdr operands)))))

; The outputs of this phase, and the bindings for the later ones.
(defun save-outputs (ports bindings)
  (declare (xargs :guard (and (alistp bindings) (string-listp (strip-cars bindings)))))
  (b* (((when (atom bindings)) (mv nil nil))
       ((mv saved later) (save-outputs ports (cdr bindings)))
       ((cons signal names) (car bindings))
       ((when (atom names)) (mv saved later))
       (later (cons (cons signal (cdr names)) later))
       ((when (svl::s-equal (car names) '_)) (mv saved later))
       ((mv port from to) (svl::svl-run-simplify-signame signal))
       (entry (hons-assoc-equal port ports))
       ((unless entry) (mv saved later))
       ((unless (and (natp from) (natp to))) (mv (cons (cons (car names) (cdr entry)) saved) later))
       (width (1+ (abs (- from to)))))
    (mv (cons (cons (car names)
                    (and (width-p width) (select-rails (min from to) width (cdr entry))))
              saved)
        later)))

(local (defthm types-of-saved-outputs
         (and (true-listp (mv-nth 0 (save-outputs ports bindings)))
              (alistp (mv-nth 1 (save-outputs ports bindings)))
              (implies (string-listp (strip-cars bindings))
                       (string-listp (strip-cars (mv-nth 1 (save-outputs ports bindings))))))))

; PHASES has a list of SVEXes for each, with one for each input port.
(defun run-phases (name phases env ports bindings old modules cells)
  (declare (xargs :guard (and (sv::modname-p name) (svl::svex-list-listp phases)
                              (alistp bindings) (string-listp (strip-cars bindings))
                              (svl::svl-module-alist-p modules))
                  :guard-hints (("Goal" :in-theory (e/d (svl::svex-list-listp) (save-outputs))))))
  (b* (((when (atom phases)) (prog2$ (fast-alist-free (tail old)) nil))
       ((mv outputs next) (run-module name (svexes-rails (car phases) env) old modules cells))
       ((mv saved later) (save-outputs (named-outputs ports outputs) bindings)))
    (append saved (run-phases name (cdr phases) env ports later next modules cells))))

(defun variable-names-p (alist)
  (declare (xargs :guard t))
  (or (atom alist) (and (sv::svar-p (head (car alist))) (variable-names-p (cdr alist)))))

(local (defthm entry-is-a-module
         (implies (and (svl::svl-module-alist-p modules) (assoc-equal name modules))
                  (and (consp (assoc-equal name modules))
                       (svl::svl-module-p (module-named name modules))))))

(local (defthm modules-are-an-alist
         (implies (svl::svl-module-alist-p modules) (alistp modules))))

; (mv ok rails)
(defund svl-run-rails (name env ins outs modules)
  (declare (xargs :guard t))
  (b* (((unless (and (sv::modname-p name) (svl::svl-module-alist-p modules)
                     (alistp ins) (string-listp (strip-cars ins))
                     (alistp outs) (string-listp (strip-cars outs))
                     (assoc-equal name modules)))
        (mv nil nil))
       ((svl::svl-module module) (module-named name modules))
       (phases (svl::svl-generate-inputs ins module.inputs))
       ((unless (svl::svex-list-listp phases)) (mv nil nil))
       (rails (with-fast-alist env (run-phases name phases env module.outputs outs nil modules
                                               (module-cells modules modules)))))
    (mv (variable-names-p rails) rails)))

(local
 (progn
   (defun two-lists (wires operands xs)
     (if (atom wires) (list operands xs) (two-lists (cdr wires) (cdr operands) (cdr xs))))

   (defthm named-outputs-are-right
     (implies (and (operands-are-p operands xs values) (svl::wire-list-p wires))
              (env-is-p (named-outputs wires operands) (svl::pairlis3 (strip-cars wires) xs)
                        values))
     :hints (("Goal" :in-theory (enable svl::pairlis3) :induct (two-lists wires operands xs))))

   (defthm port-is-right
     (implies (env-is-p ports env values)
              (and (iff (assoc-equal name env) (hons-assoc-equal name ports))
                   (implies (hons-assoc-equal name ports)
                            (rails-are-p (cdr (hons-assoc-equal name ports))
                                         (cdr (assoc-equal name env)) values)))))

   (defthm saved-outputs-are-right
     (implies (env-is-p ports env values)
              (let ((ours (save-outputs ports bindings))
                    (theirs (svl::svl-run-save-output env bindings)))
                (and (equal (mv-nth 1 theirs) (mv-nth 1 ours))
                     (implies (variable-names-p (mv-nth 0 ours))
                              (env-is-p (mv-nth 0 ours) (mv-nth 0 theirs) values)))))
     :hints (("Goal" :induct (save-outputs ports bindings)
              :in-theory (enable svl::svl-run-save-output svl::bits svl::s-equal)))
     :rule-classes nil)

   (defthm appended-outputs-are-right
     (implies (and (env-is-p x a values) (env-is-p y b values))
              (env-is-p (append x y) (append a b) values)))

   (defthm names-of-appended-outputs
     (equal (variable-names-p (append x y)) (and (variable-names-p x) (variable-names-p y))))

   (defthm inputs-of-a-phase
     (implies (and (env-is-p rails env values) (sv::svexlist-p xs))
              (operands-are-p (svexes-rails xs rails) (svl::svexlist-eval-wog xs env) values))
     :hints (("Goal" :use (:instance svl::svexlist-eval-wog-is-svexlist-eval
                                     (svl::args xs) (svl::env env)))))

   (defun-nx phase-induction (name phases rails env ports bindings old delayed modules cells)
     (b* (((when (atom phases)) (list bindings old delayed))
          (ours (run-module name (svexes-rails (car phases) rails) old modules cells))
          (theirs (svl::svl-run-phase name (svl::svexlist-eval-wog (car phases) env) delayed
                                      modules)))
       (phase-induction name (cdr phases) rails env ports
                        (mv-nth 1 (save-outputs (named-outputs ports (mv-nth 0 ours)) bindings))
                        (mv-nth 1 ours) (mv-nth 1 theirs) modules cells)))

   (defthm phases-are-right
     (implies (and (env-is-p rails env values) (state-is-p old delayed values)
                   (cells-hold-p cells modules) (svl::svex-list-listp phases)
                   (svl::wire-list-p ports)
                   (variable-names-p
                    (run-phases name phases rails ports bindings old modules cells)))
              (env-is-p (run-phases name phases rails ports bindings old modules cells)
                        (svl::svl-run-aux name (svl::svexlist-list-eval-wog phases env)
                                          (strip-cars ports) bindings delayed modules)
                        values))
     :hints (("Goal"
              :induct (phase-induction name phases rails env ports bindings old delayed modules
                                       cells)
              :in-theory (e/d (svl::svl-run-aux svl::svexlist-list-eval-wog svl::svex-list-listp)
                              (save-outputs named-outputs svl::wire-list-p mv-nth)))
             (and stable-under-simplificationp
                  '(:use (:instance
                          saved-outputs-are-right
                          (ports (named-outputs
                                  ports (mv-nth 0 (run-module name (svexes-rails (car phases) rails)
                                                              old modules cells))))
                          (env (svl::pairlis3
                                (strip-cars ports)
                                (mv-nth 0 (svl::svl-run-phase
                                           name (svl::svexlist-eval-wog (car phases) env)
                                           delayed modules)))))))))))

(defthm svl-run-rails-are-right
  (implies (and (env-is-p rails env values) (mv-nth 0 (svl-run-rails name rails ins outs modules)))
           (env-is-p (mv-nth 1 (svl-run-rails name rails ins outs modules))
                     (svl::svl-run name env ins outs modules) values))
  :hints (("Goal" :in-theory (e/d (svl-run-rails svl::svl-run) (run-phases module-cells))
           :do-not-induct t)))
