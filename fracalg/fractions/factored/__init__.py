"""Rational functions over ZZ or GF(p), kept as products of factors that only gcds have split.

The sum and the product are those of `fractions.algorithms`, with a gcd that works factor by factor. Nothing
here factorises, and a product is multiplied out only when a sum needs it. From the bottom up:

    products      a product of powers of polynomials, and its expansion
    probes        a quick proof that two factors are coprime
    gcds          what two products have in common
    ratios        a scalar times a quotient of coprime products, with the four operations
    sums          long sums that need one gcd, or none
    running_sums  sums in a loop, whose last steps wait until the total is needed
    element       the values that users see
    field         their domain

Those with a .pxd beside them are compiled, under its C types. They name each other's functions
with the module in front, because only so does Cython call them directly.
"""
