"""The untrusted search: triangular elimination on FLINT, which ends in a refutation or in a point."""
