"""Random graphs, and an isomorphism test that shares no code with the product."""

import pyoxigraph as ox

from evostudio.rdf import vocabulary as v
from evostudio.rdf.terms import literal

EX = "http://example.org/"
PREFIXES = {"ex": EX, "": f"{EX}a/", "spare": "http://spare.example/#"}
NAMES = "a B a/b a/ 1st x.y end. é a%20b q?a=1&b='2' a#b a/../c a:b a//b"
IRIS = [f"<{EX}{name}>" for name in NAMES.split()] + ["<urn:x:y>", v.NIL, v.CLASS]
PROPERTIES = [f"<{EX}p>", f"<{EX}a/q>", "<urn:x:1r>", v.TYPE, v.FIRST, v.REST, v.LABEL]
TEXTS = ["", " ", "01", "1", "true", "1.50", "a\nb", "\r\n\t", '"""\\', "<a>&]]>", "𝄞\u2028\x85"]
TEXTS += ['"@en', '"^^<a:b>', "@id", "ex:a", "_:b", " .\n"]
DATATYPES = [*v.terms("xsd:integer xsd:boolean xsd:double rdf:XMLLiteral rdf:JSON"), f"<{EX}t>"]


def ex(name):
    return f"<{EX}{name}>"


def rdf_list(items, stem="_:l"):
    """The triples of a list whose head is `stem` and 0."""
    cells = [f"{stem}{index}" for index in range(len(items))]
    firsts = [(cell, v.FIRST, item) for cell, item in zip(cells, items, strict=True)]
    return firsts + [(a, v.REST, b) for a, b in zip(cells, [*cells[1:], v.NIL], strict=True)]


def random_graph(rng):
    """A few triples with awkward terms, tangled blank nodes, and whole or damaged lists."""
    nodes = [f"_:n{index}" for index in range(rng.randint(1, 7))]

    def value():
        text = rng.choice(TEXTS)
        texts = [literal(text), literal(text, "en-GB"), literal(text, "", rng.choice(DATATYPES))]
        return rng.choice(rng.choice([IRIS, nodes, texts]))

    triples = []
    for index in range(rng.randint(0, 3)):
        triples += rdf_list([value() for _ in range(rng.randint(1, 3))], f"_:l{index}x")
        triples.append((rng.choice(IRIS + nodes), rng.choice(PROPERTIES), f"_:l{index}x0"))
        nodes += [f"_:l{index}x{rng.randint(0, 1)}"] * rng.randint(0, 1)
    for _ in range(rng.randint(1, 12)):
        triples.append((rng.choice(rng.choice([IRIS, nodes])), rng.choice(PROPERTIES), value()))
    return list(dict.fromkeys(triples))


def disguised(triples, rng):
    """The same graph in another order, under other labels."""
    nodes = sorted({term for triple in triples for term in triple if term[0] == "_"})
    new = {node: f"_:z{n}" for n, node in enumerate(rng.sample(nodes, len(nodes)))}
    return [(new.get(s, s), p, new.get(o, o)) for s, p, o in rng.sample(triples, len(triples))]


def oracle(triples):
    """A value that is equal for isomorphic graphs alone."""
    text = "".join(f"{s} {p} {o} .\n" for s, p, o in triples)
    dataset = ox.Dataset(ox.parse(text, ox.RdfFormat.N_TRIPLES))
    dataset.canonicalize(ox.CanonicalizationAlgorithm.RDFC_1_0)
    return frozenset(map(str, dataset))
