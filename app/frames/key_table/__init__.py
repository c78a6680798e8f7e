"""The Aster M.D.M. key table (AS-1 to AS-12): one key for each route, where its two roads cross."""
