; The M5 model of the JVM, with its own library: a recursive method, which needs induction.
(include-book "models/jvm/m5/demo" :dir :system)
(in-theory (e/d (m5::fact-sched) (m5::fact-is-correct m5::weak-version-of-fact-is-correct)))
(defmacro whole-claim ()
  '(implies (m5::poised-to-invoke-fact th s n)
            (equal (m5::run (m5::fact-sched th n) s)
                   (m5::modify th s :pc (+ 3 (m5::pc (m5::top-frame th s)))
                               :stack (m5::push (m5::int-fix (m5::factorial n)) (m5::pop (m5::stack (m5::top-frame th s))))))))
