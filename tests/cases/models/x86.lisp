; A loop's step on x86isa in the application view, with the model's own rules.
(include-book "projects/x86isa/proofs/utilities/app-view/user-level-memory-utils" :dir :system :ttags :all)
(include-book "centaur/bitops/ihs-extensions" :dir :system)
(include-book "centaur/bitops/signed-byte-p" :dir :system)
(defun-nx loaded (code x86)
  (and (x86isa::x86p x86) (x86isa::64-bit-modep x86) (x86isa::app-view x86)
       (not (x86isa::ms x86)) (not (x86isa::fault x86)) (not (x86isa::alignment-checking-enabled-p x86))
       (x86isa::canonical-address-p (x86isa::rip x86))
       (x86isa::canonical-address-p (+ (len code) (x86isa::rip x86)))
       (x86isa::program-at (x86isa::rip x86) code x86)))
(defmacro reg (i x86) `(x86isa::xr :rgf ,i ,x86))
(defmacro stepping ()
  '(e/d* (x86isa::instruction-decoding-and-spec-rules x86isa::rflag-rows-enables x86isa::x86-operation-mode
          x86isa::one-byte-opcode-execute x86isa::two-byte-opcode-execute x86isa::two-byte-opcode-decode-and-execute
          x86isa::!rgfi-size x86isa::x86-operand-to-reg/mem x86isa::x86-operand-from-modr/m-and-sib-bytes
          x86isa::check-instruction-length x86isa::write-user-rflags x86isa::jcc/cmovcc/setcc-spec x86isa::zf-spec
          x86isa::rr32 x86isa::wr32 x86isa::rr64 x86isa::wr64 x86isa::rime-size x86isa::rme-size x86isa::wime-size x86isa::wme-size
          x86isa::riml-size x86isa::riml08 x86isa::rml08 x86isa::rml32 x86isa::rml64 x86isa::wml32 x86isa::wml64
          x86isa::select-segment-register x86isa::gpr-add-spec-4 x86isa::gpr-xor-spec-4 x86isa::gpr-sub-spec-4
          x86isa::x86-effective-addr-when-64-bit-modep x86isa::x86-effective-addr-32/64)
         ()))
; A loop's step.  top: add %edi,%eax; sub $1,%edi; jne top
(defmacro loop-step ()
  '(implies (and (loaded '(#x01 #xf8 #x83 #xef #x01 #x75 #xf9) x86)
                 (not (equal (loghead 32 (+ -1 (logext 32 (reg 7 x86)))) 0)))
            (let ((next (x86isa::x86-run 3 x86)))
              (and (equal (x86isa::rip next) (x86isa::rip x86))
                   (equal (reg 0 next) (loghead 32 (+ (loghead 32 (reg 0 x86)) (loghead 32 (reg 7 x86)))))))))
