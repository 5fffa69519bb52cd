#!/bin/sh
# Builds the image, or runs it with no network: run.sh build [OPTION...] | test | prove BOOK
# See docs/regressions.md for the variables that it reads.
set -eu

image=${IMAGE:-localhost/rp-bridge}

fail() { echo "rp-bridge: $*" >&2; exit 2; }
works() { "$@" >/dev/null 2>&1; }

if [ -n "${CONTAINER_ENGINE:-}" ]; then
    engine=$CONTAINER_ENGINE
elif works docker info; then
    engine=docker
elif works podman info; then
    engine=podman
else
    engine=buildah
    sh scripts/system-packages.sh buildah
fi

if [ "$engine" = buildah ]; then
    # These two work inside another container, and without any daemon.
    export BUILDAH_ISOLATION="${BUILDAH_ISOLATION:-chroot}" STORAGE_DRIVER="${STORAGE_DRIVER:-vfs}"
fi

scratch=$(mktemp -d)
container=
clean_up() {
    rm -rf "$scratch"
    [ -z "$container" ] || buildah rm "$container" >/dev/null
}
trap clean_up EXIT
trap 'exit 130' INT TERM HUP

# Makes a Debian base from packages alone, for machines that reach no image registry.
bootstrap() {
    works buildah inspect --type image "$1" && return
    sh scripts/debian-root.sh "$suite" "$scratch/base.tar"
    container=$(buildah from scratch)
    buildah add --quiet "$container" "$scratch/base.tar" /
    buildah commit --quiet "$container" "$1"
}

build() {
    version=${ACL2_VERSION:-$(sed -n 's/^ARG ACL2_VERSION=//p' docker/Dockerfile)}
    suite=$(awk -F '[ :-]' -v version="$version" '/^FROM debian/ && $NF == version { print $3 }' \
        docker/Dockerfile)
    base=${BASE_IMAGE:-}
    [ -n "$base$suite" ] || fail "name a Debian image that packages ACL2 $version in BASE_IMAGE"
    set -- "$@" --build-arg "ACL2_VERSION=$version"
    if [ "$engine" = buildah ] && [ -z "$base" ]; then
        base=localhost/rp-bridge-$suite
        bootstrap "$base"
    fi
    [ -z "$base" ] || set -- "$@" --build-arg "BASE_IMAGE=$base"
    [ -z "${PIP_INDEX_URL:-}" ] || set -- "$@" --build-arg PIP_INDEX_URL
    [ -z "${PIP_CERT:-}" ] || set -- "$@" --secret "id=pip-certificates,src=$PIP_CERT"
    [ "$engine" != buildah ] || set -- --layers "$@"
    "$engine" build --file docker/Dockerfile --tag "$image" "$@" . >&2
}

run() {
    if [ "$engine" = buildah ]; then
        container=$(buildah from --pull-never "$image")
        # Buildah's chroot isolation shares the network of whatever starts it.
        if [ "$(id -u)" = 0 ]; then
            unshare --net buildah run --terminal=false "$container" -- "$@"
        else
            buildah unshare unshare --net buildah run --terminal=false "$container" -- "$@"
        fi
    else
        "$engine" run --rm --interactive --init --network none "$image" "$@"
    fi
}

# The files go in and come out as archives, so their owner and the container's user may differ.
prove() {
    [ -n "$1" ] || fail "name a book or a folder: make docker-prove BOOK=x.lisp"
    [ -e "$1" ] || fail "$1 does not exist"
    book=$(realpath -- "$1")
    folder=$book
    [ -d "$book" ] || folder=$(dirname "$book")
    root=$(realpath -- "${ROOT:-$(git -C "$folder" rev-parse --show-toplevel 2>/dev/null || printf %s "$folder")}")
    case $book/ in "$root"/*) ;; *) fail "$book is not inside $root" ;; esac
    tar -C "$root" -cf "$scratch/in.tar" --exclude-vcs --exclude=.venv --exclude=./build \
        --exclude='*.cert' --exclude='*.cert.*' --exclude='*.o' --exclude='*.fasl' .
    status=0
    run sh /opt/rp-bridge/prove.sh ".${book#"$root"}" <"$scratch/in.tar" >"$scratch/out.tar" ||
        status=$?
    if [ -s "$scratch/out.tar" ]; then
        mkdir "$scratch/out"
        tar -C "$scratch/out" --no-same-owner -xf "$scratch/out.tar"
        (cd "$scratch/out" && find . \( -name '*.rpb' -o -name '*.cert.out' \) -prune -exec sh -c \
            'cp -R "$1" "$0/$1.new" && rm -rf "$0/$1" && mv "$0/$1.new" "$0/$1"' "$root" {} \;)
    fi
    return $status
}

action=$1
shift
echo "rp-bridge: using $engine" >&2
case $action in
    build) build "$@" ;;
    test) run sh /opt/rp-bridge/regression.sh </dev/null ;;
    prove) prove "$1" ;;
    *) fail "unknown action $action" ;;
esac
