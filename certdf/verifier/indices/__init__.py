"""Integer parts, falling indices and products (spec/indices.md).

`formulas` checks how an `interlace` is written, with the `expressions` in n. `reflection` and `products` are nodes.
"""
