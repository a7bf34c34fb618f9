"""The limits on users' networks, apart from those of one rod model. The manual lists them."""

MAX_RODS = 10_000_000
MAX_CONTACTS = 50_000_000
MAX_EXACT_PAIRS = 5_000_000
MAX_FILE_BYTES = 1 << 30
MAX_NUMBER_CHARACTERS = 400
MAX_DECIMAL_EXPONENT = 300
MAX_MOTIF_BODIES = 11
MAX_MOTIFS = 1_000
MAX_SPACE_RANK_RODS = 300_000  # the search for components that do not touch is quadratic
MAX_UNCOMPILED_RODS = 600  # up to here, a first answer is quicker without the compiler
MAX_SPRING_CONTACTS = 5_000
MAX_STRESS_RODS, MAX_STRESS_CONTACTS, MAX_SOFTNESS_RODS = 500, 1_500, 5_000

# The whole matrix, with nothing contracted: the method `rank`, and redundant contacts.
MAX_RANK_RODS = 30_000
MAX_RANK_CONTACTS = 2_000_000
MAX_MOTION_COMPONENTS = 1_000
MAX_ANIMATED_RODS = 20_000
REPEATS = ("merge", "double")
JUNCTIONS = ("nodes", "touching")
PICTURE_SUFFIXES = (".png", ".svg", ".pdf")

# Stiffness. The range of E, diameters and loads keeps their products within that of floats.
JOINTS = ("hinged", "welded")
MAX_BEAM_SEGMENTS = {"plane": 1_000_000, "space": 30_000}
MAX_UNCOMPILED_TIES = {"plane": 2_000, "space": 400}  # above, compiling the solver soon pays
MIN_MAGNITUDE, MAX_MAGNITUDE = 1e-30, 1e30
