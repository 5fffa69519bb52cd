#!/bin/sh
# Builds ACL2 on SBCL from Debian's acl2-source, in the given folder. It uses Debian's community
# books, whose certificates it accepts.
set -eu

sources=$(dirname "$(ls /usr/share/acl2-*/axioms.lisp | tail -n 1)")
mkdir -p "$1"
cd "$1"

# ACL2 8.7 asks for this where there is no git history.
export ACL2_SNAPSHOT_INFO=NONE

lisp() {
    sbcl --dynamic-space-size 4000 --control-stack-size 64 --no-userinit --disable-debugger \
        --load init.lisp --eval '(in-package "ACL2")' --eval "$1" --quit >>build.log 2>&1 </dev/null ||
        { tail -n 30 build.log >&2; echo "The build failed: see $PWD/build.log" >&2; exit 2; }
}

if [ ! -x acl2 ]; then
    echo "Building ACL2 on SBCL in $PWD, which takes a few minutes" >&2
    cp "$sources"/*.lisp .
    rm -f build.log acl2-status.txt
    # Debian leaves out this file of the 256 characters.
    for code in $(seq 0 255); do printf "\\$(printf %o "$code")"; done >acl2-characters
    lisp '(compile-acl2)'
    # A newer SBCL would save its disabled debugger, and any Lisp error would then end ACL2.
    lisp "(progn (sb-ext:enable-debugger)
                 (save-acl2 '(initialize-acl2 'include-book *acl2-pass-2-files*) \"saved_acl2\"))"
    mv nsaved_acl2.core saved_acl2.core
    mv nsaved_acl2 saved_acl2
    rm -f ./*.fasl
    # ACL2's script has the folder's path in double quotes, where $ is not safe.
    quoted=$(printf %s "$PWD/saved_acl2.core" | sed "s/'/'\\\\''/g")
    {
        echo '#!/bin/sh'
        echo "export ACL2_SYSTEM_BOOKS=$sources/books"
        printf "core='%s'\n" "$quoted"
        sed -e 1d -e 's/--core ".*saved_acl2\.core"/--core "$core"/' saved_acl2
    } >acl2.new
    chmod +x acl2.new
    mv acl2.new acl2
fi
echo "To use it, set ACL2 to $PWD/acl2"
