import gzip
import os

import pytest

from evostudio.errors import Cancelled, InputError
from evostudio.files.atomic import replacing, write_text


@pytest.fixture
def old(tmp_path):
    (tmp_path / "a.ttl").write_text("old")
    return tmp_path / "a.ttl"


def test_an_interrupted_write_leaves_the_old_file_alone(old):
    def write():
        with replacing(old) as scratch:
            scratch.write_text("half")
            raise Cancelled

    with pytest.raises(Cancelled):
        write()
    assert [path.read_text() for path in old.parent.iterdir()] == ["old"]


def test_a_full_disk_leaves_the_old_file_alone(old, monkeypatch):
    def full(handle):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="cannot be written: No space"):
        write_text(old, "new")
    assert [path.read_text() for path in old.parent.iterdir()] == ["old"]


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX modes and links")
def test_links_and_permissions_survive(old):
    old.chmod(0o640)
    link = old.with_name("link")
    link.symlink_to(old)
    write_text(link, "é\n")
    assert link.is_symlink()
    assert (old.read_bytes(), old.stat().st_mode & 0o777) == ("é\n".encode(), 0o640)


@pytest.mark.parametrize("name", ["a.gz", "A.GZ"])
def test_gzip_holds_no_timestamp(tmp_path, name):
    write_text(tmp_path / name, "text")
    data = (tmp_path / name).read_bytes()
    assert (gzip.decompress(data), data[4:8]) == (b"text", bytes(4))


def test_a_project_is_never_overwritten(old):
    old.write_bytes(b"SQLite format 3\0rest")
    with pytest.raises(InputError, match="is a project"):
        write_text(old, "new")
    assert old.read_bytes().endswith(b"rest")


@pytest.mark.parametrize("name", ["absent/b", "a.ttl/b", "folder", "x" * 300])
def test_a_place_that_takes_no_file(old, name):
    old.with_name("folder").mkdir()
    with pytest.raises(InputError, match="cannot be written"):
        write_text(old.parent / name, "new")
    assert sorted(path.name for path in old.parent.iterdir()) == ["a.ttl", "folder"]
