import codecs

import pytest

from slipbook.extract.read.encoding import decode, normalise
from slipbook.model import InputError

WESTERN = "The gate is “closed” – 1 in 8½.\nSpeed: 15 km/h\n"
HINDI = "फाटक बंद है\nनियम 4\n"


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_every_encoding_and_line_ending_gives_the_same_text(encoding, ending):
    assert decode(WESTERN.replace("\n", ending).encode(encoding), "a.txt") == WESTERN


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-le", "utf-16-be"])
def test_hindi_is_decoded_with_or_without_a_mark(encoding):
    assert decode(HINDI.encode(encoding), "a.txt") == HINDI


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("“one”\n".encode() + "“two”".encode("cp1252"), "mixes UTF-8 with another encoding at line 2"),
        ("переезд закрыт".encode("cp1251"), "code page other than Windows-1252"),
        (("the gate " * 50 + "переезд").encode("cp1251"), "code page other than Windows-1252"),
        ("gate 道口关闭".encode("gbk"), "code page other than Windows-1252"),
        ("gate ふみきりをしめる".encode("cp932"), "code page other than Windows-1252"),
        ("café\n".encode() + b"\xe9", "mixes UTF-8"),
        (codecs.BOM_UTF16_LE + b"a\0\n\0b", "UTF-16 text, but line 2 is damaged"),
        (bytes(range(256)) * 4, "binary file"),
    ],
)
def test_an_ambiguous_file_is_refused_with_the_cause(data, cause):
    with pytest.raises(InputError, match=f"a.txt: .*{cause}"):
        decode(data, "a.txt")


def test_a_web_page_is_decoded_in_the_code_page_that_it_names():
    page = '<meta charset="windows-1251">переезд'
    assert decode(page.encode("cp1251"), "a.html") == page


def test_a_converters_stand_ins_for_quotes_become_quotes():
    assert normalise("„on‟ ‗off‘") == "‘on’ ‘off’"


def test_typographic_forms_become_plain():
    assert normalise("15\u00a0km sig\u00adnal tra\ufb03c o\u200bff S\u201137") == "15 km signal traffic off S-37"


@pytest.mark.parametrize("text", ["8½", "10 mm²", "‘off’ “on”", "क्\u200dष दक्षिण"])
def test_fractions_powers_quotes_and_devanagari_are_kept(text):
    assert normalise(text) == text


def test_terminal_colour_codes_are_no_wording():
    assert normalise("\x1b[32m15 km/h\x1b[0m") == "15 km/h"
