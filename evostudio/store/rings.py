"""Which nodes of a hierarchy may lie on a cycle."""

from __future__ import annotations

from collections import Counter, defaultdict

Link = tuple[int, int]


def maybe_on_cycles(links: list[Link]) -> set[int]:
    """Those that can both reach a cycle and be reached from one."""
    kept = _without_dead_ends([(b, a) for a, b in _without_dead_ends(links)])
    return {node for node, _ in kept}


def _without_dead_ends(edges: list[Link]) -> list[Link]:
    """The edges that can be reached from a cycle."""
    incoming = Counter([target for _, target in edges])
    targets = defaultdict(list)
    for source, target in edges:
        targets[source].append(target)
    free = [node for node in targets if node not in incoming]
    for node in free:
        for target in targets.pop(node, ()):
            incoming[target] -= 1
            if not incoming[target]:
                free.append(target)
    return [(source, target) for source, found in targets.items() for target in found]
