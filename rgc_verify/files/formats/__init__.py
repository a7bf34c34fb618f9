"""One module for each file format, with a function `read(data, options) -> Contents`."""

# By the name that --format takes. A module is imported only when its format is met.
MODULES = {
    "text": "text",
    "graph6": "graph6",
    "graphml": "graphml",
    "npy": "npy",
    "npz": "npz",
    "xlsx": "excel",
    "mat": "matlab",
    "wkt": "wkt",
    "geojson": "geojson",
    "shapefile": "shapefile",
    "svg": "svg",
    "vtk": "vtk",
}
