#!/bin/sh
# Runs `make prove test` on other hosts, each in a Debian root of its own: test-hosts.sh HOST...
# A host is a Debian suite and a Lisp, such as trixie-gcl. See docs/installation.md.
set -eu

roots=${HOSTS_FOLDER:-build/hosts}
goals=${GOALS:-prove test}

fail() { echo "rp-bridge: $*" >&2; exit 2; }

[ "$(id -u)" = 0 ] || fail "making and entering a Debian root needs root's rights"
for host; do
    case $host in
        *[!a-z-]*) fail "$host is no host: name one such as trixie-gcl or sid-sbcl" ;;
        ?*-gcl | ?*-sbcl) ;;
        *) fail "$host is no host: name one such as trixie-gcl or sid-sbcl" ;;
    esac
done

make_root() {
    [ ! -d "$root" ] || return 0
    rm -rf "$root.new"
    mkdir -p "$roots"
    sh scripts/debian-root.sh "$suite" "$root.new" && mv "$root.new" "$root"
}

# What was built there stays, so that a second run is quick.
copy_checkout() {
    mkdir -p "$root/src"
    (cd "$root/src" && rm -rf acl2_books bridge/rp_bridge docs tests &&
        find . -path './engine/*' \( -name '*.py' -o -name '*.pxd' \) -delete) || return
    git ls-files -z --cached --others --exclude-standard |
        tar -c --null --ignore-failed-read --files-from - | tar -x --no-same-owner -C "$root/src"
    cp /etc/resolv.conf /etc/hosts "$root/etc/"
    [ -z "${PIP_CERT:-}" ] || cp "$PIP_CERT" "$root/etc/pip-certificates"
}

# The mounts and all processes end with their namespaces, however the command ends.
inside() {
    unshare --mount --pid --fork --kill-child --mount-proc="$root/proc" sh -c \
        'mount --rbind /dev "$0/dev" && chroot "$0" "$@"' "$root" \
        env -i -C /src HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin \
        ${PIP_CERT:+PIP_CERT=/etc/pip-certificates} \
        ${PIP_INDEX_URL:+"PIP_INDEX_URL=$PIP_INDEX_URL"} "$@" </dev/null
}

run_host() {
    make_root && copy_checkout && inside sh scripts/system-packages.sh make || return
    if [ "$lisp" = sbcl ]; then
        inside make acl2-sbcl && inside ACL2=/src/build/acl2-sbcl/acl2 make $goals
    else
        inside make $goals
    fi
}

status=0
results=
for host; do
    suite=${host%-*} lisp=${host##*-}
    root=$roots/$suite
    echo "== $host"
    if run_host; then result=passed; else result=FAILED status=1; fi
    results="$results$host: $result
"
done
printf %s "$results"
exit $status
