; What the option :BIT-BLAST T needs.  docs/bit-blasting.md describes it.
;
;   (rpb::rp-thm (implies (unsigned-byte-p 32 x) (<= (logand x (- x 1)) x)) :bit-blast t)
;
; What remains after rewriting is read as a claim about a netlist that has inputs and nothing else.
; NETLIST-PROOF-P checks its proof.

(in-package "RPB")

(include-book "bit-blast/division")
(include-book "bit-blast/options")
(include-book "bit-blast/rules")
(include-book "circuit/terms")
(include-book "multiplier/front-end")

(add-bit-blast-rule
 eq eql = /= zp zip natp posp bitp booleanp zerop plusp minusp null atom endp
 unsigned-byte-p signed-byte-p integer-range-p
 logeqv logandc1 logandc2 logorc1 logorc2 lognand lognor logtest oddp signum xor
 acl2::ifloor acl2::imod acl2::expt2 acl2::logcar acl2::logcdr acl2::logext acl2::logmaskp
 acl2::bitmaskp table-entry choose-entry
 fractions variable-counts bits-in-use low-bits-of-calls low-bits-of-a-fixed-term
 integer-results powers truths-of-calls parts-of-lists more-arithmetic)

(add-rp-rule nth-of-a-table :disabled t)
