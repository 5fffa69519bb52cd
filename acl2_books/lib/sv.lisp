; Multiplier theorems about SV::SVTV-RUN and SVL::SVL-RUN.  The first alone loads much faster.

(in-package "RPB")

(include-book "svtv")
(include-book "svl")
