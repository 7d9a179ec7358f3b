"""The sheet that compares the Weibull, lognormal and exponential distributions."""

from contextlib import suppress

from relsheet import InputError, life
from relsheet.life import LifeFit
from relsheet.text import Text
from relsheet_workbooks.model.sheets import (
    Fact,
    Heading,
    Paragraph,
    Sheet,
    Shown,
    Table,
    TableColumn,
)
from relsheet_workbooks.templates.weibull import chart, details, wording
from relsheet_workbooks.templates.weibull.study import WeibullStudy
from relsheet_workbooks.templates.weibull.wording import DISTRIBUTION_NAMES, limit_columns, limits


def sheet(study: WeibullStudy) -> Sheet | None:
    ranking, lead = study.ranking, study.lead
    if ranking is None:
        return None
    fits = {
        each.distribution: life.fit(
            study.sample, each.distribution, "mle", lead.confidence, lead.sides
        )
        for each in ranking.candidates
    }
    scores = Table(
        [
            TableColumn(Text("Distribution")),
            TableColumn(Text("Log-likelihood"), "0.00"),
            TableColumn("AICc", "0.00"),
            TableColumn(Text("{criterion} above the best", criterion=ranking.criterion), "0.00"),
            TableColumn(Text("Shape")),
            TableColumn(wording.with_unit(study, Text("Scale"))),
        ],
        [
            [
                DISTRIBUTION_NAMES[each.distribution],
                *each[1:],
                wording.figure(fits[each.distribution].shape.value),
                wording.figure(fits[each.distribution].scale.value, wording.digits(lead)),
            ]
            for each in ranking.candidates
        ],
    )
    title = Text("Design value at {probability}", probability=wording.percent(study.probability))
    best = ranking.plausible[0]
    remark = Text("too few failures to choose") if ranking.has_too_few_failures else ""
    return Sheet(
        Text("Distributions"),
        Text("Which distribution fits the sample"),
        Text("Maximum likelihood, ranked by the Akaike criterion {name}", name=ranking.criterion),
        [
            scores,
            Paragraph(
                Text(
                    "The Weibull or the lognormal distribution is ruled out if its AICc is 4 above "
                    "the other's, and the exponential one by a likelihood-ratio test of the shape. "
                    "With fewer than 10 failures the order is by the uncorrected AIC. For the "
                    "lognormal distribution the shape is σ of ln x, and the scale is the median."
                ),
                "note",
            ),
            Heading(wording.with_unit(study, title)),
            Table(
                [TableColumn(Text("Distribution")), *limit_columns(lead)],
                [[DISTRIBUTION_NAMES[name], *_design(study, each)] for name, each in fits.items()],
            ),
            chart.distributions_chart(study, fits),
            Paragraph(details.about_points(study.sample), "note"),
        ],
        conclusion=Paragraph(ranking.statement(study.probability), "strong"),
        figures=[
            Fact(
                Text("Best-fitting distribution"),
                DISTRIBUTION_NAMES[best],
                remark,
                "distribution",
                best,
            )
        ],
    )


def _design(study: WeibullStudy, fitted: LifeFit) -> list[Shown]:
    with suppress(InputError):
        return limits(fitted, fitted.quantile(study.probability), wording.digits(study.lead))
    return [wording.MISSING] * len(limit_columns(fitted))
