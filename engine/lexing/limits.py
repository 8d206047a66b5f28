"""The stated limits on one sentence, far above any real one."""

from engine.errors import LFGError

MOST_CHARACTERS = 20_000
MOST_TOKENS = 2_000
MOST_LATTICE_CHARACTERS = 500_000
MOST_LATTICE_WORDS = 20_000


def check_limit(count: int, limit: int, unit: str) -> None:
    if count > limit:
        raise LFGError(f"the sentence has more than {limit:,} {unit}: split it into shorter ones")
