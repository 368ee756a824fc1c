"""Full disks, read-only places and files that are no sound project, on the command line."""

import ctypes
import os
import shutil

import pytest

from evostudio import Project
from evostudio.errors import ProjectError
from tests.safety import hazards
from tests.safety.hazards import Child, history, names, ontology, posix_only

pytestmark = posix_only
WRITES = {
    "commit": "run p.evo big.evoql",
    "import": "import p.evo big.ttl --date 2030",
    "first import": "import new.evo big.ttl",
    "export": "export p.evo -o old.nt",
    "backup": "backup p.evo old.nt --replace",
    "new backup": "backup p.evo new.evo",
    "compaction": "compact p.evo --by day -o new.evo",
}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def place(path, cli, monkeypatch):
    """The working folder, with a project and what `WRITES` needs."""
    folder = path.parent
    monkeypatch.chdir(folder)
    with Project(path) as project:
        project.import_file(ontology(folder / "big.ttl", 200), add=True)
        project.run("INSERT DATA { <urn:s> <urn:p> 1 }")
    ontology(folder / "big.ttl", 400, start=1000)
    (folder / "big.evoql").write_text(f"INSERT DATA {{ <urn:s> <urn:p> '{'x' * 99_000}' }}")
    (folder / "old.nt").write_text("old")
    return folder


def with_flags(command):
    return [*command.split(), *["--keep-edits"] * command.startswith("import p")]


@pytest.mark.parametrize("command", WRITES.values(), ids=WRITES)
def test_a_limit_on_file_size(place, cli, command):
    before = contents(place)
    with hazards.size_limit(40_000):
        told = cli(*with_flags(command), status=2).stderr
    assert "free space" in told or "File too large" in told
    assert ".tmp" not in told
    assert contents(place) == before
    cli(*with_flags(command))


def mount_small_disk(folder):
    """Only this process sees it, and it goes when the process ends."""
    libc, new_mounts, private = ctypes.CDLL(None), 0x20000, 0x44000
    return (
        hasattr(libc, "unshare")
        and libc.unshare(new_mounts) == 0
        and libc.mount(None, b"/", None, private, None) == 0
        and libc.mount(b"tmpfs", bytes(folder), b"tmpfs", 0, b"size=4m") == 0
    )


def test_a_disk_that_is_really_full(place, cli, tmp_path):
    def work(say):
        if not mount_small_disk(tmp_path):
            return
        shutil.copytree(place, tmp_path, dirs_exist_ok=True)
        os.chdir(tmp_path)
        for free in (0, 40_000, 70_000):
            (tmp_path / "filler").write_bytes(b"")
            (tmp_path / "filler").write_bytes(bytes(shutil.disk_usage(tmp_path).free - free))
            before = contents(tmp_path)
            for command in WRITES.values():
                told = cli(*with_flags(command), status=2).stderr
                Project("p.evo").close() if free else None
                after = contents(tmp_path)
                say((told, [name for name in after if after[name] != before.get(name)]))

    results = Child(work).end()
    if not results:
        pytest.skip("this account may not mount a file system")
    assert len(results) == 3 * len(WRITES)
    for told, changed in results:
        assert any(words in told for words in ("disk is full", "free space", "No space left"))
        assert set(changed) <= {"p.evo-wal", "p.evo-shm"}


def test_a_project_stays_usable_once_there_is_room_again(path):
    with Project(path) as project:
        before = project.dump()
        with hazards.size_limit(40_000), pytest.raises(ProjectError, match="free space"):
            project.run(f"INSERT DATA {{ <urn:s> <urn:p> '{'x' * 99_000}' }} VALID FROM 1234")
        assert project.dump() == before
        project.run("INSERT DATA { <urn:s> <urn:p> 2 } VALID FROM 1234")
    assert history(path)


def test_a_commit_that_fits_the_log_but_not_the_file_is_kept(path):
    with hazards.size_limit(path.stat().st_size + 100), Project(path) as project:
        project.run(f"INSERT DATA {{ <urn:s> <urn:p> '{'x' * 9000}' }}", message="kept")
    assert "p.evo-wal" in names(path.parent)
    with Project(path) as project:
        assert project.log()[0].message == "kept"
        assert project.verify()
    assert names(path.parent) == ["p.evo"]


@pytest.mark.parametrize("locked", ["files", "folder"])
def test_read_only_places(place, cli, locked):
    expected = cli("export", "p.evo").stdout
    cli("backup", "p.evo", "copy.evo")
    cli("import", "copy.evo", "big.ttl", "--add")
    for file in place.iterdir():
        file.chmod(0o444 if locked == "files" else 0o666)
    place.chmod(0o777 if locked == "files" else 0o555)
    before = contents(place)
    refused = [c for c in WRITES.values() if locked == "folder" or "new.evo" not in c]
    with hazards.unprivileged():
        assert cli("export", "p.evo").stdout == expected
        cli("verify", "p.evo")
        for command in [*refused, "tag p.evo late"]:
            told = cli(*with_flags(command), status=2).stderr
            assert "read-only" in told or "Permission denied" in told
    assert contents(place) == before


def test_the_backup_of_a_read_only_project_can_be_edited(path, cli):
    path.chmod(0o444)
    with hazards.unprivileged():
        cli("backup", path, path.with_name("copy.evo"))
        cli("tag", path.with_name("copy.evo"), "mine")
    assert "mine" in cli("tag", path.with_name("copy.evo")).stdout


@pytest.mark.parametrize("kind", hazards.SPOILED)
def test_a_file_that_is_no_sound_project(place, cli, kind):
    spoil, message = hazards.SPOILED[kind]
    spoil(place / "p.evo")
    before = contents(place)
    for command in [*(c for c in WRITES.values() if "p.evo" in c), "verify p.evo", "log p.evo"]:
        assert f"p.evo {message}" in cli(*with_flags(command), status=2).stderr
    assert contents(place) == before
