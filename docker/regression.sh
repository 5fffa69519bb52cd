#!/bin/sh
# The regression that `make docker-test` runs in the image.
set -eu

passed=0
check() {
    expected=$1 name=$2
    shift 2
    echo "== $name"
    status=0
    "$@" || status=$?
    [ "$status" = "$expected" ] || { echo "FAILED: $name (exit status $status)"; exit 1; }
    passed=$((passed + 1))
}

replay() {
    rm "$1.cert"
    RP_BRIDGE_PYTHON=/no/python acl2 >replay.log <<END
(add-include-book-dir! :rp-bridge "$(rp-bridge books)")
(include-book "portcullis" :dir :rp-bridge)
(certify-book "$1" ? t :ttags nil)
END
    test -e "$1.cert"
}

cp -R /opt/rp-bridge/examples .
cat >true.lisp <<'END'
(in-package "ACL2")
(include-book "replay" :dir :rp-bridge)
(rpb::defthmrp first-of-pair (equal (car (cons a b)) a) :rule-classes nil)
END
sed 's/ a) :rule/ b) :rule/' true.lisp >false.lisp
cat >right.v <<'END'
module product(input [1:0] a, b, output [3:0] p);
  wire x = a[1] & b[0], y = a[0] & b[1], z = a[1] & b[1];
  assign p = {z & x & y, z ^ (x & y), x ^ y, a[0] & b[0]};
endmodule
END
sed 's/x ^ y/x | y/' right.v >wrong.v

check 0 "the user is not root" test "$(id -u)" != 0
check 0 "there is no network" test "$(tail -n +3 /proc/self/net/dev | grep -vc '^ *lo:')" = 0
check 0 "a seccomp profile is in force" grep 'Seccomp:.*2' /proc/self/status
check 0 "the installation is sound" rp-bridge doctor
check 0 "the examples are proved" rp-bridge prove --jobs 2 examples true.lisp
check 0 "a book replays in plain ACL2" replay true
check 1 "a false theorem fails" rp-bridge prove false.lisp
check 0 "a multiplier is proved" rp-bridge mult right.v --top product
check 0 "a clocked unit is proved" rp-bridge mult --claims examples/unit/rv_mul.toml
check 1 "a wrong multiplier fails" rp-bridge mult wrong.v --top product
echo "$passed passed, 0 failed"
