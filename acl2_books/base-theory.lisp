; The rules that every proof starts with.

(in-package "RPB")

(include-book "macros")
