"""Whether the log agrees with a constant failure rate."""

from collections.abc import Iterator

from relsheet import mtbf
from relsheet.mtbf import statements
from relsheet.mtbf.constancy import trend_of_log
from relsheet.text import Text
from relsheet_workbooks.model.sheets import Block, Fact, Facts, Heading, Paragraph, Shown


def blocks(log: mtbf.Timeline) -> Iterator[Block]:
    found = trend_of_log(log.failure_times, log.total_time)
    if found is None:
        return
    yield Heading(Text("Is the failure rate constant?"))
    yield Facts(
        [
            Fact(
                Text("Shape of a power-law process"),
                Shown(found.shape, "0.00"),
                Text("1 is a constant failure rate; more is a rising one"),
            ),
            Fact(
                Text("p-value of the trend"),
                Shown(found.p_value, "0.000"),
                Text("below 0.05, the log contradicts a constant rate"),
            ),
        ]
    )
    yield Paragraph(statements.TREND, "note")
