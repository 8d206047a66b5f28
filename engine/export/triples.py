"""An f-structure as dependency triples, `subj(see~0, Kim~1)`, in the style of the PARC 700."""

from __future__ import annotations

from collections.abc import Iterator

from engine.export.dependencies import coordinations
from engine.export.scripts import printable, sentence_of
from engine.results import Analysis, Predicate, Ref, Symbol, Value
from engine.walks import alternatives, head_of, roots_of


def triples(analysis: Analysis) -> str:
    lines = [f"# {sentence_of(analysis.tokens)}"]
    lines += [printable(f"{name}({head}, {value})") for name, head, value in relations(analysis)]
    return "\n".join(lines) + "\n\n"


def relations(analysis: Analysis) -> Iterator[tuple[str, str, str]]:
    """Relation, head and dependent. A structure is named by its PRED, else by its attribute."""
    structures = analysis.fstructure.structures
    conjoined = coordinations(analysis)
    names: dict[int, str] = {}
    order: list[int] = []

    def name(key: int, fallback: str) -> str:
        if key not in names:
            pred = head_of(structures[key])
            stem = "coord" if key in conjoined else pred.name if pred else fallback
            names[key] = f"{stem}~{len(names)}"
            order.append(key)
        return names[key]

    def unpacked(value: Value) -> Iterator[Symbol | Predicate | Ref]:
        """A set of adjuncts stands for its members."""
        for part in alternatives(value):
            if isinstance(part, Ref) and part.id not in conjoined and structures[part.id].members:
                yield from (v for m in structures[part.id].members for v in alternatives(m))
            else:
                yield part

    for root in roots_of(analysis.fstructure, analysis.tree):
        name(root, "root")
    for key in order:  # grows as structures are named
        structure = structures[key]
        membership = "conj" if key in conjoined else "member"
        edges = [*structure.attributes.items(), *((membership, m) for m in structure.members)]
        for attribute, value in edges:
            relation = attribute.lower()
            for part in unpacked(value):
                if isinstance(part, Ref):
                    yield relation, names[key], name(part.id, relation)
                elif part is not head_of(structure):
                    yield relation, names[key], part.text
