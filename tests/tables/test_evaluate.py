import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.rulebooks import inquiry, listing, outputs, printed, rule

from slipbook.model import InputError

FOG = rule(
    "1.1",
    printed(
        "Train | Sight (m) | Maximum speed in km/h",
        "Goods | 50 to 100 | 10",
        "Goods | above 100 | 30",
        "Railcar | - | 40",
        "Crane | upto 100 | 5",
        "Crane | 100 or more | 15",
    ),
)
LEAVING = listing(
    "A van shall not leave unless-", "on a double line, the bell is rung; or", "on a single line, the token is held."
)


def test_an_answer_has_its_units_citation_and_standing():
    (answer,) = inquiry(FOG).one({"Train": "GOODS", "sight": "0.1 km"}).answers
    assert (answer.outputs, answer.units) == ({"maximum_speed": 10}, {"maximum_speed": "km/h"})
    assert (answer.citation, answer.warnings) == ("1.1 Table 1 row 1 (edition)", ("Nobody has confirmed this row.",))


def test_only_the_facts_that_matter_are_missing():
    asked = inquiry(FOG)
    assert (asked.one({"train": "Goods"}).outcome, asked.one({"train": "Goods"}).missing) == ("unknown", ("sight",))
    assert outputs(asked.one({"train": "Railcar"})) == [{"maximum_speed": 40}]


def test_a_case_outside_every_row_is_not_covered():
    asked = inquiry(FOG)
    assert asked.one({"train": "Goods", "sight": 49.9}).outcome == "not_covered"
    stranger = asked.one({"train": "Railcart"})
    assert (stranger.outcome, stranger.notes) == ("not_covered", ("No row has that train. The nearest: Railcar.",))


def test_rows_that_overlap_give_no_answer_until_one_is_named():
    case = {"train": "Crane", "sight": 100}
    result = inquiry(FOG).one(case)
    assert (result.outcome, result.answers, len(result.candidates)) == ("unknown", (), 2)
    assert outputs(inquiry(FOG, address="1.1 Table 1 row 5").one(case)) == [{"maximum_speed": 15}]


def test_with_no_facts_it_lists_them():
    facts = inquiry(FOG).one({}).facts
    assert [(fact.name, fact.kind, fact.unit, fact.choices) for fact in facts] == [
        ("train", "choice", "", ("Goods", "Railcar", "Crane")),
        ("sight", "number", "m", ()),
    ]


@pytest.mark.parametrize(
    ("provision", "facts", "message"),
    [
        (FOG, {"sihgt": 3}, "did you mean 'sight'"),
        (FOG, {"sight": "far"}, "takes a number in m"),
        (FOG, {"sight": "3 kg"}, "takes a number in m"),
        (FOG, {"sight": True}, "takes a number in m"),
        (FOG, {"sight": float("inf")}, "takes a number in m"),
        (FOG, {"sight": "__import__('os')"}, "takes a number in m"),
        (FOG, {"train": True}, "takes words"),
        (LEAVING, {"bell_rung": "maybe"}, "takes yes or no"),
        (LEAVING, {"single_line": True, "double_line": True}, "cannot both be true"),
        (rule("1.1", "Stand at least 90 m back and within 1 km."), {"distance": 95}, "several units"),
        (rule("1.1", "Report within 2 months."), {"period": "40 days"}, "takes a number in month"),
    ],
)
def test_a_misspelt_fact_or_a_wrong_type_is_an_error(provision, facts, message):
    with pytest.raises(InputError, match=message):
        inquiry(provision).one(facts)


@pytest.mark.parametrize(
    ("speed", "complies"), [("18 km/h", True), ("5 m/s", True), ("5.01 m/s", False), (18.1, False)]
)
def test_a_limit_is_held_against_a_value_in_any_unit(speed, complies):
    (found,) = outputs(inquiry(rule("1.1", "It shall not exceed 18 kmph.")).one({"speed": speed}))
    assert found == {"complies": complies, "limit": 18, "bound": "max"}


def test_a_trigger_applies_rather_than_complies():
    asked = inquiry(rule("1.1", "If the halt exceeds 5 minutes, he shall ring."))
    assert [outputs(asked.one({"time": time}))[0]["applies"] for time in ("300 s", "301 s")] == [False, True]


def test_a_double_line_is_not_single():
    asked = inquiry(LEAVING)
    assert outputs(asked.one({"double_line": "yes", "bell_rung": "no", "token_held": "yes"})) == [{"allowed": False}]
    assert asked.one({"double_line": "yes"}).missing == ("bell_rung",)


def test_wording_that_was_not_compiled_is_named_in_the_result():
    result = inquiry(rule("1.1", "It shall not run until A is set and B is set or C is set.")).one({})
    assert result.outcome == "not_covered"
    assert "mixes 'and' with 'or'" in result.notes[1]


CASES = st.lists(
    st.tuples(
        st.sampled_from(["Goods", "crane", "Railcar", "Tram", None]),
        st.none() | st.sampled_from([0, 50, 99.5, 100, 101]),
    ),
    max_size=12,
)


@settings(max_examples=25)
@given(CASES, st.booleans())
def test_a_frame_of_cases_gives_what_each_case_gives_alone(cases, as_text):
    asked = inquiry(FOG)
    frame = pd.DataFrame(cases, columns=["train", "sight"], index=[f"c{n}" for n in range(len(cases))])
    if as_text:
        frame["sight"] = [None if sight is None else f"{sight * 100} cm" for _, sight in cases]
    results = asked.many(frame)
    assert list(results.index) == list(frame.index)
    for (train, sight), (_, line) in zip(cases, results.iterrows(), strict=True):
        alone = asked.one({"train": train, "sight": sight})
        assert (line["outcome"], line["missing"]) == (alone.outcome, ", ".join(alone.missing))
        assert ([] if pd.isna(line["maximum_speed"]) else [{"maximum_speed": line["maximum_speed"]}]) == outputs(alone)


def test_a_column_can_state_its_unit():
    results = inquiry(FOG).many(pd.DataFrame({"train": "Goods", "Sight (km)": [0.1, 0.101]}))
    assert (results["maximum_speed"].tolist(), results.attrs["units"]) == ([10, 30], {"maximum_speed": "km/h"})


def test_a_case_has_a_line_for_each_rule_that_answers():
    asked = inquiry(rule("1.1", "It shall not exceed 40 kmph by day and 20 kmph by night."))
    results = asked.many(pd.DataFrame({"speed": [30, 10]}))
    assert list(zip(results.index, results["complies"], strict=True)) == [(0, True), (0, False), (1, True), (1, True)]


def test_a_bad_value_in_a_frame_is_named_with_its_case():
    with pytest.raises(InputError, match="case 1: sight takes a number"):
        inquiry(FOG).many(pd.DataFrame({"sight": ["60", "far"]}))
