"""Files, threads and lines of progress. Nothing here knows about ACL2."""
