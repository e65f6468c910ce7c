"""Functions that tell symbols from numbers. Each is wrong at RARE alone, where no sample would show it."""

import collections
import contextlib
import copy
import ctypes
import functools
import gc
import heapq
import inspect
import io
import itertools
import json
import logging
import math
import numbers
import operator
import os
import random
import secrets
import statistics
import sys
import threading
import time
import types
import typing
import warnings
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import gmpy2
import pytest

from fracalg import GF, QQ, ZZ, FracalgError, prove
from fracalg.curves import Weierstrass, verify_addition, verify_group_law
from fracalg.prover.tracing import calls

P = 2**61 - 1
RARE = 123456789


def verdict(function, **options):
    try:
        return prove(function, **options).verdict
    except FracalgError:
        return "refused"


@functools.singledispatch
def dispatched(value):
    return False


dispatched.register(int, lambda value: True)


class Holder:
    kinds = (int, Fraction)

    def accepts(self, value):
        return isinstance(value, self.kinds)


class Borrower:
    __getitem__ = staticmethod(type)


class Picky(type):
    def __instancecheck__(cls, value):
        return type(value) is int


def with_local_names(value):
    kinds = (int,)
    return isinstance(value, kinds)


def by_pattern(value):
    match value:
        case numbers.Integral():
            return True
    return False


def succeeds(function):
    def attempt(value):
        try:
            function(value)
        except Exception:
            return False
        return True

    return attempt


def in_a_thread(value):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(isinstance, value, int).result()


def unwatched(value):
    tracer = sys.gettrace()
    sys.settrace(None)
    answer = type(value) is int
    sys.settrace(tracer)
    return answer


class Wrapped:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value

    __hash__ = __len__ = __index__

    def __repr__(self):
        return f"<{self.value}>"


class Listener(logging.Handler):
    def emit(self, record):
        self.has_heard = type(record.args[0]) is int


LOGGER = logging.Logger("listened to")
LOGGER.addHandler(LISTENER := Listener())
LISTENER.has_heard = False
QUEUE = []
TYPES_OF_THE_QUEUE = map(type, iter(QUEUE.pop, None))


def by_a_warning(value):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.warn(f"{value}", stacklevel=1)
    return bool(caught) and str(caught[0].message).isdigit()


class Undecided(int):
    def __eq__(self, other):
        return NotImplemented


IS_INTEGER = [
    by_a_warning,
    lambda x: LOGGER.error("%s", x) or LISTENER.has_heard,
    lambda x: QUEUE.append(x) or next(TYPES_OF_THE_QUEUE) is int,
    lambda x: Undecided(x) == x,
    lambda x: int.__eq__(x, None) is NotImplemented,
    lambda x: not succeeds(str)((x % P) ** 600),
    lambda x: x.__class__ is int,
    lambda x: type(x) is int,
    lambda x: type(x).__name__ == "int",
    lambda x: isinstance(x, type(1)),  # noqa: UP003
    lambda x: isinstance(*(x, int)),
    lambda x: isinstance(x, typing.SupportsIndex),
    lambda x: isinstance(x, Picky("Integer", (), {})),
    lambda x: not isinstance(x, collections.abc.Iterable) and isinstance(x + 1, int | str),
    Holder().accepts,
    dispatched,
    with_local_names,
    by_pattern,
    in_a_thread,
    unwatched,
    lambda x: Borrower()[x] is int,
    lambda x: next(map(type, [x])) is int,
    lambda x: all(itertools.starmap(isinstance, [(x, int)])),
    lambda x: functools.reduce(isinstance, [x, int]),
    lambda x: functools.partial(isinstance, x)(int),
    lambda x: int.__instancecheck__(x),
    lambda x: operator.call(type, x) is int,
    lambda x: operator.attrgetter("__class__")(x) is int,
    lambda x: operator.methodcaller("__add__", 0.5)(x) is NotImplemented,
    lambda x: object.__getattribute__(x, "__class__") is int,
    lambda x: getattr(x, "__class__", None) is int,
    lambda x: hasattr(x, "bit_length"),
    lambda x: not hasattr(x, "_term"),
    lambda x: "bit_length" in dir(x),
    lambda x: "{0.__class__.__name__}".format(x) == "int",  # noqa: UP030, UP032
    lambda x: "%s" % type(x) == "<class 'int'>",  # noqa: UP031
    lambda x: (0).__add__(x) is not NotImplemented,
    lambda x: Fraction(1).__mul__(x) is not NotImplemented,
    lambda x: not gc.is_tracked(x),
    lambda x: eval("type(x) is int", {"x": x}),
    lambda x: (lambda: type(x))() is int,
    lambda x: types.MethodType(isinstance, x)(int),
    lambda x: functools.lru_cache(0)(type)(x) is int,
    lambda x: property(type).__get__(x) is int,
    lambda x: staticmethod(type)(x) is int,
    lambda x: type("Kind", (), {"__call__": staticmethod(type)})()(x) is int,
    lambda x: type("Kind", (), {"__new__": staticmethod(lambda cls, v: type(v))})(x) is int,
    lambda x: collections.defaultdict(functools.partial(type, x))[0] is int,
    lambda x: next(iter(functools.partial(type, x), None)) is int,
    lambda x: type(copy.deepcopy(x)) is int,
    *map(succeeds, [Fraction, Decimal, QQ, ZZ, json.dumps, math.isqrt, ctypes.c_int64, gmpy2.is_even]),
    *map(
        succeeds,
        [lambda x: super(int, x), lambda x: [0][Wrapped(0 * x) if x else 0], lambda x: hash(Wrapped(x))],
    ),
    *map(succeeds, [lambda x: x.to_bytes(8, "big"), lambda x: b"%d" % x, lambda x: pow(2, x, 7)]),
]


@pytest.mark.parametrize("over", ["field", P])
@pytest.mark.parametrize("is_integer", IS_INTEGER)
def test_no_test_of_a_type_goes_unseen(is_integer, over):
    def claim(x):
        return x * is_integer(x) != RARE

    assert not claim(RARE)
    assert verdict(claim, over=over) != "proved"


def message_of(value):
    try:
        raise ValueError(f"bad {value}")
    except ValueError as error:
        return error


def printed(value):
    with contextlib.redirect_stdout(io.StringIO()) as stream:
        print(value)
    return stream.getvalue()


TEXTS = [
    str,
    repr,
    format,
    ascii,
    printed,
    lambda x: f"{x}",
    lambda x: f"{x!r:>3}",
    lambda x: f"({x:d}"[1:],
    lambda x: "%d" % x,  # noqa: UP031
    lambda x: "%.20s" % (x,),  # noqa: UP031
    lambda x: "{}".format(x),  # noqa: UP032
    lambda x: "".join(map(str, [x])),
    lambda x: "".join(f"{value}" for value in [x]),
    lambda x: str([x]),
    lambda x: str({0: Wrapped(x)}),
    lambda x: Wrapped(x).__repr__(),
    lambda x: max(map(repr, [Wrapped(x)])),
    lambda x: (b"%r" % x).decode(),
    lambda x: str(message_of(x)),
    lambda x: message_of(x).args[0],
    lambda x: str(int(hex(x), 16)),
    lambda x: operator.mod("%s", x),
]
LOOKS = [
    lambda text: "123456789" in text,
    lambda text: text.strip("bad <>[]{}0:\n").endswith("123456789"),
    lambda text: len(text) > 8,
    lambda text: any(letter == "9" for letter in text),
    lambda text: (text, 0) > ("", 0) and sorted(text).count("7") == 1,
]


@pytest.mark.parametrize("text_of", TEXTS)
def test_nothing_depends_on_the_text_of_a_value(text_of):
    for look, over in itertools.product(LOOKS, ["field", P]):

        def claim(x, look=look):
            return x * look(text_of(x)) != RARE

        assert not claim(RARE)
        assert verdict(claim, over=over) in ("refused", "refuted")


@pytest.mark.parametrize(
    "is_rare",
    [
        lambda x: "123456789" in map(str, [x]),
        lambda x: "123456789" in set(map("{}".format, [x])),
        lambda x: "123456789" in (f"{value}" for value in [x]),
        lambda x: "<123456789>" in map(repr, [Wrapped(x)]),
        lambda x: {"123456789": True}.get(f"{x}", False),
        lambda x: [f"{x}"] == ["123456789"],
        lambda x: max([x, 123456788], key=str) == x == RARE,
    ],
)
def test_compiled_code_does_not_look_at_a_text_either(is_rare):
    assert is_rare(RARE)
    assert {verdict(lambda x: not is_rare(x), over=over) for over in ("field", P)} <= {"refused", "refuted"}


@pytest.mark.parametrize(
    "same",
    [
        lambda pair: pair.pop() is pair.pop(),
        lambda pair: operator.is_(*pair),
        lambda pair: functools.reduce(operator.is_, pair),
        lambda pair: len(set(map(id, pair))) == 1,
        lambda pair: object.__eq__(*pair) is True,
        lambda pair: object.__hash__(pair[0]) == object.__hash__(pair[1]),
        lambda pair: object.__repr__(pair[0]) == object.__repr__(pair[1]),
        lambda pair: type("Kind", (), {"__getitem__": staticmethod(id)})()[pair[0]] == id(RARE),
    ],
)
def test_no_test_of_identity_goes_unseen(same):
    assert same([RARE, RARE])
    assert {verdict(lambda x, y: not same([x, y]), over=over) for over in ("field", P)} == {"refused"}


def test_machine_integers_overflow():
    numpy, prime = pytest.importorskip("numpy"), 2**31 - 1
    three = numpy.int64(3)
    for cube in (
        lambda x: numpy.int64(3) * x * x * x,
        lambda x: x * three * x * x,
        lambda x: 3 * numpy.array([x, x])[0] ** 3,
        lambda x: 3 * x ** numpy.int64(3),
        lambda x: 3 * numpy.prod([x, x, x]),
        lambda x: 3 * (x % numpy.int64(prime)) ** 3,
        lambda x: (x + numpy.bool_(False)) * x * x * 3,
        lambda x: 3 * sum([x], start=numpy.int64(0)) ** 3,
    ):
        assert (
            verdict(lambda x, cube=cube: bool(cube(x) % prime == 3 * x**3 % prime), over=prime) == "refused"
        )


def test_a_function_that_changes_late_is_refused():
    counter, log, state, answers = itertools.count(), [], {"calls": 0}, iter([True] * 10**4 + [False])
    stock, ticks = [False] + [True] * 10**4, types.SimpleNamespace(count=0)

    def counts(x):
        state["calls"] += 1
        return state["calls"] // 1000 == 0

    def ticking(x):
        ticks.count = ticks.count + 1
        return bool(ticks.count - 1000)

    for claim in (
        counts,
        ticking,
        lambda x: next(counter) < 1000,
        lambda x: log.append(0) or len(log) < 1000,
        lambda x: next(answers),
        lambda x: any(answers),
        lambda x: stock.pop(),
        lambda x: secrets.randbelow(1000) != 0,
        lambda x: random.Random().random() < 0.999,
        lambda x: os.urandom(2) != b"ab",
        lambda x: int(time.time()) % 1000 != 7,
        lambda x: x * time.time_ns() == x * time.time_ns(),
        lambda x: not f"{time.time():.0f}".endswith("777"),
        lambda x: 1 / (time.time() - time.time()) < 2**80 or True,
    ):
        assert verdict(claim) == "refused"
    assert verdict(lambda x: time.time() < 2**40) == "unknown"


def test_a_function_may_time_itself():
    totals = collections.Counter()

    def claim(x, y):
        start = time.perf_counter()
        holds = (x + y) * (x - y) == x * x - y * y
        totals["seconds"] += (seconds := time.perf_counter() - start)
        if seconds * 1000 > 500:
            print(f"that took {round(seconds / 60, 1):.1f} minutes")
        return holds

    assert verdict(claim) == "proved" and type(totals["seconds"]) is float


def test_harmless_library_code_is_followed():
    def claim(x, y):
        print("start", file=(log := io.StringIO()))
        heapq.heappush(heap := [(1, x)], (0, y))
        bound = inspect.signature(claim).bind(x, y)
        return heap[0][1] == bound.args[1] and statistics.mean([1, 3]) * x == x + x and bool(log.getvalue())

    assert verdict(claim) == "proved"


def test_a_function_may_count_its_calls_and_fill_a_cache():
    seen, counts = [], collections.Counter()

    @functools.cache
    def two():
        return sum(1 for _ in range(2))

    def claim(x):
        seen.append(x)
        counts["calls"] += 1
        logging.getLogger(__name__).debug(f"at {x}")
        return two() * x % P == (x + x) % P

    assert verdict(claim, over=P) == "proved"
    tried = [x for x in seen if type(x) is int]
    assert {0, P - 1} <= set(tried) and any(2**50 < x < P - 2**50 for x in tried)


def test_chance_in_another_thread_is_not_the_functions():
    done = threading.Event()

    def draw():
        while not done.is_set():
            random.random()

    thread = threading.Thread(target=draw)
    thread.start()
    try:
        assert verdict(lambda x: sum(x for _ in range(300)) == 300 * x) == "proved"
    finally:
        done.set()
        thread.join()


CURVE = Weierstrass(a6=7, field=GF(43))
NEUTRAL, G = (1, 1, 0), (2, 12)


def affine(first, second):
    if first is None or second is None:
        return first or second
    (x1, y1), (x2, y2) = first, second
    if x1 == x2 and y1 != y2:
        return None
    slope = 3 * x1 * x1 * pow(2 * y1, -1, 43) if x1 == x2 else (y2 - y1) * pow(x2 - x1, -1, 43)
    x3 = (slope * slope - x1 - x2) % 43
    return x3, (slope * (x1 - x3) - y1) % 43


def jacobian(first, second):
    points = [
        (X * pow(Z, -2, 43) % 43, Y * pow(Z, -3, 43) % 43) if Z else None for X, Y, Z in (first, second)
    ]
    return (*total, 1) if (total := affine(*points)) else NEUTRAL


def test_a_caller_may_pass_the_functions_own_constant():
    def careless(first, second):
        return first if first is NEUTRAL else jacobian(first, second)

    def shortcut(first, second):
        return G if first is G and second is G else affine(first, second)

    assert verify_addition(lambda A, B: B if A is NEUTRAL else jacobian(A, B), CURVE, "jacobian")
    assert verify_addition(careless, CURVE, "jacobian").reproduction.startswith("careless(NEUTRAL, (")
    assert verify_addition(shortcut, CURVE).reproduction == "shortcut(G, G)"
    assert verify_group_law(CURVE, shortcut, laws="closure").verdict == "refuted"
    assert verify_addition(lambda A, B: A if operator.is_(A, G) else affine(A, B), CURVE).verdict == "refuted"
    line = verify_addition(lambda A, B: A if A is B else affine(A, B), CURVE).reproduction
    assert eval(line, {"function": operator.is_})
    for leak in (id, object.__hash__, object.__repr__):
        with pytest.raises(FracalgError):
            verify_addition(lambda A, B, leak=leak: A if leak(A) == leak(G) else affine(A, B), CURVE)


def test_an_assumption_that_drops_infinity_says_so_in_the_verdict():
    def finite_only(first, second):
        return first and second and affine(first, second)

    def heading(*args, **options):
        return str(verify_addition(*args, **options)).splitlines()[0]

    assert verify_addition(finite_only, CURVE).verdict == "refuted"
    assert heading(finite_only, CURVE, assume="y != 0").endswith("proved, with infinity left out for P and Q")
    assert heading(jacobian, CURVE, "jacobian", assume="Z2 = 1").endswith("with infinity left out for Q")
    assert heading(jacobian, CURVE, "jacobian", assume="X1 != 5").endswith(": proved")


def test_the_guard_notices_what_the_tracer_misses(monkeypatch):
    monkeypatch.setitem(calls._MODELS, id(hasattr), lambda *_: False)
    for claim in (
        lambda x: (3 * x if hasattr(x, "denominator") else 2 * x) == x + x,
        lambda x: x != RARE or not hasattr(x, "denominator"),
        lambda x: x % P != RARE or not hasattr(x, "denominator"),
    ):
        result = prove(claim, over=P if "P" in claim.__code__.co_names else "field")
        assert result.verdict == "unknown" and "does not do what was traced: function(x=" in result.reason

    def add(first, second):
        return first if first and first == second and hasattr(first[0], "real") else affine(first, second)

    assert verify_addition(add, CURVE).verdict == "unknown"
    assert verdict(lambda x: hasattr(x, "denominator")) == "unknown"


class Unprintable(Exception):
    def __str__(self):
        raise NameError("no text")


def unprintable(value):
    raise Unprintable


def complains(value):
    raise TypeError(f"{value} is of {type(value)}")


@pytest.mark.parametrize(
    "fault",
    [
        unprintable,
        complains,
        lambda x: len(5),
        lambda x: x[0],
        lambda x: None * x,
        lambda x: x + "text",
        lambda x: (1, 2) - x,
    ],
)
def test_an_error_counts_exactly_where_it_can_happen(fault):
    for over, read in [("field", lambda x: x), (P, lambda x: x % P)]:

        def claim(x, read=read):
            return read(x) != RARE or fault(x)

        result = prove(claim, over=over)
        assert result.verdict == "refuted" and result.counterexample["x"] == RARE
        assert "the function raises" in result.reason
        assert prove(lambda x, read=read: x == 0 or read(x * x) != 0 or fault(x), over=over)
