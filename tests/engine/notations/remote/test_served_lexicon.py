import json
import shutil
import threading

import pytest

from engine import Options, Parser, load_grammar
from engine.budget import Budget, Cancelled
from engine.debugging.diagnostics import diagnose
from engine.errors import LFGError
from engine.evaluation.corpus.job import Job
from engine.evaluation.corpus.shipping import pack
from engine.notations.loading import GrammarLoader
from engine.notations.remote import consent, transport
from engine.notations.remote.address import Address
from engine.notations.remote.protocol import MOST_BYTES
from tests.support.servers import answering, closed_url, serving, write_student
from tests.support.toy import FILES, write_toy_grammar
from workbench.lexicon_server import lefff_alone

OK = b"HTTP/1.0 200 OK\r\n\r\n"
ABOUT = {"protocol": 1, "revision": "r", "notation": "xlfg", "categories": ["n"]}


@pytest.fixture
def teacher(tmp_path):
    return write_toy_grammar(tmp_path / "teacher")


@pytest.fixture
def server(teacher):
    with serving(load_grammar(teacher)) as running:
        yield running


@pytest.fixture
def student(tmp_path):
    def make(url, **files):
        consent.allow(url)
        return write_student(tmp_path / "student", url, **files)

    return make


def answer(parser, sentence):
    result = parser.parse(sentence, Options(strict=True))
    problems = [problem.kind for each in result.analyses[:1] for problem in each.problems]
    return result.status, result.solutions, problems, result.suggestions


def only_error(folder):
    (error,) = GrammarLoader(folder).load().errors
    assert error.span.place == "grammar.toml:2"
    return error.message


def test_rules_alone_give_the_answers_of_the_whole_grammar(teacher, server, student):
    whole, served = Parser(load_grammar(teacher)), Parser(load_grammar(student(server.url)))
    for sentence in (
        *("The owl hoots", "the owls hoots", "the owl hoots the barn", "the owl sees"),
        *("the owl blinks", "the owl sees the barn near the barn", "the owl hotos"),
    ):
        assert answer(served, sentence) == answer(whole, sentence)
    assert diagnose(served.grammar) == []


@pytest.mark.parametrize("sample", ["french", "english"])
def test_a_sample_s_rules_work_with_its_lexicon_on_a_server(sample, tmp_path):
    whole = load_grammar(sample)
    folder = shutil.copytree(GrammarLoader(sample).path.parent, tmp_path / "copy")
    with serving(whole) as server:
        consent.allow(server.url)
        manifest = str(folder / "grammar.toml")
        texts = {str(path): "" for path in folder.glob("*.lexicon")}
        text = (folder / "grammar.toml").read_text(encoding="utf-8")
        texts[manifest] = f'lexicon_server = "{server.url}"\n{text}'
        served, local = Parser(GrammarLoader(folder).load(texts)), Parser(whole)
        for sentence in whole.samples[:4]:
            assert answer(served, sentence)[:3] == answer(local, sentence)[:3]


def test_a_lefff_file_is_served_without_a_grammar(tmp_path, student):
    file = tmp_path / "tiny.mlex"
    rows = ["loutre nc loutre fs", "loutres nc loutre fp", "nage v nager P13s"]
    file.write_text("".join(row.replace(" ", "\t") + "\n" for row in rows))
    with serving(lefff_alone([file])) as server:
        parser = Parser(load_grammar(student(server.url)))
        assert answer(parser, "loutre nage")[:2] == ("ok", 1)
        assert answer(parser, "loutres nage")[2] == ["inconsistent"]


def test_an_own_entry_hides_the_server_s_of_its_category_only(server, student):
    own = 'owl n [pred="owl", number=pl];\nhoots n [pred="hoot"];'
    parser = Parser(load_grammar(student(server.url, lexicon=own)))
    assert answer(parser, "the owl hoots")[1] == 0
    assert answer(parser, "the hoots hoots")[1] == 1


def test_nothing_is_sent_before_the_user_allows_that_very_server(tmp_path, server):
    folder = write_student(tmp_path / "student", server.url + "/")
    consent.allow(closed_url())
    loader = GrammarLoader(folder)
    assert loader.load().awaited_server == server.url
    assert "not allowed" in only_error(folder)
    assert server.requests == []
    consent.allow(server.url)
    assert not loader.load().errors


@pytest.mark.parametrize("text", ["{", "[]", '{"format": 2, "allowed": ["URL"]}'])
def test_a_damaged_or_newer_record_of_consent_allows_nothing(text):
    url = closed_url()
    consent.allow(url)
    consent.consent_file().write_text(text.replace("URL", url))
    assert not consent.is_allowed(Address.parse(url))


def test_a_shipped_grammar_brings_its_sender_s_consent(server, student, tmp_path):
    folder = student(server.url)
    shipment = pack(load_grammar(folder), Job(str(folder), str))
    consent.consent_file().unlink()
    assert answer(Parser(shipment.unpack(tmp_path / "worker")), "the owl hoots")[1] == 1
    assert not consent.consent_file().exists()


def test_a_sentence_costs_one_request_and_an_edit_none(server, student):
    loader = GrammarLoader(folder := student(server.url, lexicon='bat n [pred="bat"];'))
    sentence = "The owl sees the barn near the owls."
    Parser(loader.load()).parse(sentence, Options(best=0))
    assert [request.partition("?")[0] for request in server.requests] == ["/v1/about", "/v1/words"]
    edited = loader.load({str(folder / "s.rules"): FILES["toy.rules"] + "\n"})
    Parser(edited).parse(sentence, Options(best=0))
    diagnose(edited)
    assert len(server.requests) == 2


def test_words_seen_before_work_after_the_server_has_gone(teacher, student):
    with serving(load_grammar(teacher)) as server:
        folder = student(server.url)
        Parser(load_grammar(folder)).parse("the owl hoots")
    parser = Parser(load_grammar(folder))
    assert "looked up before" in parser.grammar.diagnostics[0].message
    assert answer(parser, "the owl hoots")[1] == 1
    with pytest.raises(LFGError, match=f"{server.url} cannot be reached"):
        parser.parse("the barn hoots")


def test_a_changed_lexicon_is_not_mixed_with_the_cached_one(teacher, student):
    with serving(load_grammar(teacher)) as first:
        loader = GrammarLoader(student(first.url))
        parser = Parser(loader.load())
        assert answer(parser, "the owl hoots")[1] == 1
    (teacher / "toy.templates").write_text(FILES["toy.templates"].replace("sg", "pl"))
    with serving(load_grammar(teacher), first.address.port):
        with pytest.raises(LFGError, match="has a new lexicon"):
            parser.parse("the barn hoots")
        assert answer(Parser(loader.load()), "the owl hoots")[1] == 0


def test_a_damaged_cache_only_costs_requests(server, student, tmp_path):
    folder = student(server.url)
    Parser(load_grammar(folder)).parse("the owl hoots")
    (file,) = (tmp_path / "cache" / "servers").iterdir()
    file.write_bytes(b"not a database" * 100)
    assert answer(Parser(load_grammar(folder)), "the owl hoots")[1] == 1


def test_an_unreachable_server_is_an_error_at_its_line(student):
    url = closed_url()
    assert f"the lexicon server {url} cannot be reached" in only_error(student(url))


def test_a_redirect_is_not_followed(server, student):
    moved = f"HTTP/1.0 302 Found\r\nLocation: {server.url}/v1/about\r\n\r\n".encode()
    with answering(lambda path, out: out.write(moved)) as url:
        assert "redirects" in only_error(student(url))
    assert server.requests == []


@pytest.mark.parametrize(
    ("response", "complaint"),
    [
        (b"hello\r\n", "does not answer in HTTP"),
        (b"HTTP/1.0 404 Not Found\r\n\r\n", "offers no lexicon"),
        (OK + b"<html>", "not JSON"),
        (OK + b"[" * 100_000, "not JSON"),
        (OK + b" " * (MOST_BYTES + 1), "over the limit"),
        (OK + json.dumps({**ABOUT, "protocol": 2}).encode(), "version 1"),
        (OK + json.dumps({**ABOUT, "categories": ["\x1b[2J"]}).encode(), "plain text"),
        (OK + json.dumps({**ABOUT, "notation": "xle"}).encode(), "XLE notation, not XLFG"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_answer_is_an_error_that_says_why(student, response, complaint):
    with answering(lambda path, out: out.write(response)) as url:
        assert complaint in only_error(student(url))


def test_a_bad_entry_fails_the_sentence_and_is_not_cached(student):
    entry = {"category": "n", "weight": 1, "description": {"type": "Popen"}}
    message = json.dumps({**ABOUT, "words": {"owl": {"entries": [entry]}}}).encode()
    with answering(lambda path, out: out.write(OK + message)) as url:
        parser = Parser(load_grammar(student(url)))
        with pytest.raises(LFGError, match="unusable answer"):
            parser.parse("owl")
    with pytest.raises(LFGError, match="cannot be reached"):
        parser.parse("owl")


def test_a_silent_server_is_given_up_and_the_wait_can_be_stopped(student, monkeypatch):
    released, budget = threading.Event(), Budget()
    with answering(lambda path, out: (budget.cancel(), released.wait(30))) as url:
        with pytest.raises(Cancelled):
            GrammarLoader(student(url)).load(budget=budget)
        monkeypatch.setattr(transport, "TIMEOUT", 0.2)
        assert "did not answer" in only_error(student(url))
        released.set()


@pytest.mark.parametrize(
    "url", ["file:///words", "host:80", "http://", "http://me:pw@host", "http://h:x", "http://h/?q"]
)
def test_only_a_plain_http_address_is_an_address(url):
    with pytest.raises(LFGError, match="http://HOST:PORT"):
        Address.parse(url)


def test_an_address_has_one_spelling():
    assert str(Address.parse("HTTP://Lexique.Example:80/fr/")) == "http://lexique.example/fr"
    assert Address.parse("https://[::1]:8/fr").origin == "https://[::1]:8"
