kind = "profile"
format = 1
grammar = "mill"
milliseconds = [9, 15, 9, 4, 4, 17]

[[item]]
sentence = "the miller grinds"
suite = "mill.suite"
group = "Clauses"
status = "ok"
solutions = "1"
tokens = [["the", 0, 3], ["miller", 4, 10], ["grinds", 11, 17]]
tree = [
  [0, "S", 0, 3, 1],
  [1, "NP", 0, 2, 2],
  [2, "det", 0, 1, 2, "the"],
  [2, "n", 1, 2, 2, "miller"],
  [1, "VP", 2, 3, 1],
  [2, "v", 2, 3, 1, "grinds"],
]
fstructure = [
  [1, "pred", ["grind", ["subj", "(obj)"], [], 2]],
  [1, "subj", 2],
  [2, "pred", ["miller", [], [], 1]],
  [2, "def", "yes"],
  [2, "number", "sg"],
]

[[item]]
sentence = "the miller grinds the wheat in the café"
suite = "mill.suite"
group = "Clauses"
expected = "2"
status = "ok"
solutions = "2"
tokens = [["the", 0, 3], ["miller", 4, 10], ["grinds", 11, 17], ["the", 18, 21], ["wheat", 22, 27], ["in", 28, 30], ["the", 31, 34], ["café", 35, 39]]
tree = [
  [0, "S", 0, 8, 1],
  [1, "NP", 0, 2, 6],
  [2, "det", 0, 1, 6, "the"],
  [2, "n", 1, 2, 6, "miller"],
  [1, "VP", 2, 8, 1],
  [2, "v", 2, 3, 1, "grinds"],
  [2, "NP", 3, 5, 5],
  [3, "det", 3, 4, 5, "the"],
  [3, "n", 4, 5, 5, "wheat"],
  [2, "PP", 5, 8, 3],
  [3, "p", 5, 6, 3, "in"],
  [3, "NP", 6, 8, 4],
  [4, "det", 6, 7, 4, "the"],
  [4, "n", 7, 8, 4, "café"],
]
fstructure = [
  [1, "pred", ["grind", ["subj", "(obj)"], [], 2]],
  [1, "subj", 6],
  [1, "obj", 5],
  [1, "adjunct", 2],
  [2, "∈", 3],
  [3, "pred", ["in", ["obj"], [], 5]],
  [3, "obj", 4],
  [4, "pred", ["café", [], [], 7]],
  [4, "def", "yes"],
  [4, "number", "sg"],
  [5, "pred", ["wheat", [], [], 4]],
  [5, "def", "yes"],
  [5, "number", "sg"],
  [6, "pred", ["miller", [], [], 1]],
  [6, "def", "yes"],
  [6, "number", "sg"],
]

[[item]]
sentence = "the millers grinds"
suite = "mill.suite"
group = "Clauses"
judgement = "*"
status = "ill-formed"
solutions = "0"
causes = ["clashing attribute: number"]
message = "subj number is pl from \"millers\" (mill.lexicon:3) but sg from \"grinds\" (mill.lexicon:5), joined by mill.rules:2."
tokens = [["the", 0, 3], ["millers", 4, 11], ["grinds", 12, 18]]
tree = [
  [0, "S", 0, 3, 1],
  [1, "NP", 0, 2, 2],
  [2, "det", 0, 1, 2, "the"],
  [2, "n", 1, 2, 2, "millers"],
  [1, "VP", 2, 3, 1],
  [2, "v", 2, 3, 1, "grinds"],
]
fstructure = [
  [1, "pred", ["grind", ["subj", "(obj)"], [], 2]],
  [1, "subj", 2],
  [2, "pred", ["miller", [], [], 1]],
  [2, "def", "yes"],
  [2, "number", "pl", "sg"],
]
problems = [
  ["inconsistent", "subj number is pl from \"millers\" (mill.lexicon:3) but sg from \"grinds\" (mill.lexicon:5), joined by mill.rules:2.", 2, "number", "", 1],
]

[[item]]
sentence = "the wheat grinds"
suite = "mill.suite"
group = "Clauses"
judgement = "?"
status = "ok"
solutions = "1"
tokens = [["the", 0, 3], ["wheat", 4, 9], ["grinds", 10, 16]]
tree = [
  [0, "S", 0, 3, 1],
  [1, "NP", 0, 2, 2],
  [2, "det", 0, 1, 2, "the"],
  [2, "n", 1, 2, 2, "wheat"],
  [1, "VP", 2, 3, 1],
  [2, "v", 2, 3, 1, "grinds"],
]
fstructure = [
  [1, "pred", ["grind", ["subj", "(obj)"], [], 2]],
  [1, "subj", 2],
  [2, "pred", ["wheat", [], [], 1]],
  [2, "def", "yes"],
  [2, "number", "sg"],
]

[[item]]
sentence = "NP: the wheat"
suite = "mill.suite"
group = "Phrases"
expected = "1+0"
status = "ok"
solutions = "1"
tokens = [["the", 4, 7], ["wheat", 8, 13]]
tree = [
  [0, "NP", 0, 2, 1],
  [1, "det", 0, 1, 1, "the"],
  [1, "n", 1, 2, 1, "wheat"],
]
fstructure = [
  [1, "pred", ["wheat", [], [], 1]],
  [1, "def", "yes"],
  [1, "number", "sg"],
]

[[item]]
sentence = "the miller sings"
suite = "mill.suite"
group = "Phrases"
status = "none"
solutions = "0"
causes = ["unknown word: sings"]
message = "Unknown: \"sings\"."
