from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from slipbook.model import InputError
from slipbook.tables.logic import Group, all_of, any_of, logic_text, parse_logic, truth, ways

LOGIC = st.recursive(
    st.sampled_from("abcd"),
    lambda inner: (
        st.builds(Group, negated=inner)
        | st.lists(inner, min_size=2, max_size=3).flatmap(lambda p: st.sampled_from([all_of(p), any_of(p)]))
    ),
    max_leaves=8,
)


@given(LOGIC)
def test_logic_printed_and_parsed_is_itself(logic):
    assert parse_logic(logic_text(logic)) == logic


@given(LOGIC)
def test_exactly_one_way_fits_each_case_that_makes_it_true(logic):
    for values in product([True, False], repeat=4):
        case = dict(zip("abcd", values, strict=True))
        assert sum(way.items() <= case.items() for way in ways(logic)) == truth(logic, case)


@pytest.mark.parametrize("text", ["a and b or c", "(a", "a b", "", "a + 1", "(" * 500 + "a" + ")" * 500])
def test_unclear_logic_is_refused(text):
    with pytest.raises(InputError, match="not clear"):
        parse_logic(text)
