import pytest

from evostudio.errors import InputError
from evostudio.ontology.labels import Labels
from evostudio.ontology.manchester.names import Names
from evostudio.ontology.manchester.parsing import parse_axioms
from evostudio.ontology.manchester.suggesting import suggestions


@pytest.fixture
def names(ontology):
    labelled = {"p": "part of", "q": "only in taxon", "r": "has value of"}
    classes = {"A": "cell", "B": "cell anchor", "C": "red blood cell"}
    ontology.add(
        "".join(f':{k} a owl:ObjectProperty ; rdfs:label "{v}" . ' for k, v in labelled.items())
        + "".join(f':{k} a owl:Class ; rdfs:label "{v}" . ' for k, v in classes.items())
    )
    return Names(ontology.at(), Labels(ontology.at()))


@pytest.mark.parametrize(
    ("before", "typed", "expected"),
    [
        ("cell SubPropertyChain part o", "part o", ["'part of'"]),
        ("cell SubClassOf 'part of' some red blood c", "red blood c", ["'red blood cell'"]),
        ("cell SubClassOf red ", "red ", ["'red blood cell'"]),
        ("cell SubClassOf only in", "only in", ["'only in taxon'"]),
        ("cell SubClassOf cell an", "an", ["and"]),
        ("cell SubClassOf cell anc", "cell anc", ["'cell anchor'"]),
    ],
)
def test_a_label_completes_across_its_spaces(names, before, typed, expected):
    assert suggestions(names, before, whole=False) == (typed, expected)


@pytest.mark.parametrize("label", ["part of", "only in taxon", "has value of"])
def test_the_error_names_the_label_to_quote(names, label):
    with pytest.raises(InputError, match=f"single quotes: '{label}'") as caught:
        parse_axioms(names, f"cell SubClassOf\ncell and {label} some cell")
    assert (caught.value.line, caught.value.column) == (2, 10)
