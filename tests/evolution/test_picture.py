from pathlib import Path
from xml.etree import ElementTree

import pytest
from PIL import Image

from evostudio import Project
from evostudio.errors import InputError
from evostudio.evolution.layout.lineage import LIMIT
from evostudio.evolution.picture import save_picture
from evostudio.store.snapshot import Snapshot

GERMANY = Path(__file__).parents[1] / "cases" / "germany.evoql"


@pytest.fixture
def draw(tmp_path):
    def save(script, name="p.svg", concept=None):
        with Project.create(tmp_path / f"{len(list(tmp_path.iterdir()))}.evo") as project:
            project.run(script if script == GERMANY else f"PREFIX : <urn:x:> {script}")
            save_picture(Snapshot(project._store), concept, tmp_path / name)
        return tmp_path / name

    return save


def texts(path):
    return [text.text for text in ElementTree.parse(path).findall(".//{*}text")]


def labelled(label):
    return f'INSERT DATA {{ :a rdfs:label "{label}" }} ; becomes(:a, :b)'


def test_one_lineage_or_all(draw):
    one = texts(draw(GERMANY, concept="<http://example.org/Germany>"))
    assert {"Germany", "West Germany", "split", "1949", "join", "1990", "1871"} <= set(one)
    assert "Berlin" not in one
    assert "Berlin" in texts(draw(GERMANY))


def test_labels_stay_text(draw):
    assert "<b>AT&T</b> É 東" in texts(draw(labelled(r"<b>AT&T</b>\u0001\nÉ 東")))


def test_a_png_shows_accents(draw):
    plain, accented = (Image.open(draw(labelled(t), f"{t}.PNG")) for t in ("Ecots", "Écots"))
    assert (plain.format, plain.size) == ("PNG", accented.size)
    differing = sum(a != b for a, b in zip(plain.tobytes(), accented.tobytes(), strict=True))
    assert 0 < differing < 400  # An accent, not a box in place of the letter.


def test_a_huge_lineage_is_cut_and_says_so(draw):
    script = f"join({', '.join(f':c{n}' for n in range(999))}, :all)"
    shown = texts(draw(script, concept="<urn:x:c998>"))
    assert {"c998", "all", f"Showing {LIMIT} of 1,000 concepts; the rest are left out"} <= {*shown}
    assert len(shown) == LIMIT + 2


@pytest.mark.parametrize(
    ("script", "name", "message"),
    [
        ("becomes(:a, :b)", "p.jpg", r"must end in \.svg or \.png"),
        ("becomes(:a, :b)", "absent/p.svg", "cannot be written"),
        ("INSERT DATA { :a :b :c }", "p.svg", "nothing to draw"),
    ],
)
def test_refusals(draw, tmp_path, script, name, message):
    with pytest.raises(InputError, match=message):
        draw(script, name)
    assert not (tmp_path / name).exists()
