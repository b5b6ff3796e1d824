import pytest
from support.rulebooks import compiled, listing, printed, rule


def limits(*parts):
    return compiled("limits", rule("1.1", *parts)).rows


def said(rows):
    return ", ".join(f"{'strict ' * row.strict}{row.bound} {row.value} {row.unit}" for row in rows)


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("The trolley shall not exceed 20KMPH.", "max 20 km/h"),
        ("Run at a speed not exceeding12 kilometres an hour.", "max 12 km/h"),
        ("No wagon shall be pushed over the hump at a speed exceeding 6 km/h.", "max 6 km/h"),
        ("No part of the mast shall be less than 900 mm from the wire.", "min 900 mm"),
        ("The gap shall in no case be more than 4 mm.", "max 4 mm"),
        ("The lamp is not used on trains which are more than 600 m long.", "strict min 600 m"),
        ("The leak shall be less than 2 mA.", "strict max 2 mA"),
        ("The earth shall read <3 ohms and the cable at least 5 Mega ohms.", "strict max 3 ohm, min 5 Mohm"),
        ("A siding of 700 m or more needs a second lamp.", "min 700 m"),
        ("Keep the book for 60 (Sixty) days.", "exact 60 day"),
        ("Keep the book for ten (10) years.", "exact 10 year"),
        ("Wait twenty-five minutes, then walk two hundred and fifty metres.", "exact 25 min, exact 250 m"),
        ("Rest for half an hour or 1½ hours.", "exact 0.5 h, exact 1.5 h"),
        ("Place the flags at 70 and 140 metres.", "exact 70 m, exact 140 m"),
        ("The post stands 200-250 metres out.", "min 200 m, max 250 m"),
        ("Set it between 500 msec and 2 sec.", "min 500 ms, max 2 s"),
        ("The speed is raised from 30 to 45 kmph.", "exact 30 km/h, exact 45 km/h"),
        ("It shall not exceed 40 kmph by day and 20 kmph by night.", "max 40 km/h, max 20 km/h"),
        ("Lay them not less than 900 m out and 12 metres apart.", "min 900 m, exact 12 m"),
        ("The maximum speed over the old bridge shall be 35 kmph.", "max 35 km/h"),
        ("Test the bell at least once in three months.", "max 3 month"),
        ("Paint the post once a year, and work 8 hours a day.", "exact 1 year, exact 8 h"),
        ("Stop in a wind of 70 kms and above per hour.", "min 70 km/h"),
        ("Report within 1,200 seconds.", "max 1200 s"),
        ("Fit a 5 A fuse on the 24V DC line.", "exact 5 A, exact 24 V"),
        ("The board stands at a distance of 30 mts.", "exact 30 m"),
    ],
)
def test_a_quantity_is_read_with_its_bound(sentence, expected):
    assert said(limits(sentence)) == expected


@pytest.mark.parametrize(
    "sentence",
    [
        "The grade is 1 in 80.",
        "The block ends at 15.30 hours, or at 0400 hrs.",
        "The gate is manned from 7 hrs to 19 hrs.",
        "Use form T/A 123 at signal 4A, beyond track 12T.",
        "A second lamp is kept in a WDM3A.",
        "See http://example.invalid/a%2012%20b.",
    ],
)
def test_gradients_clock_times_and_names_are_no_quantities(sentence):
    assert limits(sentence) == ()


def test_a_lead_in_bounds_the_quantities_of_its_list():
    rows = compiled(
        "limits", listing("The margin shall never be less than-", "150 m on the main line, or", "90 m")
    ).rows
    assert said(rows) == "min 150 m, min 90 m"
    assert (rows[0].address, rows[0].subject, rows[0].condition) == ("1.1(a)", "The margin", "on the main line")
    assert rows[1].quote == "The margin shall never be less than- 90 m"


def test_a_minimum_of_something_else_in_the_lead_in_bounds_nothing():
    rows = compiled(
        "limits", listing("These minimum checks are due:", "The ganger walks the line once in 2 days.")
    ).rows
    assert said(rows) == "exact 2 day"


def test_a_quantity_in_an_if_clause_is_a_trigger():
    rows = limits("If the halt exceeds 7 minutes, the Guard shall walk back at least 1.2 km.")
    assert [(row.role, row.si_value, row.si_unit) for row in rows] == [("trigger", 420, "s"), ("limit", 1200, "m")]
    assert rows[1].condition == "If the halt exceeds 7 minutes"


def test_each_quantity_keeps_its_own_condition():
    rows = limits("The speed must not exceed 40 kmph on a straight road and 20 kmph on a curve.")
    assert [(row.subject, row.condition) for row in rows] == [
        ("The speed", "on a straight road"),
        ("The speed", "on a curve"),
    ]


def test_a_cell_is_read_with_its_row_and_column():
    (row,) = limits(printed("Cable | Longest run", "Armoured | 300 m"))
    assert (row.value, row.subject, row.condition) == (300, "Armoured", "Longest run")


def test_what_cannot_be_a_row_is_reported_with_the_reason():
    reading = compiled("limits", rule("1.1", "Charge the pipe to 5 kg/cm2. Allow 10 mts."))
    assert reading.rows == ()
    assert [remark.message for remark in reading.remarks] == [
        "'5 kg/cm2' is in kg/cm2, which is not a unit of the limits table",
        "'10 mts' can mean metres or minutes",
    ]


def test_a_least_penalty_is_no_least_time():
    assert (
        said(limits(printed("Fault | Minimum penalty", "Sleeping | Loss of grade for a period of 2 years")))
        == "exact 2 year"
    )


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("A porter who has not worked the frame for over 4 months is tested again.", "strict min 4 month"),
        ("If the bell is not answered for more than 3 minutes, he shall telephone.", "strict min 3 min"),
        ("Vans not sealed and weighing more than 9 tonnes go last.", "strict min 9 t"),
        ("See that the road is not blocked for more than 12 minutes.", "max 12 min"),
        ("The van shall not be held for more than 12 minutes.", "max 12 min"),
        ("The van shall not, when the rails are wet, exceed 12 kmph.", "max 12 km/h"),
        ("It shall not be worn to such an extent that the web falls below 9 mm.", "min 9 mm"),
    ],
)
def test_a_negation_turns_only_the_bound_that_it_governs(sentence, expected):
    assert said(limits(sentence)) == expected


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ("Keep them at least one span or 60 metres apart.", "min 60 m"),
        ("It shall cover at least three panels (39 metres).", "min 39 m"),
        ("Run at a speed not exceeding the booked speed or 35 kmph, whichever is less.", "max 35 km/h"),
        ("Turn out within the set time of 20 minutes.", "max 20 min"),
        ("Vans out for more than 20 days or 4000 km are examined.", "strict min 20 day, strict min 4000 km"),
        ("Set pegs not more than 3 m apart on banks and 2 m apart on bridges.", "max 3 m, max 2 m"),
        ("A speed of 12 kmph shall not be exceeded.", "max 12 km/h"),
        ("Run at 12 kmph or such lower speed as is ordered.", "max 12 km/h"),
        ("For this earth 4 ohms is the maximum.", "max 4 ohm"),
        ("The trench shall be min. 70 cm deep.", "min 70 cm"),
        (
            "The minimum distance of a lamp room from a fuel store (such as one for oil, gas or coal) kept by the "
            "railway or by any of its tenants or contractors shall be 40 metres.",
            "min 40 m",
        ),
        ("Report a closure that lasts over a week.", "strict min 1 week"),
    ],
)
def test_a_bound_is_found_when_it_does_not_stand_just_before_its_quantity(sentence, expected):
    assert said(limits(sentence)) == expected


def test_a_forbidden_range_is_not_one_to_comply_with():
    (forbidden,) = limits("No van shall be left within 25 metres of the gate.")
    (required,) = limits("The van shall be left within 25 metres of the gate.")
    assert (forbidden.role, required.role) == ("trigger", "limit")


def test_a_provision_printed_twice_gives_its_rows_once_unless_the_copies_differ():
    copies = [rule("1.1", f"The trolley shall not exceed {speed} km/h.") for speed in (20, 20, 25)]
    assert said(compiled("limits", *copies).rows) == "max 20 km/h, max 25 km/h"
