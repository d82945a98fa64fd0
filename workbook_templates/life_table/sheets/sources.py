"""What the sheets of results are made from."""

from workbook_templates.calibration import coefficients
from workbook_templates.life_table.content import Content
from workbook_templates.life_table.sheets import calibration, checks, who
from workbook_templates.life_table.sheets.chart_data import ChartData
from workbook_templates.life_table.sheets.fits import Fits, TableFits
from workbook_templates.life_table.sheets.health import Health
from workbook_templates.machinery.audit.identities import check_identities
from workbook_templates.machinery.audit.sheet import Audit
from workbook_templates.machinery.formulas import TableCells
from workbook_templates.machinery.page import Page
from workbook_templates.pasted_table.build import add_paste


class Sources:
    """It writes the sheets for input and the working sheets.

    `steps` are those of the Checks sheet. `outside_range` and `does_not_add_up` refer to warnings, or to "".
    """

    def __init__(self, pages: dict[str, Page], content: Content, audit: Audit) -> None:
        self.content, self.data = content, ChartData(pages["Chart data"])
        self.table = table = TableCells(pages["Life table"], "B")
        self.reading = reading = add_paste(table.page.workbook, tables=content.pasted)
        self.steps = checks.begin(pages["Checks"], content, reading, table)
        self.who = who.write(pages["WHO"], pages["WHO paste"], pages["WHO lookup"], content.who, reading)
        self.health = Health(pages["Health"], table, reading, self.who)
        self.bx = checks.bx_estimates(self.steps, table)
        self.fits = Fits(pages["Fits"], content.addin)
        fitted = TableFits(self.fits, "Table", table)
        self.weibull, self.modal_age = fitted.weibull, fitted.modal_age
        self.weibull_line = fitted.weibull_line(self.data)
        self.gompertz, self.gompertz_line = fitted.gompertz(self.data)
        outside_range = coefficients.warning("result_calibrated", calibration.VALUES)
        self.outside_range = self.steps.add("Warning on calibrated", outside_range)
        self.does_not_add_up = check_identities(audit, table)
