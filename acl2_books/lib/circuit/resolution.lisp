; (:RESOLUTION facts wires lemmas results texts) checks a SAT solver's proof, in the manner of LRAT.
;
; Clauses are numbered from 0: those of the facts, and then the lemmas.  The step's own fact has
; the clauses whose numbers are the RESULTS.  WIRES and LEMMAS say how much room is needed.
;
; The texts are strings of numbers.  A number has seven bits in each character, highest first, and
; 128 is added to each character but the last.  A lemma is:
;
;   1 more than each literal, and then 0;
;   for each hint, how many clauses back it is, and then 0.
;
; The lemma's literals are taken to be false.  Each hint must then have just one literal that is
; not false, which becomes true, until a hint has none.  A lemma with no hints must follow from
; the gate that drives its last literal.  So a lemma is true whenever the gates and facts are.

(in-package "RPB")

(include-book "clauses")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "centaur/bitops/signed-byte-p" :dir :system))

(defmacro as-word (x) `(the (signed-byte 32) ,x))

(defmacro small-p (x) `(and (integerp ,x) (<= 0 ,x) (< ,x 1073741824)))

(defun clause-p (x)
  (declare (xargs :guard t))
  (if (atom x) (null x) (and (small-p (car x)) (clause-p (cdr x)))))

; A literal is false if its mark is the stamp, which is 1 more than the number of the lemma at hand.
; So no mark needs to be cleared.
(defstobj solver
  (stored :type (array (satisfies clause-p) (0)) :initially nil :resizable t)
  (marks :type (array (signed-byte 32) (0)) :initially 0 :resizable t)
  :inline t)

(local
 (progn
   (defthm stored-clause
     (implies (storedp x) (clause-p (nth i x))))
   (defthm one-mark
     (implies (and (marksp x) (natp i) (< i (len x)))
              (and (integerp (nth i x)) (<= -2147483648 (nth i x)) (< (nth i x) 2147483648))))
   (defthm storedp-of-update-nth
     (implies (and (storedp x) (clause-p clause)) (storedp (update-nth i clause x))))
   (defthm marksp-of-update-nth
     (implies (and (marksp x) (signed-byte-p 32 mark) (natp i) (< i (len x)))
              (marksp (update-nth i mark x))))
   (defthm new-arrays
     (and (storedp (resize-list nil size nil)) (marksp (resize-list nil size 0))))
   (defthm clause-is-a-list
     (implies (clause-p x) (true-listp x)))
   (defthm character-of-a-text
     (implies (and (character-listp x) (natp i) (< i (len x))) (characterp (nth i x))))
   (in-theory (disable nth update-nth resize-list))))

(defmacro false-p (literal)
  `(and (< (as-word ,literal) (marks-length solver))
        (eql (as-word (marksi ,literal solver)) (as-word stamp))))

(defund-inline make-false (literal stamp solver)
  (declare (xargs :stobjs solver) (type (unsigned-byte 30) literal stamp))
  (if (< literal (marks-length solver)) (update-marksi literal stamp solver) solver))

(local (defthm flipped-literal-fits
         (implies (unsigned-byte-p 30 literal) (unsigned-byte-p 30 (logxor literal 1)))
         :hints (("Goal" :in-theory (disable unsigned-byte-p)))
         :rule-classes nil))

(local (defthm digits-fit
         (let ((high (logand number #x7fffff)) (low (logand code 127)))
           (and (unsigned-byte-p 23 high) (unsigned-byte-p 7 low) (unsigned-byte-p 30 (ash high 7))
                (unsigned-byte-p 30 (logior (ash high 7) low))))
         :hints (("Goal" :in-theory (disable unsigned-byte-p)))
         :rule-classes nil))

(local (in-theory (disable logand logior logxor ash)))

(defund-inline opposite (literal)
  (declare (type (unsigned-byte 30) literal)
           (xargs :guard-hints (("Goal" :use flipped-literal-fits))))
  (the (unsigned-byte 30) (logxor literal 1)))

(defund-inline next-digit (number code)
  (declare (type (unsigned-byte 30) number) (type (unsigned-byte 8) code)
           (xargs :guard-hints (("Goal" :use digits-fit))))
  (the (unsigned-byte 30)
       (logior (the (unsigned-byte 30) (ash (the (unsigned-byte 23) (logand number #x7fffff)) 7))
               (the (unsigned-byte 7) (logand code 127)))))

(defthm next-digit-is-small
  (and (natp (next-digit number code)) (< (next-digit number code) 1073741824))
  :hints (("Goal" :use digits-fit :in-theory '(next-digit unsigned-byte-p integer-range-p natp (expt))))
  :rule-classes ((:type-prescription :corollary (natp (next-digit number code)))
                 (:linear :corollary (< (next-digit number code) 1073741824))))

(defthm opposite-is-small
  (implies (small-p literal) (small-p (opposite literal)))
  :hints (("Goal" :use flipped-literal-fits
           :in-theory '(opposite unsigned-byte-p integer-range-p (expt)))))

; The one literal that is not false; -1 if there is none, and -2 if there are more.
(defun open-literal (clause found stamp solver)
  (declare (xargs :stobjs solver :guard (clause-p clause))
           (type (integer -2 1073741823) found) (type (unsigned-byte 30) stamp))
  (if (endp clause)
      found
    (let ((literal (car clause)))
      (declare (type (unsigned-byte 30) literal))
      (cond ((false-p literal) (open-literal (cdr clause) found stamp solver))
            ((eql found -1) (open-literal (cdr clause) literal stamp solver))
            (t -2)))))

(local (defthm open-literal-is-small
         (implies (and (clause-p clause) (integerp found) (<= -2 found) (< found 1073741824))
                  (and (integerp (open-literal clause found stamp solver))
                       (rationalp (open-literal clause found stamp solver))
                       (<= -2 (open-literal clause found stamp solver))
                       (< (open-literal clause found stamp solver) 1073741824)))
         :rule-classes
         (:rewrite
          (:linear :corollary
                   (implies (and (clause-p clause) (integerp found) (<= -2 found)
                                 (< found 1073741824))
                            (and (<= -2 (open-literal clause found stamp solver))
                                 (< (open-literal clause found stamp solver) 1073741824)))))))

(local (defthm solverp-of-make-false
         (implies (and (solverp solver) (small-p literal) (small-p stamp))
                  (solverp (make-false literal stamp solver)))
         :hints (("Goal" :in-theory (enable make-false)))))

(local (defthm stored-clause-of-a-solver
         (implies (solverp solver) (clause-p (nth i (nth 0 solver))))
         :hints (("Goal" :in-theory (enable nth)))))

(local (in-theory (disable solverp open-literal)))

; These read TEXT from the position AT, up to END.  NUMBER has the digits so far.
(defmacro def-reader (name arguments at-the-end &key body)
  `(defun ,name (text at end number ,@arguments stamp solver)
     (declare (type string text) (type (unsigned-byte 30) at end number stamp)
              (xargs :stobjs solver :measure (nfix (- (nfix end) (nfix at)))
                     :guard (<= end (length text))))
     (if (and (mbt (and (natp at) (natp end))) (< at end))
         (let* ((code (char-code (char text at)))
                (number (next-digit number code))
                (at (1+ at)))
           (declare (type (unsigned-byte 8) code) (type (unsigned-byte 30) number at))
           (if (< code 128) ,body (,name text at end number ,@arguments stamp solver)))
       ,at-the-end)))

; (mv at clause solver), with the literals made false.
(def-reader read-lemma (clause) (mv end clause solver)
  :body (if (eql number 0)
            (mv at clause solver)
          (let ((solver (make-false (1- number) stamp solver)))
            (read-lemma text at end 0 (cons (1- number) clause) stamp solver))))

; (mv at solver), where AT is 0 if the hints do not end in a conflict.
(def-reader follow-hints (conflict) (mv 0 solver)
  :body (cond ((eql number 0) (mv (if conflict at 0) solver))
              (conflict (follow-hints text at end 0 t stamp solver))
              ((and (< number stamp) (<= stamp (stored-length solver)))
               (let ((literal (open-literal (storedi (as-word (- (as-word (1- stamp)) number)) solver)
                                            -1 stamp solver)))
                 (declare (type (signed-byte 32) literal))
                 (if (< literal 0)
                     (if (eql literal -1)
                         (follow-hints text at end 0 t stamp solver)
                       (mv 0 solver))
                   (let ((solver (make-false (opposite literal) stamp solver)))
                     (follow-hints text at end 0 nil stamp solver)))))
              (t (mv 0 solver))))

(local
 (progn
   (in-theory (disable mv-nth))

   (defthm read-lemma-returns
     (implies (and (solverp solver) (small-p stamp) (clause-p clause) (natp end))
              (mv-let (next clause solver) (read-lemma text at end number clause stamp solver)
                (and (integerp next) (<= 0 next) (<= next end) (clause-p clause)
                     (solverp solver)))))

   (defthm follow-hints-returns
     (implies (and (solverp solver) (small-p stamp) (natp end))
              (mv-let (next solver) (follow-hints text at end number conflict stamp solver)
                (and (integerp next) (rationalp next) (<= 0 next) (<= next end)
                     (solverp solver)))))

   (defthm solverp-of-storing
     (implies (and (solverp solver) (clause-p clause))
              (solverp (update-nth 0 (update-nth i clause (nth 0 solver)) solver)))
     :hints (("Goal" :in-theory (enable solverp))))

   (in-theory (disable read-lemma follow-hints))))

; COUNT clauses are stored.  Gives (mv ok count solver).
(defun check-lemmas (text at end count index solver)
  (declare (xargs :stobjs solver :measure (nfix (- (nfix end) (nfix at)))
                  :guard (and (stringp text) (small-p end) (<= end (length text))
                              (small-p at) (natp count))
                  :guard-hints (("Goal" :do-not-induct t
                                 :use (:instance read-lemma-returns
                                                 (number 0) (clause nil) (stamp (1+ count)))))))
  (cond
   ((not (and (mbt (and (natp at) (natp end))) (< at end))) (mv t count solver))
   ((not (small-p (1+ count))) (mv nil count solver))
   (t (mv-let (next clause solver) (read-lemma text at end 0 nil (1+ count) solver)
        (mv-let (next solver)
          (if (and (< next end) (eql (char-code (char text next)) 0))
              (mv (if (gate-clause-p clause index) (1+ next) 0) solver)
            (follow-hints text next end 0 nil (1+ count) solver))
          (if (and (small-p next) (< at next) (< count (stored-length solver)))
              (let ((solver (update-storedi count clause solver)))
                (check-lemmas text next end (1+ count) index solver))
            (mv nil count solver)))))))

(local (defthm check-lemmas-returns
         (implies (and (solverp solver) (natp count))
                  (mv-let (ok count solver) (check-lemmas text at end count index solver)
                    (declare (ignore ok))
                    (and (integerp count) (<= 0 count) (solverp solver))))
         :hints (("Goal" :in-theory (disable nth)))))

(local (in-theory (disable check-lemmas)))

(defun check-texts (texts count index solver)
  (declare (xargs :stobjs solver :guard (natp count)))
  (cond ((atom texts) (mv t count solver))
        ((and (stringp (car texts)) (small-p (length (car texts))))
         (mv-let (ok count solver)
           (check-lemmas (car texts) 0 (length (car texts)) count index solver)
           (if ok (check-texts (cdr texts) count index solver) (mv nil count solver))))
        (t (mv nil count solver))))

(defun store-clauses (clauses count solver)
  (declare (xargs :stobjs solver :guard (natp count)))
  (if (and (consp clauses) (clause-p (car clauses)) (< count (stored-length solver)))
      (let ((solver (update-storedi count (car clauses) solver)))
        (store-clauses (cdr clauses) (1+ count) solver))
    (mv count solver)))

(defun push-clauses (clauses rest)
  (declare (xargs :guard t))
  (if (atom clauses) rest (push-clauses (cdr clauses) (cons (car clauses) rest))))

(defun cited-clauses (numbers facts)
  (declare (xargs :guard t))
  (and (consp numbers)
       (push-clauses (push-clauses (fact-clauses (fact-numbered (car numbers) facts)) nil)
                     (cited-clauses (cdr numbers) facts))))

(defun stored-clauses (numbers count solver)
  (declare (xargs :stobjs solver :guard (natp count)))
  (and (consp numbers) (natp (car numbers)) (< (car numbers) count)
       (< (car numbers) (stored-length solver))
       (cons (storedi (car numbers) solver) (stored-clauses (cdr numbers) count solver))))

(local
 (progn
   (defthm check-texts-returns
     (implies (and (solverp solver) (natp count))
              (mv-let (ok count solver) (check-texts texts count index solver)
                (declare (ignore ok))
                (and (integerp count) (<= 0 count) (solverp solver)))))

   (defthm store-clauses-returns
     (implies (and (solverp solver) (natp count))
              (mv-let (count solver) (store-clauses clauses count solver)
                (and (integerp count) (<= 0 count) (solverp solver)))))

   (defthm solverp-at-the-start
     (solverp (resize-marks wires (resize-stored size '(nil nil))))
     :hints (("Goal" :in-theory (enable solverp update-nth nth))))))

(defund resolution-step (numbers wires lemmas results texts facts index)
  (declare (xargs :guard t
                  :guard-hints (("Goal" :in-theory (disable resize-marks resize-stored)
                                 :do-not-induct t))))
  (let ((clauses (cited-clauses numbers facts)))
    (provided
     (and (unsigned-byte-p 26 wires) (unsigned-byte-p 27 lemmas)) "its sizes are too large"
     (with-local-stobj solver
       (mv-let (fact solver)
         (let* ((solver (resize-stored (+ (len clauses) lemmas) solver))
                (solver (resize-marks (* 2 wires) solver)))
           (mv-let (count solver) (store-clauses clauses 0 solver)
             (mv-let (ok count solver) (check-texts texts (nfix count) index solver)
               (mv (if ok
                       (cons :clauses (stored-clauses results (nfix count) solver))
                     (list :fault "its clause ~x0 follows neither from its hints nor from a gate"
                           (cons #\0 count)))
                   solver))))
         fact)))))
