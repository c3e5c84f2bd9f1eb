import numpy as np

from service_life import core
from service_life.core.display.palette import WORST_TO_BEST
from service_life.core.display.plan_years import year_bars
from service_life.core.display.plots import SIZE, bars_plot
from support import sample_house


def test_each_years_bar_is_as_high_as_its_figure():
    model = sample_house()
    bars = year_bars(core.make_programme(core.plan_building([(model, core.assess(core.read_inventory(model)))])), True)
    is_blue = np.isclose(bars_plot(bars, range(0))[..., :3], WORST_TO_BEST[4], atol=0.01).all(axis=2)
    middles = [round(14 + (at + 0.4) / len(bars.replacements) * (SIZE - 28)) for at in range(len(bars.replacements))]
    heights = is_blue[:, middles].sum(axis=0) / (SIZE - 28)
    assert np.allclose(heights, np.array(bars.replacements) / np.add(bars.replacements, bars.upkeep).max(), atol=0.01)
    assert is_blue[20].sum() > is_blue[-20].sum()  # the bottom row comes first
