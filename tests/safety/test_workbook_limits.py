import zipfile

import openpyxl
import pytest

from evostudio.errors import InputError
from evostudio.files.workbook import sheets

SHEET = "xl/worksheets/sheet1.xml"
END = "</sheetData>"
FAR = "".join(f'<row r="{n}"><c r="XFD{n}"><v>1</v></c></row>' for n in range(2, 1300))


def workbook(folder, old, new):
    book = openpyxl.Workbook()
    book.active.append(["id", "label"])
    book.save(folder / "plain.xlsx")
    with (
        zipfile.ZipFile(folder / "plain.xlsx") as plain,
        zipfile.ZipFile(folder / "a.xlsx", "w", zipfile.ZIP_DEFLATED) as changed,
    ):
        assert old in plain.read(SHEET).decode()
        for name in plain.namelist():
            text = plain.read(name).decode()
            changed.writestr(name, text.replace(old, new, 1) if name == SHEET else text)
        changed.writestr("xl/media/picture.png", b"\x89PNG\0")
    return folder / "a.xlsx"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (END, " " * 17_000_000 + END, "expands more than 100 times"),
        (END, END + '<mergeCells><mergeCell ref="A2:B600000"/></mergeCells>', "merged or linked"),
        (END, END + '<hyperlinks><hyperlink ref="A:B"/></hyperlinks>', "merged or linked"),
        (END, FAR + END, "rows span more than"),
        ("<worksheet", '<!DOCTYPE worksheet [<!ENTITY a "b">]><worksheet', "XML entities"),
    ],
    ids=["padding", "merge", "link", "far column", "entity"],
)
def test_a_small_workbook_cannot_grow_vast(tmp_path, old, new, message):
    with pytest.raises(InputError, match=rf"a\.xlsx: .*{message}"):
        sheets(workbook(tmp_path, old, new))


def test_one_within_the_limits_is_read(tmp_path):
    new = " " * 1_000_000 + END + '<mergeCells><mergeCell ref="A2:B60"/></mergeCells>'
    assert sheets(workbook(tmp_path, END, new)) == {"Sheet": [(1, ["id", "label"])]}
