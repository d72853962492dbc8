"""Each value of a certificate is given a wrong shape in turn, and a condition must refuse it."""

import json

from test_verify_support import (
    PRIME,
    Case,
    analysis,
    different,
    doubling_cra,
    equal,
    geometric,
    identity,
    sum_of_powers,
    value,
    whole_space,
)

# For each type, values that Python could take for one of it.
IMITATIONS = {
    int: lambda x: [float(x), x - 10**6, *([bool(x)] if x in (0, 1) else [])],
    bool: lambda x: [int(x)],
    str: lambda x: [int(x) if x.isdigit() else 0, {}],
    list: lambda x: [{}, 0, "".join(map(str, x))],
    dict: lambda _: [[], 0],
    type(None): lambda _: [False],
}
OPTIONAL = {"field", "numeration", "weight", "text", "computed", "uncertified"}
# The keys of these objects are names, or may be left out.
TABLES = {"initial", "final", "updates", "claims"}
# The items of these lists are lists of a fixed length.
TUPLES = {"prefixes", "moves", "strides", "needs"}


def places(tree, path=()):
    """Each value inside a JSON tree, as its container and the keys that lead to it."""
    for key in list(tree) if isinstance(tree, dict) else range(len(tree)):
        yield tree, (*path, key)
        if isinstance(tree[key], dict | list):
            yield from places(tree[key], (*path, key))


def samples():
    """Small honest certificates that have every key of the format between them."""
    search = {"states": 1, "registers": 0, "needs": [[0, [0]]]}
    moves = [[0, [0]], [0, [0], 1, [2]]]
    sequential = analysis(geometric(), {}, moves=moves, strides=[[1, []]], searches=[search], hull=True)
    sequential["proof"]["unambiguous"] = {"automaton": geometric(), "link": identity(1)}
    yield sequential
    ambiguous = analysis(sum_of_powers(), {}, moves=[[0, [0], 1, [PRIME - 2, 3]]])
    ambiguous["proof"]["ambiguous"] = {"member": 1, "suffixes": [[], [0], [0, 0]]}
    yield ambiguous
    yield equal(geometric(), doubling_cra(), geometric(), {"class": "linear"}, bounds=whole_space(1))
    notes = {"text": "f != g", "computed": ["f"], "uncertified": ["a note"]}
    form = geometric(field="Q(r) where r = 0", numeration=["msd_2", None])
    statement = different(form, geometric(ratio=3), "a", ["2", "3"]) | notes
    del statement["version"]
    yield {"version": 1, "kind": "list", "statements": [statement]}
    yield value(geometric(version=1), "a", "2")


class WrongShapes(Case):
    def each_place(self):
        for sample in samples():
            certificate = json.loads(json.dumps(sample))  # No two places share a value.
            self.accepts(certificate)
            for parent, path in places(certificate):
                yield certificate, parent, path

    def test_each_value_with_another_type(self):
        for certificate, parent, path in self.each_place():
            honest = parent[path[-1]]
            for imitation in IMITATIONS[type(honest)](honest):
                parent[path[-1]] = imitation
                with self.subTest(path=path, imitation=imitation):
                    self.refuses(certificate)
            parent[path[-1]] = honest

    def test_each_key_left_out(self):
        for certificate, parent, path in self.each_place():
            is_optional = path[-1] in OPTIONAL or path == ("automaton", "version") or TABLES & set(path[:-1])
            if isinstance(parent, dict) and not is_optional:
                honest = parent.pop(path[-1])
                with self.subTest(path=path):
                    self.refuses(certificate, "lacks the key")
                parent[path[-1]] = honest

    def test_each_tuple_with_another_length(self):
        for certificate, parent, path in self.each_place():
            honest = parent[path[-1]]
            is_entry = len(path) > 2 and path[-3] == "basis"
            if is_entry or path[-1] == "values" or (len(path) > 1 and path[-2] in TUPLES):
                for changed in honest[:-1], [*honest, honest[-1]]:
                    parent[path[-1]] = changed
                    with self.subTest(path=path, changed=changed):
                        self.refuses(certificate, "has the wrong length")
                parent[path[-1]] = honest

    def test_each_object_with_another_key(self):
        for certificate, parent, path in self.each_place():
            if isinstance(parent[path[-1]], dict) and not TABLES & set(path):
                is_closed = {"automaton", "other", "minimal", "searches", "ambiguous"} & set(path)
                parent[path[-1]]["remark"] = 0
                with self.subTest(path=path):
                    if is_closed or "proof" not in path:
                        self.refuses(certificate, 'the unknown key "remark"')
                    else:
                        self.accepts(certificate)
                del parent[path[-1]]["remark"]
