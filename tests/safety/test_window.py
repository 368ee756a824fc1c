import shutil
import subprocess
import sys
import threading

import pytest

from evostudio import Project
from evostudio.store.store import Store
from tests.safety import hazards
from tests.safety.hazards import execute, history, names, ontology, posix_only


@pytest.fixture
def editor(newcomer, path):
    newcomer.open(path)
    return newcomer


def show(user, command):
    user.window.commands[command].trigger()
    return user.form


def add_class(user, name):
    user.find("bicycle")
    user.press("Ctrl+E")
    user.type(name)
    user.press("Return")


def test_verify(editor, path):
    form = show(editor, "verify")
    editor.click("Verify")
    assert "is sound" in form.verdict.text()
    assert not form.details.isVisible()
    execute(path, "update commits set added = 5 where id = 7")
    editor.click("Verify")
    assert "damaged" in form.verdict.text()
    assert form.details.isVisible()
    assert "Commit 7" in form.details.toPlainText()


def test_backup_asks_before_it_replaces(editor, path):
    copy = path.with_name("copy.evo")
    copy.write_text("mine")
    form = show(editor, "backup")
    editor.fill(form.target.edit, str(path))
    editor.click("Back up")
    assert "the project itself" in form.problem.text()
    editor.fill(form.target.edit, str(copy))
    editor.click("Back up")
    editor.click("Cancel")
    assert copy.read_text() == "mine"
    editor.click("Back up")
    editor.click("Replace")
    assert editor.form is None
    assert history(copy) == history(path)


@pytest.mark.parametrize("kind", hazards.SPOILED)
def test_a_file_that_is_no_sound_project(newcomer, path, kind):
    spoil, message = hazards.SPOILED[kind]
    spoil(path)
    before = path.read_bytes()
    newcomer.open(path)
    assert message in newcomer.window.welcome.problem.text()
    assert (path.read_bytes(), names(path.parent)) == (before, ["p.evo"])


@posix_only
def test_a_full_disk(editor, path, tmp_path):
    before, release = history(path), ontology(tmp_path / "big.ttl", 50)
    with hazards.size_limit(2000):
        add_class(editor, "tandem")
        assert "free space" in editor.form.problem.text()
        editor.click("Cancel")
        form = show(editor, "backup")
        editor.click("Back up")
        assert "free space" in form.problem.text()
        editor.click("Cancel")
        show(editor, "export")
        editor.click("Export")
        assert "File too large" in editor.work.problem.text()
        editor.open(release)
        assert "free space" in editor.form.problem.text()
        editor.click("Cancel")
    assert history(path) == before
    add_class(editor, "tandem")
    assert editor.session.head == 9
    editor.window.show_project(None)
    assert names(path.parent) == ["p.evo"]


@posix_only
@pytest.mark.parametrize("locked", ["file", "folder"])
def test_a_read_only_project_can_be_browsed(newcomer, path, locked):
    before = path.read_bytes()
    path.chmod(0o444 if locked == "file" else 0o666)
    path.parent.chmod(0o777 if locked == "file" else 0o555)
    with hazards.unprivileged():
        newcomer.open(path)
        add_class(newcomer, "tandem")
        assert "read-only" in newcomer.form.problem.text()
    assert (path.read_bytes(), names(path.parent)) == (before, ["p.evo"])


COMMANDS = """
import sys
from evostudio.cli import main
for number in range(12):
    main(["tag", sys.argv[1], f"t{number}"], standalone_mode=False)
    main(["run", sys.argv[1], sys.argv[2] + f"/{number}", "-m", "outside"], standalone_mode=False)
    print("ran", flush=True)
"""


def test_the_window_and_the_command_line_at_once(editor, path, tmp_path, qtbot):
    for n in range(12):
        (tmp_path / str(n)).write_text(f"INSERT DATA {{ <urn:outside{n}> a owl:Class }}")
    arguments = [sys.executable, "-c", COMMANDS, path, tmp_path]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE) as other:
        other.stdout.readline()
        for n in range(4):
            add_class(editor, f"inside{n}")
            while editor.form:  # It was told to try again.
                editor.press("Return")
        other.communicate()
    assert other.returncode == 0
    qtbot.waitUntil(lambda: editor.session.head == 8 + 12 + 4)
    assert {f"outside{n}" for n in range(12)} <= {r.removeprefix("urn:") for r in editor.shown()}
    editor.window.show_project(None)
    assert names(path.parent) == ["p.evo"]
    with Project(shutil.copy(path, tmp_path / "copied.evo")) as copied:
        assert copied.verify()
        assert all(f"inside{n}" in copied.export() for n in range(4))
        assert (len(copied.log(text="outside")), len(copied.tags())) == (12, 5 + 1 + 12)


def test_an_edit_does_not_wait_for_another_programs_long_write(editor, path):
    locked, finish = threading.Event(), threading.Event()

    def write():
        with Store(path) as store, store.transaction():
            locked.set()
            finish.wait(5)  # A window that waited this out would commit, and say nothing.

    writer = threading.Thread(target=write)
    writer.start()
    locked.wait()
    add_class(editor, "tandem")
    finish.set()
    writer.join()
    assert "another program" in editor.form.problem.text()
    editor.press("Return")
    assert (editor.form, editor.session.head) == (None, 9)
