"""Certifying books: ours into the cache, and the user's in dependency order."""
