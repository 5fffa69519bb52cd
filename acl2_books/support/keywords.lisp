; Keyword lists, as our macros take them and the engine sends them.

(in-package "RPB")

(program)

(defun without-keywords (keywords options)
  (cond ((endp options) nil)
        ((member-eq (car options) keywords) (without-keywords keywords (cddr options)))
        (t (list* (car options) (cadr options) (without-keywords keywords (cddr options))))))

(defun option (keyword options)
  (cadr (assoc-keyword keyword options)))

; Keyword arguments may come before, between or after the others.
(defun split-arguments (arguments)
  (cond ((endp arguments) (mv nil nil))
        ((and (keywordp (car arguments)) (consp (cdr arguments)))
         (mv-let (plain options) (split-arguments (cddr arguments))
           (mv plain (list* (car arguments) (cadr arguments) options))))
        (t (mv-let (plain options) (split-arguments (cdr arguments))
             (mv (cons (car arguments) plain) options)))))

; The options that are not NIL, as a keyword list.
(defun given-options (options)
  (cond ((endp options) nil)
        ((cadr options) (list* (car options) (cadr options) (given-options (cddr options))))
        (t (given-options (cddr options)))))

(defun with-keywords (keywords options)
  (without-keywords (set-difference-eq (acl2::evens options) keywords) options))

(defun keyword-objection (arguments keywords)
  (cond ((not (keyword-value-listp arguments))
         (msg "Keywords and their values were expected, not ~x0." arguments))
        ((without-keywords keywords arguments)
         (msg "~x0 is not one of its keywords, which are ~&1."
              (car (without-keywords keywords arguments)) keywords))
        (t nil)))
