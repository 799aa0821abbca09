"""`make bench`: the real server beside its baselines. See docs/performance.md."""
