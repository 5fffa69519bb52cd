; Clauses that follow from one gate, and from words.

(in-package "RPB")

(include-book "operators")

(defund-inline wire-literal (wire bit)
  (declare (xargs :guard (natp wire)))
  (+ (* 2 (nfix wire)) (if (eql bit 1) 0 1)))

(defund-inline literal-wire (literal)
  (declare (xargs :guard t))
  (ash (nfix literal) -1))

(defthm natp-of-literal-wire (natp (literal-wire literal))
  :hints (("Goal" :in-theory (enable literal-wire)))
  :rule-classes :type-prescription)

; The wire's bit if the clause is false, or NIL if it is not in the clause.
(defund bit-against (wire clause)
  (declare (xargs :guard (true-listp clause)))
  (and (natp wire)
       (cond ((member-equal (wire-literal wire 0) clause) 1)
             ((member-equal (wire-literal wire 1) clause) 0))))

(defun gate-against (gate pins clause)
  (declare (xargs :guard (and (true-listp pins) (true-listp clause))))
  (cond ((natp gate) (bit-against (nth gate pins) clause))
        ((atom gate) (if gate 1 0))
        ((eq (car gate) :not) (case (gate-against (item 1 gate) pins clause) (0 1) (1 0)))
        (t (let ((x (gate-against (item 1 gate) pins clause))
                 (y (gate-against (item 2 gate) pins clause)))
             (case (car gate)
               (:and (cond ((or (eql x 0) (eql y 0)) 0) ((and x y) 1)))
               (:or (cond ((or (eql x 1) (eql y 1)) 1) ((and x y) 0)))
               (otherwise (and x y (if (eql x y) 0 1))))))))

; Whether the gate gives BIT whenever the clause is false.  It tries both values of the OTHERS.
(defun gate-gives-p (bit gate pins others clause)
  (declare (xargs :guard (and (true-listp pins) (true-listp clause))))
  (let ((found (gate-against gate pins clause)))
    (cond (found (equal found bit))
          ((not (natp (head others))) nil)
          ((bit-against (car others) clause) (gate-gives-p bit gate pins (cdr others) clause))
          (t (and (gate-gives-p bit gate pins (cdr others)
                                (cons (wire-literal (car others) 0) clause))
                  (gate-gives-p bit gate pins (cdr others)
                                (cons (wire-literal (car others) 1) clause)))))))

; Whether the clause follows from the gate that drives its first literal.
(defund gate-clause-p (clause index)
  (declare (xargs :guard (true-listp clause)))
  (let* ((wire (literal-wire (car clause)))
         (entry (hons-get wire index))
         (pins (tail (tail entry)))
         (bit (bit-against wire clause)))
    (and entry bit (true-listp pins)
         (gate-gives-p (if (eql bit 1) 0 1) (head (tail entry)) pins pins clause))))

; Adds the clauses which say that two bits of words are equal.
(defund push-equal-bits (x y clauses)
  (declare (xargs :guard t))
  (cond ((equal x y) clauses)
        ((and (natp x) (natp y))
         (list* (list (wire-literal x 1) (wire-literal y 0))
                (list (wire-literal x 0) (wire-literal y 1))
                clauses))
        ((natp x) (cons (list (wire-literal x (if (eq y :one) 1 0))) clauses))
        ((natp y) (cons (list (wire-literal y (if (eq x :one) 1 0))) clauses))
        ((or (eq x :one) (eq y :one)) (cons nil clauses))
        (t clauses)))

; For the bits that the first row has.  The second is a word, and goes on with zeros.
(defun equal-row-clauses (row word)
  (declare (xargs :guard t))
  (if (atom (tail row))
      (and (head row) (push-equal-bits (head row) (head word) nil))
    (push-equal-bits (car row) (head word) (equal-row-clauses (cdr row) (tail word)))))

; (:DENY f) takes the claim to be 0, which the proof goes on to refute.
(defund deny-step (f claim facts)
  (declare (xargs :guard t))
  (let ((x (fact-about claim f facts)))
    (provided x "it cites no fact about the claim"
              (cons :clauses (equal-row-clauses (fact-row x) nil)))))

; (:ASSUME f) takes the condition to be 1.
(defund assume-step (f condition facts)
  (declare (xargs :guard t))
  (let ((x (fact-about condition f facts)))
    (provided x "it cites no fact about the condition"
              (and (<= 0 (fact-least x)) (<= (fact-greatest x) 1))
              "the condition may be neither 0 nor 1"
              (cons :clauses (equal-row-clauses (fact-row x) '(:one))))))

; (:RANGE f count).  A natural number has no 1 above its bounds.
(defund range-step (f count facts)
  (declare (xargs :guard t))
  (let ((x (fact-numbered f facts)))
    (provided (number-fact-p x) "it cites no fact about an expression"
              (and (unsigned-byte-p count (fact-least x)) (unsigned-byte-p count (fact-greatest x)))
              "the bounds do not fit so few bits"
              (cons :clauses (equal-row-clauses (high-bits count (fact-row x)) nil)))))

; (:SAME polynomial argument word argument word).  Two words of one polynomial are equal.
(defund same-step (polynomial argument word other-argument other index)
  (declare (xargs :guard t))
  (provided (equal (len word) (len other)) "the words differ in length"
            (and (word-is-argued-p word polynomial argument index)
                 (word-is-argued-p other polynomial other-argument index))
            "an argument does not cancel the polynomial against its word"
            (cons :clauses (equal-row-clauses (word-row word) other))))

; (:REPLACE f g word).  The clauses of G say that the word has the low bits of the number of F.

(defun has-same-bits-p (row word clauses)
  (declare (xargs :guard (true-listp clauses) :measure (len word)))
  (or (atom word)
      (and (or (consp (tail row)) (head row))
           (subsetp-equal (true-list-fix (push-equal-bits (head row) (car word) nil)) clauses)
           (has-same-bits-p (higher-bits row) (cdr word) clauses))))

(defund replace-step (f g word facts)
  (declare (xargs :guard t))
  (let ((x (fact-numbered f facts)) (clauses (fact-clauses (fact-numbered g facts))))
    (provided (number-fact-p x) "it cites no fact about an expression"
              (and (true-listp clauses) (has-same-bits-p (fact-row x) word clauses))
              "its clauses do not make the two words equal"
              (row-fact (fact-expression x) (fact-least x) (fact-greatest x) (word-row word)))))

; (:MERGE f drivers).  A driver is (wire gate . pins), and takes the place of that wire's own.
; It makes the wire a constant, another wire, or the complement of one.

(defund merge-clauses (driver)
  (declare (xargs :guard t))
  (let ((wire (nfix (item 0 driver))) (other (nfix (item 2 driver))))
    (cond ((equal driver (list wire t)) (list (list (wire-literal wire 1))))
          ((equal driver (list wire nil)) (list (list (wire-literal wire 0))))
          ((member-equal driver (list (list wire 0 other) (list wire '(:not 0) other)))
           (let ((bit (if (eql (item 1 driver) 0) 1 0)))
             (list (list (wire-literal wire 1) (wire-literal other (- 1 bit)))
                   (list (wire-literal wire 0) (wire-literal other bit)))))
          (t '(nil)))))

; The fact must have each driver's clauses in turn.
(defun merges-follow-p (drivers clauses)
  (declare (xargs :guard t))
  (or (atom drivers)
      (let ((wanted (merge-clauses (car drivers))))
        (and (consp clauses)
             (equal (car clauses) (first wanted))
             (if (rest wanted)
                 (and (consp (cdr clauses))
                      (equal (cadr clauses) (second wanted))
                      (merges-follow-p (cdr drivers) (cddr clauses)))
               (merges-follow-p (cdr drivers) (cdr clauses)))))))

(defun merge-drivers (drivers index)
  (declare (xargs :guard t))
  (if (atom drivers)
      index
    (merge-drivers (cdr drivers) (hons-acons (head (car drivers)) (tail (car drivers)) index))))
