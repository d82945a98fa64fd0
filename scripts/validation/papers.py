"""All the published tables, summed up for the page and in full for the CSV."""

import csv
import io
from functools import cache

import numpy as np

from scripts import pages
from scripts.validation import other_papers, skiadas_2016, skiadas_2019

TABLES = {
    "2019 Table I": skiadas_2019.table_1,
    "2019 Table II": skiadas_2019.table_2,
    "2019 Table III": skiadas_2019.table_3,
    "2019 Table IV": skiadas_2019.table_4,
    "2019 Fig. 6": skiadas_2019.figure_6,
    "2016 Table I": skiadas_2016.table_1,
    "2016 Table II": skiadas_2016.table_2,
    "2016 Table III": skiadas_2016.table_3,
    "2016 Table IV": skiadas_2016.table_4,
    "2016 Table V": skiadas_2016.table_5,
    "2016 Table VI": skiadas_2016.table_6,
    "Dotlačilová 1": other_papers.attachment_1,
    "Dotlačilová 2": other_papers.attachment_2,
    "Antsiranana Table 3": other_papers.antsiranana_table_3,
    "Antsiranana Table 4": other_papers.antsiranana_table_4,
}


@cache
def figures(table):
    return list(TABLES[table]())


def differences(table, quantity):
    return np.abs([figure.difference for figure in figures(table) if figure.quantity == quantity])


def summary_table():
    rows = []
    for table in TABLES:
        gaps = {f.quantity: differences(table, f.quantity) for f in figures(table)}
        columns = [
            (name, len(gap), f"{np.median(gap):.3f}", f"{gap.max():.3f}") for name, gap in gaps.items()
        ]
        rows.append([table, *("<br>".join(map(str, column)) for column in zip(*columns, strict=True))])
    return pages.markdown(["Published table", "Quantity", "Values", "Median difference", "Largest"], rows)


def details():
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["table", "quantity", "case", "published", "ours", "difference"])
    for table in TABLES:
        for figure in figures(table):
            numbers = (figure.published, round(figure.ours, 4), round(figure.difference, 4) + 0)
            writer.writerow([table, figure.quantity, figure.case, *numbers])
    return text.getvalue()
