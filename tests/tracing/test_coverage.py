import pytest

from fracalg import check
from fracalg.errors import CertificateError
from fracalg.prover.tracing.coverage import coverage_certificate
from fracalg.terms import parse_formula

PATHS = [
    [parse_formula(fact) for fact in path.split(";")]
    for path in (
        "x = 0",
        "x != 0; y/x = 1; y = z",
        "x != 0; y/x = 1; y != z",
        "x != 0; y/x != 1; z = 0",
        "x != 0; y/x != 1; z != 0",
    )
]


@pytest.mark.parametrize("over", ["field", 2])
def test_the_statement_shows_the_paths_and_assumes_nothing(over):
    (theorem,) = check(coverage_certificate(PATHS, over, "coverage"))
    assert len(theorem.statement.goal.args) == len(PATHS)
    assert "x != 0 and quotient1 = 1 and y = z" in str(theorem.statement)
    assert not (
        theorem.statement.hypotheses or theorem.statement.divisors or theorem.excluded_characteristics
    )


@pytest.mark.parametrize("lost", range(len(PATHS)))
def test_the_kernel_notices_a_lost_path(lost):
    with pytest.raises(CertificateError):
        check(coverage_certificate(PATHS[:lost] + PATHS[lost + 1 :], "field", "coverage"))
