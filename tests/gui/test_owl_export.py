from PySide6.QtWidgets import QPlainTextEdit


def export(user, path):
    user.press("Ctrl+Shift+S")
    user.fill(user.form.target.edit, str(path))
    user.press("Return")


def test_the_window_shows_what_an_export_could_not_carry(newcomer, write, tmp_path):
    newcomer.open(write("a.ttl", ":Boat a owl:Class ; owl:onClass :Tug ."))
    export(newcomer, tmp_path / "out.ofn")
    assert ":Boat owl:onClass :Tug" in newcomer.form.findChild(QPlainTextEdit).toPlainText()
    assert "Declaration(Class(:Boat))" in (tmp_path / "out.ofn").read_text()


def test_the_window_refuses_to_call_turtle_obo(user, tmp_path):
    export(user, tmp_path / "out.obo")
    assert "OBO format can be read but not written" in user.form.problem.text()
    assert not (tmp_path / "out.obo").exists()
