"""Every row, cell, edge and column is used, or named as left out, or the file is refused."""

import io
import zipfile
from unittest.mock import patch

import h5py
import numpy as np
import pandas as pd
import pytest
from sample_files import (
    ARRAY,
    CLEAN,
    EDGES,
    ENDS,
    PAIRS,
    ROWS,
    VECTORS,
    mat,
    mat73,
    npy,
    npz,
    saved,
    workbook,
)

from rgc_verify import InputError, LimitError, analyze

FIVE = np.array([[1, 2, 3, 4, 4], [2, 3, 1, 1, 2]])
SPACE = {"x1": [0, 4], "y1": [0, 0], "z1": [0, 5], "x2": [4, 0], "y2": [1, 3], "z2": [0, 5]}


def graphml(inside):
    return (
        f'<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph>{inside}</graph></graphml>'
    )


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ("x1,y1,x2,y2,width\n" + ROWS.replace("\n", ",2\n"), "not used: 'width'"),
        ("i,j,x,y\n" + PAIRS.replace("\n", ",0.5,1.5\n"), "not used: 'x', 'y'"),
        ("Sample A\n" + CLEAN, "above line 2"),
        ("x1,y1,x2,y2,z\n" + ROWS.replace("\n", ",2\n"), "z is 2 throughout"),
        (npz(**VECTORS, weight=np.ones(5)), "weight was not used"),
        (mat(rods=ARRAY, more=ARRAY), "more was not used"),
        (mat73(rods=ARRAY, title="A"), "title was not used"),
        (mat(edges=np.array([[1, 2, 9], [2, 3, 9], [1, 3, 9]])), "not used: column 3"),
        (workbook(rods=[["x1", "y1", "x2", "y2"], *ENDS], log=[["a", "b"]]), "not 'log'"),
        (npy(ARRAY[:4]), "row by row"),
        ("a,b\nb,B\n", "'b' and 'B'"),
        ("a,b\nb,a\u200b\n", "look alike"),
        ("10,20\n35,48\n70,55\n96,31\n", "no rod has two contacts: these may be points"),
        ("6 6\n" + PAIRS.replace(",", " "), "use --header"),
        (graphml('<node id="a"/><edge source="a" target="b"/>'), "only an edge names: 'b'"),
    ],
    ids=lambda value: value if len(value) < 45 else "",
)
def test_what_is_left_out_or_doubtful_is_named(read, content, named):
    assert named in " ".join(read(content).warnings)


def test_a_plain_file_has_no_warning(read):
    assert read(CLEAN).warnings == read(PAIRS).warnings == read(npz(**VECTORS)).warnings == ()


@pytest.mark.parametrize(
    ("content", "advice", "followed", "rods"),
    [
        (npz(**SPACE, seed=1), "--diameter", {"columns": "x1,y1,-,x2,y2,-"}, 2),
        (
            npz(**dict(zip("ghkm", ARRAY.T, strict=True))),
            "--columns",
            {"columns": "x1,x2,y1,y2"},
            5,
        ),
        ("5\n0.5 2\n" + ROWS.replace(",", " "), "--columns", {"columns": "x1,y1,x2,y2"}, 5),
        ("2\nC 0 0 0 4 0 a\nC 1 0 1 3 3 b\n", "--columns", {"columns": "-,id,x1,y1,x2,y2,-"}, 2),
        ("p,q,r,s\n1,2,3,4\n2,3,5,6\n", "--columns", {"columns": "i,j,-,-"}, 3),
        (
            "x,y,z,angle,length\n0,0,0,10,1\n0,0,5,80,1\n",
            "--diameter",
            {"columns": "x,y,-,angle,length"},
            2,
        ),
        ("x,y,theta,phi,length\n0,0,9,10,1\n", "3D", {"columns": "x,y,-,angle,length"}, 1),
        ("x,y\n1,2\n2,3\n", "--columns", {"columns": "i,j"}, 3),
        (npy(FIVE), "--kind", {"kind": "contacts"}, 4),
        (npy(FIVE), "--kind", {"kind": "rods"}, 2),
        (mat(a=VECTORS, b={k: v[:3] for k, v in VECTORS.items()}), "--table", {"table": "b"}, 3),
        (
            workbook(a=[("i", "j"), ("p", "q")], b=[("i", "j"), *EDGES]),
            "--table",
            {"table": "a"},
            2,
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 12 else "",
)
def test_the_advice_of_a_refusal_works(read, content, advice, followed, rods):
    with pytest.raises(InputError, match=advice):
        analyze(read(content))
    assert analyze(read(content, **followed)).rods == rods


@pytest.mark.parametrize("columns", [3, 4, 5, 6])
def test_a_named_edge_list_runs_down_its_columns(read, columns):
    edges = np.array(EDGES[:columns])
    network = read(mat(edge_list=edges.T))
    assert network.contacts.tolist() == edges.tolist()


def test_arrays_whose_shape_could_go_either_way(read):
    assert read(mat(rods=ARRAY[:2].T)).ends.tolist() == ENDS[:2]
    assert read(npy(np.column_stack([range(4), ARRAY[:4]]))).ends.tolist() == ENDS[:4]
    assert read(mat(edges=ARRAY)).ends.tolist() == ENDS


SERIES = pd.DataFrame(np.vstack([ARRAY[:3], ARRAY[3:]]), columns=list(VECTORS))
FRAMES = {
    "column": SERIES.assign(frame=[0, 0, 0, 1, 1]).to_csv(),
    "interleaved": SERIES.assign(Slice=[0, 0, 0, 1.0, 1]).iloc[[0, 3, 1, 4, 2]].to_csv(),
    "time": SERIES.assign(t=[0.5, 0.5, 0.5, 1, 1]).to_csv(),
    "comments": "# frame 0\n# time 7\n" + ROWS.replace("-1,", "# frame 1\n# time 9\n-1,"),
    "vectors": npz(**VECTORS, frame=[0, 0, 0, 1, 1]),
    "stack": npy(np.stack([ARRAY[:2], ARRAY[3:]])),
}


@pytest.mark.parametrize("form", FRAMES)
def test_frames_are_never_laid_over_each_other(read, form):
    with pytest.raises(InputError, match=r"2 frames.*--frame"):
        read(FRAMES[form])
    rods = read(FRAMES[form], frame=1)
    assert rods.ends.tolist() == ENDS[3:]
    assert [float(value) for value in rods.exact(1)] == ENDS[4]
    with pytest.raises(InputError, match="no frame '2'"):
        read(FRAMES[form], frame=2)


def test_frames_of_contacts_and_of_named_columns(read, cli, tmp_path):
    assert read("frame,i,j\n1,a,b\n2,b,c\n", frame=2).names == ("b", "c")
    assert read("1,a,b\n2,b,c\n", columns="frame,i,j", frame=1).names == ("a", "b")
    assert len(read(FRAMES["column"], columns="-,x1,y1,x2,y2,-")) == 5
    assert len(read(CLEAN.replace("-1,", "# step 2: the long rods\n-1,"))) == 5
    with pytest.raises(InputError, match="has no frames"):
        read(CLEAN, frame=0)
    (tmp_path / "in.csv").write_text(FRAMES["column"])
    assert cli("analyze", "in.csv", "--frame", 1, "--json").json["rods"] == 2


def test_imagej_measures_angles_up_the_screen(read):
    table = " ,Area,X,Y,Angle,Length\n1,9,10,10,{},2\n"
    assert read(table.format(90)).ends.tolist() == [[10, 11, 10, 9]]
    assert read(table.format(90).lower()).ends.tolist() == [[10, 11, 10, 9]]
    assert read(",x,y,angle,length\n0,10,10,90,2\n").ends.tolist() == [[10, 9, 10, 11]]
    assert np.allclose(read(table.format(3)).ends[0, 3], 10 - np.sin(np.radians(3)))
    for role, top in (("angle", 11), ("-angle", 9)):
        assert read(table.format(90), columns=f"-,-,x,y,{role},length").ends[0, 3] == top


def test_a_formula_without_a_value_is_refused_where_it_matters(read):
    with pytest.raises(InputError, match=r"cell A4, B4: a formula"):
        read(workbook(a=[("i", "j"), (1, 2), (2, 3), ("=B3", "=A2")]))
    with pytest.raises(InputError, match=r"cell B1: a formula"):
        read(workbook(a=[(1, "=A2"), (2, 3)]))
    assert read(workbook(a=[("i", "j", "sum"), (1, 2, "=A2+B2")])).rods == 2


def test_formulas_give_their_stored_values(read):
    def calculate(text):
        text = text.replace(b"<v/>", b"<v />").replace(b"<v></v>", b"<v />")
        text = text.replace(b"<f>B2</f><v />", b"<f>B2</f><v>2</v>")
        return text.replace(b'<c r="A4">', b'<c r="A4" t="str">')

    def rewrite(buffer):
        rows = [("i", "j"), (1, 2), ("=B2", 3), ('=""',)]
        with (
            zipfile.ZipFile(io.BytesIO(workbook(a=rows))) as old,
            zipfile.ZipFile(buffer, "w") as new,
        ):
            for name in old.namelist():
                new.writestr(name, calculate(old.read(name)))

    assert read(saved(rewrite)).contacts.tolist() == [[0, 1], [1, 2]]


def test_nested_graphml(read):
    inner = '<graph><node id="b"/><node id="c"/><edge source="b" target="c"/></graph>'
    edges = '<edge source="a" target="b"/><edge source="c" target="a"/>'
    network = read(graphml(f'<node id="a"/><node id="G">{inner}</node>{edges}'))
    assert (network.names, len(network.contacts)) == (("a", "b", "c"), 3)
    assert "'G'" in network.warnings[0]


@pytest.mark.parametrize(
    "content",
    [
        "{0},b\nb,c\nc,{1}\n",
        ",{0},b,c\n{1},0,1,1\nb,1,0,1\nc,1,1,0\n",
        graphml(
            '<edge source="{0}" target="b"/><edge source="b" target="c"/>'
            '<edge source="c" target="{1}"/>'
        ),
    ],
)
def test_a_name_in_two_unicode_forms_is_one_rod(read, content):
    result = analyze(read(content.format("\u00e9", "e\u0301")))
    assert (result.rods, result.rigid) == (3, True)


def swapped_late_rows():
    names = [f"r{k}" for k in range(70)]
    return pd.DataFrame(np.eye(70, k=1, dtype=int), [*names[:68], "r69", "r68"], names).to_csv()


def linked_elsewhere():
    def write(buffer):
        with h5py.File(buffer, "w") as file:
            file["rods"] = h5py.ExternalLink("other.mat", "rods")

    return saved(write)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("from,to\na,b\nfrom,to\nb,c\n", "line 3: the header again"),
        (graphml('<node id="a"/><hyperedge/>'), "hyperedge"),
        (graphml('<edge source="a"/>'), "no target"),
        (swapped_late_rows(), "rows and its columns differently"),
        (npz(**{**VECTORS, "yb": [1.0]}), "differ in length"),
        (workbook(a=[("WKT", "id"), ("LINESTRING (0 0, 1 1)", 1)]), "is a geometry"),
        (", %nank", "no data"),
        (linked_elsewhere(), "links to other data"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_what_cannot_be_read_whole_is_refused(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_an_array_past_the_rod_limit_is_refused_without_reading_its_cells(read):
    with (
        patch("rgc_verify.files.tables.to_contacts.MAX_RODS", 999),
        patch("rgc_verify.files.tables.to_contacts._by_name", None),
        pytest.raises(LimitError, match="number of rods"),
    ):
        read(npy(np.arange(1000).reshape(-1, 2)))
