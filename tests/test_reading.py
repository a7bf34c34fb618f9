import io
import pickle

import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse
from scipy.io import savemat

from rgc_verify import InputError, LimitError, Rods, analyze, read_network
from rgc_verify.model import graph6
from rgc_verify.support.limits import MAX_FILE_BYTES

# Two T-junctions, which hold for the decimals as typed and not for their floats.
ENDS = [[0, 0, 2.1, 0.7], [0.6, 0.2, 1, 2], [1.8, 0.6, 0.9, 2], [-1, -1.5, 5, -2], [3, -3, 3, 3]]
ROWS = "".join(",".join(map(str, row)) + "\n" for row in ENDS)
CLEAN = "x1,y1,x2,y2\n" + ROWS
EDGES = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5)]
PAIRS = "".join(f"{a},{b}\n" for a, b in EDGES)
MATRIX = nx.to_numpy_array(nx.Graph(EDGES), dtype=int)


@pytest.fixture
def read(tmp_path):
    def read_content(content, name="input.csv", **options):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_network(path, **options)

    return read_content


def saved(write):
    buffer = io.BytesIO()
    write(buffer)
    return buffer.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def numbered(text, start=1):
    return "".join(f"{number},{line}\n" for number, line in enumerate(text.splitlines(), start))


ARRAY = np.array(ENDS)
VECTORS = dict(zip(("xa", "ya", "xb", "yb"), ARRAY.T, strict=True))
ROD_FILES = {
    "clean": CLEAN,
    "semicolons, decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "spaces, decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "tabs, decimal commas, no header": ROWS.replace(",", "\t").replace(".", ","),
    "quoted decimal commas": "".join(
        '"' + line.replace(",", '";"').replace(".", ",").replace(";", ",") + '"\n'
        for line in CLEAN.split()
    ),
    "aligned with tabs": CLEAN.replace(",", "\t\t"),
    "padded": CLEAN.replace(",", " , "),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "MATLAB rows": ROWS.replace(",", " ").replace("\n", ";\n"),
    "BOM and CRLF": "\ufeff" + CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "code page": ("x1 (µm);y1 (µm);x2 (µm);y2 (µm)\n" + ROWS.replace(",", ";")).encode("cp1252"),
    "units between spaces": "x1 (um) y1 (um) x2 (um) y2 (um)\n" + ROWS.replace(",", " "),
    "a row of units": "x1,y1,x2,y2\num,um,um,um\n" + ROWS,
    "comments and blanks": "# traced\n\n" + CLEAN.replace("\n", " # note\n,,,\n% more\n"),
    "title": "Sample 3, 20 kV; left half\n" + CLEAN,
    "title and no header": "Sample 3\n" + ROWS,
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "no header": ROWS,
    "other spellings": "X_Start,Y_Start,X_End,Y_End\n" + ROWS,
    "axis last": "startX,startY,endX,endY\n" + ROWS,
    "from zero": "x0,y0,x1,y1\n" + ROWS,
    "placeholders": "Var1,Var2,Var3,Var4\n" + ROWS,
    "other order": pd.DataFrame(VECTORS)[["yb", "xa", "xb", "ya"]].to_csv(),
    "ids": "ID,x1,y1,x2,y2\n" + numbered(ROWS),
    "ids and no header": numbered(ROWS),
    "typographic minus": CLEAN.replace("-", "\u2212"),
    "savetxt header": saved(
        lambda f: np.savetxt(f, ARRAY[:, [0, 2, 1, 3]], "%g", header="x1 x2 y1 y2")
    ),
    "npy": saved(lambda f: np.save(f, ARRAY)),
    "npy float32": saved(lambda f: np.save(f, ARRAY.astype(np.float32))),
    "npy of point pairs": saved(lambda f: np.save(f, ARRAY.reshape(-1, 2, 2))),
    "npz": saved(lambda f: np.savez(f, **VECTORS)),
    "mat": saved(lambda f: savemat(f, {**VECTORS, "edge_list": EDGES, "length_x": 5})),
    "mat struct": saved(lambda f: savemat(f, {"network": VECTORS})),
    "xlsx": workbook(
        rods=[["My rods"], [], [None, "X1", "Y1", "X2", "Y2"], *([None, *r] for r in ENDS)]
    ),
}
CONTACT_FILES = {
    "bare": PAIRS,
    "header": "Source;Target\n" + PAIRS.replace(",", ";"),
    "unknown header": "left,right\n" + PAIRS,
    "from one, as floats": "".join(f"{a + 1}.0 {b + 1}\n" for a, b in EDGES),
    "savetxt": saved(lambda f: np.savetxt(f, EDGES)),
    "huge ids": "".join(f"{a * 10**12},{b * 10**12}\n" for a, b in EDGES),
    "letters": PAIRS.translate(str.maketrans("012345", "abcdef")),
    "names": "from,to\n" + "".join(f'"rod, {a}","rod, {b}"\n' for a, b in EDGES),
    "names with spaces": "".join(f"wire {a},wire {b}\n" for a, b in EDGES),
    "names with symbols": "rod1,rod2\n"
    + "".join(f"w{a} ±5 °C; 50% # {a}|x,w{b} ±5 °C; 50% # {b}|x\n" for a, b in EDGES),
    "names with numbers": "".join(f'"at {a} K, 9 um","at {b} K, 9 um"\n' for a, b in EDGES),
    "names like a header": "".join(f"rod{5 - a},rod{5 - b}\n" for a, b in EDGES),
    "hash names": "".join(f"#{a},#{b}\n" for a, b in EDGES),
    "with positions": "i,j,x,y\n" + PAIRS.replace("\n", ",0.5,1.5\n"),
    "networkx edge list": PAIRS.replace(",", " ").replace("\n", " {}\n"),
    "adjacency": saved(lambda f: np.savetxt(f, MATRIX, "%d")),
    "upper triangle": saved(lambda f: np.savetxt(f, np.triu(MATRIX), delimiter=",")),
    "labelled adjacency": pd.DataFrame(MATRIX, list("abcdef"), list("abcdef")).to_csv(),
    "numbered adjacency": pd.DataFrame(MATRIX).to_csv(),
    "graph6": nx.to_graph6_bytes(nx.Graph(EDGES)),
    "sparse6": nx.to_sparse6_bytes(nx.Graph(EDGES), header=False),
    "graphml": saved(lambda f: nx.write_graphml(nx.Graph(EDGES), f)),
    "npy": saved(lambda f: np.save(f, np.array(EDGES))),
    "npy adjacency": saved(lambda f: np.save(f, MATRIX.astype(bool))),
    "sparse npz": saved(lambda f: sparse.save_npz(f, sparse.csr_array(MATRIX))),
    "mat": saved(lambda f: savemat(f, {"edge_list": np.array(EDGES) + 1.0})),
    "mat sparse": saved(lambda f: savemat(f, {"A": sparse.csc_array(MATRIX.astype(float))})),
    "xlsx": workbook(contacts=EDGES),
}


@pytest.mark.parametrize("form", ROD_FILES)
def test_rods_as_people_save_them(read, form):
    rods, clean = read(ROD_FILES[form]), Rods.from_ends(ENDS)
    assert [rods.exact(rod) for rod in range(len(rods))] == [clean.exact(rod) for rod in range(5)]
    assert analyze(rods).contacts == 4


@pytest.mark.parametrize("form", CONTACT_FILES)
def test_contacts_as_people_save_them(read, form):
    network = read(CONTACT_FILES[form])
    assert network.rods == 6
    assert sorted(map(sorted, network.contacts.tolist())) == sorted(map(sorted, EDGES))


def test_names_are_kept(read):
    assert read("name,x1,y1,x2,y2\nleft,0,0,1,0\n007,0,1,1,1\n").names == ("left", "007")
    assert read("12.0,5\n5,1000000000000\n").names == (5, 12, 10**12)
    assert read("Ж,Д\nД,Я\n".encode("cp1251"), encoding="cp1251").names == ("Ж", "Д", "Я")


def test_centres_keep_parallels_exact(read):
    ladder = "x,y,angle,length\n0,0,0,9\n0,1,180,9\n" + "".join(
        f"{x},0.5,37.3,4\n" for x in (-1, 0.3, 2)
    )
    result = analyze(read(ladder))
    assert (result.contacts, result.floppy_modes) == (6, 1)
    assert "read as degrees" in result.warnings[0]
    upright = read("xc,yc,theta (rad),L\n0,0,1.5707963267948966,2\n")
    assert np.allclose(upright.ends, [[0, -1, 0, 1]])


def test_long_decimals_are_not_rounded(read):
    base = 10**25
    rows = [[base + value for value in row] for row in [(0, 0, 4, 0), (4, 0, 2, 3), (2, 3, 0, 0)]]
    assert analyze(
        read("x1,y1,x2,y2\n" + "".join(",".join(map(str, r)) + "\n" for r in rows))
    ).rigid


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (ROWS, "read as x1,y1,x2,y2"),
        ("x1;y1;x2;y2\n1,234;0;5;6\n", "decimal marks"),
        ("0 1 1\n1 0 1\n1 1 0\n", "adjacency"),
        ("1,2\n2,3\n3,l\n", "line 3: 'l'"),
        ("1,2\n2,1\n", "line 2"),
        ("é,b\nb,c\n".encode("cp1252"), "Windows-1252"),
        (ROD_FILES["mat"], "edge_list was not used"),
        (CLEAN + "\n1,1,1,1\n", "line 8: rods of zero length"),
    ],
)
def test_guesses_are_stated(read, content, note):
    assert note in " ".join(analyze(read(content)).warnings)


AMBIGUOUS = [
    (PAIRS.replace("\n", ",0.5,1.5\n"), "--kind", {"kind": "contacts"}),
    ("x,y,angle,length\n0,0,1.5,1\n", "--angles", {"angles": "radians"}),
    ("x1;y1;x2;y2\n1.234,5;0;1;1\n", "--decimal", {"decimal": ","}),
    ("p,q,r,s\n" + ROWS, "--columns", {"columns": "x1,x2,y1,y2"}),
    ("0,1,2,3\n" + ROWS, "--header", {"header": True}),
    ("0,1,0.5\n1,2,0.5\n", "--columns", {"columns": "i,j,-"}),
    (workbook(a=EDGES, b=EDGES), "--table", {"table": "b"}),
    (saved(lambda f: np.savez(f, a=ARRAY, b=ARRAY)), "--table", {"table": "a"}),
]


@pytest.mark.parametrize(("content", "option", "settled"), AMBIGUOUS, ids=range(len(AMBIGUOUS)))
def test_ambiguous_files_name_the_option_that_settles_them(read, content, option, settled):
    with pytest.raises(InputError, match=option):
        read(content)
    assert analyze(read(content, **settled)).rods > 0


BAD = [
    (CLEAN + "1,NaN,2,3\n", "line 7, column 2.*finite"),
    (CLEAN + "1,2,-inf,3\n", "line 7, column 3.*finite"),
    (CLEAN + "1,2,1e999,3\n", "line 7.*outside"),
    (CLEAN + "1,2,1e-999999999,3\n", "line 7.*outside"),
    (CLEAN + "1,2,1_0,3\n", "line 7"),
    (CLEAN + "1,,2,3\n", "line 7.*empty"),
    (CLEAN + "#DIV/0!,1,2,3\n", "line 7"),
    (CLEAN + "1,2,3\n", "line 7: a short row"),
    (CLEAN + "1,2,3,4,5,6\n", "line 7.*polylines"),
    ("1,2,3\n" + ROWS, "line 1: a short row"),
    ("1,x,3,4\n" + ROWS, "line 1"),
    ("x1,y1,x2,y2,x3,y3\n0,0,1,1,2,0\n", "line 1.*polylines"),
    ("x1,y1,z1,x2,y2,z2\n0,0,0,1,1,1\n", "3D"),
    ("x1 (um),y1 (nm),x2,y2\n" + ROWS, "different units"),
    ("id,x1,y1,x2,y2\na,0,0,1,1\nTotal,0,0,1,1\n", "line 3.*summary"),
    ("x,y,angle (deg),length\n0,0,10,-1\n", "line 2.*negative"),
    (PAIRS + "7\n", "line 7: a short row"),
    (PAIRS + "7,nan\n", "line 7"),
    (PAIRS + "7,1.5\n", "line 7"),
    ("0 1 0\n0 0 1\n1 0 0\n", "symmetric"),
    ("", "no data"),
    ("Bw\nBw\n", "line 2: a second graph"),
    ("Bx\n", "line 1.*padding"),
    (":~~~~~~~~\n", "limit"),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 256)), "binary"),
    (b"MATLAB 7.3 MAT-file" + bytes(200), "-v7"),
    (ROD_FILES["xlsx"][:500], "not a readable"),
    (ROD_FILES["mat"][:300], "not a readable"),
    (saved(lambda f: np.save(f, np.array([[0, 0, 1, np.nan]]))), "row 1, column 4"),
    (saved(lambda f: np.save(f, np.array([{}], object))), "not a readable"),
    (pickle.dumps(ARRAY), "binary"),
    ('<!DOCTYPE g [<!ENTITY a "b">]><graphml>&a;</graphml>', "not a readable"),
]


@pytest.mark.parametrize(("content", "cause"), BAD, ids=range(len(BAD)))
def test_bad_files_name_the_cause(read, content, cause):
    with pytest.raises(InputError, match=rf"input\.csv: .*{cause}"):
        read(content)


@pytest.mark.parametrize(
    "row", ["1,2,3", "1,2,3,4,5", "1,2,3,1e999", "1,2,3,1e-999", "1,2,3,4.5.6", '1,2,3,"4,5"']
)
def test_the_fast_path_of_long_files_hides_no_error(read, row):
    assert read(CLEAN + ROWS * 299).ends.tolist() == ENDS * 300
    with pytest.raises(InputError, match="line 1502"):
        read(CLEAN + ROWS * 299 + row + "\n")


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(LimitError, match="size in bytes"):
        read_network(tmp_path / "huge.csv")


TEXTS = [text for text in (*ROD_FILES.values(), *CONTACT_FILES.values()) if isinstance(text, str)]


@given(st.sampled_from(TEXTS), st.randoms(use_true_random=True))
@settings(max_examples=400)
def test_damaged_text_is_read_or_refused_but_never_crashes(tmp_path, text, random):
    characters = list(text[: random.choice([5, 15, 30, 1000])])
    for _ in range(random.randint(1, 4)):
        characters[random.randrange(len(characters))] = random.choice([*',;\t\n "#-.e0x(/:', ""])
    (tmp_path / "damaged").write_text("".join(characters), "utf-8")
    try:
        outcome = analyze(read_network(tmp_path / "damaged")).rods >= 0
    except InputError as error:
        outcome = "damaged" in str(error)
    assert outcome


@given(st.integers(1, 70), st.floats(0, 1), st.integers(0, 99))
def test_graph6_codec_matches_networkx(order, chance, seed):
    graph = nx.gnp_random_graph(order, chance, seed)
    text = nx.to_graph6_bytes(graph, header=False).decode().strip()
    assert graph6.encode(order, graph.edges) == text
    for line in (text, nx.to_sparse6_bytes(graph).decode().strip()):
        found, edges = graph6.decode(line)
        assert (found, sorted(edges)) == (order, sorted(graph.edges))
