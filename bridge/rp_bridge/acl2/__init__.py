"""One ACL2 process: starting it, talking to it, and Lisp text."""
