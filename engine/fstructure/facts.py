"""What the solver reports along the way, for ranking. Each fact is reported exactly once.

- `("mark", name)`: an optimality mark.
- `("member", attribute)`: something joined the set under that attribute.
- `("feature", attribute, atoms)`: a watched attribute, when nothing can change it any more.
- `("selects", attribute)`: a constraint names this attribute's value in a dependent.
- `("embedded",)`: the daughter has an f-structure other than its mother's.
- `("depends", head, function, governed, dependent)`: between two semantic forms, each given by
  its number among the operands' nodes, or NEW if this operation made it.
"""

from typing import Any

Event = tuple[Any, ...]
