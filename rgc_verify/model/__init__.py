"""The vocabulary: immutable rods, contact networks, motifs and results."""
