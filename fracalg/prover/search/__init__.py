"""The untrusted search over fields, on FLINT. It ends in a proof for the kernel or in a point."""
