#!/bin/sh
# Installs the Debian packages that this machine lacks, or says what to install.
# With the argument "sbcl": those for building ACL2 on SBCL. With "tests": those that only the tests
# need. With any other: that package.
set -eu

python=${PYTHON:-python3}
needed=
wanted=

has() { command -v "$1" >/dev/null 2>&1; }
python_can() { "$python" -c "$1" >/dev/null 2>&1; }

install() {
    has apt-get || return 1
    as_root=
    if [ "$(id -u)" != 0 ]; then
        has sudo || return 1
        as_root=sudo
    fi
    echo "rp-bridge: installing the Debian packages $*" >&2
    $as_root apt-get update -qq >&2 &&
        $as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends "$@" >&2
}

if [ "${1:-}" = sbcl ]; then
    has sbcl || needed="$needed sbcl"
    ls /usr/share/acl2-*/axioms.lisp >/dev/null 2>&1 || needed="$needed acl2-source"
    ls /usr/share/acl2-*/books/std/lists/top.cert >/dev/null 2>&1 || needed="$needed acl2-books"
    advice="The build takes ACL2's sources and books from Debian's packages."
elif [ "${1:-}" = tests ]; then
    has iverilog || needed="$needed iverilog"
    has verilator || needed="$needed verilator"
    has g++ || needed="$needed g++"
    has yosys || needed="$needed yosys"
    advice="The tests compare our reading of Verilog with theirs."
elif [ $# != 0 ]; then
    has "$1" || needed="$needed $1"
    advice=
    [ "$1" != buildah ] || advice="Docker or Podman would do as well."
else
    advice="You need Python 3.11 or later, and ACL2 8.5 to 8.7 with its community books certified.
Put ACL2 on the path as acl2, or name it in \$ACL2."
    if [ -n "${ACL2:-}" ]; then
        has "$ACL2" || { echo "rp-bridge: \$ACL2 is $ACL2, which is not an executable" >&2; exit 2; }
    else
        has acl2 || needed="$needed acl2 acl2-books acl2-source"
    fi
    python_can 'import ensurepip' || needed="$needed python3 python3-venv"
    has "${CC:-cc}" || wanted="$wanted gcc libc6-dev"
    python_can 'import os, sysconfig; os.stat(sysconfig.get_path("include") + "/Python.h")' ||
        wanted="$wanted python3-dev"
    has ps || wanted="$wanted procps"
fi

if [ -n "$needed$wanted" ] && ! install $needed $wanted; then
    if [ -n "$needed" ]; then
        printf 'rp-bridge: please install what Debian calls:%s\n%s\n' "$needed" "$advice" >&2
        exit 2
    fi
    echo "rp-bridge: going on without$wanted; the engine needs a C compiler to be fast" >&2
fi

if [ $# = 0 ] && ! python_can 'import sys; assert sys.version_info >= (3, 11)'; then
    echo "rp-bridge: $python is older than 3.11; name another with make PYTHON=..." >&2
    exit 2
fi
