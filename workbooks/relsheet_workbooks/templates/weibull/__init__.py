"""The Weibull workbook: a sample's distribution and design value by each method that covers it."""

from relsheet.diagnostics import collecting
from relsheet.text import Text
from relsheet_workbooks.model.batches import Results
from relsheet_workbooks.model.sheets import Sheet
from relsheet_workbooks.model.template import Inputs, Template
from relsheet_workbooks.templates.weibull import (
    details,
    distributions,
    form,
    reading,
    summary,
    two_samples,
    wording,
    working,
)
from relsheet_workbooks.templates.weibull.study import WeibullStudy


def _sheets(inputs: Inputs, results: Results) -> list[Sheet]:
    with reading.explaining(inputs):
        with collecting() as of_reading:
            sample, other = reading.sample(inputs), reading.second_sample(inputs)
        study = WeibullStudy.of(inputs, sample)
        sheets = (
            summary.sheet(study, of_reading),
            other and two_samples.sheet(study, other, inputs),
            distributions.sheet(study),
            details.sheet(study),
            working.sheet(study),
        )
    return [sheet for sheet in sheets if sheet]


TEMPLATE = Template(
    kind="weibull",
    title=Text("Weibull analysis of strength or life"),
    method=Text("GOST 32298-2013 (EN 12603), clauses 5-8"),
    sections=form.SECTIONS,
    tables=[form.SAMPLE, form.SECOND_SAMPLE],
    sheets=_sheets,
    sweep=[
        ("REL_WEIBULL_DESIGN", "data", "in_sample"),
        (None, "n", "in_n"),
        (None, "failure", "in_failure"),
        (None, "shape", "in_shape"),
        (None, "method", "in_method"),
        (None, "sides", "in_sides"),
        (None, "anchor", "in_anchor"),
        (None, "probability", "in_probability"),
        (None, "confidence", "0.8; 0.9; 0.95; 0.99"),
    ],
    reading=reading.sentences,
    aliases={
        "values": form.SAMPLE.sheet,
        "data": form.SAMPLE.sheet,
        "counts": form.SAMPLE.titles["count"],
        **wording.METHOD_NAMES,
    },
    sources={"values": "sample", "data": "sample"},
)
