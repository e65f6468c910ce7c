"""Fuzz targets for the readers: any bytes give a result or a FracalgError, and results hold up.

With atheris installed, from the project's root (CORPUS is a scratch folder, which is seeded and grows):

    python -m tests.fuzz.targets expression|theorem|table|formula|certificate CORPUS -max_total_time=60
"""

import contextlib
import json
import random
import sys
from pathlib import Path

if __name__ == "__main__":
    import atheris

    instrumented = atheris.instrument_imports(include=["fracalg"])
else:
    instrumented = contextlib.nullcontext()

with instrumented:
    from fracalg import check, limits, prove
    from fracalg.curves.formulas.claims import correctness
    from fracalg.curves.formulas.formula import read_formula
    from fracalg.curves.formulas.sources import OPERATIONS, FormulaSources, Source
    from fracalg.errors import FracalgError
    from fracalg.fractions import simplify
    from fracalg.linalg import read_matrix
    from fracalg.terms import Statement, graph, parse_expression, parse_theorems, read_theorems, to_latex
    from fracalg.terms.source import decode

# Small, so that every run is quick and the refusals are reached often.
LIMITS = {"terms": 300, "integer_bits": 20_000, "result_bytes": 200_000, "kernel_work": 100_000}
DATABASE = Path(__file__).resolve().parents[1] / "formulas/database"
NEXT_FILE = "\n@\n"
PRIME = 2**61 - 1


def power(base, exponent):
    if base == 0 and exponent < 0:
        raise ZeroDivisionError
    return pow(base, exponent, PRIME)


def value_at(term, point):
    """Schoolbook evaluation modulo PRIME. Raises ZeroDivisionError."""

    def visit(node, args):
        match node.op:
            case graph.NUMBER:
                return node.value % PRIME
            case graph.VARIABLE | graph.CALL:
                return point((node.value, *args)) % PRIME
            case graph.SUM:
                return sum(args) % PRIME
            case graph.NEGATION:
                return -args[0] % PRIME
            case graph.PRODUCT:
                product = 1
                for arg in args:
                    product = product * arg % PRIME
                return product
            case graph.QUOTIENT:
                return args[0] * power(args[1], -1) % PRIME
            case graph.POWER:
                return power(args[0], node.value)
            case graph.EQUAL | graph.UNEQUAL:
                return (args[0] == args[1]) == (node.op == graph.EQUAL)
        return all(args) if node.op == graph.AND else any(args)

    return graph.fold(term, visit)


def scattered(key):
    return random.Random(repr(key)).randrange(PRIME)


@contextlib.contextmanager
def must_succeed():
    try:
        yield
    except FracalgError as error:
        if not isinstance(error, OverflowError):
            raise AssertionError(error) from error


def expression(text):
    term = parse_expression(text)
    to_latex(term)
    with must_succeed():
        assert parse_expression(str(term)) is term
    value = simplify(text).value
    with must_succeed(), contextlib.suppress(ZeroDivisionError):
        assert value_at(term, scattered) == value_at(parse_expression(str(value)), scattered)


def theorem(text):
    for item in read_theorems(text):
        if not isinstance(item, Statement):
            str(item.error)
            continue
        with must_succeed():
            (again,) = parse_theorems(str(item))
            assert (again.goal, again.hypotheses, again.over) == (item.goal, item.hypotheses, item.over)
            assert set(again.divisors) == set(item.divisors)
    parse_theorems(text)


def table(text):
    matrix = read_matrix(text)
    written = "\n".join(";".join(f"1*({cell})" for cell in row) for row in matrix.tolist())
    with must_succeed():
        again = read_matrix(written, delimiter="semicolon", header=False, row_labels=False)
        assert again.tolist() == matrix.tolist()


def formula(text):
    operation, *texts = [*text.split(NEXT_FILE), "", "", ""][:4]
    operation = operation if operation in OPERATIONS else "addition"
    correctness(read_formula(FormulaSources(*(Source("file", text) for text in texts), "system", operation)))


def certificate(text):
    """What the kernel accepts is true, at scattered points and at small ones."""
    for accepted in check(text):
        statement = accepted.statement
        if statement.over not in ("field", "ring") or PRIME in accepted.excluded_characteristics:
            continue
        for seed in range(20):

            def point(key, seed=seed):
                return scattered((seed, key)) % 4 - 1 if seed else scattered(key)

            with contextlib.suppress(ZeroDivisionError):
                *_, goal = values = [value_at(root, point) for root in statement.roots]
                assert goal or not all(values[len(statement.definitions) : -1])


TARGETS = {target.__name__: target for target in (expression, theorem, table, formula, certificate)}


def run(name, data):
    """Whether the reader accepted the data."""
    with limits.using(**LIMITS):
        try:
            TARGETS[name](decode(data))
        except FracalgError as error:
            assert str(error)
            return False
    return True


THEOREMS = [
    "theorem a\n  assume h: x y = 1\n  assume y z = 1\n  show x = z\n",
    "theorem b # note\n  over 7\n  let s = x + y\n  show s^7\n    = x^7 + y^7\n",
    "Theorem c\n  function f\n  assume x = y\n  show f(x) = f(y) and 1 != 0\n",
    "theorem d\n  assume x² = 1 or x = 0\n  show x^3 = x\n",
    "theorem e\n  show x/(2y) + x/(2y) = x y^-1\n",
    "theorem f\n  over ring\n  show (a + b)(a - b) = a^2 - b^2\n",
]


def seeds(name):
    """Valid inputs to start from."""
    if name == "expression":
        texts = ["(x^2 - 16)/(x - 4)", "-2x₁² · µ − 0.125e-3 y⁻¹", "1/(1 + 1/[a b + {c}])**2", "2^-3^2 × x'"]
    elif name == "theorem":
        texts = [*THEOREMS, "\n".join(THEOREMS)]
    elif name == "table":
        texts = [
            "x,1\n1/y,2\n",
            "My matrix:\n\n1,5;2\n3;0,25\n",
            '"x + 1"\t2\r\n3\t"-y"\r\n',
            "1  x + 1\n2  3\n",
        ]
    elif name == "formula":
        texts = [
            NEXT_FILE.join([path.parent.name, *(file.read_text("utf-8") for file in files)])
            for path in sorted(DATABASE.glob("*/*/*/*"))
            if (files := (path.parents[2] / "coordinates", path.parents[1] / "variables", path))
        ]
    else:
        texts = [json.dumps(prove(parse_theorems(text)[0]).certificate) for text in THEOREMS]
    return [text.encode() for text in texts]


if __name__ == "__main__":
    chosen, corpus = sys.argv.pop(1), Path(sys.argv[1])
    corpus.mkdir(parents=True, exist_ok=True)
    for index, seed in enumerate(seeds(chosen)):
        (corpus / f"seed{index}").write_bytes(seed)
    atheris.Setup([*sys.argv, f"-artifact_prefix={corpus}-"], lambda data: run(chosen, data))
    atheris.Fuzz()
