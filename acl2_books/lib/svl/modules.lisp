; SVL::SVL-RUN-PHASE on rails.  A module's state is (wires . states): the rails of its delayed
; wires, and an alist with the state of each instance that has any.

(in-package "RPB")

(include-book "wires")
(include-book "cells")
(local (include-book "std/basic/two-nats-measure" :dir :system))

(defund stateless-p (old)
  (declare (xargs :guard t))
  (and (atom (head old)) (atom (tail old))))

(defund cell-fits-p (cell operands)
  (declare (xargs :guard t))
  (and (consp cell) (eql (car cell) (len operands)) (known-nodes-p (operand-pins operands))))

(defund-inline instance-state (name states)
  (declare (xargs :guard t))
  (and (consp states) (cdr (hons-get name states))))

(defmacro module-named (name modules) `(cdr (assoc-equal ,name ,modules)))

; Each returns the outputs or the wires, and the next state or states.  CELLS is an alist.
(mutual-recursion
 (defun run-module (name operands old modules cells)
   (declare (xargs :guard (and (sv::modname-p name) (svl::svl-module-alist-p modules))
                   :verify-guards nil
                   :measure (acl2::two-nats-measure (svl::svl-get-module-rank name modules) 0)
                   :hints (("Goal" :in-theory (enable svl::svl-well-ranked-module)
                            :expand (svl::svl-get-max-occ-rank occs modules)))))
   (b* ((cell (cdr (hons-assoc-equal name cells)))
        ((when (and (stateless-p old) (cell-fits-p cell operands)))
         (mv (cell-outputs (cdr cell) (operand-pins operands)) nil))
        ((unless (svl::svl-well-ranked-module name modules)) (mv nil nil))
        ((svl::svl-module module) (module-named name modules))
        (env (add-wires (head old) (start-wires module.inputs operands)))
        ((mv env states) (run-occurrences module.occs env (tail old) modules cells))
        (outputs (wire-operands module.outputs env))
        (wires (delayed-wires module.delayed-inputs env)))
     (progn$ (fast-alist-free env) (fast-alist-free (tail old)) (mv outputs (cons wires states)))))

 (defun run-occurrences (occs env states modules cells)
   (declare (xargs :guard (and (svl::svl-occ-alist-p occs) (svl::svl-module-alist-p modules))
                   :measure (acl2::two-nats-measure (svl::svl-get-max-occ-rank occs modules)
                                                    (1+ (len occs)))))
   (b* (((when (atom occs)) (mv env nil))
        ((cons name occ) (car occs))
        ((when (eq (svl::svl-occ-kind occ) :assign))
         (run-occurrences (cdr occs)
                          (hons-acons (svl::svl-occ-assign->output occ)
                                      (head (svexes-rails (list (svl::svl-occ-assign->svex occ))
                                                          env))
                                      env)
                          states modules cells))
        ((mv outputs next)
         (run-module (svl::svl-occ-module->name occ)
                     (svexes-rails (svl::svl-occ-module->inputs occ) env)
                     (instance-state name states) modules cells))
        (env (write-outputs outputs (svl::svl-occ-module->outputs occ) env))
        ((mv env others) (run-occurrences (cdr occs) env states modules cells)))
     (mv env (if (stateless-p next) others (hons-acons name next others))))))

(local (defthm module-is-there
         (implies (svl::svl-well-ranked-module name modules) (assoc-equal name modules))
         :hints (("Goal" :in-theory (enable svl::svl-well-ranked-module)))))

(local (defthm entry-is-a-module
         (implies (and (svl::svl-module-alist-p modules) (assoc-equal name modules))
                  (and (consp (assoc-equal name modules))
                       (svl::svl-module-p (module-named name modules))))))

(local (defthm modules-are-an-alist
         (implies (svl::svl-module-alist-p modules) (alistp modules))))

(verify-guards run-module :hints (("Goal" :in-theory (enable cell-fits-p) :do-not-induct t)))

(defun one-bit-ports-p (wires)
  (declare (xargs :guard t))
  (or (atom wires) (and (equal (tail (car wires)) '(1 . 0)) (one-bit-ports-p (cdr wires)))))

(defund module-cell (name modules)
  (declare (xargs :guard (svl::svl-module-alist-p modules)))
  (b* (((unless (and (sv::modname-p name) (assoc-equal name modules))) nil)
       (ports (svl::svl-module->inputs (module-named name modules)))
       ((unless (and (<= (len ports) 3) (one-bit-ports-p ports))) nil)
       ((mv outputs next) (run-module name (leaf-operands 0 (len ports)) nil modules nil))
       (gates (outputs-as-gates outputs)))
    (and (stateless-p next) (not (member-equal :too-hard gates)) (cons (len ports) gates))))

(defun module-cells (entries modules)
  (declare (xargs :guard (svl::svl-module-alist-p modules)))
  (and (consp entries)
       (let ((cell (module-cell (head (car entries)) modules))
             (others (module-cells (cdr entries) modules)))
         (if cell (cons (cons (head (car entries)) cell) others) others))))

(defun states-are-p (states envs values)
  (if (atom states)
      (null envs)
    (and (consp (car states)) (consp envs) (consp (car envs))
         (equal (caar envs) (caar states))
         (svl::svl-env-p (cdar envs))
         (env-is-p (cadar states) (svl::svl-env->wires (cdar envs)) values)
         (states-are-p (cddar states) (svl::svl-env->modules (cdar envs)) values)
         (states-are-p (cdr states) (cdr envs) values))))

(defund state-is-p (old env values)
  (and (svl::svl-env-p env)
       (env-is-p (car old) (svl::svl-env->wires env) values)
       (states-are-p (cdr old) (svl::svl-env->modules env) values)))

(defconst *no-state* (svl::make-svl-env))

(defthm first-state-is-right
  (state-is-p nil *no-state* values)
  :hints (("Goal" :in-theory (enable state-is-p))))

(defun-sk cells-hold-p (cells modules)
  (forall (name operands xs values)
          (let ((cell (cdr (hons-assoc-equal name cells)))
                (run (svl::svl-run-phase name xs *no-state* modules)))
            (implies (and (cell-fits-p cell operands) (operands-are-p operands xs values))
                     (and (operands-are-p (cell-outputs (cdr cell) (operand-pins operands))
                                          (mv-nth 0 run) values)
                          (equal (mv-nth 1 run) *no-state*))))))

(in-theory (disable cells-hold-p cells-hold-p-necc))

(local
 (progn
   (defthm only-one-state-is-empty
     (implies (and (svl::svl-env-p env)
                   (not (svl::svl-env->wires env)) (not (svl::svl-env->modules env)))
              (equal env *no-state*))
     :hints (("Goal" :in-theory '(svl::svl-env-fix-when-svl-env-p (svl::svl-env))
              :use (:instance svl::svl-env-of-fields (svl::x env))))
     :rule-classes nil)

   (defthm empty-state
     (implies (state-is-p old env values) (iff (equal env *no-state*) (stateless-p old)))
     :hints (("Goal" :in-theory (enable state-is-p stateless-p) :do-not-induct t
              :use only-one-state-is-empty)))

   (defthm parts-of-a-state
     (implies (state-is-p old env values)
              (and (env-is-p (car old) (svl::svl-env->wires env) values)
                   (states-are-p (cdr old) (svl::svl-env->modules env) values)))
     :hints (("Goal" :in-theory (enable state-is-p))))

   (defthm states-are-an-alist
     (implies (states-are-p states envs values) (svl::svl-env-alist-p envs))
     :rule-classes :forward-chaining)

   (defthm state-of-parts
     (implies (and (env-is-p wires env values) (states-are-p states envs values))
              (state-is-p (cons wires states) (svl::svl-env env envs) values))
     :hints (("Goal" :in-theory (enable state-is-p) :do-not-induct t)))

   (defthm one-more-state
     (implies (and (state-is-p old env values) (states-are-p states envs values))
              (states-are-p (cons (cons name old) states) (cons (cons name env) envs) values))
     :hints (("Goal" :in-theory (enable state-is-p))))

   (defthm state-of-an-instance
     (implies (states-are-p states envs values)
              (state-is-p (instance-state name states)
                          (svl::entry-svl-env-fix (hons-assoc-equal name envs)) values))
     :hints (("Goal" :in-theory (enable state-is-p instance-state)
              :induct (states-are-p states envs values))))

   (defthm operands-of-an-instance
     (implies (and (env-is-p rails env values) (sv::svexlist-p xs))
              (operands-are-p (svexes-rails xs rails) (svl::svexlist-eval-wog xs env) values))
     :hints (("Goal" :use (:instance svl::svexlist-eval-wog-is-svexlist-eval
                                     (svl::args xs) (svl::env env)))))

   (defthm assigned-wire-is-right
     (implies (and (env-is-p rails env values) (sv::svex-p x) (sv::svar-p name))
              (env-is-p (cons (cons name (car (svexes-rails (list x) rails))) rails)
                        (cons (cons name (svl::svex-eval-wog x env)) env) values))
     :hints (("Goal" :in-theory (disable operands-of-an-instance) :do-not-induct t
              :expand ((svl::svexlist-eval-wog (list x) env)
                       (:free (xs) (operands-are-p (svexes-rails (list x) rails) xs values)))
              :use (:instance operands-of-an-instance (xs (list x))))))

   (defthm instance-of-a-cell
     (let ((cell (cdr (hons-assoc-equal name cells)))
           (run (svl::svl-run-phase name xs env modules)))
       (implies (and (state-is-p old env values) (stateless-p old) (cells-hold-p cells modules)
                     (operands-are-p operands xs values) (cell-fits-p cell operands))
                (and (operands-are-p (cell-outputs (cdr cell) (operand-pins operands))
                                     (mv-nth 0 run) values)
                     (state-is-p nil (mv-nth 1 run) values))))
     :hints (("Goal" :use (cells-hold-p-necc empty-state) :in-theory '(first-state-is-right))))

   ; For a module, X is its name, and for occurrences their list.
   (defun-nx run-induction (module x rails env old delayed modules cells)
     (declare (xargs :measure (if module
                                  (acl2::two-nats-measure (svl::svl-get-module-rank x modules) 0)
                                (acl2::two-nats-measure (svl::svl-get-max-occ-rank x modules)
                                                        (1+ (len x))))
                     :hints (("Goal" :in-theory (enable svl::svl-well-ranked-module)
                              :expand (svl::svl-get-max-occ-rank x modules)))))
     (b* (((when module)
           (b* (((svl::svl-module found) (module-named x modules)))
             (and (svl::svl-well-ranked-module x modules)
                  (run-induction nil found.occs
                                 (add-wires (car old) (start-wires found.inputs rails))
                                 (svl::svex-env-append (svl::svl-env->wires delayed)
                                                       (svl::svl-start-env found.inputs env))
                                 (cdr old) (svl::svl-env->modules delayed) modules cells))))
          ((when (atom x)) nil)
          ((when (eq (svl::svl-occ-kind (cdar x)) :assign))
           (b* (((svl::svl-occ-assign occ) (cdar x)))
             (run-induction nil (cdr x)
                            (cons (cons occ.output (car (svexes-rails (list occ.svex) rails)))
                                  rails)
                            (cons (cons occ.output (svl::svex-eval-wog occ.svex env)) env)
                            old delayed modules cells)))
          ((svl::svl-occ-module occ) (cdar x))
          (operands (svexes-rails occ.inputs rails))
          (xs (svl::svexlist-eval-wog occ.inputs env))
          (inner (instance-state (caar x) old))
          (inner-env (svl::entry-svl-env-fix (hons-assoc-equal (caar x) delayed))))
       (list (run-induction t occ.name operands xs inner inner-env modules cells)
             (run-induction
              nil (cdr x)
              (write-outputs (mv-nth 0 (run-module occ.name operands inner modules cells))
                             occ.outputs rails)
              (svl::svl-save-mod-outputs
               (mv-nth 0 (svl::svl-run-phase occ.name xs inner-env modules)) occ.outputs env)
              old delayed modules cells))))

   (defthm runs-are-right
     (implies
      (cells-hold-p cells modules)
      (if module
          (implies (and (operands-are-p rails env values) (state-is-p old delayed values))
                   (let ((ours (run-module x rails old modules cells))
                         (theirs (svl::svl-run-phase x env delayed modules)))
                     (and (operands-are-p (mv-nth 0 ours) (mv-nth 0 theirs) values)
                          (state-is-p (mv-nth 1 ours) (mv-nth 1 theirs) values))))
        (implies (and (env-is-p rails env values) (states-are-p old delayed values))
                 (let ((ours (run-occurrences x rails old modules cells))
                       (theirs (svl::svl-run-phase-occs x env delayed modules)))
                   (and (env-is-p (mv-nth 0 ours) (mv-nth 0 theirs) values)
                        (states-are-p (mv-nth 1 ours) (mv-nth 1 theirs) values))))))
     :hints (("Goal" :induct (run-induction module x rails env old delayed modules cells)
              :do-not-induct t
              :in-theory (disable run-module run-occurrences svl::entry-svl-env-fix
                                  svl::wire-list-p svl::wire-list-listp assoc-equal))
             (and stable-under-simplificationp
                  '(:expand ((run-module x rails old modules cells)
                             (run-occurrences x rails old modules cells)
                             (:free (delayed) (svl::svl-run-phase-occs x env delayed modules)))))
             (and stable-under-simplificationp
                  '(:expand (:free (delayed) (svl::svl-run-phase x env delayed modules)))))
     :rule-classes nil)))

(defthm run-module-is-right
  (implies (and (cells-hold-p cells modules)
                (operands-are-p operands xs values) (state-is-p old env values))
           (let ((ours (run-module name operands old modules cells))
                 (theirs (svl::svl-run-phase name xs env modules)))
             (and (operands-are-p (mv-nth 0 ours) (mv-nth 0 theirs) values)
                  (state-is-p (mv-nth 1 ours) (mv-nth 1 theirs) values))))
  :hints (("Goal" :in-theory nil
           :use (:instance runs-are-right (module t) (x name) (rails operands) (env xs)
                           (delayed env)))))

(in-theory (disable run-module run-occurrences))

(local
 (progn
   (defthm no-cells-hold
     (cells-hold-p nil modules)
     :hints (("Goal" :in-theory (enable cells-hold-p cell-fits-p))))

   (defthm cell-of-a-module
     (implies (cdr (hons-assoc-equal name (module-cells entries modules)))
              (equal (cdr (hons-assoc-equal name (module-cells entries modules)))
                     (module-cell name modules)))
     :rule-classes nil)

   (defthm module-cell-is-right
     (let ((cell (module-cell name modules))
           (run (svl::svl-run-phase name xs *no-state* modules)))
       (implies (and (cell-fits-p cell operands) (operands-are-p operands xs values))
                (and (operands-are-p (cell-outputs (cdr cell) (operand-pins operands))
                                     (mv-nth 0 run) values)
                     (equal (mv-nth 1 run) *no-state*))))
     :hints (("Goal" :in-theory (e/d (module-cell cell-fits-p) (run-module-is-right))
              :do-not-induct t
              :use (leaf-operands-are-right
                    (:instance run-module-is-right (cells nil) (old nil) (env *no-state*)
                               (operands (leaf-operands 0 (len operands)))
                               (values (node-bits (operand-pins operands) values)))))))

   (defthm listed-cell-is-right
     (let ((cell (cdr (hons-assoc-equal name (module-cells entries modules))))
           (run (svl::svl-run-phase name xs *no-state* modules)))
       (implies (and (cell-fits-p cell operands) (operands-are-p operands xs values))
                (and (operands-are-p (cell-outputs (cdr cell) (operand-pins operands))
                                     (mv-nth 0 run) values)
                     (equal (mv-nth 1 run) *no-state*))))
     :hints (("Goal" :use (cell-of-a-module module-cell-is-right) :do-not-induct t
              :in-theory '((:definition cell-fits-p)))))))

(defthm module-cells-hold
  (cells-hold-p (module-cells entries modules) modules)
  :hints (("Goal" :in-theory (e/d (cells-hold-p) (module-cells)) :do-not-induct t)))
