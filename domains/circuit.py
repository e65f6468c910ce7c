"""The transfer function of a Sallen-Key low-pass filter with a real amplifier, by nodal analysis.

Kirchhoff's current law at each node is one linear equation. The amplifier has the finite gain A.
"""

import math

from fracalg import QQ, Fraction, solve

EQUATIONS = """
    (vin - va)/R1 = (va - vp)/R2 + s C1 (va - vout)   # the node between the resistors
    (va - vp)/R2 = s C2 vp                            # the amplifier's input
    vout = A (vp - vout)                              # a follower
    vin = 1
"""


def main() -> None:
    voltages, conditions = solve(EQUATIONS, "vin, va, vp, vout", conditions=True)
    transfer = voltages["vout"]
    print(f"H(s) = {transfer}")
    print(f"It holds where {len(conditions)} polynomials are not zero: R1, R2 and the denominator.")
    print(f"The gain at s = 0 is {transfer.subs(s=0)}.")

    # These parts make a Butterworth filter whose corner is near 1.1 kHz.
    chosen = transfer.subs(R1=10_000, R2=10_000, C1=QQ("20e-9"), C2=QQ("10e-9"), A=100_000)
    gaussian = QQ.extension("i^2 + 1")
    i, response = gaussian("i"), Fraction(gaussian["s"])(chosen)
    for hertz in (100, 1_000, 10_000):
        s = i * QQ(round(2000 * math.pi * hertz), 1000)
        power = QQ(response.subs(s=s) * response.subs(s=-s))
        print(f"{hertz:>6} Hz: {10 * math.log10(power):6.1f} dB")


if __name__ == "__main__":
    main()
