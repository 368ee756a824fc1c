"""Put the nodes of a connected, labelled graph in an order that depends on its shape alone.

Trees, which are nearly all that OWL produces, are peeled leaf by leaf in linear time. What is
left of any other graph is ordered by colour refinement, and a search where that leaves ties.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from hashlib import blake2b

Links = dict[str, dict[str, str]]
"""For each node, its neighbours, with a description of the edges as that node sees them."""

# The search is exponential on a few contrived graphs. Past these bounds it settles for the best
# order so far: the graph stays right, but may no longer be recognised when it is relabelled.
_MAX_STEPS = 3_000_000
_MAX_DEPTH = 200


def digest(text: str) -> str:
    """A hash that is the same in every process."""
    return blake2b(text.encode(), digest_size=16).hexdigest()


def canonical_order(colours: dict[str, str], links: Links) -> list[str]:
    """The nodes, such that isomorphic graphs give orders that map onto each other."""
    if len(set(colours.values())) == len(colours):
        return sorted(colours, key=colours.__getitem__)
    colours, links = dict(colours), {node: dict(links[node]) for node in colours}
    children = _peel(colours, links)
    order = _Search(colours, links).best_order()
    for node in order:  # The list grows as it is walked.
        order.extend(child for _, child in sorted(children[node]))
    return order


def _peel(colours: dict[str, str], links: Links) -> dict[str, list[tuple[str, str]]]:
    """Remove leaves layer by layer, folding each one's colour into its parent's."""
    children: dict[str, list[tuple[str, str]]] = defaultdict(list)

    def folded(node: str) -> str:
        return digest(repr((colours[node], sorted(key for key, _ in children[node]))))

    leaves = [node for node in links if len(links[node]) == 1]
    while leaves and len(links) > 2:
        parents = set()
        for leaf in leaves:
            [(parent, edge)] = links.pop(leaf).items()
            del links[parent][leaf]
            children[parent].append((edge + folded(leaf), leaf))
            parents.add(parent)
        leaves = [node for node in parents if len(links[node]) == 1]
    colours.update({node: folded(node) for node in links})
    return children


class _Partition:
    """Nodes in numbered cells, where the numbers depend only on the graph's shape."""

    def __init__(self, cells: Iterable[Iterable[str]], links: Links) -> None:
        self.links = links
        self.cells = [set(cell) for cell in cells]
        self.number = {node: index for index, cell in enumerate(self.cells) for node in cell}

    def split_off(self, nodes: list[str]) -> None:
        self.cells[self.number[nodes[0]]].difference_update(nodes)
        self.number.update(dict.fromkeys(nodes, len(self.cells)))
        self.cells.append(set(nodes))

    def refine(self, moved: list[str]) -> None:
        """Split cells until their members have the same kinds of neighbours."""
        while moved:
            seen = defaultdict(list)
            for node in moved:
                for neighbour, edge in self.links[node].items():
                    seen[neighbour].append((edge, self.number[node]))
            parts: dict[int, dict[tuple[tuple[str, int], ...], list[str]]] = defaultdict(dict)
            for node, edges in seen.items():
                parts[self.number[node]].setdefault(tuple(sorted(edges)), []).append(node)
            moved = []
            for index in sorted(parts):
                pieces = [parts[index][key] for key in sorted(parts[index])]
                if sum(map(len, pieces)) == len(self.cells[index]):
                    pieces.remove(max(pieces, key=len))
                for piece in pieces:
                    self.split_off(piece)
                    moved += piece

    def single_out(self, node: str) -> None:
        self.split_off([node])
        self.refine([node])

    def first_tie(self, exhaustive: bool) -> list[str]:
        """The first cell whose order matters. Other ties are broken on the way."""
        for cell in self.cells:
            if exhaustive and len(cell) > 1:
                first = self.links[next(iter(cell))]
                if any(self.links[node] != first for node in cell):
                    return sorted(cell)
            for node in sorted(cell):
                if node in cell and len(cell) > 1:
                    self.single_out(node)
        return []


class _Search:
    """Try each way to break ties and keep the smallest result, skipping symmetric ones."""

    def __init__(self, colours: dict[str, str], links: Links) -> None:
        by_colour = defaultdict(list)
        for node in links:
            by_colour[colours[node]].append(node)
        self._root = _Partition((by_colour[colour] for colour in sorted(by_colour)), links)
        self._leaves: dict[tuple[object, ...], tuple[list[str], list[str]]] = {}
        self._symmetries: list[dict[str, str]] = []
        self._colours, self._links = colours, links
        self._size = sum(map(len, links.values()))
        self._steps = 0

    def best_order(self) -> list[str]:
        self._root.refine(list(self._links))
        self._explore(self._root, [])
        return self._leaves[min(self._leaves)][0]

    def _explore(self, partition: _Partition, path: list[str]) -> int:
        """Search below `path`, and return the depth at which to carry on."""
        self._steps += self._size
        tie = partition.first_tie(self._steps < _MAX_STEPS and len(path) < _MAX_DEPTH)
        if not tie:
            return self._leaf(partition, path)
        covered: set[str] = set()
        for node in tie:
            if node in covered:
                continue
            branch = _Partition(partition.cells, self._links)
            branch.single_out(node)
            depth = self._explore(branch, [*path, node])
            if depth < len(path) or self._steps >= _MAX_STEPS:
                return depth
            covered = self._orbit(covered | {node}, path)
        return len(path)

    def _leaf(self, partition: _Partition, path: list[str]) -> int:
        order, number = [min(cell) for cell in partition.cells], partition.number
        shape = tuple(
            (self._colours[node], *sorted((number[n], e) for n, e in self._links[node].items()))
            for node in order
        )
        known, known_path = self._leaves.setdefault(shape, (order, path))
        if known is order:
            return len(path)
        self._symmetries.append(dict(zip(known, order, strict=True)))
        # The rest of this branch mirrors the one that gave the same shape.
        return next(i for i, (a, b) in enumerate(zip(path, known_path, strict=False)) if a != b)

    def _orbit(self, nodes: set[str], fixed: list[str]) -> set[str]:
        usable = [s for s in self._symmetries if all(s[node] == node for node in fixed)]
        fresh = nodes
        while fresh := {symmetry[node] for symmetry in usable for node in fresh} - nodes:
            nodes = nodes | fresh
        return nodes
