import pytest

from engine.debugging.diagnostics import diagnose
from engine.notations.loading import GrammarLoader

RUSSIAN = "собака кошка видит читает книгу девочка мальчик спит большой дом старый город река"
GREEK = "σκύλος γάτα βλέπει διαβάζει βιβλίο κορίτσι αγόρι κοιμάται μεγάλο σπίτι πόλη ποτάμι"
POLISH = "książkę dziewczynka chłopiec śpi duży mały żółty ręka mąż gęś piękny łąka biały część"
TURKISH = "köpek çocuğu kız kitabı ağaç güneş ışık öğrenci şehir büyük küçük yağmur kapı kuş"
HEBREW = "כלב חתול רואה קורא ספר ילדה ילד ישן גדול בית עיר נהר שולחן מים"
JAPANESE = "いぬ ねこ 見る 読む 本 女の子 男の子 寝る 大きい 家 古い 町 川 が を"


def warnings(folder, words, encoding, config=""):
    entries = "".join(f"{word} N * (^ PRED)='{word}'.\n" for word in words.split())
    text = (
        f"A B CONFIG (1.0)\nROOTCAT S. {config}\nRULES (A B). LEXENTRIES (A B).\n----\n"
        f"A B RULES (1.0)\nS --> N.\n----\nA B LEXICON (1.0)\n{entries}----\n"
    )
    (folder / "g.lfg").write_bytes(text.encode(encoding))
    found = diagnose(GrammarLoader(folder / "g.lfg").load())
    return [each for each in found if "looks like" in each.message]


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        (RUSSIAN, "windows-1251"),
        (RUSSIAN, "koi8-r"),
        (GREEK, "windows-1253"),
        (POLISH, "windows-1250"),
        (TURKISH, "windows-1254"),
        (HEBREW, "windows-1255"),
        (JAPANESE, "cp932"),
    ],
    ids=lambda value: value[:12],
)
def test_the_guess_is_named_and_declaring_it_ends_the_warning(tmp_path, words, encoding):
    (warning,) = warnings(tmp_path, words, encoding)
    assert f"looks like {encoding} " in warning.message and warning.span.line == 9
    assert warnings(tmp_path, words, encoding, f"CHARACTERENCODING {encoding}.") == []


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("été élève où garçon forêt naïve cœur là bientôt Noël", "cp1252"),
        ("Mädchen größer Bücher schön Straße Bär über", "cp1252"),
        ("não coração você avô três irmã água põe", "cp1252"),
        ("été élève niño größer på blåbær coração città", "cp1252"),
        (RUSSIAN, "utf-8"),
        (RUSSIAN, "utf-16"),
    ],
    ids=lambda value: value[:12],
)
def test_western_and_unicode_files_get_no_warning(tmp_path, words, encoding):
    assert warnings(tmp_path, words, encoding) == []
