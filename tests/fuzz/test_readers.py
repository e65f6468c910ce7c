"""The fuzz targets on seeded edits of valid input, so that CI runs them without atheris."""

import random
import re
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.fuzz import targets

PIECES = [
    *(bytes([sign]) for sign in b"()[]{}+-*/^=,;:.#'\"\\\n\t 0129xe\0\xff"),
    *(word.encode() for word in ("!=", " or ", "²", "₁", "1e999", "^-1", "^99999", "9" * 5000, "null", "/0")),
]
seeds = cache(targets.seeds)


def edited(data, rng):
    words = re.findall(rb"\w+|\s+|.", data, re.DOTALL)
    for _ in range(rng.choice([1, 1, 2, 4])):
        place = rng.randrange(len(words) + 1)
        words[place : place + rng.randrange(3)] = rng.choices(
            rng.choice([PIECES, words or PIECES]), k=rng.randrange(3)
        )
    return b"".join(words)


@pytest.mark.parametrize("name", targets.TARGETS)
def test_edited_input_gives_a_sound_result_or_our_own_error(name):
    assert all(targets.run(name, seed) for seed in seeds(name))
    rng = random.Random(name)
    accepted = {targets.run(name, edited(rng.choice(seeds(name)), rng)) for _ in range(1000)}
    assert accepted == {True, False}


@pytest.mark.parametrize("name", targets.TARGETS)
@given(data=st.binary() | st.text().map(str.encode) | st.lists(st.sampled_from(PIECES)).map(b"".join))
def test_any_input_gives_a_result_or_our_own_error(name, data):
    targets.run(name, data)
