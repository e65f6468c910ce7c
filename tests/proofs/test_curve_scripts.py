import pytest

from fracalg.curves import verify_group_law
from proofs import additions, group_laws, prime_fields


@pytest.mark.parametrize("name", group_laws.CURVES)
def test_group_laws_hold_in_every_characteristic(name):
    result = verify_group_law(group_laws.CURVES[name])
    assert list(result.laws.values()) == ["proved"] * 5
    assert result.excluded_characteristics == ()


def test_additions(capsys):
    assert additions.main() == 0
    assert capsys.readouterr().out.count("counterexample to addition") == 3


def test_an_unknown_curve(capsys):
    assert group_laws.main(["p-255"]) == 2
    assert "p-256" in capsys.readouterr().err


@pytest.mark.parametrize("name", [name for name in prime_fields.CHECKS if name != "x25519-twist"])
def test_formulas_over_prime_fields(name, capsys):
    assert prime_fields.main([name]) == 0
    assert "over GF(" in capsys.readouterr().out


def test_an_unknown_check(capsys):
    assert prime_fields.main(["x448"]) == 2
    assert "x25519" in capsys.readouterr().err
