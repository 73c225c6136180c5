"""Walls sized by capacity design, pushed in the solver with forces that let any storey give way."""

import pytest

from fem import Wall, pushover

WALLS = {
    "flat": {"span_mm": 3500, "storeys": 3, "web": {"kind": "flat", "thickness_mm": [3, 2.5, 1.5]}},
    "wide": {"span_mm": 5500, "storeys": 2, "web": {"kind": "flat", "thickness_mm": 2}},
    "corrugated": {"span_mm": 3000, "storeys": 2, "web": {"kind": "corrugated", "thickness_mm": 3}},
    "sandwich": {"span_mm": 4000, "storeys": 1, "web": {"kind": "sandwich", "thickness_mm": 3}},
    "reduced beams, W shapes": {
        "span_mm": 4500,
        "storeys": 2,
        "web": {"kind": "flat", "thickness_mm": [3, 2]},
        "reduced_beam_section": {},
        "sizing": {"series": "aisc"},
    },
}


def pushed(name, mesh):
    common = {"storey_height_mm": 3500, "gravity_kn": 100, "target_drift": 0.025}
    return pushover(Wall(**WALLS[name], **common, load_pattern="triangular"), mesh)


@pytest.mark.parametrize("mesh", ["coarse", pytest.param("standard", marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", WALLS)
def test_webs_yield_first_and_columns_form_no_mechanism(name, mesh):
    result = pushed(name, mesh)
    assert result.details["yield_order"][0]["part"] == "web"
    assert result.details["columns_yield_in_storeys"] == []
    assert max(storey["peak_drift"] for storey in result.details["storeys"]) < 1.3 * 0.025
