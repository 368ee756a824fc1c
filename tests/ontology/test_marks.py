from evostudio.ontology.marks import Marks
from evostudio.releases.importing import Options, import_files
from evostudio.releases.sources import Source
from tests.store.samples import at, scratch_store

TEXT = """@prefix x: <{0}://x.org/> .
x:Same rdfs:comment "see {0}://x.org/Other" ; rdfs:subClassOf [ owl:onProperty x:p ] .
x:Other rdfs:subClassOf [ owl:onProperty x:{1} ] .
x:Copied a owl:Class . """


def test_a_move_to_https_is_no_change(write):
    old = write("old.ttl", TEXT.format("http", "p"))
    more = "x:Fresh a owl:Class . <http://x.org/Copied> a owl:Class ."
    new = write("new.ttl", TEXT.format("https", "q") + more)
    with scratch_store() as store:
        import_files(store, [Source(old, 1), Source(new, 2)], Options())
        marks = Marks(at(store, 2))
        found = [marks(f"<https://x.org/{name}>") for name in ("Same", "Other", "Fresh", "Copied")]
    assert found == ["", "changed", "new", "new"]
