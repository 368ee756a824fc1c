import gzip

import pytest

from evostudio.errors import InputError
from evostudio.files.text import decode, read_text

TEXT = "<café>\n<𝄞>\n"


@pytest.mark.parametrize(
    "data",
    [
        *(TEXT.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        TEXT.replace("\n", "\r\n").encode("utf-16-le"),
        TEXT.replace("\n", "\r").encode(),
        gzip.compress(TEXT.encode("utf-16"), mtime=0),
        gzip.compress(gzip.compress(TEXT.encode(), mtime=0), mtime=0),
    ],
    ids=range(9),
)
def test_every_way_of_saving_gives_the_same_text(data):
    assert decode(data) == TEXT


def test_a_stray_carriage_return_is_content():
    assert decode(b"a\r\nb\nc\rd\n") == "a\r\nb\nc\rd\n"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"a\ncaf\xe9\n", "line 2: byte 0xE9 is not UTF-8"),
        (b'<?xml version="1.0" encoding="runes"?>', "line 1: the declared encoding runes"),
        (gzip.compress(b"abc" * 99, mtime=0)[:-9], "cut short"),
        (b"PK\x03\x04", "zip archive"),
        (b"SQLite format 3\0", "a project or a database"),
    ],
)
def test_errors_name_the_file_and_the_cause(tmp_path, data, message):
    (tmp_path / "f").write_bytes(data)
    with pytest.raises(InputError, match=message) as caught:
        read_text(tmp_path / "f")
    assert caught.value.source == tmp_path / "f"


@pytest.mark.parametrize("name", ["absent", ".", "x" * 300])
def test_a_path_that_is_no_file(tmp_path, name):
    with pytest.raises(InputError, match="cannot be read"):
        read_text(tmp_path / name)
