; rp-bridge without a trust tag.  `rp-bridge prove` supplies the engine; without
; it, proofs replay the certificates that it stored beside the book.

(in-package "RPB")

(include-book "macros")
(include-book "base-theory")
