"""Which grammar is meant by a sample's name, a folder or one of its files."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Literal

from engine.errors import LFGError
from engine.grammar.model import SourceFile
from engine.notations.manifest import MANIFEST
from engine.notations.sources import Sources, UnreadableFile, locate, plain_punctuation

ROLES: tuple[Literal["templates", "lexicon", "rules"], ...] = ("templates", "lexicon", "rules")

_XLE_SECTION = re.compile(r"\b(CONFIG|RULES|TEMPLATES|LEXICON)\s*\(\s*1\.0\s*\)")


def sample_folder() -> Path:
    """Inside the `workbench` package when installed, and beside it in a checkout."""
    root = Path(__file__).resolve().parents[2]
    installed = root / "workbench" / "sample_grammars"
    return installed if installed.is_dir() else root / "sample_grammars"


def sample_names() -> list[str]:
    return sorted(manifest.parent.name for manifest in sample_folder().glob(f"*/{MANIFEST}"))


def find_grammar(spec: str | Path, sources: Sources) -> Path:
    """A manifest, a main file, or a folder of template, lexicon and rule files."""
    path = locate(Path(), str(spec))
    sample = sample_folder() / str(spec) if spec in sample_names() else None
    try:
        if path.is_dir():
            if main := _main_in(path, sources):
                return main
            if not sample:
                raise LFGError(
                    f"there is no grammar in {path}: expected {MANIFEST}, *.rules and "
                    "*.lexicon files, or one XLE file with a CONFIG section"
                )
        elif path.exists() and not sample:
            part = _role(path) and "CONFIG" not in xle_sections(path, sources)
            return (part and _main_in(path.parent, sources)) or path
    except (OSError, ValueError) as error:
        raise LFGError(f"cannot open {spec}: {getattr(error, 'strerror', error)}") from None
    if sample:
        return sample / MANIFEST
    samples = ", ".join(sample_names())
    raise LFGError(f"there is no file, folder or sample called '{spec}' (samples: {samples})")


def _main_in(folder: Path, sources: Sources) -> Path | None:
    if (manifest := locate(folder, MANIFEST)).is_file():
        return manifest
    if files_by_role(folder):
        return folder
    mains = [
        file for file in folder.glob("*.[lL][fF][gG]") if "CONFIG" in xle_sections(file, sources)
    ]
    if len(mains) > 1:
        names = ", ".join(sorted(main.name for main in mains))
        raise LFGError(f"there are several grammars in {folder}; name one of {names}")
    return mains[0] if mains else None


def xle_sections(path: str | Path, sources: Sources) -> list[str]:
    """The kinds of section that a file has."""
    try:
        text = sources.read(path)
    except UnreadableFile:
        return []
    return _XLE_SECTION.findall(plain_punctuation(text)) if "1.0" in text else []


def files_by_role(folder: Path) -> list[SourceFile]:
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise UnreadableFile(f"cannot read {folder}: {error.strerror}") from None
    return [SourceFile(str(path), role) for role in ROLES for path in paths if _role(path) == role]


def _role(path: Path) -> Literal["templates", "lexicon", "rules"] | None:
    """Editors and archives leave hidden companions such as `._french.rules`; they have none."""
    suffix = "" if path.name.startswith((".", "~$")) else path.suffix.lower()
    return next((role for role in ROLES if suffix == f".{role}"), None)
