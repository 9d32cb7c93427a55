"""The panel reads a designation at every key, so half of one must not be taken for another."""

import pytest

from acceptance import BadInput, parse_part


@pytest.mark.parametrize("whole", ["4x32x120 D81-5-73", "1,2 х 10 х 36 Д81-5-73", "40X20-3750"])
def test_the_beginning_of_a_size_is_not_taken_for_a_bearing_seat(whole):
    for length in range(1, 7):
        with pytest.raises(BadInput) as refusal:
            parse_part(whole[:length])
        assert "seat" not in str(refusal.value)
