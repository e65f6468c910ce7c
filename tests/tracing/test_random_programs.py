"""Seeded programs on integers modulo small primes. Each verdict is compared with running all inputs."""

import itertools
import math
import os
import random
from collections import Counter

import gmpy2

from fracalg import prove
from fracalg.errors import OperandError

SEEDS = range(*map(int, os.environ.get("FRACALG_PROGRAM_SEEDS", "0 25").split()))


class Programs:
    def __init__(self, seed):
        self.draw = random.Random(seed)
        self.prime = self.draw.choice([2, 3, 5, 7, 7, 11, 13, 19, 23])
        self.names = ["x", "y"]

    def number(self, size):
        if size <= 0:
            return self.draw.choice([*self.names * 3, "0", "1", "2", "p", "(p - 1)", "-1"])
        a, b = self.number(size - 1), self.number(self.draw.randrange(size))
        common = [
            f"({a} + {b})",
            f"({a} - {b})",
            f"({a} * {b})",
            f"({a} % p)",
            f"(({a} - {b}) % p)",
            f"(-{a})",
        ]
        rare = [
            *(f"pow({a}, {exponent}, p)" for exponent in ("2", "p - 2", "p - 1", "p // 2", "2 * p - 3")),
            *(f"{name}({a})" for name in ("int", "mpz", "abs")),
            *(f"({a} {rest})" for rest in ("% 2", "% 4", "// 2", "// p", ">> 2", ">> 8", "<< 1", "** 2")),
            *(f"({a} {rest})" for rest in ("& 1", "& 6", "& -4", "& 255", "| 0", "| 5")),
            *(f"({a})**3", f"(~{a})", f"min({a}, {b})", f"inverse({a})", f"({a} ^ {b} ^ {a})"),
            *(f"({a} {sign} {b})" for sign in "|^"),
            f"({a}).bit_length()",
            f"(gcd({a}, p) + 0)",
            f"int(Residue({a}) * Residue({b}))",
            f"int({a} - Residue({b}))",
            f"(mpz(3) {self.draw.choice('+-*^&|')} {a})",
            f"({a} & -({self.test(0)}))",
            f"({a} ^ (-({self.test(0)}) & ({a} ^ {b})))",
            f"({a} if {self.test(0)} else {b})",
            f"(({self.test(0)}) * {a})",
        ]
        return self.draw.choice(common if self.draw.random() < 0.7 else rare)

    def test(self, size):
        a, b = self.number(size), self.number(self.draw.randrange(size + 1))
        exact = [f"{a} == {b}", f"{a} != {b}", f"(not {a})", f"({a} - {b}) % p == 0"]
        others = [
            f"{a} < {b}",
            f"{a} >= {b}",
            f"{a} in range(p)",
            f"isinstance({a}, int)",
            f"{a} in {{0, 3}}",
        ]
        return self.draw.choice(exact * 3 + others)

    def source(self):
        lines = ["x %= p"]
        for name in "abc"[: self.draw.randrange(4)]:
            lines.append(f"{name} = {self.number(2)}")
            self.names.append(name)
            if self.draw.random() < 0.4:
                lines.append(f"if {self.test(1)}: {name} = {self.number(1)}")
        lines += [f"if {self.test(1)}: return True" for _ in range(self.draw.randrange(3))]
        return "def claim(x, y):\n" + "".join(f"    {line}\n" for line in lines)


def inverse_modulo(prime):
    def inverse(value):
        try:
            return pow(value, -1, prime)
        except ValueError:
            return 0

    return inverse


def residues_modulo(prime):
    class Residue(int):
        def __new__(cls, value):
            return super().__new__(cls, value % prime)

        def __mul__(self, other):
            return Residue(super().__mul__(other))

    return Residue


def claims(seed):
    """That a number misses a rare value, and a test that mostly holds, also with its faults spared."""
    programs = Programs(seed)
    prime, start = programs.prime, programs.source()
    inputs = list(itertools.product(range(prime), repeat=2))

    def defined(value):
        scope = {"p": prime, "mpz": gmpy2.mpz, "inverse": inverse_modulo(prime)}
        scope |= {"gcd": math.gcd, "Residue": residues_modulo(prime)}
        exec(source := f"{start}    return {value}\n", scope)
        return source, scope["claim"]

    def compiled(last):
        source, claim = defined(f"bool({last})")
        return source, claim, prime, {pair for pair in inputs if not claim(*pair)}

    number = programs.number(2)
    values = Counter(
        found[0] for found in itertools.starmap(defined(f"[{number}]")[1], inputs) if found is not True
    )
    if values:
        yield compiled(f"{number} != {values.most_common()[-1][0]}")
        yield compiled(f"{number} < {max(values)}" if seed % 2 else f"{number} > {min(values)}")

    tests = [
        (len(compiled(text)[3]), text)
        for _ in range(4)
        for test in [programs.test(2)]
        for text in (test, f"not ({test})")
    ]
    last = min(tests)[1]
    yield (first := compiled(last))
    if 0 < len(first[3]) <= 8:
        for spared in (sorted(first[3]), sorted(first[3])[1:]):
            yield compiled(f"({last}) or (x, y) in {spared}")


def test_verdicts_agree_with_enumeration():
    verdicts = Counter()
    for seed in SEEDS:
        for source, claim, prime, failing in claims(seed):
            try:
                result = prove(claim, over=prime, timeout=20)
            except OperandError:
                verdicts["refused"] += 1
                continue
            verdicts[result.verdict] += 1
            story = f"seed {seed}, modulo {prime}:\n{source}{result}"
            assert "does not do what was traced" not in result.reason, story
            if result.verdict == "refuted":
                assert tuple(int(result.counterexample[name]) for name in "xy") in failing, story
                assert eval(result.reproduction, {"claim": claim}) is False, story
            elif result.verdict != "unknown":
                assert result.verdict == "proved" and not (failing or result.conditions), story
    assert min(verdicts["proved"], verdicts["refuted"]) > verdicts["unknown"] + verdicts["refused"], verdicts
