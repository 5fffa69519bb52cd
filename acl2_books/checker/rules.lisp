; Rule steps.  The rules are read once, into an array: from ACL2's world, or from lemmas that the
; certificate states and ACL2 then has to prove.

(in-package "RPB")

(include-book "steps")

(local (include-book "guard-theory"))

; An entry is (variables . rule).  The rule is NIL if the world has no such rule.
(defun rule-entry-p (entry)
  (declare (xargs :guard t))
  (and (listp entry) (rule-p (cdr entry))))

(defstobj rulebook
  (rule-entries :type (array (satisfies rule-entry-p) (0)) :initially nil :resizable t)
  :inline t)

(local
 (defthm rule-entry-p-of-nth
   (implies (rule-entriesp entries) (rule-entry-p (nth i entries)))
   :hints (("Goal" :in-theory (disable rule-entry-p)))))

(defthm shape-of-rule-entry
  (implies (rulebookp rulebook)
           (let ((entry (rule-entriesi i rulebook)))
             (and (true-listp entry) (alistp (cadr entry)))))
  :hints (("Goal" :use (:instance rule-entry-p-of-nth (entries (car rulebook)))
           :in-theory (disable rule-entry-p-of-nth)))
  :rule-classes ((:forward-chaining :trigger-terms ((rule-entriesi i rulebook)))))

; The host's NTH may count out a huge position, or refuse it.
(defun nth-rule (position rules)
  (declare (xargs :guard t :measure (len rules)))
  (cond ((or (atom rules) (not (natp position))) nil)
        ((eql position 0) (car rules))
        (t (nth-rule (- position 1) (cdr rules)))))

(local
 (defthm rule-p-of-nth-rule
   (implies (rule-list-p rules) (rule-p (nth-rule position rules)))
   :hints (("Goal" :in-theory (disable rule-p)))))

; A fast alist from names to their rules, so that a formula with many rules is read once.
(defund formula-cache-p (cache)
  (declare (xargs :guard t))
  (or (atom cache)
      (and (consp (car cache)) (rule-list-p (cdar cache)) (formula-cache-p (cdr cache)))))

(local
 (defthm rule-list-p-of-cached-rules
   (implies (formula-cache-p cache) (rule-list-p (cdr (hons-assoc-equal name cache))))
   :hints (("Goal" :in-theory (enable formula-cache-p)))))

(define-reader cache-formula (name cache state)
  (if (or (not (symbolp name)) (hons-get name cache))
      cache
    (hons-acons name
                (formula-rules (share-with-constants (meta-extract-formula name state)))
                cache)))

(local
 (defthm formula-cache-p-of-cache-formula
   (implies (formula-cache-p cache) (formula-cache-p (cache-formula name cache state)))
   :hints (("Goal" :in-theory (e/d (cache-formula formula-cache-p) (meta-extract-formula))))))

(local
 (defthm rule-entriesp-of-update-nth
   (implies (and (rule-entriesp entries) (rule-entry-p entry))
            (rule-entriesp (update-nth i entry entries)))
   :hints (("Goal" :in-theory (disable rule-entry-p)))))

(local
 (defthm rule-entry-p-of-cons
   (equal (rule-entry-p (cons variables rule)) (rule-p rule))))

(local (in-theory (disable rule-entry-p rule-p nth update-nth)))

; A citation is (source position . variables).  The source is a theorem's name, or a list that
; begins with a lemma.  These are the lemmas, as clauses.
(defund cited-lemmas (citations)
  (declare (xargs :guard t :verify-guards nil))
  (cond ((atom citations) nil)
        ((and (consp (car citations)) (consp (caar citations)))
         (add-to-set-equal (list (caaar citations)) (cited-lemmas (cdr citations))))
        (t (cited-lemmas (cdr citations)))))

(defthm true-listp-of-cited-lemmas
  (true-listp (cited-lemmas citations))
  :hints (("Goal" :in-theory (enable cited-lemmas)))
  :rule-classes :type-prescription)

(verify-guards cited-lemmas)

(define-reader cited-formula (source state)
  (if (consp source)
      (car source)
    (share-with-constants (meta-extract-formula (and (symbolp source) source) state))))

(define-reader cited-rule (source position cache state)
  :guard (formula-cache-p cache)
  (cond ((eq position :whole) (nth-rule 0 (whole-rules (cited-formula source state))))
        ((consp source) (nth-rule position (formula-rules (car source))))
        (t (nth-rule position (cdr (hons-get source cache))))))

(local
 (defthm rule-p-of-cited-rule
   (implies (formula-cache-p cache) (rule-p (cited-rule source position cache state)))
   :hints (("Goal" :in-theory (e/d (cited-rule) (nth-rule))))))

; Fills RULEBOOK from entry I on.
(define-reader load-rules (citations i cache rulebook state)
  :guard (and (natp i) (formula-cache-p cache))
  :measure (len citations)
  (if (or (atom citations) (>= i (rule-entries-length rulebook)))
      (prog2$ (fast-alist-free cache) rulebook)
    (let ((citation (car citations)))
      (case-match citation
        ((source position . variables)
         (let* ((cache (cache-formula source cache state))
                (rule (cited-rule source position cache state))
                (rulebook (update-rule-entriesi i (cons variables rule) rulebook)))
           (load-rules (cdr citations) (+ i 1) cache rulebook state)))
        (& (load-rules (cdr citations) (+ i 1) cache rulebook state))))))

(defthm rulebookp-of-load-rules
  (implies (and (rulebookp rulebook) (formula-cache-p cache))
           (rulebookp (load-rules citations i cache rulebook state)))
  :hints (("Goal" :in-theory (enable load-rules))))

(local
 (defthm rule-entriesp-of-resize-list
   (implies (rule-entriesp entries) (rule-entriesp (resize-list entries n nil)))))

(defthm rulebookp-of-resize-rule-entries
  (implies (rulebookp rulebook) (rulebookp (resize-rule-entries n rulebook))))

; For each hypothesis the words from AT on hold a node, a premise, and the words for matching.
(define-reader check-hypotheses (hypotheses variables (int bindings at context step))
  :guard (alistp hypotheses)
  :measure (len hypotheses)
  (cond ((atom hypotheses) nil)
        ((premise-p (cert-word (offset at 1)) (cert-word at) (truth-node (cdar hypotheses))
                    t context step)
         (after-match (match-term (caar hypotheses) (cert-word at) variables bindings
                                  (words-after at 2))
                      (check-hypotheses (cdr hypotheses) variables bindings at context step)
                      "a hypothesis of the rule does not match its node"))
        (t "a premise does not establish a hypothesis of the rule")))

(local (in-theory (disable rulebookp rule-entriesi rule-entries-length)))

(defmacro numbered-entry (number)
  `(and (<= 0 ,number)
        (< ,number (rule-entries-length rulebook))
        (rule-entriesi ,number rulebook)))

(define-reader check-rule ((int record left right) iff-p (int context step) rulebook)
  (let* ((number (step-operand 0))
         (entry (numbered-entry number))
         (variables (car entry))
         (rule (cdr entry))
         (bindings (words-after record 5)))
    (declare (type (signed-byte 32) number bindings))
    (require-all
     rule
     "there is no such rule"
     (or iff-p (eq (second rule) 'equal))
     "it claims EQUAL by a rule that gives only IFF"
     (after-match
      (match-term (third rule) left variables bindings (after-bindings variables bindings))
      (after-match
       (match-term (fourth rule) right variables bindings at)
       (check-hypotheses (first rule) variables bindings at context step)
       "the rule's right side does not match")
      "the rule's left side does not match"))))
