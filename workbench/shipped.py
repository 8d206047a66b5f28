"""The files that come with the workbench, which it reads but never changes."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from engine.notations.finding import sample_folder

SAMPLES_STAY = "Samples stay as they were shipped"
CHOOSE_ANOTHER = f"{SAMPLES_STAY}; choose another folder."


@cache
def shipped_folder(name: str) -> Path:
    """A folder that lies inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parent
    return package / name if (package / name).is_dir() else package.parent / name


def sample_of(path: str | Path) -> Path | None:
    """The folder of the shipped sample to which a file or folder belongs."""
    samples, file = sample_folder().resolve(), Path(path).resolve()
    return (
        samples.joinpath(*file.relative_to(samples).parts[:1])
        if file.is_relative_to(samples)
        else None
    )
