; SV::SVEX-EVAL on rails.

(in-package "RPB")

(include-book "operators")
(include-book "../svex/graph")

; An environment of rails has the same keys, in the same order, as the one that it stands for.
(defun env-is-p (rails env values)
  (if (atom rails)
      (null env)
    (and (consp (car rails)) (consp env) (consp (car env))
         (sv::svar-p (caar rails))
         (equal (caar env) (caar rails))
         (rails-are-p (cdar rails) (cdar env) values)
         (env-is-p (cdr rails) (cdr env) values))))

(defthm env-is-an-svex-env
  (implies (env-is-p rails env values) (sv::svex-env-p env))
  :rule-classes :forward-chaining)

(defthm entries-of-an-env
  (implies (env-is-p rails env values)
           (and (iff (hons-assoc-equal name env) (hons-assoc-equal name rails))
                (implies (hons-assoc-equal name rails)
                         (rails-are-p (cdr (hons-assoc-equal name rails))
                                      (cdr (hons-assoc-equal name env))
                                      values))))
  :rule-classes nil)

(defund rails-named (name env)
  (declare (xargs :guard t))
  (let ((entry (hons-get name env))) (if entry (cdr entry) *x-rails*)))

(defthm rails-named-are-right
  (implies (and (env-is-p rails env values) (sv::svar-p name))
           (rails-are-p (rails-named name rails) (sv::svex-env-lookup name env) values))
  :hints (("Goal" :in-theory (enable rails-named sv::svex-env-lookup) :use entries-of-an-env
           :do-not-induct t)))

; TABLE has the rails of some calls.
(mutual-recursion
 (defun tree-rails (x env table)
   (declare (xargs :guard (sv::svex-p x) :measure (sv::svex-count x) :verify-guards nil))
   (sv::svex-case x
     :quote (constant-rails x.val)
     :var (rails-named x.name env)
     :call (let ((entry (and table (hons-get x table))))
             (if entry (cdr entry) (operator-rails x.fn (trees-rails x.args env table))))))
 (defun trees-rails (xs env table)
   (declare (xargs :guard (sv::svexlist-p xs) :measure (sv::svexlist-count xs)))
   (and (consp xs) (cons (tree-rails (car xs) env table) (trees-rails (cdr xs) env table)))))

(verify-guards tree-rails)

(defun fill-table (calls env table)
  (declare (xargs :guard t))
  (cond ((atom calls) table)
        ((sv::svex-p (car calls))
         (fill-table (cdr calls) env
                     (hons-acons (car calls) (tree-rails (car calls) env table) table)))
        (t (fill-table (cdr calls) env table))))

; What is left of the budget after one for each cons, or 0.
(defund budget-after (x budget)
  (declare (xargs :guard (natp budget) :verify-guards nil))
  (if (or (atom x) (zp budget))
      (nfix budget)
    (budget-after (cdr x) (budget-after (car x) (1- budget)))))

(verify-guards budget-after)

; Small expressions are not worth a table.
(defund svexes-rails (xs env)
  (declare (xargs :guard (sv::svexlist-p xs)))
  (if (zp (budget-after xs 500))
      (let* ((xs (hons-copy xs))
             (table (fill-table (revappend (true-list-fix (calls-users-first xs)) nil) env nil)))
        (fast-alist-free-on-exit table (trees-rails xs env table)))
    (trees-rails xs env nil)))

(local
 (progn
   (defun table-is-p (table env values)
     (or (atom table)
         (and (rails-are-p (cdar table) (sv::svex-eval (caar table) env) values)
              (table-is-p (cdr table) env values))))

   (defthm entry-of-a-table
     (implies (and (table-is-p table env values) (hons-assoc-equal x table))
              (rails-are-p (cdr (hons-assoc-equal x table)) (sv::svex-eval x env) values)))

   (defun tree-induction (list x)
     (declare (xargs :measure (if list (sv::svexlist-count x) (sv::svex-count x))))
     (if list
         (and (consp x) (list (tree-induction nil (car x)) (tree-induction t (cdr x))))
       (sv::svex-case x :call (tree-induction t x.args) :otherwise nil)))

   (defthm trees-are-right
     (implies (and (env-is-p rails env values) (table-is-p table env values))
              (if list
                  (operands-are-p (trees-rails x rails table) (sv::svexlist-eval x env) values)
                (rails-are-p (tree-rails x rails table) (sv::svex-eval x env) values)))
     :hints (("Goal" :induct (tree-induction list x)
              :expand ((tree-rails x rails table) (trees-rails x rails table)
                       (tree-rails x rails nil) (sv::svexlist-eval x env)))
             (and stable-under-simplificationp '(:expand (sv::svex-eval x env)
                                                 :use entry-of-a-table
                                                 :in-theory (disable entry-of-a-table))))
     :rule-classes nil)

   (defthm tree-rails-are-right
     (implies (and (env-is-p rails env values) (table-is-p table env values))
              (and (operands-are-p (trees-rails x rails table) (sv::svexlist-eval x env) values)
                   (rails-are-p (tree-rails x rails table) (sv::svex-eval x env) values)))
     :hints (("Goal" :use ((:instance trees-are-right (list t))
                           (:instance trees-are-right (list nil))))))

   (defthm filled-table-is-right
     (implies (and (env-is-p rails env values) (table-is-p table env values))
              (table-is-p (fill-table calls rails table) env values))
     :hints (("Goal" :in-theory (disable tree-rails))))))

(defthm svexes-rails-are-right
  (implies (env-is-p rails env values)
           (operands-are-p (svexes-rails xs rails) (sv::svexlist-eval xs env) values))
  :hints (("Goal" :in-theory (enable svexes-rails))))

(in-theory (disable tree-rails trees-rails))
