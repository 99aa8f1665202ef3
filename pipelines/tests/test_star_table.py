"""Tables of stars, as spreadsheets and VizieR save them."""

import gzip

import pytest

from ldi import BadInput
from ldi.star_table import read_stars
from ldi.star_table.numerals import readings
from ldi.sweep import plan

EXPECTED = {
    "HD 1": {"star.teff_k": 36000, "star.log_g": 3.4, "star.luminosity_lsun": 1e6},
    "Müller 2": {"star.teff_k": 21500, "star.log_g": 2.625, "star.luminosity_lsun": 1e5},
}
PLAIN = "name,Teff,logg,L\nHD 1,36000,3.4,1e6\nMüller 2,21500,2.625,100000\n"
VIZIER = """#
#   VizieR Astronomical Server: 5" around the target
#Column\tTeff\t(F4.1)\tEffective temperature; logg, L
recno;Name;Teff;e_Teff;logg;Lum;R
 ; ;kK;kK;[cm/s2];[Lsun];mag
-----;--------;----;---;-----;----;----
    1;HD 1    ;36.0;1.0;3.400;6.00; 7.1
    2;Müller 2;21.5;   ;2.625;5.00;11.0

#END#
"""
TABLES = {
    "plain": PLAIN,
    "VizieR": VIZIER,
    "VizieR with tabs": VIZIER.replace(";", "\t"),
    "VizieR with bars": VIZIER.replace(";", "|"),
    "title and blanks": "Teff, logg and L of two stars\n\n" + PLAIN.upper().split("\n")[0]
    + "\n,,,\n" + PLAIN.split("\n", 1)[1] + "Mean,28750,3.0,550000\nFrom a paper of 2005,,,\n",
    "decimal commas": "sep=;\nStar;T_eff (K);log g;L/L☉\nHD 1;36.000;3,4;1.000.000\n"
    "Müller 2;21.500;2,625;100 000\n",
    "thousands": 'name,Teff,logg,L\nHD 1,"36,000",3.4,"1,000,000"\n'
    'Müller 2,"21,500",2.625,"100,000"\n',
    "units row": "Object\tT\tlog(g)\tL\n\t[K]\tm/s²\t10^5 Lsun\nHD 1\t36000\t1.4\t10\n"
    "Müller 2\t21500\t0.625\t1\n",
    "kilokelvins and error bars": "ID,Teff,logg,log(L/Lsun)\nHD 1,36 ± 1,3.4+/-0.1,6\n"
    "Müller 2,~21.5,2.625:,5\n",
    "spaces": '# name  Teff logg L\n"HD 1"  36000 3.4  1d6\n"Müller 2" 21500 2.625 1×10⁵\n',
    "configuration keys": PLAIN.replace("Teff,logg,L", ",".join(EXPECTED["HD 1"])),
    "joined files": PLAIN.replace("\nMü", "\nname,Teff,logg,L\nMü"),
}  # fmt: skip


def read(tmp_path, content, renames=None):
    path = tmp_path / "stars.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_stars(path, renames or {})[0]


@pytest.mark.parametrize("form", TABLES)
def test_every_layout_gives_the_same_stars(tmp_path, form):
    assert {star.name: star.settings for star in read(tmp_path, TABLES[form])} == EXPECTED


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_every_encoding_gives_the_same_stars(tmp_path, encoding, line_end):
    content = gzip.compress(PLAIN.replace("\n", line_end).encode(encoding))
    assert {star.name: star.settings for star in read(tmp_path, content)} == EXPECTED


def test_logarithms_are_undone_and_other_keys_pass_through(tmp_path):
    text = "logTeff,g,logR,[Fe/H],He/H,lines.alpha,radiation.rays\n4.500,1000,1,-1,0.2,0.6,disk\n"
    [star] = read(tmp_path, text)
    assert star.settings == {
        "star.teff_k": pytest.approx(31622.7766),
        "star.log_g": 3,
        "star.radius_rsun": 10,
        "star.metallicity": 0.1,
        "star.helium": 0.2,
        "lines.alpha": 0.6,
        "radiation.rays": "disk",
    }


def test_columns_can_be_renamed_and_left_out(tmp_path):
    text = "name,T_phot,logg,R,Mass\nA,36000,3.4,21,60\n"
    [star] = read(tmp_path, text, {"T_phot": "Teff", "mass": None})
    assert star.settings == {"star.teff_k": 36000, "star.log_g": 3.4, "star.radius_rsun": 21}


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("B;36000;<3.4;21;", 'line 3: logg = "<3.4" is a limit'),
        ("B;36000;;21;", "not fixed by"),
        ("B;36000;3,4;;500.000", "can be 500 or 500000"),
        ("B;36000;3.4;21;;7", "6 cells under 5 headings"),
    ],
)
def test_a_bad_row_spoils_only_its_own_star(tmp_path, row, message):
    good, bad = read(tmp_path, f"name;Teff;logg;R;L\nA;36000;3.4;21;\n{row}\n")
    assert good.fault_with(good.settings) == ""
    assert message in bad.fault_with(bad.settings)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no row names"),
        ("Teff,logg,R\n", "no star below"),
        ("PK\x03\x04", "save the table as CSV"),
        ("Teff,logg,L [Lsun]\n36000,3.4,5.8\n", "seems to hold logarithms"),
        ("Teff,logg,R,Z\n36000,3.4,21,0.014\n", "mass fractions"),
        ("Teff,logg,B,V,R\n36000,3.4,12,12.1,12.2\n", '"R" .* among magnitudes'),
        ("Teff,logg,R,He/H\n36000,3.4,21,12\n", '"He/H" .* per cent'),
        ("SIMPLE  = nothing", "cannot read it as fits"),
        ("Teff,logg,R (feet)\n36000,3.4,1.4e7\n", 'unit "feet", which is not known'),
        ("Teff,logTeff,logg,R\n36000,4.4,3.4,21\n", "both give star.teff_k"),
        ("Teff,logg,R\n36000,3.4,21\nR,Teff,logg\n21,36000,3.4\n", "another table"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(tmp_path, text, message):
    with pytest.raises(BadInput, match=message):
        read(tmp_path, text)


def test_each_star_has_a_folder_of_its_own(tmp_path):
    names = ["HD 1", "hd 1", "HD_1", "../a", "..?a", "{x}", "", "é" * 300]
    read(tmp_path, "name,Teff,logg,R\n" + "".join(f"{name},36000,3.4,21\n" for name in names))
    folders = plan.Sweep.from_config({"stars": str(tmp_path / "stars.csv")}).models
    assert len({folder.casefold() for folder in folders}) == len(names)
    assert all(len(folder.encode()) < 200 and not set(folder) & set("/{, ") for folder in folders)


@pytest.mark.parametrize("separator", [",", "\t", " "])
@pytest.mark.parametrize("strays", [{3: '"HD3'}, {3: '"HD3', 9: '"HD9'}, {3: '"HD3', 4: 'HD4"'}])
def test_a_stray_quotation_mark_swallows_no_star(tmp_path, separator, strays):
    names = [strays.get(n, f"HD{n}") for n in range(150)]
    text = "name,Teff,logg,R\n" + "".join(f"{name},36000,3.5,20\n" for name in names)
    stars = read(tmp_path, text.replace(",", separator))
    assert [star.name for star in stars] == names and not any(star.fault for star in stars)


def test_a_quoted_cell_may_still_span_lines(tmp_path):
    text = 'name,"Teff\n(K)",remark,logg,R\nA,36000,"double, and\nbright, too",3.5,20\n'
    [star] = read(tmp_path, text)
    assert star.settings == {"star.teff_k": 36000, "star.log_g": 3.5, "star.radius_rsun": 20}


@pytest.mark.parametrize("title", ["", "#Table\tpart:\n"])
def test_the_work_for_joined_files_grows_with_their_length(tmp_path, title):
    def cells_read(count):
        parts = (f"{title}name,Teff,logg,R\nHD {n},{30000 + n},3.5,20\n" for n in range(count))
        readings.cache_clear()
        assert len(read(tmp_path, "".join(parts))) == count
        return sum(readings.cache_info()[:2])

    assert cells_read(200) < 5 * cells_read(50)
