from datetime import date, datetime

import pytest

from workstation.errors import AsientoError
from workstation.typed_dates import day_of, moment_of


def test_a_day_may_have_spaces_around_it_and_a_time():
    assert day_of(" 2026-03-02 ") == day_of("2026-03-02 10:30") == date(2026, 3, 2)
    assert moment_of("2026-03-02 10:30") == datetime(2026, 3, 2, 10, 30)


@pytest.mark.parametrize("text", ["2/3/26", "2026-02-30", "0026-03-02", "9999-12-31"])
def test_what_is_not_a_date_is_named(text):
    with pytest.raises(AsientoError, match=f"'{text}' is not a date"):
        day_of(text)
