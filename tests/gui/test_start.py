import os
import shutil
import subprocess
import sys

import pytest

from evostudio.gui import preflight

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="about X11")


def launch(*command, **variables):
    kept = {k: v for k, v in os.environ.items() if "DISPLAY" not in k and "QT_" not in k}
    return subprocess.run(command, env=kept | variables, capture_output=True, text=True, timeout=90)


def test_missing_libraries_are_named_by_package(monkeypatch):
    absent = ("libxcb-icccm.so.4", "libxcb-keysyms.so.1")
    monkeypatch.setattr(preflight, "loads", lambda name: name not in absent)
    assert preflight.obstacle({"DISPLAY": ":0"}).endswith("install libxcb-icccm4 libxcb-keysyms1")
    assert preflight.obstacle({"QT_QPA_PLATFORM": "offscreen"}) is None


@pytest.mark.parametrize(
    ("variables", "cause"), [({}, "no display"), ({"QT_QPA_PLATFORM": "none"}, "Qt cannot start")]
)
def test_failing_to_start_is_a_message_not_an_abort(variables, cause):
    result = launch(sys.executable, "-m", "evostudio", **variables)
    assert result.returncode == 2
    assert cause in result.stderr


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs xvfb")
def test_the_command_opens_a_project_on_a_real_display(vehicles, tmp_path):
    code = """
from evostudio.cli import main
from PySide6.QtWidgets import QApplication
def look(application):
    application.processEvents()
    print(application.platformName(), [w.windowTitle() for w in application.topLevelWidgets()])
    return 0
QApplication.exec = look
main()"""
    command = "xvfb-run", "-a", sys.executable, "-c", code, vehicles.path
    result = launch(*command, XDG_CONFIG_HOME=str(tmp_path), XDG_DATA_HOME=str(tmp_path))
    assert result.returncode == 0, result.stderr
    assert result.stdout.startswith("xcb")
    assert "vehicles.evo – EvoStudio" in result.stdout
