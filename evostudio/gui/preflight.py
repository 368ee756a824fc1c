"""Say what to install when Qt cannot start, which Qt itself does by aborting the process."""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Mapping

# Each library that Qt needs from the system, with its Debian package.
_ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_BY_PLATFORM = {
    "xcb": {
        "libX11-xcb.so.1": "libx11-xcb1",
        "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
        "libxcb-cursor.so.0": "libxcb-cursor0",
        "libxcb-icccm.so.4": "libxcb-icccm4",
        "libxcb-image.so.0": "libxcb-image0",
        "libxcb-keysyms.so.1": "libxcb-keysyms1",
        "libxcb-randr.so.0": "libxcb-randr0",
        "libxcb-render-util.so.0": "libxcb-render-util0",
        "libxcb-shape.so.0": "libxcb-shape0",
        "libxcb-shm.so.0": "libxcb-shm0",
        "libxcb-sync.so.1": "libxcb-sync1",
        "libxcb-xfixes.so.0": "libxcb-xfixes0",
        "libxcb-xkb.so.1": "libxcb-xkb1",
    },
    "wayland": {
        "libwayland-client.so.0": "libwayland-client0",
        "libwayland-cursor.so.0": "libwayland-cursor0",
    },
}
NO_DISPLAY = (
    "there is no display to open the window on. Run it from a desktop or through “ssh -X”, or "
    "install xvfb and use xvfb-run. The commands in “evostudio --help” need no display."
)


def obstacle(environment: Mapping[str, str] = os.environ) -> str | None:
    """Why the window cannot open, if that can be told in advance."""
    if sys.platform != "linux":
        return None
    platform = environment.get("QT_QPA_PLATFORM", "").split(";")[0].split(":")[0]
    platform = platform or ("wayland" if environment.get("WAYLAND_DISPLAY") else "xcb")
    needed = _ALWAYS | _BY_PLATFORM.get(platform, {})
    found = []
    if platform == "xcb" and not environment.get("DISPLAY"):
        found.append(NO_DISPLAY)
    if missing := [package for name, package in needed.items() if not loads(name)]:
        found.append(
            "Qt needs system libraries that are not installed. On Debian or Ubuntu:\n"
            f"  sudo apt install {' '.join(missing)}"
        )
    return "\nAlso, ".join(found) or None


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


if __name__ == "__main__":
    if problem := obstacle({"QT_QPA_PLATFORM": sys.argv[1]}):
        print(f"evostudio: {problem}", file=sys.stderr)
    sys.exit(2 if problem else 0)
