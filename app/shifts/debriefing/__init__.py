"""Has stored shifts assessed in other processes, so that no live shift waits for a debrief."""
