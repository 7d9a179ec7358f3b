"""The tests that demonstrate the requirement in either form."""

from relsheet.formulas.cells.grid import Cell
from relsheet.text import Text
from relsheet.trials import (
    probability_of_at_most,
)
from relsheet_workbooks.model.probabilities import shown_probability
from relsheet_workbooks.model.sheets import (
    Block,
    Fact,
    Heading,
    Paragraph,
    Sheet,
    Shown,
    Table,
    TableColumn,
)
from relsheet_workbooks.templates.flight import wording
from relsheet_workbooks.templates.flight.study import FlightStudy

Row = list[Cell | Shown]


def sheet(study: FlightStudy) -> Sheet:
    failures = study.outlooks[0]
    needed = study.needed[failures]
    other = next(each for each in needed.bounds if each != study.method)
    finding = Text(
        "Tests to demonstrate the lower bound {required}, with {m} allowed to fail: {needed} by "
        "{method} ({others} by {other}).",
        required=study.required_bound,
        m=failures,
        needed=needed.bounds[study.method],
        method=wording.METHOD_NAMES[study.method],
        others=needed.bounds[other],
        other=wording.METHOD_NAMES[other],
    )
    return Sheet(
        Text("Demonstration"),
        Text("Tests that demonstrate the requirement"),
        wording.FORMS,
        [
            Heading(Text("Requirement for the vehicle")),
            wording.requirement(study),
            *_form_1(study),
            *_form_2(study),
        ],
        headline="" if study.scenarios else finding,
        conclusion=Paragraph(finding, "strong"),
        diagnostics=study.requirement_diagnostics,
        has_answer=not (study.flown or study.scenarios),
        stands_alone=True,
        figures=[
            Fact(Text("Tests by the chosen method"), needed.bounds[study.method], key="trials"),
            Fact(Text("Tests by Clopper-Pearson"), needed.bounds["exact"], key="exact_trials"),
            Fact(Text("Tests for form 1"), needed.form_1, key="estimate_trials"),
        ],
    )


def _form_1(study: FlightStudy) -> list[Block]:
    rows: list[Row] = [
        [
            f"m = {m}",
            each.for_sigma,
            each.for_reliability,
            Shown(each.form_1, tone="strong"),
            _passing(study, each.form_1, m),
        ]
        for m, each in study.needed.items()
        if each.form_1
    ]
    titles = [
        Text("Random failures planned for"),
        Text("Tests for the standard deviation"),
        Text("Tests for the estimate"),
        Text("Tests for both"),
        wording.AT_MOST,
    ]
    table = Table([TableColumn(title, "0") for title in titles], rows)
    return [Heading(Text("Form 1: the estimate and its standard deviation")), table] if rows else []


def _form_2(study: FlightStudy) -> list[Block]:
    rows: list[Row] = [
        [
            f"m = {m}",
            *(
                Shown(each.bounds[method], tone="strong" if method == study.method else "plain")
                for method in wording.METHOD_NAMES
            ),
            _passing(study, each.bounds[study.method], m),
        ]
        for m, each in study.needed.items()
    ]
    titles = [
        Text("Random failures planned for"),
        Text("Tests by the uniform prior"),
        Text("Tests by Clopper-Pearson"),
        wording.AT_MOST,
    ]
    remark = Text(
        "Probabilities are for the number of tests in bold, if the true reliability is "
        "{reliability}. A vehicle that only just meets a requirement is unlikely to demonstrate "
        "it. A test with m = 0 is a success run.",
        reliability=study.reliability,
    )
    return [
        Heading(Text("Form 2: the lower confidence bound")),
        Table([TableColumn(title, "0") for title in titles], rows),
        Paragraph(remark, "note"),
        wording.TWO_BOUNDS,
    ]


def _passing(study: FlightStudy, trials: int, failures: int) -> Shown:
    return shown_probability(probability_of_at_most(trials, failures, study.reliability))
