"""Text: a table, or graph6 where it looks like that and no format is named."""

from ..decoding import decode, split_lines
from ..notes import Network, with_notes
from ..options import ReadOptions
from ..tables.from_text import sheet_of_text
from ..tables.to_network import network_of_sheet
from . import graph6


def read(data: bytes, options: ReadOptions) -> Network:
    content, guessed = decode(data, options.encoding)
    lines = split_lines(content)
    del content
    if options.format is None and graph6.looks_like_graph6(lines):
        return graph6.network_of_lines(lines, options)
    network = network_of_sheet(sheet_of_text(lines), options)
    if guessed and not all(str(name).isascii() for name in network.names or ()):
        return with_notes(network, ["the names were read as Windows-1252 text (see --encoding)"])
    return network
