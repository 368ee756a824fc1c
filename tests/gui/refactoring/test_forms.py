import pytest

from evostudio.gui import entity_history
from evostudio.gui.refactoring import forms
from tests.turtle import ex, shape

TREE = (
    ":P a owl:Class . :S a owl:Class ; rdfs:subClassOf :P . :C a owl:Class ; rdfs:subClassOf :S ."
)


def begin(user, path, name, kind):
    user.open(path)
    user.find(name)
    kind(user.window, user.session).open()
    return user.form


def preview(user):
    form = user.form
    user.qtbot.waitUntil(lambda: not form.busy)
    return form.preview.summary.text()


def shown(user):
    return shape(list(user.session.view.snapshot.triples()))


def test_changing_an_iri(newcomer, inputs):
    user, folder = newcomer, inputs / "rename-iri"
    form = begin(user, folder / "before.ttl", "Tug", forms.RenameForm)
    user.type("Tugboat")
    assert "already exists" in preview(user)
    user.press("Return")
    assert "already exists" in form.problem.text()
    user.fill(form.address, ":Towboat")
    assert preview(user).startswith("5 triples will be added and 5 removed")
    user.press("Return")
    assert user.form is None
    assert shown(user) == shape(folder / "after.ttl")
    assert user.session.entity == "<http://example.org/yard#Towboat>"
    history = list(entity_history.entries(user.session, user.session.entity, 9))
    assert [target for *_, target in history] == ["commit:2", "commit:1"]
    assert "becomes" in history[0][0]
    user.press("Ctrl+Z")
    assert shown(user) == shape(folder / "before.ttl")


def test_merging_into_the_parent(newcomer, inputs):
    user, folder = newcomer, inputs / "merge-into-parent"
    begin(user, folder / "before.ttl", "Tug", forms.MergeForm)
    user.type("Boat")
    user.press("Tab")
    assert preview(user).startswith("1 triple will be added and 3 removed")
    user.press("Return")
    assert shown(user) == shape(folder / "after.ttl")
    assert user.session.entity == "<http://example.org/yard#Boat>"


def test_return_alone_deletes(newcomer, write):
    begin(newcomer, write("tree.ttl", TREE), "S", forms.DeleteForm)
    newcomer.press("Return")
    assert shown(newcomer) == shape(":P a owl:Class . :C a owl:Class ; rdfs:subClassOf :P .")


def test_the_page_says_that_an_entity_is_deleted_at_all_dates(newcomer):
    newcomer.press("Ctrl+N", "Return", "Ctrl+E")
    newcomer.type("Pizza")
    newcomer.press("Return", "Ctrl+Del", "Return")
    assert "no longer exists" in newcomer.page.absent.text()
    newcomer.press("Ctrl+Z")
    assert not newcomer.page.absent.isVisible()


def test_deleting_with_descendants(newcomer, write):
    form = begin(newcomer, write("tree.ttl", TREE), "S", forms.DeleteForm)
    newcomer.click(form.descendants)
    assert "4 removed" in preview(newcomer)
    newcomer.click("Delete")
    assert shown(newcomer) == shape(":P a owl:Class .")


def test_splitting_hands_a_child_to_one_part(newcomer, write):
    form = begin(newcomer, write("tree.ttl", TREE), "S", forms.SplitForm)
    newcomer.type(":A; :B")
    [box] = [box for head, box in form.table.boxes.items() if head[0] == ex("C")]
    newcomer.choose(box, ":B")
    newcomer.click("Split")
    part = ":A a owl:Class ; rdfs:subClassOf :P ."
    assert shown(newcomer) == shape(TREE.replace(":S", ":B") + part)


def test_deprecating_with_a_replacement(newcomer, write):
    form = begin(newcomer, write("tree.ttl", TREE), "S", forms.DeprecateForm)
    newcomer.type(":P")
    newcomer.press("Tab")
    newcomer.click(form.repoint)
    newcomer.click("Deprecate")
    marks = ":S owl:deprecated true ; dct:isReplacedBy :P ."
    assert shown(newcomer) == shape(TREE.replace("Of :S", "Of :P") + marks)


def test_moving_a_namespace(newcomer, write):
    form = begin(newcomer, write("tree.ttl", TREE), "S", forms.NamespaceForm)
    newcomer.fill(form.new, "urn:x:")
    newcomer.press("Return")
    assert shown(newcomer) == shape(f"@prefix : <urn:x:> . {TREE}")
    assert newcomer.session.entity == "<urn:x:S>"


AXIOMS = """
:S a owl:Class ; rdfs:label "s" . :T a owl:Class . :p a owl:ObjectProperty .
:A rdfs:subClassOf _:only . _:only owl:onProperty :p ; owl:allValuesFrom [ owl:unionOf (:S :B) ] .
[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
   owl:annotatedTarget _:only ; rdfs:comment "why" .
[] a owl:AllDisjointClasses ; owl:members (:A :S :B) .
[ owl:onProperty :p ; owl:someValuesFrom :S ] rdfs:subClassOf :B .
"""
GOING = ["A subclass of p only (s or B)", "DisjointClasses: A, s, B", "p some s SubClassOf B"]


def previewed(user, sign):
    preview(user)
    return [row.text(1) for row in user.form.preview.list.rows() if row.text(0) == sign]


def test_a_deletion_is_previewed_in_whole_axioms(newcomer, write):
    begin(newcomer, write("a.ttl", AXIOMS), "s", forms.DeleteForm)
    own = ["s type Class", "s label “s”", "@ an axiom of A: comment “why”"]
    assert sorted(previewed(newcomer, "deleted")) == sorted(GOING + own)
    assert previewed(newcomer, "added") == ["DisjointClasses: A, B"]


@pytest.mark.parametrize(
    ("form", "typed", "names"),
    [
        (forms.RenameForm, "U", ["U"]),
        (forms.MergeForm, ":T", ["T"]),
        (forms.SplitForm, "x; y", ["x", "y"]),
    ],
)
def test_an_altered_axiom_is_previewed_before_and_after(newcomer, write, form, typed, names):
    begin(newcomer, write("a.ttl", AXIOMS), "s", form)
    newcomer.type(typed)
    newcomer.press("Tab")
    assert set(GOING) <= set(previewed(newcomer, "deleted"))
    added = previewed(newcomer, "added")
    assert added.count(f"A subclass of p only ({' or '.join(names)} or B)") == 1
    assert added.count(f"DisjointClasses: A, {', '.join(names)}, B") == 1
    assert not [text for text in added if "[" in text]


def test_proteges_shortcut_changes_an_iri(newcomer, write):
    newcomer.open(write("tree.ttl", TREE))
    newcomer.find("S")
    newcomer.press("Ctrl+U")
    newcomer.type("U")
    newcomer.press("Return")
    assert shown(newcomer) == shape(TREE.replace(":S", ":U"))
