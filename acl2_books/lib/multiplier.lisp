; The multiplier library for a user's own book, which may rely on all of ihs/basic-definitions.
; The books that `rp-bridge mult` writes include only multiplier/top, which loads sooner.

(in-package "RPB")

(include-book "multiplier/top")
(include-book "ihs/basic-definitions" :dir :system)
