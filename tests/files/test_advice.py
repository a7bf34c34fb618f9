"""Advice that names an option must lead to the right answer.

A new message with a --flag in `rgc_verify/files` needs an entry in `CASES`, or one in `EXEMPT`.
"""

import ast
import json
import re
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pytest
from program_files import geopackage, lammps, snakes, wkb
from sample_files import mat, npy, npz, workbook
from vector_files import layer, zipped

import rgc_verify.files
from rgc_verify import ContactNetwork, InputError, Rods, analyze, read_network


class Case(NamedTuple):
    content: Any
    follow: str  # the advice to take, word for word
    answer: list  # the points of each rod or fibre, or the pairs in contact
    options: dict = {}  # noqa: RUF012
    filled: dict = {}  # noqa: RUF012  # values that the advice leaves to the user
    instead: Any = None  # the file that the advice says to read, with this one as its nodes
    warns: bool = False


class File(NamedTuple):
    content: Any


ROD, TWO = [[[0, 1], [2, 3]]], [[[0, 1], [2, 3]], [[4, 5], [6, 7]]]
ROD_3D, UPRIGHT = [[[0, 1, 2], [3, 4, 5]]], [[[0, -1], [0, 1]]]
ENDS = np.array([[0.0, 1, 2, 3], [4, 5, 6, 7]])
XY, BARS = "0.5 1\n2 3\n4 0\n", "0 1\n1 2\n"
PATH = [[[0.5, 1], [2, 3]], [[2, 3], [4, 0]]]
ON_XY = {"nodes": File(XY)}
CURVE = [[k / 4, k * k / 64] for k in range(30)]
BEADS = "".join(f"{x} {y} 0.5 7\n" for x, y in CURVE)
SEGMENTS = 'Segment ID,Node ID #1,Node ID #2,Point IDs\n0,0,1,"0,1,2"\n'
AMIRA_POINTS = "Point ID,X Coord,Y Coord\n0,0.5,1\n1,2,3\n2,4,0\n"
BENT = [[[0.5, 1], [2, 3], [4, 0]]]
GRAPHML = (
    '<graphml>{}<graph><node id="0">{}</node><node id="1">{}</node>'
    '<edge source="0" target="1"/></graph></graphml>'
)
PLACED = GRAPHML.format(
    '<key id="p" for="node" attr.name="pos"/>',
    '<data key="p">0,1</data>',
    '<data key="p">2,3</data>',
)
SQUARE = "".join(f"{6 * k + 1} {k} {k} {k} 9 {k + 1}\n" for k in range(6))

POINTS, PAIRS = [[0.5, 1], [2, 3], [4, 0]], [[0, 1], [1, 2]]
NUMBERED = [[k, *point] for k, point in enumerate(POINTS)]
TRACED = {"Xa": ENDS.reshape(-1, 2), "Fa": {"v": [[1, 2]]}}
LAYERS = {f"{name}.shp": layer([[line]])["shp"] for name, line in zip("ab", TWO, strict=True)}


def truss(nodes, **members):
    return json.dumps({"nodes": nodes, **(members or {"edges": PAIRS})})


def table(content, name, answer):
    return Case(content, "--table", answer, filled={"table": name})


def columns(content, roles, answer, **more):
    return Case(content, "--columns", answer, filled={"columns": roles}, **more)


def nodes(content, table, answer, **more):
    return Case(content, "--nodes", answer, filled={"nodes": File(table)}, **more)


CASES = {
    "a column twice": columns("x1,y1,x2,y2,x1\n0,1,2,3,9\n", "x1,y1,x2,y2,-", ROD),
    "two depths": columns("id,x,y,z,elev\n1,0,1,2,9\n1,3,4,5,9\n", "id,x,y,z,-", ROD_3D),
    "one z": columns("x1,y1,z1,x2,y2\n0,1,9,2,3\n", "x1,y1,-,x2,y2", ROD),
    "a dip": columns("x,y,angle,dip,length\n0,0,90,0,2\n", "x,y,angle,-,length", UPRIGHT),
    "a lone dz": columns("x,y,dx,dy,dz,length\n0,0,0,1,0,2\n", "x,y,dx,dy,-,length", UPRIGHT),
    "unknown headings": columns("p,q2,r,w\n0,1,2,3\n", "x1,y1,x2,y2", ROD),
    "no data": columns("here,there\n", "i,j", [], options={"header": True}),
    "a short row": columns("7 7\n0 1 2 3 x\n4 5 6 7 x\n", "x1,y1,x2,y2,-", TWO),
    "nine columns": columns("0 1 2 3 9 9 9 9 9\n", "x1,y1,x2,y2,-,-,-,-,-", ROD),
    "no matrix": columns(SQUARE, "-,-,i,-,-,j", [(k, k + 1) for k in range(6)]),
    "one fibre": columns("id,x,y\n1,0,1\n2,2,3\n", "-,x,y", ROD),
    "a branching fibre": columns(
        "fibre,x1,y1,x2,y2\n1,0,0,1,0\n1,0,0,0,1\n1,0,0,1,1\n",
        "-,x1,y1,x2,y2",
        [[[0, 0], end] for end in ([1, 0], [0, 1], [1, 1])],
    ),
    "unnamed frames": Case(
        "id,x,y,n\n1,0,1,0\n1,2,3,0\n2,4,5,0\n2,6,7,0\n1,9,9,1\n1,8,8,1\n",
        "--columns",
        TWO,
        filled={"columns": "id,x,y,frame", "frame": 0},
    ),
    "frames": Case("frame,x1,y1,x2,y2\n1,0,1,2,3\n2,4,5,6,7\n", "--frame", ROD, {}, {"frame": 1}),
    "no frames": columns("slice,x1,y1,x2,y2\n1,0,1,2,3\n2,4,5,6,7\n", "-,x1,y1,x2,y2", TWO),
    "beads": Case(BEADS, "--columns x,y,-,id", [CURVE]),
    "rods like beads": Case(BEADS, "--kind rods", [[at, [0.5, 7]] for at in CURVE]),
    "pairs or triples": Case(
        "0 1 2 3 4 5\n" + "0 1 2 3 4 5 " * 2,
        "--columns x,y,...",
        [[[0, 1], [2, 3], [4, 5]], [[0, 1], [2, 3], [4, 5]] * 2],
    ),
    "a longer row": Case(
        "4 5 6 7\n" * 250 + "0 1 2 3 4 5\n0 1 2 3 4 5 6 7\n",
        "--kind polylines",
        TWO[1:] * 250 + [[[0, 1], [2, 3], [4, 5]], [[0, 1], [2, 3], [4, 5], [6, 7]]],
    ),
    "0,1,2,3 is a rod": Case("0,1,2,3\n4,5,6,7\n", "--no-header", TWO),
    "0,1,2,3 is a header": Case("0,1,2,3\n4,5,6,7\n", "--header", TWO[1:]),
    "contacts with places": Case(
        "0 1 .5 .5\n1 2 .5 .7\n2 0 .1 .1\n", "--kind contacts", [(0, 1), (1, 2), (2, 0)]
    ),
    "names like fractions": Case("1.5 2\n", "--kind contacts", [("1.5", 2)]),
    "a geometry": Case('a,"LINESTRING (0 1, 2 3)"\n', "--format wkt", ROD, {"format": "text"}),
    "small angles": Case(f"x,y,angle,length\n0,0,{np.pi / 2},2\n", "--angles radians", UPRIGHT),
    "both marks": Case(
        "0;1;2;1.000,5\n", "--decimal", [[[0, 1], [2, 1000.5]]], filled={"decimal": ","}
    ),
    "two marks": Case(
        "0;1,000;2;3.5\n", "--decimal", [[[0, 1000], [2, 3.5]]], filled={"decimal": "."}
    ),
    "thousands": Case("0;1,000;2;3\n", "--decimal .", [[[0, 1000], [2, 3]]], warns=True),
    "a count above": Case("3 3\n0 1\n1 2\n2 0\n", "--header", [(0, 1), (1, 2), (2, 0)], warns=True),
    "a contact like a header": Case(
        "rod1 rod2\na b\n", "--no-header", [("rod1", "rod2"), ("a", "b")], warns=True
    ),
    "points with lengths": Case(
        "id,x,y,angle,length\n1,0,1,40,2\n1,2,3,40,2\n", "--kind points", ROD, warns=True
    ),
    "2 by 5": Case(
        npy([[0, 1, 2, 3, 4], [1, 2, 3, 4, 5]]), "--kind contacts", [(k, k + 1) for k in range(5)]
    ),
    "two arrays": Case(npz(a=ENDS[:1], b=ENDS, c=ENDS), "--table", TWO, filled={"table": "b"}),
    "unnamed vectors": columns(npz(**dict(zip("klmn", ENDS.T, strict=True))), "x1,y1,x2,y2", TWO),
    "two structs": Case(
        npz(
            **{f"{s}.{n}": ENDS[:, k] for s in "ab" for k, n in enumerate(["x1", "y1", "x2", "y2"])}
        ),
        "--table",
        TWO,
        filled={"table": "a"},
    ),
    "two sheets": Case(
        workbook(a=ENDS.tolist(), b=(ENDS + 1).tolist()), "--table", TWO, filled={"table": "a"}
    ),
    "an unknown data frame": Case(
        pd.DataFrame(ENDS, columns=[*"klmn"]), "--columns", TWO, filled={"columns": "x1,y1,x2,y2"}
    ),
    "bars": nodes("node1 node2\n" + BARS, XY, PATH),
    "rods called nodes": Case("node1 node2\n" + BARS, "--kind contacts", [(0, 1), (1, 2)]),
    "members of an array": nodes(npy([[0, 1], [1, 2]]), XY, PATH, options={"kind": "members"}),
    "members of a data frame": nodes(
        pd.DataFrame([[0, 1], [1, 2]]), XY, PATH, options={"kind": "members"}
    ),
    "bars in a data frame": nodes(pd.DataFrame({"n1": [0, 1], "n2": [1, 2]}), XY, PATH, warns=True),
    "nodes alone": Case("node,x,y\n0,.5,1\n1,2,3\n2,4,0\n", "--nodes", PATH, instead=BARS),
    "points alone": Case("x y\n" + XY, "--nodes", PATH, instead=BARS),
    "bare points alone": Case(XY, "--nodes", PATH, instead=BARS),
    "bare nodes alone": Case("0 .5 1\n1 2 3\n2 4 0\n", "--nodes", PATH, instead=BARS),
    "Amira's segments": nodes(SEGMENTS, AMIRA_POINTS, BENT),
    "Amira's points": Case(AMIRA_POINTS, "--nodes", BENT, instead=SEGMENTS),
    "an unknown first node": Case("1 2\n", "--first-node 1", PATH[:1], ON_XY),
    "a type or a node": Case("0 1 2\n1 2 1\n", "--columns i,j,-", PATH, ON_XY),
    "an id or a node": Case(
        "1 2 3\n2 3 4 1\n",
        "--columns id,i,j,...",
        [PATH[1], [[4, 0], [9, 9], [0.5, 1]]],
        {"nodes": File(XY + "9 9\n")},
    ),
    "unknown headings of members": Case("p,w,k\n0,1,.5\n1,2,.5\n", "--columns i,j,-", PATH, ON_XY),
    "unknown headings of nodes": Case(
        BARS, "--node-columns id,x,y", PATH, {"nodes": File("k,e,n\n0,.5,1\n1,2,3\n2,4,0\n")}
    ),
    "a class of nodes": Case(
        BARS,
        "--node-columns",
        PATH,
        {"nodes": File("x y label\n" + XY.replace("\n", " free\n"))},
        {"node_columns": "x,y,-"},
    ),
    "wide nodes": Case(
        BARS, "--node-columns x,y,-,-,-", PATH, {"nodes": File(XY.replace("\n", " 1 0 1\n"))}
    ),
    "two tables of members": Case(
        npz(nodes=[[0, 1], [2, 3], [4, 0]], bars=[[0, 1]], springs=[[1, 2], [0, 2]]),
        "--kind members",
        ROD,
        filled={"table": "bars"},
    ),
    "members among arrays": Case(
        npz(a=[[0, 1], [1, 2]], b=ENDS), "--table", PATH, ON_XY, {"table": "a"}
    ),
    "a node in two places": Case(
        "n1,n2,x1,y1,x2,y2\n1,2,0,1,2,3\n2,3,4,5,6,7\n", "--kind rods", TWO
    ),
    "rods with nodes": Case("n1,n2,x1,y1,x2,y2\n1,2,0,1,2,3\n", "--kind rods", ROD, warns=True),
    "GraphML with positions": Case(PLACED, "--kind members", ROD, warns=True),
    "GraphML with none": nodes(
        GRAPHML.format("", "", ""), XY, PATH[:1], options={"kind": "members"}
    ),
    "a blank last heading": columns("x1,y1,x2,y2,\n0,1,2,3,9\n4,5,6,7,\n", "x1,y1,x2,y2,-", TWO),
    "contacts with a blank heading": columns("i,j,\n0,1,3\n1,2,4\n", "i,j,-", [(0, 1), (1, 2)]),
    "edges beside centres": Case(
        npz(edges=PAIRS, pos=POINTS), "--kind contacts", [(0, 1), (1, 2)], warns=True
    ),
    "sheets of a contact graph": Case(
        workbook(edges=[["source", "target"], *PAIRS], nodes=[["id", "x", "y"], *NUMBERED]),
        "--kind contacts",
        [(0, 1), (1, 2)],
        warns=True,
    ),
    "points by column": Case(npy([np.transpose(CURVE[:4])] * 2), "--kind points", [CURVE[:4]] * 2),
    "two lists in JSON": table(truss(POINTS, bars=PAIRS[:1], springs=PAIRS), "springs", PATH),
    "wide nodes in JSON": Case(truss([[*row, 0] for row in NUMBERED]), "--columns id,x,y,z", PATH),
    "ids in JSON": Case(truss(NUMBERED), "--columns id,x,y", PATH),
    "no ids in JSON": Case(truss(NUMBERED), "--columns x,y,z", [NUMBERED[:2], NUMBERED[1:]]),
    "too few roles in JSON": columns(truss(NUMBERED), "id,x,y", PATH, options={"columns": "x,y"}),
    "wrong roles in JSON": columns(truss(NUMBERED), "id,x,y", PATH, options={"columns": "i,j"}),
    "two layers": table(geopackage(a=[wkb(2, TWO[0])], b=[wkb(2, TWO[1])]), "b", TWO[1:]),
    "two shapefiles": table(zipped(LAYERS), "b", TWO[1:]),
    "two geometries": table(
        'old,new\n"LINESTRING (9 9, 8 8)","LINESTRING (0 1, 2 3)"\n', "new", ROD
    ),
    "a mark in an attribute": Case(
        "radius;wkt\n1,000;LINESTRING (0 1, 2 3)\n", "--decimal", ROD, filled={"decimal": ","}
    ),
    "two results of CT-FIRE": table(
        mat(a=TRACED, b=TRACED | {"Fa": {"v": [[3, 4]]}}), "b", TWO[1:]
    ),
}

# By some words of the message, with the reason.
EXEMPT = {
    "(see --": "a warning that points to an option, and advises no value",
    "--kind says": "one of two options is to be dropped",
    "but --columns gives": "the rest of that message",
    "columns needs": "it gives the syntax of an option",
    "--diameter": "an option of the analysis, followed in tables/test_misreads.py",
    "--tolerance": "about a file that was written, or about snakes, which are followed below",
    "use analyze --export": "about a file that is to be written",
    "--formal": "about a folder of proofs, which holds no network to read",
    "towards Y, name the columns": "a warning on a convention that only the user knows",
    "a format named by --format": "the file is damaged, or of no format that is read",
    "--junctions touching": "an option of the analysis, followed below",
    "use --period": "an option of the analysis, followed below",
    "--encoding cannot apply": "the option is to be dropped",
    "graphlets --from": "it names another command, for a file that holds no single network",
}


def answer_of(network):
    if isinstance(network, ContactNetwork):
        return [tuple(network.names[rod] for rod in pair) for pair in network.contacts.tolist()]
    fibres = network.ends.reshape(-1, 2, 2) if isinstance(network, Rods) else network
    return [fibre.round(12).tolist() for fibre in fibres]


def run(folder, content, options):
    def stored(name, content):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return folder / name

    given = {k: stored(k, v.content) if isinstance(v, File) else v for k, v in options.items()}
    is_frame = isinstance(content, pd.DataFrame)
    return read_network(content if is_frame else stored("input", content), **given)


def message_of(case, folder):
    """With the keywords that a data frame is told of spelt as flags again."""
    if case.warns:
        text = " ".join(run(folder, case.content, case.options).warnings)
    else:
        with pytest.raises(InputError) as refusal:
            run(folder, case.content, case.options)
        text = str(refusal.value)
    return re.sub(r"read_network\(data, (\w+)=(?:'(.*?)'|\.\.\.)\)", r"--\1 \2", text).replace(
        " ;", ";"
    )


def advice_in(message):
    """Each piece of advice, and the keywords that it stands for."""
    value = (
        r"[-\w]+(?:,(?:[-\w]+|\.\.\.))+|rods|contacts|points|polylines|members|wkt|degrees|radians"
    )
    advice = {}
    for flag, given in re.findall(rf"--([a-z-]+)(?: ({value}|[01]\b|\.$))?", message):
        if flag.endswith("header"):
            advice[f"--{flag}"] = {"header": flag == "header"}
        else:
            keyword = flag.replace("-", "_")
            advice[f"--{flag} {given}".strip()] = {keyword: given or None}
    return advice


@pytest.mark.parametrize("name", CASES)
def test_advice_leads_to_the_right_answer(name, tmp_path):
    case = CASES[name]
    advised = advice_in(message_of(case, tmp_path))[case.follow]
    content, options = case.content, case.options | advised | case.filled
    if case.instead is not None:
        content, options["nodes"] = case.instead, File(case.content)
    assert None not in options.values()
    assert answer_of(run(tmp_path, content, options)) == case.answer


@pytest.mark.parametrize("header", ["von,nach", "\nvon,nach", "# von,nach"])
def test_a_second_table_is_read_under_the_headings_that_are_advised(read, header):
    text = "node,x,y\n0,.5,1\n1,2,3\n2,4,0\n{}\n0,1\n1,2\n"
    with pytest.raises(InputError, match="a second table") as refusal:
        read(text.format(header))
    advised = re.search(r"members (\w+) and (\w+)", str(refusal.value)).groups()
    assert answer_of(read(text.format(header.replace("von,nach", ",".join(advised))))) == PATH


def test_an_amira_file_leads_to_its_sheets(read):
    with pytest.raises(InputError, match=r"save that as \.xlsx") as refusal:
        read("# AmiraMesh 3D ASCII 2.0\ndefine VERTEX 2\n")
    titles = re.search(r"sheets (\w+), (\w+) and (\w+)", str(refusal.value)).groups()
    sheets = (
        [["Node ID", "X Coord", "Y Coord"], [0, *POINTS[0]], [1, *POINTS[2]]],
        [["Point ID", "X Coord", "Y Coord"], *NUMBERED],
        [["Segment ID", "Node ID #1", "Node ID #2", "Point IDs"], [0, 0, 1, "0,1,2"]],
    )
    assert answer_of(read(workbook(**dict(zip(titles, sheets, strict=True))))) == BENT


def advised_values(network, flag):
    return next(note for note in network.warnings if flag in note).split(flag)[1].split()


def test_instances_of_abaqus_make_a_triangle_once_they_are_joined(read):
    parts = {"V": "1, 0, 0\n2, 1, 2\n3, 3, 0", "I": "1, 0, 0\n2, 3, 0"}
    bars = {"V": "1, 1, 2\n2, 2, 3", "I": "1, 1, 2"}
    text = "".join(
        f"*Part, name={n}\n*Node\n{parts[n]}\n*Element, type=T2D2\n{bars[n]}\n*End Part\n"
        for n in parts
    )
    frame = read(text + "".join(f"*Instance, name={n}, part={n}\n*End Instance\n" for n in parts))
    (junctions,) = advised_values(frame, "--junctions")
    assert (analyze(frame).rigid, analyze(frame, junctions=junctions).rigid) == (False, True)


@pytest.mark.parametrize("flags", [False, True])
@pytest.mark.parametrize("molecules", [(1, 1, 2, 2, 3, 3), (1, 2, 3, 4, 5, 6)])
def test_the_period_of_a_lammps_box_closes_a_triangle_across_its_edge(read, flags, molecules):
    """Three chains that cross, or three bars between three atoms."""
    if molecules[1] == 1:
        places, bonds = (
            [(8, 2), (12.5, 2), (8.5, 1), (11, 5), (2, 1), (0, 5)],
            [(1, 2), (3, 4), (5, 6)],
        )
    else:
        places, bonds = [(8, 2), (12, 2), (11, 5)], [(1, 2), (2, 3), (3, 1)]
    atoms = [
        f"{k + 1} {molecules[k]} 1 {x % 10} {y} 0" + (f" {x // 10:.0f} 0 0" if flags else "")
        for k, (x, y) in enumerate(places)
    ]
    network = read(lammps(atoms, bonds))
    result = analyze(network, period=advised_values(network, "--period"))
    assert (result.rods, result.contacts, result.floppy_modes) == (3, 3, 0)


def test_snakes_join_within_a_tolerance(read):
    fibres = read(snakes([[[0, 0], [4, 0]], [[2, 0.1], [2, 3]]]))
    assert advised_values(fibres, "--tolerance")
    assert (analyze(fibres).contacts, analyze(fibres, tolerance="0.2").contacts) == (0, 1)


def texts_with_flags(path):
    """The literal pieces of messages, between their {fields}."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
        if is_text and node not in docstrings and re.search(r"(?<![\w!-])--[a-z]{3}", node.value):
            yield node.value


def test_every_message_that_names_a_flag_has_a_case(tmp_path):
    met = "\n".join(message_of(case, tmp_path) for case in CASES.values())
    package = Path(rgc_verify.files.__file__).parent
    files = {path.relative_to(package).as_posix(): path for path in package.rglob("*.py")}
    texts = [(name, text) for name, path in files.items() for text in texts_with_flags(path)]
    unmet = [(name, text) for name, text in texts if text not in met]
    assert [each for each in unmet if not any(words in each[1] for words in EXEMPT)] == []
    assert [words for words in EXEMPT if not any(words in text for _, text in unmet)] == []
