; Like MUST-FAIL, but only a goal that rewriting leaves unproved will do.
(defmacro must-remain (event)
  `(make-event
    (mv-let (failed value state) (er-progn (assign rp-bridge-failure nil) ,event)
      (declare (ignore value))
      (if (and failed (eq (car (@ rp-bridge-failure)) :unproved))
          (value '(value-triple :unproved))
        (er soft 'must-remain "Something should have remained of ~x0." ',event)))))
