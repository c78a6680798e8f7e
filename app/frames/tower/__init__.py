"""An American tower (Jullien, 1908): a lever for each signal and each set of points, locked by a table."""
