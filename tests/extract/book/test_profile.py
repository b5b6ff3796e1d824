import pytest
from support.printed import addresses, typed

from slipbook.extract.book import read_edition
from slipbook.model import InputError

BOOK = "1.01 Lamps: They are lit.\nOffice copy 7\n1.01.1 At dusk."


def test_a_profile_overrides_what_is_detected():
    profile = 'scheme = "gr-sr"\ntitle = "Hill Rules"\nyear = 2019\nincludes_up_to = 3\nfurniture = ["office copy *"]'
    edition = read_edition([typed(BOOK)], profile=profile)
    assert addresses(edition.book.provisions) == ["GR 1.01", "SR 1.01.1"]
    assert edition.book.provisions[0].text == "Lamps:\nThey are lit."
    assert (edition.book.title, edition.year, edition.includes_up_to) == ("Hill Rules", "2019", "3")


def test_a_profile_describes_a_books_own_numbering():
    text = "OR 2-1 Lamps: They are lit.\nLI 2-1-1 At dusk.\nOR 2-2 Flags: They are dry."
    edition = read_edition([typed(text)], profile='prefix = "OR"\nsubsidiary = "LI"\nseparator = "-"')
    assert addresses(edition.book.provisions) == ["GR 2.1", "SR 2.1.1", "GR 2.2"]
    assert edition.book.provisions[0].label == "OR 2-1"


@pytest.mark.parametrize(
    ("profile", "message"),
    [
        ("scheme = decimal", "not valid TOML.*line 1"),
        ('shceme = "decimal"', "unknown key 'shceme'; the keys are scheme, "),
        ('scheme = "roman"', "scheme 'roman' is not known; use one of: gr-sr"),
        ('furniture = "stamp"', "furniture has the wrong kind of value"),
        ('separator = ""', "separator '' is not known"),
        ('scheme = "hundreds"\nsubsidiary = "LI"', "needs scheme"),
    ],
)
def test_a_bad_profile_is_refused_with_the_cause(profile, message):
    with pytest.raises(InputError, match=message):
        read_edition([typed(BOOK)], profile=profile)


def test_no_break_spaces_in_a_profile_are_spaces():
    edition = read_edition([typed("1.1 Lamps shall be lit.")], profile='title\u00a0=\u00a0"Lamp Rules"')
    assert edition.book.title == "Lamp Rules"
