import pytest
from hypothesis import given
from hypothesis import strategies as st

from slipbook.model import Address, InputError, Kind, Series, Step, find_citations, parse_address

SPELLINGS = {
    "G.R.1.02 (10)": "GR 1.02(10)",
    "Rule 3.40": "3.40",
    "G&SR 4.35": "4.35",
    "S.R.4.01.1.": "SR 4.01.1",
    "sr 4.09-1(V)": "SR 4.09.1(V)",
    "S.R.3.01 (i) (a)": "SR 3.01(i)(a)",
    "SR 1.02(5).01(a)": "SR 1.02(5).01(a)",
    "SR 4.19/1": "SR 4.19.1",
    "SR 4.31.5.A": "SR 4.31.5.A",
    "Chapter 17, Section 8, Sub para 1(c)": "17.8.1(c)",
    "Note under Para 3.06": "3.06 Note",
    "410 ( 4 )": "410(4)",
    "701-E": "701E",
    "clause (b)(ii) of sub-rule (19) of rule 238": "238(19)(b)(ii)",
    "Para 5.3(b) of Appendix XIII": "Appendix XIII 5.3(b)",
    "Appendix XIII Part II para 5": "Appendix XIII II 5",
    "Appendix-II Annexure IV 2(i)": "Appendix II Annexure IV 2(i)",
    "Annexure 1.8": "Annexure 1.8",
    "item no. 10 of Table-1 of 21.1.21 of Chapter 21": "21.1.21 Table 1 row 10",
    "second proviso to GR 4.12(1)": "GR 4.12(1) Proviso 2",
    "chapter ix": "Chapter IX",
    "Form T/C 912": "Form T/C 912",
}


@pytest.mark.parametrize(("spelling", "printed"), SPELLINGS.items())
def test_every_spelling_prints_one_way(spelling, printed):
    assert str(parse_address(spelling)) == printed


@pytest.mark.parametrize("text", ["", "the home signal", "3.40 and more"])
def test_other_text_is_refused(text):
    with pytest.raises(InputError, match="not an address"):
        parse_address(text)


def test_numbers_are_text():
    assert not parse_address("11.1").covers(parse_address("11.10"))
    assert parse_address("SR 4.42.1.3").key == parse_address("SR 4.42.1(3)").key


def test_citations_are_found_in_running_text():
    found = find_citations("Act as in S.R. 6.02.3 and para 4 of Appendix II, keeping 180 metres clear.")
    assert [str(citation.address) for citation in found] == ["SR 6.02.3", "Appendix II 4"]


def steps(kind, labels, most, least=0):
    return st.lists(st.sampled_from(labels.split("|")).map(lambda x: Step(kind, x)), min_size=least, max_size=most)


@st.composite
def addresses(draw):
    series = draw(st.sampled_from(Series))
    outer = []
    if series is Series.NONE:
        outer = draw(steps(Kind.APPENDIX, "II|XIV|C|3", 1)) + draw(steps(Kind.ANNEXURE, "|IV|2", 1))
        outer += draw(steps(Kind.PART, "II|B", 1)) if outer else []
    inner = draw(steps(Kind.NUMBER, "1|01|10|405A", 5, 1)) + draw(steps(Kind.CLAUSE, "a|ee|i|xiv|B|12", 3))
    inner += draw(steps(draw(st.sampled_from([Kind.NOTE, Kind.PROVISO, Kind.EXPLANATION])), "|2", 1))
    inner += draw(st.sampled_from([[], [Step(Kind.TABLE, "1")], [Step(Kind.TABLE, "2"), Step(Kind.ROW, "10")]]))
    return Address(series, (*outer, *inner))


@given(addresses())
def test_an_address_printed_and_parsed_is_itself(address):
    assert parse_address(str(address)) == address
