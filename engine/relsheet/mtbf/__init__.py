"""Compliance test plans for a mean time between failures, with exponential lives (GOST 27.402)."""

from relsheet.mtbf.ageing import AgeingRisks, ageing_risks
from relsheet.mtbf.constancy import TrendTest, trend
from relsheet.mtbf.decision import Verdict, verdict
from relsheet.mtbf.evaluation import Characteristics, Risks, characteristics, risks
from relsheet.mtbf.log import Timeline, timeline
from relsheet.mtbf.periods import Period
from relsheet.mtbf.plan import Kind, Plan
from relsheet.mtbf.standard import StandardPlan, standard_plan, standard_plans
from relsheet.mtbf.synthesis import Design, default_max_time, design, least_max_time
from relsheet.mtbf.totals import MtbfLimits, demonstration_time, limits

__all__ = [
    "AgeingRisks",
    "Characteristics",
    "Design",
    "Kind",
    "MtbfLimits",
    "Period",
    "Plan",
    "Risks",
    "StandardPlan",
    "Timeline",
    "TrendTest",
    "Verdict",
    "ageing_risks",
    "characteristics",
    "default_max_time",
    "demonstration_time",
    "design",
    "least_max_time",
    "limits",
    "risks",
    "standard_plan",
    "standard_plans",
    "timeline",
    "trend",
    "verdict",
]
