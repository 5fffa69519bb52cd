#!/bin/sh
# Makes a minimal Debian system from packages alone: debian-root.sh SUITE FOLDER_OR_TAR_FILE
set -eu

sh "$(dirname "$0")/system-packages.sh" mmdebstrap
options=$(mktemp)
trap 'rm -f "$options"' EXIT
# A mirror that needs these on this machine needs them in the new system too.
apt-config dump | grep '^Acquire::Check-' >"$options" || true
mmdebstrap --variant=minbase --aptopt="$options" "$1" "$2" \
    ${DEBIAN_MIRROR:+"$DEBIAN_MIRROR"} </dev/null
