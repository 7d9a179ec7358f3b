"""Life data with any censoring: Weibull, lognormal and exponential fits, and tests to plan."""

from relsheet.life.analysis import LifeFit, fit, rank
from relsheet.life.comparison import SampleComparison, compare
from relsheet.life.data import LifeData
from relsheet.life.estimate import Estimate
from relsheet.life.nonparametric import EmpiricalPoints, points
from relsheet.life.planning import DemonstrationTest, demonstration
from relsheet.life.ranking import Ranking

__all__ = [
    "DemonstrationTest",
    "EmpiricalPoints",
    "Estimate",
    "LifeData",
    "LifeFit",
    "Ranking",
    "SampleComparison",
    "compare",
    "demonstration",
    "fit",
    "points",
    "rank",
]
