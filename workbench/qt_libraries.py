"""Finds out, before Qt aborts the process, that it lacks a system library."""

from __future__ import annotations

import ctypes
import os
import re
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from engine.errors import LFGError

# A library's name, and its packages on Debian, Fedora and Arch.
_PACKAGES = {
    "libEGL": ("libegl1", "mesa-libEGL", "libglvnd"),
    "libGL": ("libgl1", "mesa-libGL", "libglvnd"),
    "libOpenGL": ("libopengl0", "libglvnd-opengl", "libglvnd"),
    "libX11": ("libx11-6", "libX11", "libx11"),
    "libX11-xcb": ("libx11-xcb1", "libX11-xcb", "libx11"),
    "libdbus-1": ("libdbus-1-3", "dbus-libs", "dbus"),
    "libfontconfig": ("libfontconfig1", "fontconfig", "fontconfig"),
    "libfreetype": ("libfreetype6", "freetype", "freetype2"),
    "libglib-2.0": ("libglib2.0-0", "glib2", "glib2"),
    "libgthread-2.0": ("libglib2.0-0", "glib2", "glib2"),
    "libxcb-cursor": ("libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    "libxcb-icccm": ("libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    "libxcb-image": ("libxcb-image0", "xcb-util-image", "xcb-util-image"),
    "libxcb-keysyms": ("libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    "libxcb-render-util": ("libxcb-render-util0", "xcb-util-renderutil", "xcb-util-renderutil"),
    "libxcb-util": ("libxcb-util1", "xcb-util", "xcb-util"),
    "libxkbcommon": ("libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    "libxkbcommon-x11": ("libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
}
_INSTALLERS = (
    "Debian, Ubuntu:  sudo apt install",
    "Fedora:          sudo dnf install",
    "Arch:            sudo pacman -S",
)
_MISSING = re.compile(r"(lib[\w.+-]+\.so[\d.]*)(?: => not found|: cannot open)")


def check_qt(headless: bool = True) -> None:
    """Raise LFGError, saying how to get them, if Qt lacks libraries."""
    if sys.platform != "linux":
        return
    on_x11 = not headless and os.environ.get("DISPLAY") and not os.environ.get("WAYLAND_DISPLAY")
    platform = os.environ.get("QT_QPA_PLATFORM") or ("xcb" if on_x11 else "offscreen")
    if missing := _missing_libraries("xcb" if platform == "xcb" else "offscreen"):
        raise LFGError(advice(missing))


def _missing_libraries(platform: str) -> list[str]:
    package = find_spec("PySide6")
    if package is None or package.origin is None:
        raise LFGError("the workbench needs Qt: pip install PySide6-Essentials")
    plugin = Path(package.origin).parent / "Qt" / "plugins" / "platforms" / f"libq{platform}.so"
    if not plugin.exists():  # a distribution's own Qt, whose package brought its libraries
        return []
    try:
        ctypes.CDLL(str(plugin))
    except OSError as error:
        return sorted(set(_MISSING.findall(f"{error}\n{_dependencies(plugin)}")))
    return []


def _dependencies(library: Path) -> str:
    """The loader names only the first missing library; `ldd` names them all."""
    try:
        return subprocess.run(["ldd", library], capture_output=True, text=True).stdout
    except OSError:
        return ""


def advice(libraries: list[str]) -> str:
    lines = [f"Qt needs system libraries that are missing here: {', '.join(libraries)}"]
    for index, installer in enumerate(_INSTALLERS):
        packages = dict.fromkeys(_packages(library)[index] for library in libraries)
        lines.append(f"  {installer} {' '.join(packages)}")
    return "\n".join(lines)


def _packages(library: str) -> tuple[str, str, str]:
    """Debian's convention names the package after the library and its version."""
    name, _, version = library.partition(".so")
    family = "libxcb" if name.startswith("libxcb") else name
    return _PACKAGES.get(name, (name.lower() + version.lstrip("."), family, family.lower()))


if __name__ == "__main__":
    try:
        check_qt()
    except LFGError as error:
        sys.exit(str(error))
