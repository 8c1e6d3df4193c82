"""Provides what every other layer needs: errors, limits, files, the cache and worker processes."""
