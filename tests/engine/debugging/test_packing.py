from engine.budget import Budget
from engine.debugging.packing import PackedForest
from tests.support.debugging import parse_in


def test_the_ways_of_each_node_add_up_to_its_trees(tmp_path):
    parse = parse_in(tmp_path, "a owl sees a barn" + " near a barn" * 6)
    forest = PackedForest(parse.forest, Budget())
    queue = list(forest.roots)
    assert queue[0].trees == parse.result.trees == 429
    for node in queue:
        ways = forest.ways(node.number, Budget())
        assert sum(way.trees for way in ways) == node.trees and len(ways) <= 7
        assert node.category is None or all(way.source for way in ways)
        queue += dict.fromkeys(x for way in ways for x in way.daughters if x not in queue)
    assert sum(node.category is not None for node in queue) == forest.size
