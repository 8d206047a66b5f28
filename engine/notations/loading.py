"""From a grammar's files to the model: picks the reader, and adds what the manifest asks for."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from engine.budget import Budget, Cancelled, Exhausted
from engine.collector import paused_collector
from engine.errors import LFGError
from engine.grammar.lexicon import Entry
from engine.grammar.model import Grammar, SourceFile
from engine.grammar.regular.expressions import named_categories
from engine.grammar.source import Diagnostic, GrammarError, Span
from engine.grammar.suggestions import did_you_mean
from engine.notations.cfg import TerminalLexicon, read_cfg
from engine.notations.finding import ROLES, files_by_role, find_grammar, xle_sections
from engine.notations.lefff import is_lefff
from engine.notations.manifest import MANIFEST, ManifestFile
from engine.notations.sources import Sources, UnreadableFile, absolute, locate

if TYPE_CHECKING:
    from engine.notations.lefff.lexicon import Progress


def load_grammar(grammar: str | Path, lexicons: Iterable[str | Path] = ()) -> Grammar:
    """Raises GrammarError if the grammar has errors, and LFGError if there is no such grammar."""
    loaded = GrammarLoader(grammar, lexicons, once=True).load()
    if loaded.errors:
        raise GrammarError(loaded.diagnostics)
    return loaded


def in_file_order(diagnostics: Iterable[Diagnostic], grammar: Grammar) -> tuple[Diagnostic, ...]:
    """Each diagnostic once."""
    order = {file.path: index for index, file in enumerate(grammar.files)}
    unique = dict.fromkeys(diagnostics)
    return tuple(sorted(unique, key=lambda found: (order.get(found.span.file, -1), found.span)))


class GrammarLoader:
    """Loads one grammar again and again, each time reading only what has changed."""

    def __init__(
        self,
        spec: str | Path,
        lexicons: Iterable[str | Path] = (),
        progress: Progress | None = None,
        *,
        once: bool = False,
    ) -> None:
        """With `once`, the first load is a little quicker and those after an edit are slower."""
        self._sources = Sources(once=once)
        self.path = find_grammar(spec, self._sources)
        self._lexicons = [SourceFile(str(absolute(path)), "lexicon") for path in lexicons]
        self._progress = progress

    def load(self, overrides: Mapping[str, str] = {}, budget: Budget | None = None) -> Grammar:
        """`overrides` holds unsaved text by path. What is wrong is in the result's diagnostics."""
        self._sources.begin(overrides, budget)
        try:
            with paused_collector():
                grammar = self._read()
        except UnreadableFile as error:
            grammar = _unusable(self.path, [_error(str(error), Span(str(self.path), 1))])
        self._sources.finish()
        return replace(grammar, diagnostics=in_file_order(grammar.diagnostics, grammar))

    def _read(self) -> Grammar:
        path = self.path
        if path.suffix.lower() == ".toml":
            return self._read_manifest(ManifestFile(path, self._sources.read(path)))
        if path.is_dir():
            grammar = replace(self._read_files(files_by_role(path), None, None), name=path.name)
        elif path.suffix.lower() == ".cfg" and not xle_sections(path, self._sources):
            grammar = read_cfg(path, self._sources)
        elif "CONFIG" in xle_sections(path, self._sources) or path.suffix.lower() == ".lfg":
            from engine.notations.xle import read_xle

            grammar = read_xle(path, self._sources)
            if grammar.rules:  # its reader checks the root category
                return self._with_lexicons(grammar, self._lexicons, None)
        else:
            self._sources.read(path)
            raise UnreadableFile(
                f"{path.name} is not a grammar: expected {MANIFEST}, a *.rules or *.cfg file, "
                "or an XLE file with a CONFIG section"
            )
        return self._with_lexicons(_with_start_checked(grammar, None), self._lexicons, None)

    def _read_manifest(self, file: ManifestFile) -> Grammar:
        if not file.readable:
            return _unusable(file.path, file.diagnostics)
        manifest, files = file.manifest, _listed_files(file)
        grammar = self._read_files(files, manifest.notation, manifest.start or None)
        settings, own = file.settings(grammar.settings), grammar.occurrences
        model = settings.learning.model
        grammar = replace(
            grammar,
            resources=(*grammar.resources, model) if model else grammar.resources,
            name=manifest.name or file.path.parent.name,
            settings=settings,
            samples=manifest.samples,
            suites=manifest.suites,
            occurrences=lambda path: file.occurrences() if path == str(file.path) else own(path),
            files=(SourceFile(str(file.path), "manifest"), *grammar.files),
            diagnostics=(*file.diagnostics, *grammar.diagnostics),
        )
        grammar = _with_start_checked(grammar, file)
        grammar = self._with_lexicons(grammar, files + self._lexicons, file)
        return self._with_server(grammar, file) if manifest.lexicon_server else grammar

    def _with_server(self, grammar: Grammar, file: ManifestFile) -> Grammar:
        from engine.notations.remote.lexicon import with_server

        url = file.manifest.lexicon_server
        span = file.span(("lexicon_server",), url)
        try:
            return with_server(grammar, url, span, self._sources)
        except (Cancelled, Exhausted):
            raise
        except LFGError as error:
            return _with_error(grammar, str(error), span)

    def _read_files(
        self, files: Sequence[SourceFile], notation: str | None, start: str | None
    ) -> Grammar:
        roles: dict[str, SourceFile] = {}
        for file in (*files, *self._lexicons):
            if not is_lefff(Path(file.path)):
                same = roles.get(file.path, file) == file
                roles[file.path] = file if same else SourceFile(file.path, "mixed")
        if notation == "xle" or (
            not notation and any(xle_sections(path, self._sources) for path in roles)
        ):
            from engine.notations.xle import read_xle_files

            grammar = read_xle_files([Path(path) for path in roles], start, self._sources)
            return replace(grammar, files=tuple(roles.get(f.path, f) for f in grammar.files))
        from engine.notations.xlfg.reader import read_xlfg

        return read_xlfg(list(roles.values()), start, self._sources)

    def _with_lexicons(
        self, grammar: Grammar, files: Sequence[SourceFile], manifest: ManifestFile | None
    ) -> Grammar:
        """Add the Lefff files among `files`; any other must have been read with the grammar."""
        paths = [Path(file.path) for file in files if is_lefff(Path(file.path))]
        read = {file.path for file in grammar.files} | set(map(str, paths))
        for file in self._lexicons:
            if file.path not in read:
                message = "only a Lefff file (.mlex or .elex) can be added to this grammar"
                grammar = _with_error(grammar, message, Span(file.path, 1))
        if not paths or grammar.errors:
            return grammar
        span = manifest.span(("lefff",)) if manifest else Span(str(paths[0]), 1)
        try:
            return self._with_lefff(grammar, paths, manifest.manifest.lefff if manifest else {})
        except (Cancelled, Exhausted):
            raise
        except LFGError as error:
            return _with_error(grammar, str(error), span)

    def _with_lefff(self, grammar: Grammar, paths: list[Path], table: Mapping[str, Any]) -> Grammar:
        from engine.notations.lefff.lexicon import with_lefff

        read, supplied = grammar.read_entries, set(grammar.terminals)
        if read is None:
            raise LFGError("Lefff cannot be added to a grammar in this notation")

        def read_entries(text: str, span: Span) -> Sequence[Entry]:
            """Every kind of entry in the table is tried at once, which shows its categories."""
            entries = read(text, span)
            supplied.update(entry.category for entry in entries)
            return entries

        daughters = {name for rule in grammar.rules for name in named_categories(rule)}
        wanted = daughters - {rule.category for rule in grammar.rules}
        settings = (self._progress, self._sources.budget, grammar.notation)
        lexicon = with_lefff(grammar.lexicon, paths, table, read_entries, wanted, *settings)
        resources = (*grammar.resources, *map(str, paths))
        return replace(grammar, lexicon=lexicon, terminals=frozenset(supplied), resources=resources)


def _listed_files(file: ManifestFile) -> list[SourceFile]:
    """The files that a manifest names and that exist; if it names none, those beside it."""
    listed = [(role, name) for role in ROLES for name in getattr(file.manifest, role)]
    files = []
    for role, name in listed:
        path = locate(file.path.parent, name)
        if not name.isprintable():
            file.report(f"write / between folders, not a backslash: {name!r}", (role,))
        elif "://" in name:
            file.report(f'a server is named like this: lexicon_server = "{name}"', (role,), name)
        elif os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
            files.append(SourceFile(str(path), role))
        else:
            beside = (Path(other.path).name for other in files_by_role(file.path.parent))
            file.report(f"there is no file '{name}'{did_you_mean(name, beside)}", (role,), name)
    return files if listed else files_by_role(file.path.parent)


def _with_start_checked(grammar: Grammar, manifest: ManifestFile | None) -> Grammar:
    mothers = dict.fromkeys(rule.category for rule in grammar.rules)
    if grammar.start in mothers or grammar.errors:
        return grammar
    first = grammar.files[0].path if grammar.files else grammar.name
    span = manifest.span(("start",)) if manifest else Span(first, 1)
    if not mothers:
        return _with_error(grammar, "the grammar has no rules", span)
    advice = did_you_mean(grammar.start, mothers)
    return _with_error(grammar, f"the start category {grammar.start} has no rule{advice}", span)


def _error(message: str, span: Span) -> Diagnostic:
    return Diagnostic("error", message, span)


def _with_error(grammar: Grammar, message: str, span: Span) -> Grammar:
    return replace(grammar, diagnostics=(*grammar.diagnostics, _error(message, span)))


def _unusable(path: Path, diagnostics: Iterable[Diagnostic]) -> Grammar:
    is_manifest = path.suffix.lower() == ".toml"
    return Grammar(
        name=path.parent.name if is_manifest else path.stem,
        notation="xlfg",
        start="S",
        rules=(),
        lexicon=TerminalLexicon({}),
        files=(SourceFile(str(path), "manifest" if is_manifest else "mixed"),),
        diagnostics=tuple(diagnostics),
    )
