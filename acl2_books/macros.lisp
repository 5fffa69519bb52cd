; Every macro of rp-bridge, with an empty rule set and no way to the engine.

(in-package "RPB")

(include-book "hint")
(include-book "import-rp-rules")
