"""Compare graphs by Oxigraph's canonical labels, which owe nothing to EvoStudio's own."""

import gzip

import pyoxigraph as ox

SYNTAXES = {
    ".ttl": ox.RdfFormat.TURTLE,
    ".nt": ox.RdfFormat.N_TRIPLES,
    ".owl": ox.RdfFormat.RDF_XML,
}


def n_triples(triples):
    return "".join(f"{s} {p} {o} .\n" for s, p, o in triples)


def canonical(text, syntax=ox.RdfFormat.TURTLE):
    """The sorted lines of the graph, equal for two graphs exactly when they are isomorphic."""
    lines = set(ox.serialize(ox.parse(text, syntax), format=ox.RdfFormat.N_QUADS).split(b"\n"))
    blank = {line for line in lines if b"_:" in line}
    dataset = ox.Dataset(ox.parse(b"\n".join(blank), ox.RdfFormat.N_QUADS))
    dataset.canonicalize(ox.CanonicalizationAlgorithm.RDFC_1_0)
    return sorted((lines - blank).union(str(quad).encode() for quad in dataset))


def canonical_file(path):
    return canonical(gzip.decompress(path.read_bytes()), SYNTAXES[path.suffixes[-2]])


def content(snapshot):
    return canonical(n_triples(snapshot.triples()))
