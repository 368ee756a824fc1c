"""Seeded hostile texts. `EVOSTUDIO_FUZZ` multiplies their number, for a longer run."""

import os
import random
import re
import signal
from contextlib import contextmanager

ROUNDS = int(os.environ.get("EVOSTUDIO_FUZZ", "1"))
_CPU_SECONDS = 10
_TOKEN = re.compile(r"""<[^\s<>]*>|"[^"\n]*"|'[^'\n]*'|[\w:?$-]+|\s+|.""", re.S)
_LETTERS = (
    "ab1 0\n\t\r\\\"'`<>()[]{}.,;:#@^$?*+-/|=!_%&x\0\x0b\x1c\x7f\x85\xa0"
    "é²٣ßİſ\u0301\u200b\u2028\u212a\ufeff\uffff⁻¹😀\udc80"
)
ODD = [
    *["0", "-1", "1e999", "1e-999", "1e9999999999999999999", "nan", "٣", "²", "9" * 19, "9" * 5000],
    *[f"{'9' * 5000}x", f'"{"9" * 5000}x"^^xsd:decimal'],
    *["0000", "-0043-03-15", "2019-02-30", "9999-12-31", "999999999999999999", "today", "Now"],
    *['""', "''", "``", "<>", "<a>", "<http://[>", "<a b>", "_:", "_:b", ":", "no:such", "?", "$"],
    *[r'"\u12"', r'"\uD800"', r'"\U99999999"', r'"\q"', r"<urn:\uD800>", r"<urn:\U99999999>"],
    *['"\udc80"', "<urn:\udc80>", '"\0"', '"a"@', '"a"@en-', '"a"^^<a>', '"x"^^xsd:integer'],
    *['"0001-01-01T00:00:00+23:00"', '"9999-12-31T23:59:59-23:00"', "<urn:evostudio:split;on=x>"],
    *["<urn:evostudio:lifespan>", "<urn:evostudio:becomes>", "evo:split", "[]", "()", "a"],
]


def hostile(valid, count):
    """Noise, soup of the valid texts' tokens, and the valid texts mutated, in `count` rounds."""
    rng = random.Random(1)
    split = [_TOKEN.findall(text) for text in valid]
    words = sorted({token for tokens in split for token in tokens})
    for round in range(count * ROUNDS):
        if round % 10 == 0:
            yield "".join(rng.choices(_LETTERS, k=rng.randrange(12)))
        elif round % 10 == 1:
            yield " ".join(
                rng.choice(rng.choice([words, words, ODD])) for _ in range(rng.randrange(9))
            )
        else:
            tokens = list(rng.choice(split))
            for _ in range(rng.choice([1, 1, 1, 2, 3])):
                _mutate(rng, tokens, words)
            yield "".join(tokens)


def stretched(valid):
    """Long runs of one thing, on which a careless pattern backtracks."""
    for piece in (
        " ",
        "a",
        "a ",
        "a.",
        "1",
        "'",
        '"a',
        "\\",
        "<",
        "#\n",
        "`",
        "(",
        "a:",
        "-",
        '\\"',
    ):
        run, half = piece * (20_000 // len(piece)), len(valid[0]) // 2
        yield from (f"{run}!", valid[0][:half] + run + valid[0][half:])


def _mutate(rng, tokens, words):
    at = rng.choice([i for i, token in enumerate(tokens) if token.strip()] or [0])
    token = "".join(tokens[at : at + 1])
    cut, end = rng.randint(0, len(token)), at + rng.randint(1, 6)
    alike = [word for word in words if _sort(word) == _sort(token)] or words
    choices = [
        lambda: (at + 1, []),
        lambda: (len(tokens), [token[:cut]]),
        lambda: (at + 1, [rng.choice(words)]),
        lambda: (at + 1, [rng.choice(alike)]),
        lambda: (at + 1, [rng.choice(alike)]),
        lambda: (at + 1, [rng.choice(ODD)]),
        lambda: (at + 1, [rng.choice(ODD)]),
        lambda: (at + 1, [token[:cut] + rng.choice(_LETTERS) + token[cut:]]),
        lambda: (end, tokens[at:end] * 2),
        lambda: (end, []),
    ]
    stop, new = rng.choice(choices)()
    tokens[at:stop] = new


def _sort(token):
    return "a" if token[:1].isalpha() else "0" if token[:1].isdigit() else token[:1]


@contextmanager
def no_hang():
    """Counts CPU time, so a busy machine is no hang."""

    def stop(*_):
        raise TimeoutError

    if not hasattr(signal, "setitimer"):
        yield
        return
    before = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, _CPU_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
