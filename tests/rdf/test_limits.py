"""Past a limit, a command refuses at once, in a process that has little memory to spare."""

import gzip
import random
import subprocess
import sys

import pytest

from evostudio.errors import InputError
from evostudio.files.text import LARGEST
from evostudio.rdf import limits
from evostudio.rdf.reader import read_string
from tests.rdf.test_reader import xml

CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_DATA, (400_000_000, 400_000_000))
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from evostudio.cli import main
main()
"""
SPACES = gzip.compress(b" " * 10_000_000, mtime=0)
NESTED = {
    "turtle": lambda n: "<a:s> <a:p> " + "[ <a:p> " * n + "1" + " ]" * n + " .",
    "list": lambda n: "<a:s> <a:p> " + "( " * n + ")" * n + " .",
    "xml": lambda n: xml("<e:A><e:p>" * (n // 2 - 1) + "<e:A/>" + "</e:p></e:A>" * (n // 2 - 1)),
    "json": lambda n: '{"a:p": ' * n + "1" + "}" * n,
}


def with_entities(declarations, body):
    return xml(body, f"<!DOCTYPE rdf:RDF [{''.join(declarations)}]>")


def chain(length, width):
    links = [f'<!ENTITY e{n + 1} "{f"&e{n};" * width}">' for n in range(length)]
    return with_entities(['<!ENTITY e0 "ha">', *links], f'<e:A e:p="&e{length};"/>')


TOO_MUCH = {
    "gzip": (lambda: SPACES * 150, "expands more than"),
    "gzip twice": (lambda: gzip.compress(SPACES * 150), "expands more than"),
    "nested entities": (lambda: chain(12, 10), "entities expand"),
    "chained entities": (lambda: chain(50_000, 1), "entities are declared"),
    "repeated entity": (
        lambda: with_entities([f'<!ENTITY e "{"x" * 10**6}">'], f'<e:A e:p="{"&e;" * 10**5}"/>'),
        "entities expand",
    ),
    "default attribute": (
        lambda: with_entities([f'<!ATTLIST e:A e:p CDATA "{"x" * 10**5}">'], "<e:A/>" * 10**4),
        "expand",
    ),
    "triple terms": (lambda: "<a:s> <a:p> " + "<<( <a:s> <a:p> " * 10**5, "nested more than"),
    **{name: (lambda n=nested: n(10**6), "nested more than") for name, nested in NESTED.items()},
}


def refusal(folder, *arguments):
    command = [sys.executable, "-c", CAPPED, *map(str, arguments)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1), done.stderr[-500:]
    assert done.stderr.startswith("evostudio: input")
    return done.stderr


@pytest.mark.parametrize("name", TOO_MUCH)
def test_an_ontology_past_a_limit(tmp_path, name):
    make, cause = TOO_MUCH[name]
    content = make()
    (tmp_path / "input").write_bytes(content.encode() if isinstance(content, str) else content)
    assert cause in refusal(tmp_path, "import", "new.evo", "input")
    assert not (tmp_path / "new.evo").exists()


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("command", ["import", "run", "apply", "import-evolution --events"])
def test_every_kind_of_file_has_a_largest_size(tmp_path, vehicles, command, packed):
    with (tmp_path / "input").open("wb") as file:
        file.write(SPACES * 150) if packed else file.truncate(LARGEST + 1)
    name, *options = command.split()
    message = refusal(tmp_path, name, vehicles.path, *options, "input")
    assert ("expands more than" if packed else "larger than 2 GB") in message


@pytest.mark.parametrize("name", NESTED)
def test_nesting_is_read_up_to_the_limit_and_no_further(name):
    limit = limits.JSON_DEPTH if name == "json" else limits.DEPTH
    assert len(read_string(NESTED[name](limit)).triples) >= limit - 1
    with pytest.raises(InputError, match=f"nested more than {limit:,} deep"):
        read_string(NESTED[name](limit + 2))


def test_brackets_in_text_count_for_nothing(monkeypatch):
    decoys = ['"(\\"["', "'{('", '"""(\n""(x"""', "''')'\n]'''", "<a:(#(>", "e:\\(", '""', '"]]"']
    rng = random.Random(0)
    monkeypatch.setattr(limits, "DEPTH", 4)
    for depth in [4, 5] * 30:
        opened = "".join(f"( {rng.choice(decoys)} # it's ) (( \n" for _ in range(depth))
        text = f"@prefix e: <a:> . e:s e:p {opened}{')' * depth} ."
        if depth == 4:
            assert len(read_string(text).triples) == 15
        else:
            with pytest.raises(InputError, match="nested more than 4"):
                read_string(text)
