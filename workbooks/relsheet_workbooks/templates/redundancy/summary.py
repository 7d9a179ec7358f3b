"""The synthesis sheet: the chosen structure, beside that of the other criterion."""

from relsheet.formulas.cells.grid import Cell
from relsheet.redundancy import Structure
from relsheet.redundancy.diagnostics import about_requirement
from relsheet.redundancy.ladders import MAX_SEARCHED_ELEMENTS
from relsheet.text import Text, joined
from relsheet_workbooks.model.probabilities import as_typed, rounded, shown_probability
from relsheet_workbooks.model.sheets import (
    Block,
    Fact,
    Facts,
    Heading,
    Paragraph,
    Sheet,
    Shown,
    Table,
    TableColumn,
)
from relsheet_workbooks.templates.redundancy import alternatives, charts
from relsheet_workbooks.templates.redundancy.study import RedundancyStudy
from relsheet_workbooks.templates.redundancy.wording import (
    CRITERION_NAMES,
    DECIMALS,
    ELEMENT_AXIS,
    METHOD,
    STRUCTURE,
    SUBSYSTEM_AXIS,
    briefly,
    critical,
    least_p,
    out_of,
    percent,
)


def sheet(study: RedundancyStudy) -> Sheet:
    findings = [_by_criterion(study), *_by_element(study)]
    headline = joined(each.text for each in findings)
    is_bad = any(each.tone == "bad" for each in findings)
    return Sheet(
        Text("Synthesis"),
        Text("Synthesis of a redundant subsystem"),
        METHOD,
        [
            Heading(Text("Requirement for the subsystem")),
            _given(study),
            *_structures(study),
            *_outputs(study),
            charts.against_p(study),
            *charts.gain_against_p(study),
            *alternatives.tolerances(study),
            *alternatives.rungs(study),
            charts.ladder_against_p(study),
            charts.against_multiplicity(study),
            charts.optimum_p(study),
        ],
        headline=headline,
        conclusion=Paragraph(headline, "bad" if is_bad else "good"),
        diagnostics=about_requirement(study.tolerance, study.required, study.p),
        has_answer=True,
        figures=_headline_figures(study),
    )


def _headline_figures(study: RedundancyStudy) -> list[Fact]:
    labels = {
        "n": Text("Elements in all, n"),
        "m": Text("Elements that must work, m"),
        "tolerance": Text("Realizable tolerance"),
        "p": ELEMENT_AXIS,
        "reliability": SUBSYSTEM_AXIS,
        "least_p": Text("Least p that meets the requirement"),
    }
    values: dict[str, Cell | Shown] = {}
    if best := study.chosen[study.criterion]:
        structure = best.structure
        values = {
            "n": structure.n,
            "m": structure.m,
            "tolerance": Shown(structure.tolerance, percent(structure.tolerance)),
            "p": shown_probability(best.p, DECIMALS),
            "reliability": shown_probability(best.reliability, DECIMALS, study.required),
            "least_p": least_p(structure, study.required),
        }
    return [Fact(label, values.get(key), key=key) for key, label in labels.items()]


def _by_criterion(study: RedundancyStudy) -> Paragraph:
    best = study.chosen[study.criterion]
    if best is None:
        return Paragraph(_not_reached(study, CRITERION_NAMES[study.criterion]), "bad")
    finding = Text(
        "{structure}: of {n} elements, {m} must work. Elements of reliability {p} give the "
        "subsystem {reliability}.",
        structure=out_of(best.structure),
        n=best.structure.n,
        m=best.structure.m,
        p=rounded(best.p, DECIMALS),
        reliability=rounded(best.reliability, DECIMALS, study.required),
    )
    return Paragraph(finding, "good")


def _not_reached(study: RedundancyStudy, criterion: Text) -> Text:
    first = study.rungs[0]
    return Text(
        "{criterion}: no optimum of up to {max_n} elements reaches {required} at the realizable "
        "tolerance {spares}/{n}. Allow more elements, take a smaller tolerance, or take one of "
        "the structures of this tolerance, listed below, with its least p.",
        criterion=criterion,
        max_n=study.max_n,
        required=study.required,
        spares=first.spares,
        n=first.n,
    )


def _by_element(study: RedundancyStudy) -> list[Paragraph]:
    if study.p is None:
        return []
    if study.smallest is None:
        finding = Text(
            "With the chosen element, p = {p}, no structure of up to {limit} elements meets the "
            "requirement within the tolerance.",
            p=study.p,
            limit=MAX_SEARCHED_ELEMENTS,
        )
        return [Paragraph(finding, "bad")]
    if study.smallest.n == 1:
        finding = Text("The chosen element, p = {p}, needs no redundancy.", p=study.p)
    else:
        finding = Text(
            "With the chosen element, p = {p}, the smallest structure is {structure}.",
            p=study.p,
            structure=out_of(study.smallest),
        )
    return [Paragraph(finding, "strong")]


def _given(study: RedundancyStudy) -> Facts:
    scope = Text(
        "{criterion}; levels up to {level}; n up to {n}",
        criterion=CRITERION_NAMES[study.criterion],
        level=study.max_level,
        n=study.max_n,
    )
    facts = [Fact(Text("Subsystem"), study.subsystem)] if study.subsystem else []
    facts.append(Fact(Text("Assigned tolerance"), Shown(study.tolerance, "0.0###%")))
    if nominal := study.inputs.read("nominal"):
        unit, shares = study.inputs.read("unit"), (study.tolerance, 1 - study.tolerance)
        lost, left = (float(f"{nominal * share:.12g}") for share in shares)
        facts += [
            Fact(Text("Nominal output"), nominal, unit),
            Fact(Text("Assigned tolerance, absolute"), lost, unit),
            Fact(Text("Least acceptable output"), left, unit),
        ]
    facts += [
        Fact(Text("Required reliability of the subsystem"), as_typed(study.required)),
        Fact(Text("Scope of the synthesis"), scope),
    ]
    return Facts(facts)


def _structures(study: RedundancyStudy) -> list[Block]:
    rows = [_figures(study, *proposal) for proposal in study.proposals]
    missing = [
        Paragraph(_not_reached(study, CRITERION_NAMES[criterion]), "warning")
        for criterion, best in study.chosen.items()
        if best is None and criterion != study.criterion
    ]
    if not rows:
        return [*missing]
    columns = [
        TableColumn(""),
        TableColumn(STRUCTURE),
        TableColumn(Text("Output tolerance")),
        TableColumn(Text("Mass ratio"), "0.000"),
        TableColumn("p"),
        TableColumn("Pc"),
        TableColumn("1 - Pc", "0.00E+00"),
        TableColumn(Text("Least p")),
        TableColumn(Text("Critical p")),
    ]
    legend = Text(
        "Each of the n elements gives 1/n of the nominal output, and m of them must work. p is the "
        "reliability of an element, and Pc that of the subsystem. The mass ratio n/m takes mass as "
        "proportional to output. An optimum is the largest gain over one element, not the cheapest "
        "design: any p from the least (rounded up) meets the requirement. Below the critical p the "
        "structure is worse than one element."
    )
    return [
        Heading(Text("Synthesized structure")),
        Table(columns, rows),
        *missing,
        Paragraph(legend, "note"),
    ]


def _outputs(study: RedundancyStudy) -> list[Block]:
    nominal, unit = study.inputs.read("nominal"), study.inputs.read("unit")
    if not nominal or not study.proposals:
        return []
    titles = (Text("Output of an element"), Text("Absolute tolerance"), Text("Output left"))
    rows: list[list[Cell | Shown]] = [
        [
            name,
            briefly(structure),
            structure.element_output(nominal),
            structure.absolute_tolerance(nominal),
            structure.least_output(nominal),
        ]
        for name, structure, _ in study.proposals
    ]
    columns = [TableColumn(""), TableColumn(STRUCTURE)]
    columns += (TableColumn(joined([x, unit], ",\n") if unit else x) for x in titles)
    remark = Text(
        "The absolute tolerance is the output that is lost once all spares have failed, equation "
        "(1.4)."
    )
    return [Heading(Text("Outputs")), Table(columns, rows), Paragraph(remark, "note")]


def _figures(
    study: RedundancyStudy, name: str, structure: Structure, p: float
) -> list[Cell | Shown]:
    return [
        name,
        Shown(briefly(structure), tone="strong"),
        Shown(structure.tolerance, percent(structure.tolerance)),
        structure.mass_ratio,
        as_typed(p) if p == study.p else shown_probability(p, DECIMALS),
        shown_probability(structure.reliability(p), DECIMALS, study.required),
        structure.unreliability(1 - p),
        least_p(structure, study.required),
        critical(structure),
    ]
