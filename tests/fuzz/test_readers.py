"""The fuzz targets on seeded edits of valid input, so that CI runs them without atheris."""

import copy
import json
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
ODD_VALUES = [None, True, -1, 1.0, 10**30, float("nan"), "", "0", "-1", "\ud800", [], [[]], {}, {"2": {}}]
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


def slots(data):
    keys = range(len(data)) if isinstance(data, list) else data if isinstance(data, dict) else ()
    for key in keys:
        yield data, key
        yield from slots(data[key])


def with_other_values(seed, rng):
    """Still JSON, so that the edit reaches the kernel's rules."""
    data = json.loads(seed)
    if rng.random() < 0.5:
        data["statement"] = edited(data["statement"].encode(), rng).decode(errors="replace")
    places = list(slots(data["proofs"]))
    for holder, key in rng.choices(places, k=rng.randrange(3)):
        source, place = rng.choice(places)
        holder[key] = rng.choice([copy.deepcopy(source[place]), rng.randrange(9), rng.choice(ODD_VALUES)])
    return json.dumps(data).encode()


def test_an_edited_certificate_is_rejected_or_still_true():
    rng = random.Random(0)
    edits = (with_other_values(rng.choice(seeds("certificate")), rng) for _ in range(1500))
    assert {targets.run("certificate", data) for data in edits} == {True, False}
