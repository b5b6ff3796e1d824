import pytest
from msgspec.structs import replace
from support.printed import printed, typed

from slipbook.extract.book import mark_furniture

BODIES = ["The lamp is lit.", "The flag is dry.", "The horn is loud.", "The gate is shut."]


def kept(document):
    return [line.text for line in mark_furniture(document).elements() if not line.furniture]


@pytest.mark.parametrize("foot", ["{}", "- {} -", "Page {} of 4", "Hill Line Manual {}"])
def test_running_heads_and_page_numbers_are_furniture(foot):
    assert kept(printed(*BODIES, head="Rules 2020 Chapter II - Lamps", foot=foot)) == BODIES


@pytest.mark.parametrize(
    "stamp",
    ["Replacement page no.27 for AS-3", "Continued in page no. 15A", "P.T.O.", "Contd...2/-", "Space left blank"],
)
def test_stamps_are_known_by_their_wording(stamp):
    assert kept(typed(f"{BODIES[0]}\n{stamp}\n{BODIES[1]}")) == BODIES[:2]


def test_the_page_number_after_a_turn_over_mark_is_no_label():
    assert kept(typed("(a) Ring;\nCont...(2)\n(2)\n(b) Reply.\n(2)")) == ["(a) Ring;", "(b) Reply.", "(2)"]


def test_a_head_beside_the_page_count_is_furniture_but_the_chapter_caption_is_not():
    pages = "".join(f"{body}\nChapter 2: Lamps\nPage {n} of 4\n" for n, body in enumerate(BODIES, 1))
    assert kept(typed(f"Chapter 2: Lamps\n{pages}")) == ["Chapter 2: Lamps", *BODIES]


def test_chapter_captions_at_the_top_of_their_pages_stay():
    assert kept(printed(*BODIES, head="CHAPTER {}"))[::2] == [f"CHAPTER {n}" for n in range(1, 5)]


def test_a_sentence_that_ends_several_pages_stays():
    assert kept(printed(*BODIES, foot="The guard shall sign here")).count("The guard shall sign here") == 4


@pytest.mark.parametrize("foot", ["{}", "- {} -", "Hill Line Manual {}", "{} Hill Line Manual"])
def test_numbers_that_count_the_pages_of_a_file_without_pages_are_furniture(foot):
    page = BODIES * 12
    assert kept(typed(*(line for n in range(7, 12) for line in (*page, foot.format(n))))) == page * 5


def test_numbers_that_stand_close_together_are_not_page_numbers():
    lines = [line for n, body in enumerate(BODIES * 2, 1) for line in (str(n), body)]
    assert kept(typed(*lines)) == lines


def test_a_head_that_names_another_annexure_to_the_slip_is_furniture_too():
    first = printed(*BODIES, head="Annexure-I to Amendment Slip No. 3")
    last = printed(*BODIES, "The bell is rung.", head="Annexure-II to Amendment Slip No. 3")
    assert kept(replace(first, pages=(*first.pages, last.pages[-1]))) == [*BODIES, "The bell is rung."]
