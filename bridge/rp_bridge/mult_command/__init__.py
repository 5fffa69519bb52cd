"""The command `rp-bridge mult`: from options to a book, and from its verdict to a report."""
