from hypothesis import given

import bspgui
from tests.support import assert_valid_routes, brute_force_front, small_queries


@given(small_queries())
def test_agrees_with_brute_force(case):
    network, source, target = case
    result = bspgui.solve(network, source, target)
    assert result.points.tolist() == brute_force_front(network, source, target)
    assert_valid_routes(result)
