; The certification world of a book that uses the package RPB.

(in-package "RPB")
