"""Workbooks that openpyxl and LibreOffice wrote, and by hand what only other programs write."""
import datetime as dt
import shutil
import subprocess
import sys
import unittest
import zipfile

from support import Case, skip_all

sys.path.append("/usr/lib/python3/dist-packages")  # Debian's openpyxl serves any Python.
try:
    import openpyxl
    from openpyxl.utils.datetime import CALENDAR_MAC_1904
except ImportError:
    skip_all("openpyxl is not installed")

OFFICE = shutil.which("soffice")
CLOCK = ["--windows", "--speed", 60]
SQUARE = [["name", "x", "y"], ["H", 0, 0], ["A", 30, 0], ["B", 30, 40], ["C", 0, 40]]


def book_of(rows, formats={}):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, code in formats.items():
        book.active[cell].number_format = code
    return book


def day_plan():
    """Each of its times is another kind of cell."""
    return book_of([["name", "x", "y", "Opens", "Closes", "Service"],
                    ["H", 0, 0, dt.time(8), dt.timedelta(hours=25), None],
                    ["A", 30, 0, dt.datetime(2026, 3, 4, 9), dt.date(2026, 3, 4), dt.timedelta(minutes=15)],
                    ["B", 30, 40, "10:30", dt.time(13, 5), 1 / 48],
                    ["C", 0, 40, 1200, dt.datetime(2026, 3, 4, 13), 0.25]],
                   {"E2": "[h]:mm", "E4": "h:mm AM/PM", "F4": "[mm]", "D5": '00":"00', "E5": "hh:mm", "F5": '0.0" h"'})


def laid_out():
    """A title, a header of two rows, a merged window, a hidden row, and notes beside and below."""
    book = book_of([["Tuesday's round"], [], ["name", "x", "y", "Window", None, "Crates"],
                    [None, None, None, "From", "To"], ["H", 0, 0, dt.time(8), dt.time(17), "=0", None, "van 2"],
                    [7, 30, 0, dt.time(9), dt.time(12), "=1+2"], [1.1, 30, 40, None, None, "=F6*2"],
                    ["# 5 Main St", 0, 40, None, None, 1], [None] * 7 + ["keys at the desk"], [], ["Checked"]],
                   {"A6": '"C-"000'})
    for cells in ["A1:F1", "A3:A4", "B3:B4", "C3:C4", "D3:E3", "F3:F4", "D6:D7", "E6:E7"]:
        book.active.merge_cells(cells)
    book.active.row_dimensions[7].hidden = True
    return book


class Workbooks(Case):
    def save(self, book, name="a.xlsx"):
        book.save(self.folder / name)
        return name

    def rewritten(self, name, change):
        with zipfile.ZipFile(self.folder / name) as old, zipfile.ZipFile(self.folder / "b.xlsx", "w") as new:
            for path in old.namelist():
                new.writestr(*change(path, old.read(path).decode()))
        return "b.xlsx"

    def in_order(self, file, *words):
        return self.json_of("eval", file, self.write("r.sol", "Route #1: 1 2 3\n"), *words)

    def assert_day_plan(self, file):
        answer = self.in_order(file, *CLOCK)
        self.assertEqual([visit["departure"] for visit in answer["schedule"][0]], [480, 555, 660, 735, 775])
        self.assertEqual(answer["warnings"], [])

    def assert_laid_out(self, file):
        answer = self.in_order(file, *CLOCK)
        self.assertEqual([visit["departure"] for visit in answer["schedule"][0]], [480, 540, 580, 610, 650])
        for words in ["filtered out were read like the others: 7", "D6:D7, E6:E7", ":9: this row lies outside"]:
            self.assertIn(words, str(answer["warnings"]))
        answer = self.json_of("solve", file, *CLOCK, "--iterations", 9)
        self.assertEqual(sorted(answer["labels"][0]), ["# 5 Main St", "1.1", "C-007", "H"])
        self.assertIn("'Window From' as earliest", answer["read_as"])

    def test_times_of_every_style(self):
        self.assert_day_plan(self.save(day_plan()))
        for setting, value in [("epoch", CALENDAR_MAC_1904), ("iso_dates", True)]:
            book = day_plan()
            setattr(book, setting, value)
            self.assert_day_plan(self.save(book))

    def test_a_layout_for_people(self):
        self.assert_laid_out(self.save(laid_out()))

    @unittest.skipUnless(OFFICE, "LibreOffice is not installed")
    def test_as_libreoffice_saves_them(self):
        matrix = book_of([[None, "H", "A", "B"], ["H", 0, "=NA()", 4], ["A", 3, 0, 5], ["B", 4, 6, 0]])
        filled = book_of(SQUARE + [["=F1", "=G1", "=H1"]])
        names = [self.save(book, f"{i}.xlsx") for i, book in enumerate([day_plan(), laid_out(), matrix, filled])]
        subprocess.run([OFFICE, f"-env:UserInstallation={self.folder.as_uri()}/profile", "--headless", "--convert-to",
                        "xlsx", "--outdir", "saved", *names], cwd=self.folder, check=True, capture_output=True)
        self.assert_day_plan("saved/0.xlsx")
        self.assert_laid_out("saved/1.xlsx")
        self.assertEqual(self.in_order("saved/1.xlsx", "--capacity", 10)["schedule"][0][-1]["load"], 10)
        answer = self.json_of("solve", "saved/2.xlsx")
        self.assertEqual(answer["cost"], 4 + 6 + 3)
        self.assertIn("C2 #N/A", str(answer["warnings"]))
        self.assertIn(":6: the last row has only zeros", self.json_of("solve", "saved/3.xlsx")["warnings"][0])

    def test_formulas_without_a_value_are_no_zeros(self):
        file = self.save(laid_out())
        zeros = self.rewritten(file, lambda path, text: (path, text.replace("<v></v>", "<v>0</v>")
                                                         .replace("<v/>", "<v>0</v>").replace("<v />", "<v>0</v>")))
        for name in [file, zeros]:
            said = self.run_command("solve", name, "--capacity", 10, status=2).stderr
            self.assertIn("never calculated: F5, F6, F7", said)

    def test_numbers_keep_their_values_and_positions_may_be_text(self):
        file = self.save(book_of([["x", "y"], [0, 0], [1.125, 0], [1.125, "2,5"], ["0", 2.5]]))
        self.assertEqual(self.json_of("solve", file)["cost"], 7.25)
        book = book_of([["Plan for the week"], ["Ask at the desk"]])
        sheet = book.create_sheet("Stops")
        for row in [["name", "WKT"], ["A", "POINT (-8.5 47.25)"], ["B", "POINT (-8.5 48.25)"]]:
            sheet.append(row)
        self.assertAlmostEqual(self.json_of("solve", self.save(book))["cost"], 2 * 111.195, places=2)

    def test_numbers_as_names_read_as_shown(self):
        cases = [(7, "00000", "00007"), (1234.5, "#,##0.00", "1,234.50"), (0.1 + 0.2, "General", "0.3"),
                 (5551234, "000\\-0000", "555-1234"), (2.5, "0.0#", "2.5"), (0.25, "0%", "25%")]
        book = book_of([["name", "x", "y"]] + [[value, i, i * i] for i, (value, _, _) in enumerate(cases)],
                       {f"A{i + 2}": code for i, (_, code, _) in enumerate(cases)})
        self.assertEqual(set(self.json_of("solve", self.save(book))["labels"][0]), {shown for _, _, shown in cases})

    def test_escapes_and_parts_under_other_names(self):
        def moved(path, text):
            for old, new in [("xl/workbook.xml", "book/main.xml"), ("xl/_rels/workbook.xml", "book/_rels/main.xml")]:
                path, text = path.replace(old, new), text.replace(old, new)
            for part in ["worksheets/", "sharedStrings", "styles"]:
                text = text.replace(f'Target="{part}', f'Target="./../x%6C/{part}')
            return path, text.replace(">A<", ">Dock_x000D_\nB_x005F_x0041_ _xD83D__xDE9A_<")
        answer = self.json_of("solve", self.rewritten(self.save(book_of(SQUARE)), moved))
        self.assertEqual((answer["cost"], sorted(answer["labels"][0])[2]), (140, "Dock B_x0041_ \U0001f69a"))

    def test_stops_and_their_times_in_one_workbook(self):
        book = book_of([["Customer"], ["H"], ["A"], ["B"]])
        sheet = book.create_sheet("Times")
        for name, row in [(None, "HAB"), ("H", [0, 10, 70]), ("A", [20, 0, 5]), ("B", [65, 9, 0])]:
            sheet.append([name, *(dt.timedelta(minutes=cell) if name else cell for cell in row)])
        file = self.save(book)
        done = self.run_command("solve", file, "--table", "Sheet", "--travel", file, "--travel-table", "Times")
        self.assertEqual(("Tour: 80 min" in done.stdout, done.stderr), (True, ""))

    def test_a_matrix_has_notes_beside_it_and_its_unit_in_its_style(self):
        book = book_of([[None, "H", "A", "B"], ["H", 0, 1, 4, None, "at rush hour"], ["A", 3, 0, 5], ["B", 4, 6, 0], [],
                        ["Source: maps"]], {f"{column}{row}": '0 "km"' for column in "BCD" for row in "234"})
        done = self.run_command("solve", self.write("a.csv", "name\nH\nA\nB\n"), "--travel", self.save(book))
        self.assertIn("Tour: 10 km", done.stdout)
        self.assertIn("notes: row 2 'at rush hour', row 6 'Source: maps'", done.stderr)

    def test_one_heading_over_a_window_and_a_number_typed_as_a_time(self):
        rows = [[*row, dt.time(8), dt.time(17)] for row in SQUARE[1:]]
        book = book_of([SQUARE[0] + ["Time window"]] + rows)
        book.active.merge_cells("D1:E1")
        self.assertIn("column 5 was taken as latest", str(self.in_order(self.save(book), *CLOCK)["warnings"]))
        book.active["E3"].value = 9
        self.assertIn("hold days: E3 9", str(self.in_order(self.save(book), *CLOCK)["warnings"]))


unittest.main()
