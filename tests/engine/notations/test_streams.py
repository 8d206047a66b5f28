import io

import pytest

from engine.errors import LFGError
from engine.notations.streams import LONGEST_PIECE, text_pieces

TEXT = "l’été\nà Noël\n" * 600


def pieces(data):
    return list(text_pieces(io.BufferedReader(io.BytesIO(data))))


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_encoding_and_line_end(encoding, newline):
    assert "".join(pieces(TEXT.replace("\n", newline).encode(encoding))) == TEXT


def test_each_line_may_have_its_own_encoding():
    assert pieces("é\n".encode() + "é".encode("latin-1")) == ["é\n", "é"]


def test_a_long_line_comes_in_pieces():
    assert [len(piece) for piece in pieces(b"a" * (LONGEST_PIECE + 5))] == [LONGEST_PIECE, 5]


def test_a_binary_file_is_refused():
    with pytest.raises(LFGError, match="not text"):
        pieces(b"PK\x03\x04\x14\x00\x00\x00" + bytes(range(256)))
