import flint
import pytest

from fracalg import GF, QQ, ZZ
from fracalg.rings import threads


@pytest.mark.parametrize("ground", [ZZ, QQ, GF(2**61 - 1)], ids=str)
@pytest.mark.parametrize("setting", [1, 3])
def test_a_large_product_is_right_and_leaves_flint_as_it_was(ground, setting, monkeypatch):
    monkeypatch.setattr(threads, "_spare_processors", lambda: 2)
    monkeypatch.setattr(flint.ctx, "threads", setting)
    a = ground["x, y, z, t"]("(1 + x + y + z + t)^13")
    assert len(a.raw) ** 2 > threads.MANY_PRODUCTS
    assert (a * (a + 1))(2, 3, 5, 7) == ground(18**13 * (18**13 + 1))
    assert flint.ctx.threads == setting
