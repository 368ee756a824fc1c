from evostudio import Project
from evostudio.gui import forms, patch_forms
from tests.turtle import EX, ex


def opened(user, kind, *arguments):
    form = kind(user.window, *(arguments or [user.session]))
    form.open()
    user.settle()
    return form


def save(path, text):
    path.write_text(f"PA : <{EX}> .\n{text}")
    return str(path)


def test_a_faulty_patch_is_explained_and_then_applied(user, tmp_path):
    form = opened(user, patch_forms.ApplyPatchForm)
    user.type(save(tmp_path / "p", "A :a :b ."))
    user.press("Return")
    assert "line 2" in form.problem.text()
    save(tmp_path / "p", "A :a :b :c .")
    user.click("Apply")
    assert user.form is None
    assert (ex("a"), ex("b"), ex("c")) in user.session.view.snapshot


def test_two_patches_are_compared_and_one_is_saved_reduced(user, tmp_path, monkeypatch):
    chain = "A :a rdfs:subClassOf :b . A :b rdfs:subClassOf :c ."
    form = opened(user, patch_forms.ComparePatchesForm)
    user.fill(form.patches[0].edit, save(tmp_path / "a", f"{chain} A :a rdfs:subClassOf :c ."))
    user.fill(form.patches[1].edit, save(tmp_path / "b", chain))
    user.click("Compare")
    assert form.verdict.text().endswith("first patch has\n:a rdfs:subClassOf :c")
    user.click(form.semantic)
    assert not form.verdict.isVisible()
    user.click("Compare")
    assert form.verdict.text().startswith("Equivalent")
    assert form.counts[0].text() == "First patch: 3 operations, 2 reduced"
    monkeypatch.setattr(forms, "choose_target", lambda *_: tmp_path / "short")
    user.click(form.saves[0])
    assert Project.equivalent(tmp_path / "short", tmp_path / "b")


def test_compaction_shows_its_saving_first(user, tmp_path):
    head = user.session.head
    with Project(user.session.store.path) as project:
        for text in ("A :a :b :c .", "D :a :b :c ."):
            project.apply(save(tmp_path / "p", text))
    user.session.reload()
    form = opened(user, patch_forms.CompactForm)
    user.choose(form.by, "whole range")
    user.fill(form.start, str(head + 1))
    user.qtbot.waitUntil(lambda: f"Commits: {head + 2} → {head + 1}." in form.saving.text())
    user.fill(form.target.edit, str(tmp_path / "small"))
    user.click("Write the copy")
    with Project(tmp_path / "small.evo") as copy:
        assert len(copy.log()) == head + 1


def test_a_history_is_exported_and_loaded(user, tmp_path):
    (tmp_path / "h").write_text("older")
    user.fill(opened(user, patch_forms.DumpForm).target.edit, str(tmp_path / "h"))
    user.click("Export")
    user.click("Replace")
    assert user.form is None
    made = []
    form = opened(user, patch_forms.LoadHistoryForm, made.append)
    user.click("Create")
    assert form.problem.text() == "Choose a history"
    user.fill(form.source.edit, str(tmp_path / "h"))
    user.click("Create")
    with Project(*made) as copy, Project(user.session.store.path) as original:
        assert copy.log() == original.log()
