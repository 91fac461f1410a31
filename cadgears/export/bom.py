"""The bill of materials."""

import csv
import io
from typing import Any

from cadgears.catalog.materials import substance
from cadgears.core.mechanism import Mechanism
from cadgears.core.results import Analysis


def part_rows(mechanism: Mechanism, analysis: Analysis | None = None) -> list[dict[str, Any]]:
    """Return a row for each part to make, and then for each part to buy."""
    return [row for row in all_part_rows(mechanism, analysis) if row["source"] != "included"]


def all_part_rows(mechanism: Mechanism, analysis: Analysis | None = None) -> list[dict[str, Any]]:
    """Return the rows of the parts list, also for each part that comes with another.

    With the `analysis`, each bearing's row says what ratings it needs.
    """
    needs = _least_ratings(analysis) if analysis else {}
    return [
        {
            "name": part.name,
            "quantity": mechanism.quantity(part),
            "source": "included" if part.comes_with else part.source,
            "material": substance(part.material).title,
            "description": "; ".join(filter(None, (part.full_description, needs.get(part.name)))),
        }
        for part in sorted(mechanism.parts, key=lambda part: part.source != "make")
    ]


def _least_ratings(analysis: Analysis) -> dict[str, str]:
    """Return, by the name of each bearing, the words for the load ratings that it needs."""
    return {
        row["part"]: f"rated at least C {row['least_dynamic_rating']} N and "
        f"C0 {row['least_static_rating']} N"
        for row in analysis.as_dict().get("bearing_ratings", ())
    }


def bom(mechanism: Mechanism, analysis: Analysis | None = None) -> bytes:
    """Return the bill of materials as CSV in UTF-8.

    Only text beyond ASCII gets the byte-order mark that Excel needs.
    """
    rows = [list(row.values()) for row in part_rows(mechanism, analysis)]
    rows += [[s.name, 1, "buy", "", s.description] for s in mechanism.supplies]
    sheet = io.StringIO()
    writer = csv.writer(sheet)
    writer.writerow(["part", "quantity", "source", "material", "description"])
    writer.writerows([_not_a_formula(str(cell)) for cell in row] for row in rows)
    text = sheet.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _not_a_formula(cell: str) -> str:
    """Keep a spreadsheet from reading text as a formula."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell
