"""Speed, as ratios to a baseline from the same run. `docs/performance.md` gives the method."""
