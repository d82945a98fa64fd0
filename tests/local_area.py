"""A made-up area, as the health expectancy workbook is filled with it."""

from hlyl.health_expectancy.survey import Survey
from hlyl.reading.reader import read_raw_cells
from hlyl.sampling.chiang import observed_counts
from tests import independent_gaps as book

SURVEY = Survey.of(
    [0, 15, 45, 65, 80], [0.02, 0.06, 0.15, 0.3, 0.55], [900, 2400, 1800, 900, 300], [0, 0, 0, 0.02, 0.2]
)


def local_area(rows=None):
    (given,) = read_raw_cells(book.cells(rows or book.area()))
    return observed_counts(given), SURVEY
