; Lets a claim about a design use the operations of IEEE 754, which float/ieee.lisp defines:
;
;   (rpb::defthmrp product-is-rounded
;     (rpb::holds (equal (loghead 32 (rpb::output-at *unit* "r" stimulus start 0 1))
;                        (rpb::fmul (loghead 32 (rpb::input-at stimulus "a" 0))
;                                   (loghead 32 (rpb::input-at stimulus "b" 0))
;                                   0 8 23)))
;     :rule-classes nil)
;
; The reader of claims opens them, and then cites the theorems of float/on-words.lisp.

(in-package "RPB")

(include-book "unit")
(include-book "float/on-words")
