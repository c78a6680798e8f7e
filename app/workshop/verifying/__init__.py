"""Checks a station by working its real box, as the récolement did in 1936 (PN-22). See `docs/verify.md`."""
