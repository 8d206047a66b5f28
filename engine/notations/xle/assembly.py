"""Gathers a grammar's files and puts together the sections that its configuration names."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Literal

from engine.grammar.model import Grammar, SourceFile
from engine.grammar.settings import Settings
from engine.grammar.source import Diagnostic, Span
from engine.notations.sources import Sources, UnreadableFile, absolute
from engine.notations.xle.cache import Cache, unique
from engine.notations.xle.config import Config, Item, read_config
from engine.notations.xle.definitions import Definition, Library, Name, read_definition
from engine.notations.xle.encoding import declared_encoding, reinterpret
from engine.notations.xle.entries import read_entries
from engine.notations.xle.entry_kinds import EntryKinds
from engine.notations.xle.expansion import Expansion
from engine.notations.xle.features import FeatureTable
from engine.notations.xle.inspection import Inspector, read_alone, usual_reading
from engine.notations.xle.lexicon import XleLexicon
from engine.notations.xle.morphology import MorphologySetup
from engine.notations.xle.rules import compile_rules
from engine.notations.xle.scanner import NotationError, Statement, Tokens
from engine.notations.xle.sections import GrammarFile, Runs, Section, split_file

_KINDS = ("RULES", "TEMPLATES", "LEXICON", "FEATURES", "MORPHOLOGY")
_ROLES: dict[str, Literal["rules", "templates", "lexicon"]] = {
    "RULES": "rules",
    "TEMPLATES": "templates",
    "LEXICON": "lexicon",
}
_WITHOUT_CONFIG = {
    "GOVERNABLERELATIONS": "SUBJ OBJ OBJ?+ OBL OBL?+ COMP XCOMP XCOMP-PRED PREDLINK",
    "SEMANTICFUNCTIONS": "ADJUNCT",
    "NONDISTRIBUTIVES": "NUM PERS COORD-FORM",
}


def read_xle(main: Path, sources: Sources) -> Grammar:
    """The grammar that the first CONFIG section of `main` describes."""
    return read_xle_files([main], None, sources)


def read_xle_files(paths: Sequence[Path], start: str | None, sources: Sources) -> Grammar:
    """Without a CONFIG section, every section of the files is in force, in their order."""
    return _Assembly([absolute(path) for path in paths], sources).grammar(start)


class _Assembly:
    def __init__(self, paths: list[Path], sources: Sources) -> None:
        self._paths = paths
        self._sources = sources
        self._files: dict[Path, GrammarFile] = {}
        self._diagnostics: list[Diagnostic] = []
        self._in_force: list[Section] = []
        self._encoding: str | None = None
        self._cache = sources.memo(("xle", *paths), partial(Cache, sources.once))
        self._cache.begin_load()

    def grammar(self, start: str | None) -> Grammar:
        config, sections = self._gather()
        self._in_force = [section for group in sections.values() for section in group]
        definitions = self._definitions([*sections["TEMPLATES"], *sections["RULES"]])
        library = self._library(definitions, config.symbol("EPSILON") or "e")
        written = [definition for definition, _ in definitions if definition.is_rule]
        start = start or config.symbol("ROOTCAT") or self._default_start(written, config)
        reparse = config.symbol("REPARSECAT")
        roots = [start, reparse or start]
        budget = self._sources.budget
        rules = list(compile_rules(written, roots, library, self._cache, self._diagnostics, budget))
        lexicon = XleLexicon(sections["LEXICON"], library, self._cache)
        functions, optimality = config.functions(), config.optimality()
        features = FeatureTable(sections["FEATURES"], functions)
        morphology = MorphologySetup(sections["MORPHOLOGY"], lexicon, self._sources)
        kinds = self._cache.get("kinds of entry", EntryKinds)
        inspector = Inspector(config, library, definitions, rules, lexicon, features, kinds)
        self._diagnostics += config.diagnostics + features.diagnostics + morphology.diagnostics
        self._cache.finish_load()
        return Grammar(
            name=self._paths[0].stem if self._paths else "",
            notation="xle",
            start=start,
            rules=tuple(rules),
            lexicon=lexicon,
            functions=functions,
            optimality=optimality,
            morphology=morphology.analyser,
            reparse=reparse,
            empty_constituents=False,
            settings=Settings(tokenizer=morphology.tokenizer),
            files=tuple(map(_source_file, self._files.values())),
            resources=tuple(morphology.files),
            diagnostics=_one_for_each_place(self._diagnostics),
            occurrences=inspector.occurrences,
            typical_occurrences=inspector.typical_occurrences,
            encoding=config.symbol("CHARACTERENCODING") or "",
            expand_template=inspector.expand_template,
            deferred=inspector.deferred,
            read_entries=partial(read_entries, library),
        )

    def _report(self, severity: Literal["error", "warning"], message: str, span: Span) -> None:
        self._diagnostics.append(Diagnostic(severity, message, span))

    def _load(self, path: Path, cited: Span | None = None) -> list[Section]:
        """XLE carries on without a file that FILES names."""
        if path not in self._files:
            try:
                text = self._sources.read(path)
            except UnreadableFile as error:
                missing = cited is not None and not os.path.lexists(path)
                self._report(
                    "warning" if missing else "error", str(error), cited or Span(str(path), 1)
                )
                return []
            if self._encoding:
                text = reinterpret(path, text, self._encoding)
            bare_kind = path.suffix[1:].upper() if path.suffix[1:] in _ROLES.values() else None
            runs = self._cache.get(path, Runs)
            split = partial(split_file, str(path), text, bare_kind, runs)
            self._files[path] = self._sources.memo(("xle file", path, text), split)
            self._diagnostics += self._files[path].diagnostics
        return self._files[path].sections

    def _gather(self) -> tuple[Config, dict[str, list[Section]]]:
        own = [section for path in self._paths for section in self._load(path)]
        header = next((section for section in own if section.kind == "CONFIG"), None)
        if header is None:
            span = Span(str(self._paths[0]) if self._paths else "", 1)
            nowhere = Span("", 1)
            fields = {
                k: [Item(v, nowhere) for v in vs.split()] for k, vs in _WITHOUT_CONFIG.items()
            }
            config = Config(("", ""), span, fields)
            chosen = {kind: [s for s in own if s.kind == kind] for kind in _KINDS}
        else:
            config, available = self._configure(header, own)
            if (encoding := declared_encoding(config)) and not self._encoding:
                self._encoding, self._files, self._diagnostics = encoding, {}, []
                return self._gather()
            chosen = {kind: config.select(kind, available) for kind in _KINDS}
            self._warn_of_unused(own, chosen, config)
        for sections in chosen.values():
            self._diagnostics += (found for section in sections for found in section.diagnostics)
        return config, chosen

    def _configure(self, header: Section, own: list[Section]) -> tuple[Config, list[Section]]:
        """The configuration laid over those it is based on, and the sections of their files."""
        layers = [(read_config(header), own)]
        while base := layers[0][0].items("BASECONFIGFILE"):
            path = base[0].path
            known = path in self._files
            sections = [] if known else self._load(path, base[0].span)
            inherited = next((section for section in sections if section.kind == "CONFIG"), None)
            if inherited is None:
                fault = "is based on itself" if known else "has no CONFIG section"
                self._report("error", f"the base configuration {path.name} {fault}", base[0].span)
                break
            layers.insert(0, (read_config(inherited), sections))
        merged = replace(layers[-1][0], fields={}, diagnostics=[])
        for config, _ in layers:
            merged.inherit(config)
        available = [section for _, sections in layers[:-1] for section in sections]
        listed = {item.path: item.span for item in merged.items("FILES")}
        based = len(layers) > 1
        available += [] if based else own
        for path, span in listed.items():
            available += [] if path in self._files else self._load(path, span)
        return merged, available + (own if based else [])

    def _warn_of_unused(
        self, sections: list[Section], chosen: dict[str, list[Section]], config: Config
    ) -> None:
        for section in sections:
            if section.kind != "CONFIG" and not any(s is section for s in chosen[section.kind]):
                message = f"the configuration does not list ({' '.join(section.name)}) for "
                config.warn(message + f"{section.kind}, so this section is not used", section.span)

    def _definitions(self, sections: Iterable[Section]) -> list[tuple[Definition, Section]]:
        """The rules, macros and templates that nothing later replaces."""
        in_force: dict[tuple[str, str], tuple[Definition, Section]] = {}
        for section in sections:
            for statement in section.statements:
                try:
                    definition = self._definition(statement, section.kind)
                except NotationError as error:
                    self._add_faults([error.diagnostic], statement, section)
                    continue
                earlier = in_force.pop((section.kind, definition.key), None)
                if earlier and earlier[1].name == section.name:
                    message = f"this definition of {definition.name} is replaced by a later one, "
                    message += f"on line {statement.line} of {Path(statement.path).name}"
                    self._report("warning", message, earlier[0].tokens.span(0))
                in_force[section.kind, definition.key] = definition, section
        return list(in_force.values())

    def _definition(self, statement: Statement, kind: str) -> Definition:
        """Text that has only moved is not scanned again."""
        key = statement.path, statement.text, kind
        known = self._cache.get(key, partial(read_definition, statement, kind))
        return self._cache.keep(key, known.at(statement))

    def _library(self, definitions: list[tuple[Definition, Section]], epsilon: str) -> Library:
        library = Library({_name(*each): each[0] for each in definitions}, epsilon)
        for definition, section in definitions:
            self._sources.budget.poll()
            if not definition.is_rule or definition.slots:
                check = partial(_check, definition, section)
                key = "check", _name(definition, section)
                faults = self._cache.compile(key, library, check, placeless=True).diagnostics
                self._add_faults(faults, definition.tokens.statement, section)
        return library

    def _add_faults(
        self, faults: Iterable[Diagnostic], statement: Statement, section: Section
    ) -> None:
        """As in XLE, a broken template that nothing calls does not stop the grammar."""
        for fault in faults:
            is_template_error = fault.severity == "error" and section.kind == "TEMPLATES"
            if is_template_error and not self._is_called(statement):
                self._report("warning", f"{fault.message}; nothing calls this template", fault.span)
            else:
                self._diagnostics.append(fault)

    def _is_called(self, template: Statement) -> bool:
        name = Tokens(template).texts[0]
        call = re.compile(rf"@[\s(]*{re.escape(name)}(?![\w-])")
        texts = (statement.text for section in self._in_force for statement in section.statements)
        return any(name in text and call.search(text) for text in texts)

    def _default_start(self, rules: list[Definition], config: Config) -> str:
        start = rules[0].name if rules else "S"
        if any(config.name):
            config.warn(f"there is no ROOTCAT, so {start} is the root category", config.span)
        return start


def _name(definition: Definition, section: Section) -> Name:
    if section.kind == "TEMPLATES":
        return definition.name, "template"
    return definition.key, "rule" if definition.is_rule else "macro"


def _check(definition: Definition, section: Section, expansion: Expansion, _: object) -> None:
    expansion.used.add(_name(definition, section))
    read_alone(definition, usual_reading(section), expansion)


def _source_file(file: GrammarFile) -> SourceFile:
    kinds = {section.kind for section in file.sections} - {"CONFIG", "MORPHOLOGY", "FEATURES"}
    return SourceFile(file.path, _ROLES[kinds.pop()] if len(kinds) == 1 else "mixed")


def _one_for_each_place(diagnostics: list[Diagnostic]) -> tuple[Diagnostic, ...]:
    """A fault in a template is met again at each of its calls."""
    first = {(d.span, d.message.partition(" (in ")[0]): d for d in reversed(diagnostics)}
    return unique(sorted(first.values(), key=lambda diagnostic: diagnostic.span))
