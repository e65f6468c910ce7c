"""The search against enumeration, with a normal form of its own on nested tuples."""

import itertools
import random

import pytest

from fracalg.ac import Theory
from fracalg.terms import graph
from fracalg.terms.parser import Parser

THEORIES = {
    "no units": ({"+": None, "max": None}, {"*": None}),
    "units": ({"+": "0", "max": None}, {"*": "1"}),
    "shared unit": ({"+": "0", "max": "0"}, {"*": "0"}),
    "commutative": ({"+": "0", "*": "1", "max": "-a"}, {}),
    "words": ({}, {"+": "0", "*": "1", "max": None}),
}
HOLE = ("[]",)


def tree(term):
    if isinstance(term, str):
        term = Parser(applications=True).expression(term)
    return graph.fold(term, lambda node, args: (node.op if node.value is None else str(node.value), *args))


def text(t):
    name, *args = t
    if name in ("+", "*"):
        return "(" + name.join(map(text, args)) + ")"
    if name == "-":
        return f"(-{text(args[0])})"
    return f"{name}({', '.join(map(text, args))})" if args else name


class Model:
    def __init__(self, ac, associative):
        self.commutative = set(ac)
        self.units = {name: unit and tree(unit) for name, unit in (ac | associative).items()}

    def normal(self, t, values=None):
        name, *args = t
        if values and name in values:
            return values[name]
        args = [self.normal(arg, values) for arg in args]
        if name not in self.units:
            return (name, *args)
        flat = [item for arg in args for item in (arg[1:] if arg[0] == name else [arg])]
        flat = [item for item in flat if item != self.units[name]] or [self.units[name]]
        return flat[0] if len(flat) == 1 else (name, *(sorted(flat) if name in self.commutative else flat))

    def places(self, t):
        """Each (context, part): subterms and groups of operands."""
        yield HOLE, t
        name, *args = t
        for index, arg in enumerate(args):
            for context, part in self.places(arg):
                yield (name, *args[:index], context, *args[index + 1 :]), part
        for size in range(2, len(args) if name in self.units else 0):
            for group in itertools.combinations(range(len(args)), size):
                if name in self.commutative or group[-1] - group[0] == size - 1:
                    rest = [HOLE if i == group[0] else a for i, a in enumerate(args) if i not in group[1:]]
                    yield (name, *rest), (name, *(args[i] for i in group))

    def substitutions(self, pattern, subject, names):
        """Each substitution by parts of the subject and of units, with the pattern's value under it."""
        sources = [subject, *filter(None, self.units.values())]
        parts = {part for source in sources for _, part in self.places(source)}
        for values in itertools.product(parts, repeat=len(names)):
            yield values, self.normal(pattern, dict(zip(names, values, strict=True)))

    def contexts(self, subject):
        """Each (context, content), with one unit at most put beside a part that is there."""
        for context, part in self.places(subject):
            yield self.normal(context), part
            for name, unit in self.units.items():
                for beside in ((name, part, HOLE), (name, HOLE, part)) if unit else ():
                    yield self.normal(context, {"[]": beside}) if context != HOLE else beside, unit


def random_tree(rng, size, leaves):
    if size == 1:
        leaf = (rng.choice(leaves),)
        return (rng.choice("f-"), leaf) if rng.random() < 0.2 else leaf
    left = rng.randrange(1, size)
    name = rng.choice(["+", "+", "+", "*", "*", "*", "max", "g"])
    return name, random_tree(rng, left, leaves), random_tree(rng, size - left, leaves)


def problems(model, seed, count, variables):
    rng = random.Random(seed)
    while count:
        pattern = random_tree(rng, rng.randint(1, 5), [*variables, *variables, "a"])
        names = [name for name in variables if (name,) in {part for _, part in model.places(pattern)}]
        values = {name: model.normal(random_tree(rng, rng.randint(1, 2), "aab01")) for name in names}
        subject = model.normal(pattern, values) if rng.random() < 0.7 else random_tree(rng, 4, "aab1")
        if rng.random() < 0.3:
            subject = (rng.choice("+*"), subject, random_tree(rng, rng.randint(1, 2), "ab"))
        subject = model.normal(subject)
        if len(set(model.places(subject))) <= (14 if len(names) == 3 else 30):
            count -= 1
            yield pattern, subject, names


@pytest.mark.parametrize("name", THEORIES)
def test_matches_are_those_of_brute_force_once_each(name, count=250):
    theory, model = Theory(*THEORIES[name]), Model(*THEORIES[name])
    total = 0
    for pattern, subject, names in problems(model, name, count, "xyz"):
        expected = [
            values for values, value in model.substitutions(pattern, subject, names) if value == subject
        ]
        found = [
            tuple(model.normal(tree(match[name])) for name in names)
            for match in theory.match(text(pattern), text(subject), names)
        ]
        assert sorted(found) == sorted(expected), (text(pattern), text(subject))
        total += len(found)
    assert total > count / 2


@pytest.mark.parametrize("name", THEORIES)
def test_instances_are_those_of_brute_force_once_each(name, count=120):
    theory, model = Theory(*THEORIES[name]), Model(*THEORIES[name])
    total = 0
    for pattern, subject, names in problems(model, name, count, "xy"):
        contexts = {(model.normal(context), part) for context, part in model.contexts(subject)}
        expected = {
            (context, values)
            for values, value in model.substitutions(pattern, subject, names)
            for context, part in contexts
            if part == value
        }
        rule = f"forall x y: {text(pattern)} = h({text(pattern)})"
        found = []
        for instance in theory.instances(rule, text(subject)):
            context = model.normal(tree(instance.context))
            values = {name: model.normal(tree(instance.substitution[name])) for name in names}
            replaced = model.normal(context, {"[]": ("h", model.normal(pattern, values))})
            assert model.normal(tree(instance.result)) == replaced
            found.append((context, tuple(values.values())))
        assert sorted(found) == sorted(expected), (rule, text(subject))
        total += len(found)
    assert total > count / 2


@pytest.mark.parametrize("name", THEORIES)
def test_normal_forms_tell_apart_the_same_terms_as_the_model(name):
    theory, model, rng = Theory(*THEORIES[name]), Model(*THEORIES[name]), random.Random(name)
    terms = [random_tree(rng, rng.randint(1, 5), "aab01") for _ in range(1000)]
    pairs = {(model.normal(term), theory.normalize(text(term))) for term in terms}
    assert (
        len({ours for _, ours in pairs})
        == len({theirs for theirs, _ in pairs})
        == len(pairs)
        < len(set(terms))
    )
    assert all(theory.normalize(str(ours)) is ours for _, ours in pairs)
