"""Curves over GF(p^2). Code holds each coordinate as two values modulo p, so it is traced over GF(p)."""
