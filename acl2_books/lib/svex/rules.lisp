; The rule library, as the rewriter's rules.

(in-package "RPB")

(include-book "../../replay")

; A later book's rules are tried first.
(include-book "read-back")
(include-book "properties")
(include-book "selections")
(include-book "concatenations")
(include-book "resolution")
(include-book "logic")
(include-book "integers")
(include-book "pruning")

; Rewrites to (FROZEN-LIST 'result ENV).  A pruning pass gives other rules new chances, and they
; hide more bits from the next.
(defund simplified (xs env)
  (declare (xargs :verify-guards nil))
  (sv::svexlist-eval xs env))

(def-conversion simplified-in-passes
  (equal (simplified xs env)
         (prune (prune (read-back-list (sv::svexlist-eval xs env) env))))
  ("Goal" :in-theory '(simplified prune read-back-list)))

(defund alist-names (alist)
  (declare (xargs :guard t))
  (cond ((atom alist) nil)
        ((and (consp (car alist)) (sv::svar-p (caar alist)))
         (cons (caar alist) (alist-names (cdr alist))))
        (t (alist-names (cdr alist)))))

(defund alist-svexes (alist)
  (declare (xargs :guard t))
  (cond ((atom alist) nil)
        ((and (consp (car alist)) (sv::svar-p (caar alist)))
         (cons (cdar alist) (alist-svexes (cdr alist))))
        (t (alist-svexes (cdr alist)))))

(defund bind-names (names values)
  (declare (xargs :verify-guards nil))
  (pairlis$ names values))

(local (defthm svex-alist-eval-is-bind-names
         (equal (sv::svex-alist-eval alist env)
                (bind-names (alist-names alist) (sv::svexlist-eval (alist-svexes alist) env)))
         :hints (("Goal" :in-theory (enable sv::svex-alist-eval bind-names alist-names
                                            alist-svexes)))))

; Applied from the outside to a correctness theorem.  It freezes the result and simplifies the
; input again, so the proof does not depend on the result being a normal form.
(defthmd freeze-the-result
  (and (equal (equal (sv::svex-eval small env) (sv::svex-eval big env))
              (equal (frozen-list (list small) env) (simplified (list big) env)))
       (equal (equal (sv::svexlist-eval small env) (sv::svexlist-eval big env))
              (equal (frozen-list small env) (simplified big env)))
       (equal (equal (sv::svex-alist-eval small env) (sv::svex-alist-eval big env))
              (equal (bind-names (alist-names small) (frozen-list (alist-svexes small) env))
                     (bind-names (alist-names big) (simplified (alist-svexes big) env)))))
  :hints (("Goal" :in-theory (enable frozen-list simplified))))

(add-rp-rule freeze-the-result :rw-direction :outside-in :disabled t)

(defun rules-of-kinds (kinds table)
  (declare (xargs :mode :program))
  (cond ((endp table) nil)
        ((member-eq (cdar table) kinds) (cons (caar table) (rules-of-kinds kinds (cdr table))))
        (t (rules-of-kinds kinds (cdr table)))))

; The names of the library's rules of these kinds, oldest first.
(defun library-rules (kinds wrld)
  (declare (xargs :mode :program))
  (reverse (rules-of-kinds kinds (table-alist 'svex-rules wrld))))

(make-event
 (let ((side-conditions (table-alist 'svex-side-conditions (w state))))
   `(progn ,@(calls-on-each 'add-rp-rule
                            (library-rules '(:conversion :safe :risky :backchaining) (w state)))
           ,@(acl2::pairlis-x1 'rp-attach-sc
                               (pairlis$ (strip-cars side-conditions)
                                         (pairlis$ (strip-cdrs side-conditions) nil))))))

; These only mark a place for the rules, so constant arguments must not make them vanish.
(disable-rules '((:e perform) (:e perform-within) (:e keep) (:e unkeep) (:e prune) (:e rejoin)
                 (:e rejoin-list) (:e bind-names) (:e read-back) (:e read-back-list)
                 (:e frozen) (:e frozen-list) (:e simplified) (:e regroup)
                 (:e pruned) (:e pruned-operand) (:e pruned-list) (:e literal) (:e agrees)))
