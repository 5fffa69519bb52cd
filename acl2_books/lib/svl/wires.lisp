; How SVL moves values between ports and wires, on rails.  Each function follows the one of SVL's
; that its theorem names.

(in-package "RPB")

(include-book "centaur/svl/svl-run" :dir :system)
(include-book "../sv/expressions")

(defund wire-part (wire rails)
  (declare (xargs :guard (svl::wire-p wire)))
  (cond ((atom (cdr wire)) rails)
        ((and (width-p (cadr wire)) (natp (cddr wire)))
         (select-rails (cddr wire) (cadr wire) rails))))

(defun start-wires (wires operands)
  (declare (xargs :guard (svl::wire-list-p wires)))
  (and (consp wires) (consp operands)
       (hons-acons (caar wires) (wire-part (car wires) (car operands))
                   (start-wires (cdr wires) (cdr operands)))))

(defun wire-operands (wires env)
  (declare (xargs :guard (svl::wire-list-p wires)))
  (and (consp wires)
       (cons (wire-part (car wires) (rails-named (caar wires) env))
             (wire-operands (cdr wires) env))))

(defun write-wires (rails wires env)
  (declare (xargs :guard (svl::wire-list-p wires)))
  (cond ((atom wires) env)
        ((atom (cdar wires)) (hons-acons (caar wires) rails env))
        (t (b* (((list* name width low) (car wires))
                (new (and (width-p low) (width-p width)
                          (install-rails low width (rails-named name env) rails))))
             (hons-acons name new
                         (if (atom (cdr wires))
                             env
                           (write-wires (right-rails width rails) (cdr wires) env)))))))

(defun write-outputs (operands wire-lists env)
  (declare (xargs :guard (svl::wire-list-listp wire-lists)))
  (if (or (atom operands) (atom wire-lists))
      env
    (write-outputs (cdr operands) (cdr wire-lists)
                   (write-wires (car operands) (car wire-lists) env))))

(defun delayed-wires (variables env)
  (declare (xargs :guard (sv::svarlist-p variables)))
  (and (consp variables)
       (cons (cons (car variables) (rails-named (sv::change-svar (car variables) :delay 0) env))
             (delayed-wires (cdr variables) env))))

(defun add-wires (new env)
  (declare (xargs :guard t))
  (if (atom new) env (hons-acons (head (car new)) (tail (car new)) (add-wires (cdr new) env))))

(local
 (progn
   (defthm entry-is-right
     (implies (env-is-p rails env values)
              (and (implies (hons-assoc-equal name env)
                            (rails-are-p (rails-named name rails) (cdr (hons-assoc-equal name env))
                                         values))
                   (implies (not (hons-assoc-equal name env))
                            (equal (rails-named name rails) *x-rails*))))
     :hints (("Goal" :in-theory (enable rails-named) :use entries-of-an-env :do-not-induct t)))

   (defun two-lists (wires operands xs)
     (if (atom wires) (list operands xs) (two-lists (cdr wires) (cdr operands) (cdr xs))))

   (defun write-induction (rails x wires)
     (if (atom wires)
         (list rails x)
       (write-induction (right-rails (cadar wires) rails) (sv::4vec-rsh (cadar wires) x)
                        (cdr wires))))

   (defun-nx outputs-induction (operands xs wire-lists rails env)
     (if (or (atom operands) (atom wire-lists))
         (list xs rails env)
       (outputs-induction (cdr operands) (cdr xs) (cdr wire-lists)
                          (write-wires (car operands) (car wire-lists) rails)
                          (svl::save-wires-to-env-wires (car xs) (car wire-lists) env))))))

(defthm start-wires-are-right
  (implies (and (operands-are-p operands xs values) (svl::wire-list-p wires))
           (env-is-p (start-wires wires operands) (svl::svl-start-env wires xs) values))
  :hints (("Goal" :in-theory (enable svl::svl-start-env wire-part)
           :induct (two-lists wires operands xs))))

(defthm wire-operands-are-right
  (implies (and (env-is-p rails env values) (svl::wire-list-p wires))
           (operands-are-p (wire-operands wires rails) (svl::svl-retrieve-values wires env) values))
  :hints (("Goal" :in-theory (enable svl::svl-retrieve-values wire-part)
           :induct (wire-operands wires rails))))

(defthm write-wires-is-right
  (implies (and (env-is-p rails env values) (rails-are-p new x values) (svl::wire-list-p wires))
           (env-is-p (write-wires new wires rails) (svl::save-wires-to-env-wires x wires env)
                     values))
  :hints (("Goal" :in-theory (enable svl::save-wires-to-env-wires svl::sbits)
           :induct (write-induction new x wires))))

(defthm write-outputs-is-right
  (implies (and (env-is-p rails env values) (operands-are-p operands xs values)
                (svl::wire-list-listp wire-lists))
           (env-is-p (write-outputs operands wire-lists rails)
                     (svl::svl-save-mod-outputs xs wire-lists env) values))
  :hints (("Goal" :in-theory (e/d (svl::svl-save-mod-outputs) (write-wires svl::wire-list-p))
           :induct (outputs-induction operands xs wire-lists rails env))))

(defthm delayed-wires-are-right
  (implies (and (env-is-p rails env values) (sv::svarlist-p variables))
           (env-is-p (delayed-wires variables rails) (svl::create-next-env-for-wires variables env)
                     values))
  :hints (("Goal" :in-theory (enable svl::create-next-env-for-wires)
           :induct (delayed-wires variables rails))))

(defthm add-wires-is-right
  (implies (and (env-is-p new more values) (env-is-p rails env values))
           (env-is-p (add-wires new rails) (svl::svex-env-append more env) values))
  :hints (("Goal" :in-theory (enable svl::svex-env-append) :induct (env-is-p new more values))))

(in-theory (disable start-wires wire-operands write-wires write-outputs delayed-wires add-wires))
