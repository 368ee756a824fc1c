import pytest

from evostudio.errors import InputError
from evostudio.files.table import read_table


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "t.csv").write_bytes(text.encode())
        return read_table(tmp_path / "t.csv", ("file", "date"))

    return read


@pytest.mark.parametrize(
    "text",
    [
        'file,date\n"a,1",2019\nb,\n',
        "\ufeffFile;DATE\r\na,1;2019\r\nb",
        'sep=;\n"file";"date"\n"a,1";"2019"\n"b";""\n',
        "Our releases\n\n date \t file \n2019\u00a0\ta,1\n\t\n\tb\n",
        'file, date,note,\n"a,1" , 2019,x,\nfile,date,note,\nb,,,,,\n',
    ],
)
def test_tables_as_spreadsheets_save_them(read, text):
    rows = [(row.cells["file"], row.cells["date"]) for row in read(text)]
    assert rows == [("a,1", "2019"), ("b", "")]


def test_a_row_is_placed_at_its_first_line(read):
    assert [row.line for row in read('file,date\n"a\nb",1\n\nc,2\n')] == [2, 5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: no header row names the columns file, date"),
        ("file,date,Date\n", "line 1: two columns are named date"),
        ("file,date\na,1\nb,2,3\n", "line 3: 3 cells, but the header has 2"),
        ('file,date\na,"1\nb,2\n', "line 2: a quotation mark is never closed"),
    ],
)
def test_broken_tables(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
