import pytest

from evostudio import Project
from evostudio.gui import general_axioms
from evostudio.gui.general_axioms import GeneralAxioms
from evostudio.gui.rich import HTML
from evostudio.gui.statements import ADDED, ANNOTATE, EDIT, REMOVE, VALUE
from tests.turtle import shape

ONTOLOGY = """
:A a owl:Class . :B a owl:Class . :C a owl:Class ; owl:disjointWith :A .
:p a owl:ObjectProperty . :i a owl:NamedIndividual . :j a owl:NamedIndividual .
"""


def enter(user, text, *keys):
    user.press(*keys)
    user.type(text)
    user.press("Return")


def row_with(view, text):
    rows = map(view.topLevelItem, range(view.topLevelItemCount()))
    return next(row for row in rows if text in row.text(0))


def test_a_defined_pizza_with_a_closure_axiom_is_built_by_keyboard_alone(newcomer):
    user = newcomer
    user.press("Ctrl+N", "Return")
    enter(user, "Pizza", "Ctrl+E")
    for name in ("Mozzarella", "Tomato", "Margherita"):
        enter(user, name, "Ctrl+Shift+E")
    bar = user.work.entities.tabs.tabBar()
    for _ in range(40):
        if not bar.hasFocus():
            user.press("Tab")
    user.press("Right")
    enter(user, "has topping", "Ctrl+E")
    user.find("Margherita")
    user.press("Ctrl+Shift+X", "E")
    for text in ("Pizza and has", " some Moz", " and has", " some Tom", " and has"):
        user.type(text)
        user.press("Tab")
    enter(user, "only (Mozzarella or Tomato)")
    with Project(user.session.store.path) as project:
        assert project.axioms("Margherita")[-1] == (
            "Margherita EquivalentTo Pizza and ('has topping' some Mozzarella) and "
            "('has topping' some Tomato) and ('has topping' only (Mozzarella or Tomato))"
        )


def test_a_fault_is_marked_while_typing(user):
    user.find("bus")
    user.press("Ctrl+Shift+X", "S")
    user.type("car and zeppelin ")
    form = user.form
    user.qtbot.waitUntil(lambda: "nothing is named “zeppelin”" in form.verdict.text())
    assert [mark.cursor.selectedText() for mark in form.text.extraSelections()] == ["zeppelin"]
    user.press("Return")
    assert "zeppelin" in form.problem.text()


def test_an_annotation_follows_its_axiom(newcomer, inputs, tmp_path):
    user, folder = newcomer, inputs / "axiom-annotation"
    user.open(folder / "before.ttl")
    user.find("Tug")
    user.click_row(user.page.list, user.statement("Boat"), EDIT)
    enter(user, "<http://example.org/yard#Workboat>")
    assert ("comment", "agreed at the spring review") in user.statements()
    assert shape(user.session.view.snapshot.triples()) == shape(folder / "after.ttl")
    commit = user.session.store.log.get(user.session.head)
    assert (commit.added, commit.removed) == (2, 2)


def test_an_annotation_on_an_axiom_is_added_edited_and_removed(user):
    user.find("car")
    before, view = set(user.session.view.snapshot.triples()), user.page.list
    user.click_row(view, user.statement("'powered by' some motor"), ANNOTATE)
    user.type("Draft")
    user.click("Add")
    user.click_row(view, user.statement("Draft"), EDIT)
    user.type("Agreed")
    user.click("Save")
    user.click_row(view, user.statement("Agreed"), REMOVE)
    assert set(user.session.view.snapshot.triples()) == before


def test_a_closure_axiom_is_offered_on_a_restriction(user):
    user.find("car")
    user.menu(user.page.list, user.statement("'powered by' some motor"), "Create closure")
    assert ("subclass of", "'powered by' only motor") in user.statements()


def test_each_section_has_its_own_add(newcomer, write):
    user = newcomer
    user.open(write("a.ttl", ONTOLOGY))
    view = user.page.list
    for entity, title, text in [
        ("A", "instances", "j"),
        ("A", "general axioms", "p some A SubClassOf B"),
        ("A", "key", "p"),
        ("p", "property chain", "p o p"),
        ("p", "domain", "A or B"),
        ("p", "range", "C"),
        ("p", "inverse of", "p"),
        ("i", "property assertions", "not p j"),
        ("i", "different from", "j"),
    ]:
        user.session.select(f"<http://example.org/{entity}>")
        offers = row_with(view, "Add ")
        user.click_link(view, offers, 0, f"section:{title}")
        enter(user, text)
        assert (title, text) in user.statements()
    user.session.select("<http://example.org/j>")
    assert ("different from", "i") in user.statements()
    user.session.select("<http://example.org/A>")
    user.click_row(view, user.statement("C"), ADDED)
    enter(user, "B", "+")
    user.click_row(view, user.statement("C"), EDIT)
    enter(user, "not B")
    disjoint = {value for title, value in user.statements() if title == "disjoint with"}
    assert disjoint == {"B", "not B"}


def test_characteristics_are_toggles(newcomer, write):
    newcomer.open(write("a.ttl", ONTOLOGY))
    newcomer.session.select("<http://example.org/p>")
    view = newcomer.page.list
    for held in (True, False):
        newcomer.click_link(view, row_with(view, "transitive"), 0, "Transitive")
        assert (("characteristics", "transitive") in newcomer.statements()) == held


@pytest.mark.parametrize("at_once", [0, 1000])
def test_general_axioms_are_added_edited_and_removed(newcomer, write, monkeypatch, at_once):
    monkeypatch.setattr(general_axioms, "_READ_AT_ONCE", at_once)
    user = newcomer
    user.open(write("a.ttl", ONTOLOGY + "[] :loose :A ."))
    pane = GeneralAxioms(user.session)
    user.work.tabs.setCurrentIndex(user.work.tabs.addTab(pane, "General"))
    view = pane.list

    def shown():
        user.qtbot.waitUntil(lambda: "(" in view.topLevelItem(0).text(0))
        return [row.text(1) for row in view.statement_rows()]

    assert shown() == ["[loose A]"]
    user.click_link(view, view.topLevelItem(0), 0, "add:")
    enter(user, "DisjointClasses: A, B")
    assert shown() == ["DisjointClasses: A, B", "[loose A]"]
    user.click_row(view, view.statement_rows()[1], REMOVE)
    assert shown() == ["DisjointClasses: A, B"]
    user.click_row(view, view.statement_rows()[0], EDIT)
    enter(user, "Rule: A(?x) -> B(?x)")
    assert shown() == ["Rule: A(?x) -> B(?x)"]


def test_an_imported_axiom_is_read_only_and_its_names_can_be_used(newcomer, write, tmp_path):
    user = newcomer
    write(
        "base.ttl",
        ':base a owl:Ontology . :A rdfs:subClassOf :X1 . :X1 a owl:Class ; rdfs:label "far" .',
    )
    (tmp_path / "catalog-v001.xml").write_text(
        '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">'
        '<uri name="http://example.org/base" uri="base.ttl"/></catalog>'
    )
    user.open(write("a.ttl", ONTOLOGY + ":own a owl:Ontology ; owl:imports :base ."))
    user.session.select("<http://example.org/A>")
    user.qtbot.waitUntil(lambda: ("subclass of", "far") in user.statements())
    user.click_row(user.page.list, user.statement("far"), REMOVE)
    assert "imported from" in user.statement("far").data(VALUE, HTML)
    enter(user, "p some far", "Ctrl+Shift+X", "S")
    assert ("subclass of", "p some far") in user.statements()


def test_an_anonymous_individual_is_typed_and_edited(newcomer, write):
    user = newcomer
    user.open(write("yard.ttl", ONTOLOGY))
    user.find(":i")
    enter(user, "p [rdf:type A; p j]", "Ctrl+Shift+X", "P")
    user.click_row(user.page.list, user.statement("[p j; type A]"), EDIT)
    assert user.form.text.text() == "[p j; rdf:type A]"
    enter(user, "[rdf:type B; p j]")
    assert shape(user.session.view.snapshot.triples()) == shape(f"{ONTOLOGY} :i :p [a :B; :p :j].")


def test_a_label_with_spaces_completes_without_its_quotes(user):
    user.find("bus")
    user.press("Ctrl+Shift+X", "S")
    user.type("powered b")
    user.press("Tab")
    enter(user, "only motor")
    assert ("subclass of", "'powered by' only motor") in user.statements()


def test_primitive_siblings_are_made_disjoint(newcomer, write):
    siblings = "".join(f":{name} a owl:Class ; rdfs:subClassOf :P . " for name in "CBADE")
    others = ":D owl:equivalentClass :X . :E owl:deprecated true ."
    newcomer.open(write("a.ttl", siblings + others))
    newcomer.session.select("<http://example.org/B>")
    newcomer.press("Ctrl+Shift+X", "C")
    assert newcomer.form.text.text() == "DisjointClasses: A, B, C"
    newcomer.press("Return")
    assert ("disjoint with", "A, C") in newcomer.statements()


def test_the_first_entity_declares_the_ontology(newcomer):
    newcomer.press("Ctrl+N")
    newcomer.fill(newcomer.form.base, "http://example.org/pizza")
    newcomer.press("Return")
    enter(newcomer, "Pizza", "Ctrl+E")
    with Project(newcomer.session.store.path) as project:
        assert "Ontology(<http://example.org/pizza>" in project.export(format="ofn")
        project.undo()
        assert not len(project.snapshot())


def test_the_tree_tells_the_kinds_of_property_apart(newcomer, write):
    kinds = ":o a owl:ObjectProperty . :d a owl:DatatypeProperty . :n a owl:AnnotationProperty ."
    newcomer.open(write("a.ttl", kinds))
    assert "data property" in newcomer.row("d").toolTip(0)
    assert len({newcomer.row(name).icon(0).cacheKey() for name in "odn"}) == 3


def test_ctrl_space_offers_names_before_any_is_typed(newcomer, write):
    newcomer.open(write("a.ttl", ONTOLOGY))
    newcomer.session.select("<http://example.org/B>")
    newcomer.press("Ctrl+Shift+X", "S", "Ctrl+Space", "Tab")
    assert newcomer.form.text.text().strip() == "A"
