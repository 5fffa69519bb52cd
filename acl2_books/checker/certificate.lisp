; The two arrays that hold a certificate: see docs/certificates.md.
; Untrusted code fills them, and either may be longer than the certificate.

(in-package "RPB")

(include-book "layout")

(defstobj cert
  (words :type (array (signed-byte 32) (0)) :initially 0 :resizable t)
  (objects :type (array t (0)) :initially nil :resizable t)
  :inline t)
