; Look-up steps are sound.

(in-package "RPB")

(include-book "../look-up")
(include-book "premises")

(local (in-theory (disable mv-nth)))

(defmacro table-describes-p (table alist base)
  `(table-describes-p$ ,table ,alist ,base size cert a))

; The value ALIST is the pairs of TABLE, each with its key, in front of the value BASE.
(defun-nx table-describes-p$ (table alist base size cert a)
  (if (atom table)
      (equal alist base)
    (and (consp (car table)) (consp alist) (consp (car alist))
         (equal (car alist) (node-value (cdar table)))
         (equal (caar alist) (caar table))
         (table-describes-p (cdr table) (cdr alist) base))))

(local
 (defthm look-up-in-described-alist
   (implies (table-describes-p table alist base)
            (equal (hons-assoc-equal key alist)
                   (if (hons-assoc-equal key table)
                       (node-value (cdr (hons-assoc-equal key table)))
                     (hons-assoc-equal key base))))
   :rule-classes nil))

(local
 (defthm value-of-split-node
   (implies (and (node-splits-p node first rest) (integerp node))
            (equal (node-value node) (cons (node-value first) (node-value rest))))
   :hints (("Goal" :in-theory (enable node-splits-p constant-node-of-p)))))

(local
 (defthm value-of-pair
   (implies (and (pair-has-key-p pair key) (integerp pair))
            (and (consp (node-value pair))
                 (equal (car (node-value pair)) (node-constant key))))
   :hints (("Goal" :in-theory (enable pair-has-key-p constant-node-of-p)))))

(local
 (defthm added-entries-are-described
   (implies (and (mv-nth 0 (add-look-up-entries count at current table))
                 (table-describes-p table (node-value current) base))
            (table-describes-p (mv-nth 2 (add-look-up-entries count at current table))
                               (node-value (mv-nth 1 (add-look-up-entries count at current table)))
                               base))
   :hints (("Goal" :in-theory (enable add-look-up-entries)
            :induct (add-look-up-entries count at current table)))))

(local
 (defthm look-up-is-sound
   (implies (and (not (check-look-up left right base current table))
                 (table-describes-p table (node-value current) (node-value base))
                 (integerp left) (integerp right))
            (equal (node-value left) (node-value right)))
   :hints (("Goal" :in-theory (enable check-look-up look-up-node-p) :do-not-induct t
            :use (:instance look-up-in-described-alist
                            (alist (node-value current)) (base (node-value base))
                            (key (node-constant (node-argument left 0))))))
   :rule-classes nil))

(local
 (defthm look-up-claim-holds
   (implies (and (not (check-look-up (cert-word$ (+ 2 record) size cert)
                                     (cert-word$ (+ 3 record) size cert)
                                     base current table))
                 (table-describes-p table (node-value current) (node-value base)))
            (claim-holds-p record))
   :hints (("Goal" :in-theory (enable claim-holds-p$) :do-not-induct t
            :use (:instance look-up-is-sound
                            (left (record-left record)) (right (record-right record)))))))

(defthm empty-table-describes-base
  (table-describes-p nil base base))

(in-theory (disable table-describes-p$))

(defthm step-after-look-ups-is-natural
  (implies (natp step) (natp (mv-nth 1 (check-look-ups step base current table))))
  :hints (("Goal" :in-theory (enable check-look-ups)))
  :rule-classes :type-prescription)

(defthm look-ups-are-sound
  (implies (and (not (mv-nth 0 (check-look-ups step base current table)))
                (sound-before-p step)
                (table-describes-p table (node-value current) (node-value base))
                (natp step))
           (sound-before-p (mv-nth 1 (check-look-ups step base current table))))
  :hints (("Goal" :in-theory (enable (:induction check-look-ups$))
           :induct (check-look-ups step base current table)
           :expand ((:free (current) (check-look-ups step base current table))))))
