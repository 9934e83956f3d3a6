import csv
import datetime
import io
import tempfile
import unicodedata
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl import Workbook

from limsim import field
from limsim.field._tables import _files

CLEAN = "Bird,seeds,buds,insects\nMésange bleue,1200.5,3,0\nfinch,4,5.25,6\nthrush,0,8,19\n"
EXPECTED = pd.DataFrame(
    [[1200.5, 3, 0], [4, 5.25, 6], [0, 8, 19]],
    ["Mésange bleue", "finch", "thrush"],
    ["seeds", "buds", "insects"],
    dtype=float,
)
ROWS = [["Bird", *EXPECTED.columns], *map(list, EXPECTED.itertuples())]
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture
def read(tmp_path):
    def read(content, species="rows", **options):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return field.read_table(path, species, **options)

    return read


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def edited(content, old, new):
    """A workbook with its first sheet's XML changed, for what openpyxl will not write."""
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(result, "w") as target:
        for name in source.namelist():
            member = source.read(name).replace(b"<v></v>", b"<v />")  # as it is without lxml
            assert old in member or name != "xl/worksheets/sheet1.xml"
            target.writestr(name, member.replace(old, new) if "sheet1" in name else member)
    return result.getvalue()


def with_column(heading, *cells):
    lines = zip(CLEAN.splitlines(), (heading, *cells), strict=True)
    return "".join(f"{line},{cell}\n" for line, cell in lines)


WITH_FORMULA = workbook(diet=[*ROWS[:3], ["thrush", 0, "=4+4", 19]])

SAME = {
    "clean": CLEAN,
    **{
        name: CLEAN.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    },
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "Unicode text": CLEAN.replace(",", "\t").encode("utf-16"),
    "decimal commas": EUROPEAN,
    "tabs and decimal commas": EUROPEAN.replace(";", "\t"),
    "thousands points": EUROPEAN.replace("1200", "1.200"),
    "thousands spaces": EUROPEAN.replace("1200", "1\u202f200"),
    "thousands commas": CLEAN.replace("1200.5", '"1,200.5"'),
    "exponent": CLEAN.replace("1200.5", "1.2005E+03"),
    "full-width digits": CLEAN.replace("5.25", "５．２５"),
    "declared separator": "sep=|\n" + CLEAN.replace(",", "|"),
    "title": "Diets in 2020\n" + CLEAN,
    "padded title": "Diets;;;\n;;;\n" + EUROPEAN,
    "title as wide as the table": "Diets, oak wood, spring, 2020\n\n" + CLEAN,
    "export details": "Exported,2020-05-01\nRows,3\n" + CLEAN,
    "group names": ",plant,,animal\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n  \n,,,\n"),
    "empty columns": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "blank corner": CLEAN.removeprefix("Bird"),
    "stray spaces": CLEAN.replace(",", " ,\xa0").replace("finch", ' "finch" '),
    "notes": with_column("Notes", "", "ringed", ""),
    "names at the right": "".join(
        ",".join(map(str, [*row[1:], row[0]])) + "\n" for row in ROWS
    ),
    "R, with tabs": CLEAN.removeprefix("Bird,").replace(",", "\t"),
    "R, with spaces": EXPECTED.to_csv(sep=" ", index_label=False, quoting=csv.QUOTE_NONNUMERIC),
    "R, with row numbers": EXPECTED.reset_index(names="Bird").rename(lambda i: str(i + 1)).to_csv(
        sep=" ", index_label=False, quoting=csv.QUOTE_NONNUMERIC, decimal=","
    ),
    "row numbers": EXPECTED.reset_index(names="Bird").to_csv(),
    "workbook": workbook(diet=ROWS),
    "offset workbook": workbook(diet=[["Diets"], [], *([None, *row] for row in ROWS)]),
    "numbers as text": workbook(diet=[list(map(str, row)) for row in ROWS]),
    "cover sheet": workbook(about=[["Diets of three birds"]], diet=ROWS, empty=[]),
    "wrong size": edited(workbook(diet=ROWS), b'ref="A1:D4"', b'ref="A1:B2"'),
    "formula": edited(WITH_FORMULA, b"</f><v />", b"</f><v>8</v>"),
}  # fmt: skip


@pytest.mark.parametrize("form", SAME)
def test_gives_the_same_as_the_clean_file(read, form):
    pd.testing.assert_frame_equal(read(SAME[form]), EXPECTED)
    pd.testing.assert_frame_equal(read(SAME[form], "columns"), EXPECTED.T)


SETTLED = {
    "two sheets": (workbook(old=ROWS[:2], new=ROWS), "'old', 'new'", {"sheet": "new"}),
    "two headers": ("Kind,plant,plant,animal\n" + CLEAN, "rows 1 and 2", {"header": 2}),
    "totals row": (CLEAN + "TOTAL:,1,2,3\n", r"row 5 \('TOTAL:'\).* total", {"ignore": "TOTAL:"}),
    "totals column": (with_column("Sum", 1, 2, 3), "column E .* total", {"ignore": ["Sum"]}),
    "disguised total": (CLEAN + "Razem,1204.5,16.3,25\n", "row 5 .* sum", {"ignore": "Razem"}),
    "sample size": (with_column("n", 9, 8, 7), "column E .* sample size", {"ignore": "n"}),
    "year": (with_column("Year", 2020, 2020, 2021), "column E", {"ignore": "Year"}),
    "text column": (with_column("moss", "x", "", "x"), "column E .* 'x'", {"ignore": "moss"}),
    "footnote": (CLEAN + "From our survey\n", "row 5 .* missing", {"ignore": "From our survey"}),
}  # fmt: skip


@pytest.mark.parametrize("form", SETTLED)
def test_a_doubt_names_its_place_and_the_option_that_settles_it(read, form):
    content, message, options = SETTLED[form]
    with pytest.raises(ValueError, match=f"table: .*{message}.*--{next(iter(options))}"):
        read(content)
    pd.testing.assert_frame_equal(read(content, **options), EXPECTED)


REFUSED = {
    "blank": (CLEAN.replace("5.25", ""), r"row 3 \('finch'\), column C \('buds'\) is missing"),
    "blank after gaps": ("Diets\n\n" + CLEAN.replace("5.25", "NA"), "row 5 .*column C .*missing"),
    "short row": (CLEAN.replace(",19", ""), "row 4 .*column D .*missing"),
    "column of blanks": ("Bird,a,b\nx,,1\ny,NA,2\n", "row 2 .*column B .*missing"),
    "negative": (CLEAN.replace("5.25", "−5"), r"row 3 .*column C .*negative \(-5\)"),
    "overflow": (CLEAN.replace("5.25", "1e999"), "row 3 .*column C .*infinite"),
    "word": (CLEAN.replace("finch,4", "finch,ca. 4"), "'ca. 4' in row 3 .*not a number"),
    "units in cells": ("Bird,a,b,c\nx,1 g,1,2\ny,2 g,2,7\n", "column B .*'1 g'"),
    "units row": (CLEAN.replace("insects\n", "insects\n,g,g,\n"), "rows 1 and 2 .*units"),
    "long row": (CLEAN.replace("5.25", "5,25"), "column E has no name.*row 3"),
    "mixed marks": (EUROPEAN.replace("5,25", "5.25"), "'5.25' in row 3.*'1200,5' in row 2"),
    "mixed percentages": (CLEAN.replace("5.25", "5%"), "'5%' in row 3 .*percentage"),
    "duplicate row": (CLEAN.replace("thrush", " Finch"), "duplicate.*row 3 and row 4"),
    "duplicate column": (CLEAN.replace("buds", "seeds"), "duplicate.*column B and column C"),
    "unnamed row": (CLEAN + ",1204.5,16.25,25\n", "row 5 has no name"),
    "subtotal": (CLEAN.replace("finch", "Tits total"), "row 3 .*total"),
    "whole total": ("Bird,a,b\nx,10,5\ny,3,8\nboth,13,13\n", "row 4 .*sum of the others"),
    "no header": (CLEAN.split("\n", 1)[1], "row 1 holds numbers"),
    "repeated header": ("Species,1,2\nx,3,4\nSpecies,1,2\ny,5,9\n", "row 3 .*second header"),
    "header only": ("Bird,a,b\n", "no values"),
    "long form": ("Bird,food,count\nx,a,1\nx,b,2\ny,a,3\n", "pivot"),
    "spaces as separators": (CLEAN.replace(",", " "), "only one column"),
    "stray quote": ('Bird,a,b\nw,1,2\n"x,3,4\n"y",5,9\n', "line 3 .*quotation mark"),
    "empty": ("", "empty"),
    "cut UTF-16": (CLEAN.encode("utf-16")[:-1], "line 4 is not valid"),
    "binary": (bytes(200), "neither a text file"),
    "xls": (b"\xd0\xcf\x11\xe0" + bytes(50), r"\.xls"),
    "cut workbook": (workbook(diet=ROWS)[:-40], "damaged"),
    "broken sheet": (edited(workbook(diet=ROWS), b"</sheetData>", b""), "damaged"),
    "formula never run": (WITH_FORMULA, r"'=4\+4' in row 4 .*Save the workbook"),
    "date": (workbook(diet=[*ROWS, ["owl", 1, datetime.date(2020, 5, 1), 2]]), "'2020-05-01'"),
    "truth value": (workbook(diet=[*ROWS, ["owl", 1, True, 2]]), "'True' in row 5"),
}  # fmt: skip


@pytest.mark.parametrize("species", ["rows", "columns"])
@pytest.mark.parametrize("form", REFUSED)
def test_a_fault_is_named_with_its_place_in_the_file(read, form, species):
    content, message = REFUSED[form]
    with pytest.raises(ValueError, match=message):
        read(content, species)


def test_a_windows_code_page_is_read_with_a_note(read):
    with pytest.warns(UnicodeWarning, match="cp1252, line 2 has 'Mésange bleue'"):
        pd.testing.assert_frame_equal(read(CLEAN.encode("cp1252")), EXPECTED)
    japanese = CLEAN.replace("Mésange bleue", "ヤマガラ、雄").encode("cp932")
    with pytest.warns(UnicodeWarning, match="--encoding"):
        assert (read(japanese).to_numpy() == EXPECTED.to_numpy()).all()
    assert read(japanese, encoding="cp932").index[0] == "ヤマガラ、雄"
    with pytest.raises(ValueError, match="line 5 is not UTF-8"):
        read(CLEAN.encode() + "Mésange bleue,1,2,3\n".encode("cp1252"))


@pytest.mark.parametrize(
    "name",
    ["Num. of hosts sampled", "No. of nests", "n_guts", "Effort (h)", "decimalLatitude", "Date",
     "Elevation (m)", "TL_mm", "body.mass", "Stomachs examined", "pH"],
)  # fmt: skip
def test_effort_and_covariates_are_refused_unless_kept(read, name):
    for content in (with_column(name, 90, 80, 70), f"{CLEAN}{name},90,80,70\n"):
        for species in ("rows", "columns"):
            with pytest.raises(ValueError, match="sampling effort or a covariate"):
                read(content, species)
        pd.testing.assert_frame_equal(read(content, ignore=name), EXPECTED)
        assert read(content, keep=name).size == 12


@pytest.mark.parametrize(
    "names",
    ["Long-tailed tit,Date palm,Egg mass", "Short,Long,Nolana", "Depth (0-5 m),5 cm,N. albigula",
     "No. of seeds,No. of buds,No. of flies"],
)  # fmt: skip
def test_names_that_only_resemble_covariates_are_kept(read, names):
    assert ",".join(read(CLEAN.replace("seeds,buds,insects", names)).columns) == names


@pytest.mark.parametrize(
    "heading", ["Species,Sex", "Family,Species", "Genus,epithet", "Species,Habitat"]
)
def test_two_columns_of_names_need_not_be_records(read, heading):
    assert read(f"{heading},a,b\nx,u,1,2\nx,v,3,1\ny,u,5,9\n").shape == (3, 2)


@pytest.mark.parametrize("heading", ["Species,Island", "Code,Habitat", "Bird,Prey", ",Island"])
def test_a_repeated_trait_beside_distinct_names_is_not_records(read, heading):
    assert read(f"{heading},a,b\nsp1,u,1,2\nsp2,v,3,1\nsp3,u,5,9\n").shape == (3, 2)


def test_a_species_must_use_something_but_a_resource_may_go_unused(read):
    assert read(CLEAN + "owl,0,0,0\n", "columns")["owl"].tolist() == [0, 0, 0]
    with pytest.raises(ValueError, match=r"row 5 \('owl'\) uses nothing"):
        read(CLEAN + "owl,0,0,0\n")
    with pytest.raises(ValueError, match=r"column E \('moss'\) uses nothing"):
        read(with_column("moss", 0, 0, 0), "columns")


@pytest.mark.parametrize(
    ("content", "point", "comma"),
    [("Bird;a;b\nx;1.200;3\n", 1.2, 1200), ('Bird,a,b\nx,"1,200",3\n', 1200, 1.2)],
)
def test_three_digits_after_a_mark_are_ambiguous(read, content, point, comma):
    with pytest.raises(ValueError, match=r"row 2 .*ambiguous.*--decimal"):
        read(content)
    assert read(content, decimal=".").iat[0, 0] == point
    assert read(content, decimal=",").iat[0, 0] == comma


def test_a_point_between_commas_is_a_decimal(read):
    assert read("Bird,a,b\nx,1.200,3\n").iat[0, 0] == 1.2


def test_percentages_become_shares(read):
    assert read("Bird;a;b;c\nx;12,5%;87,5 %;0\n").to_numpy().tolist() == [[0.125, 0.875, 0]]


@pytest.mark.parametrize("repeat", [True, False])
def test_several_label_columns_are_joined(read, repeat):
    content = "Site,Perch,x,y\nsun,5 mm,1,2\nsun,9 mm,3,4\nshade,5 mm,5,6\nshade,9 mm,7,9\n"
    if not repeat:
        content = content.replace("sun,9", ",9").replace("shade,9", ",9")
    assert read(content, "columns").loc["x"].to_dict() == {
        "sun / 5 mm": 1, "sun / 9 mm": 3, "shade / 5 mm": 5, "shade / 9 mm": 7,
    }  # fmt: skip
    assert read(content, "columns", ignore="sun / 9 mm").loc["x"].tolist() == [1, 5, 7]
    without_shade = content + "edge,5 mm,8,8\n"
    assert read(without_shade, "columns", ignore="shade").loc["x"].tolist() == [1, 3, 8]


def test_numbers_at_the_left_may_be_names_or_a_species(read):
    content = "size,x,y\n5,1,2\n10,3,9\n"
    with pytest.raises(ValueError, match=r"column A .*--labels 1.*--labels 0"):
        read(content, "columns")
    assert read(content, "columns", labels=1).loc["y"].to_dict() == {"5": 2, "10": 9}
    assert list(read(content, "columns", labels=0).index) == ["size", "x", "y"]
    for heading in ("", "Plot"):
        assert list(read(content.replace("size", heading), "columns").index) == ["x", "y"]


def test_numbers_in_the_header_may_be_names(read):
    assert list(read(workbook(diet=[["Species", 1, 2.5], ["x", 3, 4]])).columns) == ["1", "2.5"]
    assert list(read("Bird,1,2,3,4,5\nx,3,4,0,0,1\n").columns) == list("12345")
    assert list(read("Bird,5,10\nx,3,4\n", header=1).columns) == ["5", "10"]


def test_innocent_names_and_sums_are_kept(read):
    table = read("Bird,Spr,Sum,N,S\nTringa totanus,1,0,1,0\nNA,0,1,1,2\nboth,1,1,2,2\n")
    assert list(table.index) == ["Tringa totanus", "NA", "both"]
    assert len(read(REFUSED["whole total"][0], check_sums=False)) == 3


def test_a_name_that_looks_like_a_formula_is_read_as_text(read):
    assert read(workbook(diet=[*ROWS, ["=1+1", 1, 2, 3]])).index[-1] == "=1+1"


@given(
    st.lists(st.text("ab,;'\"é鳥", min_size=1, max_size=4), min_size=2, max_size=4, unique=True),
    st.data(),
    st.sampled_from(",;\t"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_reads_back_what_the_csv_module_writes(names, data, separator, encoding):
    row = st.lists(st.integers(1, 4000).map(lambda n: n / 4), min_size=3, max_size=3)
    rows = [[name, *data.draw(row)] for name in names]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "table.csv")
        with path.open("w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=separator).writerows([ROWS[0], *rows])
        table = field.read_table(path, "rows", check_sums=False)
    assert list(map(list, table.itertuples())) == rows


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"species": "row"}, "species must be one of 'rows', 'columns'"),
        ({"encoding": "western"}, "encoding must name"),
        ({"decimal": ","}, "'1200.5' in row 2 .*decimal mark ','"),
        ({"sheet": "diet"}, "not a workbook"),
        ({"header": 9}, "header must be the number of a row"),
        ({"labels": 4}, "labels must be less than"),
        ({"ignore": "owl"}, "ignore must name a row or a column"),
        ({"ignore": 3}, "ignore must be a name"),
        ({"ignore": list(EXPECTED.index)}, "nothing is left"),
    ],
)
def test_a_wrong_option_is_refused(read, options, message):
    with pytest.raises(ValueError, match=message):
        read(CLEAN, **options)


def test_the_limit_on_species(read):
    def table(species):
        return "Bird,a,b\n" + "".join(f"bird {i},1,2\n" for i in range(species))

    assert len(read(table(2000))) == 2000
    assert read(table(3000), "columns").shape == (2, 3000)
    for species in (2001, 3000):
        with pytest.raises(ValueError, match=r"limit .*2,000"):
            read(table(species))


def test_the_limit_on_bytes(tmp_path):
    with (tmp_path / "large.csv").open("wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(ValueError, match="limit of 50 MB"):
        field.read_table(tmp_path / "large.csv", "rows")


def test_the_limits_on_cells_and_on_unpacking(read, monkeypatch):
    monkeypatch.setattr(_files, "MOST_CELLS", 15)
    for content in (CLEAN, workbook(diet=ROWS)):
        with pytest.raises(ValueError, match="more cells than the limit"):
            read(content)
    monkeypatch.setattr(_files, "MOST_UNPACKED_BYTES", 1000)
    with pytest.raises(ValueError, match="unpacks to more"):
        read(workbook(diet=ROWS))
