import unicodedata

import pytest

from engine.budget import Budget, Cancelled
from engine.notations import sources
from engine.notations.sources import Sources, UnreadableFile, decode, locate, plain_punctuation

TEXT = "cœur n;\nété n;\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_a_file_decodes_and_is_written_back_as_it_came(encoding, newline):
    data = TEXT.replace("\n", newline).encode(encoding)
    decoded = decode(data)
    assert decoded.text == TEXT
    assert decoded.encode(decoded.text) == data


def test_decomposed_accents_are_composed():
    assert decode(unicodedata.normalize("NFD", TEXT).encode()).text == TEXT


def test_a_latin_1_line_pasted_into_utf_8_spoils_nothing():
    assert decode("été déjà\n".encode() + "où\n".encode("latin-1")).text == "été déjà\noù\n"


@pytest.mark.parametrize("data", [b"PK\x03\x04\0\0\0\0\x08\0a", b"\xff\xfea"])
def test_what_is_not_text_is_refused(data):
    with pytest.raises(UnreadableFile):
        decode(data)


def test_a_file_over_the_limit_is_refused_by_name(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "MOST_FILE_BYTES", 4)
    (tmp_path / "big.rules").write_text("12345")
    with pytest.raises(UnreadableFile, match=r"big\.rules: over the limit"):
        Sources().read(tmp_path / "big.rules")


def test_pasted_punctuation_keeps_its_columns():
    assert plain_punctuation("S\u00a0–> “a” ⟶ l’") == 'S →  "a" → l\''


def test_a_file_is_found_despite_backslashes_and_letter_case(tmp_path):
    file = tmp_path / "Leçon 1" / "Verbs.lfg"
    file.parent.mkdir()
    file.touch()
    assert locate(tmp_path, "leçon 1\\verbs.LFG").samefile(file)


def test_unsaved_text_comes_before_the_file(tmp_path):
    path = tmp_path / "gone.rules"
    assert Sources({str(path): "a\r\nb"}).read(path) == "a\nb"


def test_the_memo_keeps_only_what_a_load_used_and_what_that_was_made_from():
    memo = Sources()
    inner = memo.memo("outer", lambda: memo.memo("inner", object))
    idle = memo.memo("idle", object)
    memo.finish()
    memo.begin({})
    memo.memo("outer", object)
    memo.finish()
    assert memo.memo("inner", object) is inner
    assert memo.memo("idle", object) is not idle


def test_a_cancelled_load_stops_at_the_next_new_value():
    memo, budget = Sources(), Budget()
    memo.begin({}, budget)
    budget.cancel()
    with pytest.raises(Cancelled):
        memo.memo("key", object)
