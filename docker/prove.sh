#!/bin/sh
# Runs in the image. Reads an archive, proves a path in it, and writes an archive of the logs and
# of the stored certificates of the books that were proved.
set -eu
tar -x
status=0
rp-bridge prove -- "$1" >&2 || status=$?
find . -name '*.cert.out' -print0 -o -name '*.rpb' -prune \
    -exec sh -c 'test -e "${0%.rpb}.cert"' {} \; -print0 | tar -c --null --files-from -
exit $status
