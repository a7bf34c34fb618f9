"""Text: a table, or graph6 where it looks like that and no format is named."""

from dataclasses import replace

from ..contents import Contents, Network, with_notes
from ..decoding import decode, split_lines
from ..options import ReadOptions
from ..tables.from_text import sheet_of_text
from ..tables.to_network import contents_of_sheet
from . import graph6


def read(data: bytes, options: ReadOptions) -> Contents:
    content, guessed = decode(data, options.encoding)
    lines = split_lines(content)
    del content
    if options.format is None and graph6.looks_like_graph6(lines):
        return graph6.contents_of_lines(lines, options)
    contents = contents_of_sheet(sheet_of_text(lines), options)

    def build(frame: int) -> Network:
        network = contents.build(frame)
        doubt = guessed and not all(str(name).isascii() for name in network.names or ())
        note = "the names were read as Windows-1252 text (see --encoding)"
        return with_notes(network, [note] * doubt)

    return replace(contents, build=build)
