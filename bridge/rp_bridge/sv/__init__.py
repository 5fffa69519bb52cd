"""Proofs of equations about SV::SVTV-RUN and SVL::SVL-RUN, for acl2_books/lib/sv.lisp."""
