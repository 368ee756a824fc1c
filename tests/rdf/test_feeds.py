import codecs
import gzip

import pytest

from evostudio.errors import InputError
from evostudio.files.text import decode
from evostudio.rdf import feeds, reader

LINES = "".join(f'<a:s{n % 7}> <a:p> "é😀 << {n % 40}"@EN-gb .\n' for n in range(60))
DATA = f"{LINES}_:b <a:p> _:c <a:graph> .\n".encode()
SOUND = {
    "plain": DATA,
    "gzipped": gzip.compress(DATA),
    "marked": codecs.BOM_UTF8 + DATA,
    "windows": DATA.replace(b"\n", b"\r\n"),
    "unfinished line": DATA.rstrip(),
}
OTHER = {
    "gzipped twice": gzip.compress(gzip.compress(DATA)),
    "gzip cut short": gzip.compress(DATA)[:-4],
    "utf-16": DATA.decode().encode("utf-16"),
    "bad byte in a comment": DATA + b"# \xff\n",
    "character cut short": DATA + b"# \xc3",
    "latin-1 in a comment": b"<a:s> <a:p> <a:o> .\n# caf\xe9\n",
    "turtle at the end": LINES.encode() + b"<a:s> a <a:o> .",
    "fault at the end": DATA + b"<a:s> <a:p> .",
    "triple term": DATA + b"<a:s> <a:p> <<( <a:s> <a:p> <a:o> )>> .",
    "empty": b"",
}


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(feeds, "_BLOCK", 7)


def outcome(read):
    try:
        return read()
    except InputError as error:
        return error.cause, error.line


def whole(data):
    notes = []
    document = reader.read_string(decode(data, notes))
    document.notes += notes
    return document


@pytest.mark.parametrize("name", SOUND | OTHER)
def test_a_file_gives_what_its_whole_text_gives(tmp_path, monkeypatch, name):
    data, path = (SOUND | OTHER)[name], tmp_path / "file"
    path.write_bytes(data)
    if name in SOUND:
        monkeypatch.delattr(reader, "read_text")
    assert outcome(lambda: reader.read_file(path)) == outcome(lambda: whole(data))


def test_a_feed_gives_all_its_text_whatever_size_is_asked_for():
    for feed in (feeds.text_feed(LINES), feeds.bytes_feed(bytearray(LINES.encode()))):
        assert b"".join(iter(lambda feed=feed: feed.read(5), b"")) == LINES.encode()
        assert feed.fraction == 1
