import shutil

import pytest

from evostudio.errors import InputError
from evostudio.releases.sources import propose, read_manifest
from evostudio.time.days import format_day

HEADER = """@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix dct: <http://purl.org/dc/terms/> .
<http://example.org/yard> a owl:Ontology ; """
TABLE = "file,version,date\na.ttl,1.10,2019-04-01\nb.ttl,é,2020-01-31\n"


def write(path, header=""):
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"{HEADER}{header} .")
    return path


def described(sources):
    return [(s.path.name, s.tag, s.day and format_day(s.day)) for s in sources]


@pytest.mark.parametrize(
    ("name", "header", "date", "basis"),
    [
        ("a.ttl", "owl:versionIRI <http://x.org/2019-04-01/a.owl>", "2019-04-01", "version IRI"),
        ("a.ttl", "owl:versionIRI <http://x.org/2019/04/01/a>", "2019-04-01", "version IRI"),
        ("a.ttl", 'dct:modified "2019-04-01T10:00:00Z"', "2019-04-01", "metadata"),
        ("a.ttl", 'dct:issued "2001-01-01"; dct:modified "2019-04-01"', "2019-04-01", "metadata"),
        ("a-20190401.ttl", "", "2019-04-01", "file name"),
        ("a_2019_04_01.ttl", "", "2019-04-01", "file name"),
        ("a-2019-04.ttl", "", "2019-04-01", "file name"),
        ("a-2019.ttl", "", "2019-01-01", "file name"),
        ("2019-04-01/a.ttl", "", "2019-04-01", "folder name"),
        (
            "a-2019-04-01.ttl",
            'owl:versionIRI <http://x.org/2018-01-01/a> ; dct:modified "2019-04-01"',
            "2019-04-01",
            "metadata",
        ),
        ("a-2019-13-45.ttl", "", None, ""),
        ("a-3.5.ttl", "", None, ""),
        ("a.ttl", 'dct:modified "2019-04-01" . <urn:module> a owl:Ontology', None, ""),
    ],
)
def test_proposed_dates(tmp_path, name, header, date, basis):
    (source,) = propose([write(tmp_path / name, header)])
    assert (source.day and format_day(source.day), source.basis) == (date, basis)


def test_a_folder_sorts_by_date_and_then_by_version_number(tmp_path):
    for name in ("yard-1.10.ttl", "yard-1.9.ttl", ".hidden.ttl", "catalog-v001.xml", "notes.txt"):
        write(tmp_path / name)
    write(tmp_path / "yard-2.0.ttl", 'dct:issued "2019-04-01" ; owl:versionInfo "two"')
    assert described(propose([tmp_path])) == [
        ("yard-2.0.ttl", "two", "2019-04-01"),
        ("yard-1.9.ttl", "1.9", None),
        ("yard-1.10.ttl", "1.10", None),
    ]


def test_subfolders_give_the_tags_when_the_files_agree_on_theirs(tmp_path):
    for name in ("v1/yard.ttl", "v2/yard.ttl"):
        write(tmp_path / name, 'owl:versionInfo "stale"')
    assert [source.tag for source in propose([tmp_path])] == ["1", "2"]


def test_a_folder_without_ontologies(tmp_path):
    with pytest.raises(InputError, match="no ontology files"):
        propose([tmp_path])


@pytest.fixture
def manifest(tmp_path):
    for name in ("a.ttl", "b.ttl"):
        write(tmp_path / name)
    return tmp_path / "releases.csv"


@pytest.mark.parametrize(
    "saved",
    [
        TABLE.encode(),
        TABLE.replace("\n", "\r\n").encode("utf-8-sig"),
        TABLE.replace(",", "\t").encode("utf-16"),
        f"Our releases;;\n;;\n{TABLE.replace(',', ';').replace('file', ' File ')}\n;;".encode(),
        TABLE.replace("2019-04-01", "2019/4/1 00:00").replace("2020-01-31", "20200131").encode(),
        TABLE.replace("2019-04-01", "1 Apr 2019")
        .replace("2020-01-31", '"January 31, 2020"')
        .encode(),
        TABLE.replace("2019-04-01", "01-Apr-2019").replace("a.ttl", ".\\a.ttl").encode(),
    ],
)
def test_a_manifest_as_people_save_it(manifest, saved):
    manifest.write_bytes(saved)
    rows = [("a.ttl", "1.10", "2019-04-01"), ("b.ttl", "é", "2020-01-31")]
    assert described(read_manifest(manifest)) == rows
    assert described(propose([manifest.parent])) == described(propose([manifest])) == rows
    assert described(propose([manifest.parent / "b.ttl"])) == rows[1:]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("b.ttl", "c.ttl", "line 3: there is no file “c.ttl”"),
        ("2019-04-01", "01/04/2019", "line 2: “01/04/2019” is not a date"),
        ("2019-04-01", "43556", "line 2: “43556” looks like a spreadsheet"),
        ("2019-04-01", "2019-02-30", "line 2: .* not a day"),
        ("2019-04-01", "", "line 2: .* not a date"),
        ("é", "1.10", "line 3: the version 1.10 is on line 2 too"),
        ("version", "tag", "no header row"),
        (TABLE, "file,version,date", "lists no releases"),
    ],
)
def test_a_bad_manifest_names_the_fault(manifest, old, new, message):
    manifest.write_text(TABLE.replace(old, new), "utf-8")
    with pytest.raises(InputError, match=message):
        read_manifest(manifest)


def test_a_file_is_found_however_its_accents_are_stored(manifest):
    file = write(manifest.with_name("\u00e9.ttl"))
    manifest.write_text("file,version,date\ne\u0301.ttl,1,2019", "utf-8")
    assert read_manifest(manifest)[0].path.samefile(file)


@pytest.mark.parametrize("name", ["fabio", "ro"])
def test_real_releases_get_their_published_dates(data, tmp_path, name):
    published = read_manifest(data / "releases" / name / "releases.csv")
    for source in published:
        shutil.copy(source.path, tmp_path)
    assert [source.day for source in propose([tmp_path])] == [s.day for s in published]
