"""A standard-cell library for ABC to map to, with the kinds of cell that a foundry's has.

Areas count transistors, and a delay grows with a cell's stages and its stacks of transistors.
"""

import re
import tempfile
from pathlib import Path

# Each cell's function, its area, and its delay in picoseconds with no load.
CELLS = {
    "BUF": ("A", 4, 60),
    "INV": ("!A", 2, 20),
    "NAND2": ("!(A & B)", 4, 30),
    "NAND3": ("!(A & B & C)", 6, 42),
    "NAND4": ("!(A & B & C & D)", 8, 55),
    "NAND2B": ("!(!A & B)", 6, 65),
    "NOR2": ("!(A | B)", 4, 38),
    "NOR3": ("!(A | B | C)", 6, 65),
    "NOR4": ("!(A | B | C | D)", 8, 95),
    "NOR2B": ("!(!A | B)", 6, 70),
    "AND2": ("A & B", 6, 75),
    "AND3": ("A & B & C", 8, 90),
    "AND4": ("A & B & C & D", 10, 110),
    "OR2": ("A | B", 6, 95),
    "OR3": ("A | B | C", 8, 135),
    "OR4": ("A | B | C | D", 10, 180),
    "AOI21": ("!((A & B) | C)", 6, 50),
    "AOI22": ("!((A & B) | (C & D))", 8, 62),
    "AOI31": ("!((A & B & C) | D)", 8, 62),
    "AOI211": ("!((A & B) | C | D)", 8, 80),
    "AOI221": ("!((A & B) | (C & D) | E)", 10, 95),
    "AOI222": ("!((A & B) | (C & D) | (E & F))", 12, 110),
    "OAI21": ("!((A | B) & C)", 6, 48),
    "OAI22": ("!((A | B) & (C | D))", 8, 62),
    "OAI31": ("!((A | B | C) & D)", 8, 78),
    "OAI211": ("!((A | B) & C & D)", 8, 58),
    "OAI221": ("!((A | B) & (C | D) & E)", 10, 78),
    "AO21": ("(A & B) | C", 8, 100),
    "AO22": ("(A & B) | (C & D)", 10, 120),
    "OA21": ("(A | B) & C", 8, 95),
    "OA22": ("(A | B) & (C | D)", 10, 115),
    "XOR2": ("A ^ B", 10, 80),
    "XNOR2": ("!(A ^ B)", 10, 72),
    "XOR3": ("A ^ B ^ C", 22, 190),
    "XNOR3": ("!(A ^ B ^ C)", 22, 185),
    "MUX2": ("(A & !S) | (B & S)", 12, 130),
    "MUXI2": ("!((A & !S) | (B & S))", 10, 75),
    "MAJ3": ("(A & B) | (A & C) | (B & C)", 12, 125),
    "MAJI3": ("!((A & B) | (A & C) | (B & C))", 10, 80),
}

_HEADER = """library (standard_cells) {
  delay_model : table_lookup;
  time_unit : "1ps";
  capacitive_load_unit (1, ff);
  lu_table_template (delay) {
    variable_1 : input_net_transition;
    variable_2 : total_output_net_capacitance;
    index_1 ("10, 200");
    index_2 ("0, 20");
  }
"""
_TABLES = ("cell_rise", "cell_fall", "rise_transition", "fall_transition")


def _cell(name: str, function: str, area: int, delay: int) -> str:
    pins = sorted(set(re.findall(r"[A-Z]", function)))
    values = f'values ("{delay}, {delay + 100}", "{delay + 30}, {delay + 130}");'
    tables = " ".join(f"{table} (delay) {{ {values} }}" for table in _TABLES)
    lines = [f"  cell ({name}) {{", f"    area : {area};"]
    lines += [f"    pin ({pin}) {{ direction : input; capacitance : 2; }}" for pin in pins]
    lines.append(f'    pin (Y) {{ direction : output; function : "{function}";')
    lines += [f'      timing () {{ related_pin : "{pin}"; {tables} }}' for pin in pins]
    return "\n".join([*lines, "    }", "  }", ""])


def library_in(folder: Path) -> Path:
    """Writes the Liberty file. Another process that is reading it keeps a whole one."""
    with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as file:
        file.write(_HEADER + "".join(_cell(name, *cell) for name, cell in CELLS.items()) + "}\n")
    return Path(file.name).replace(folder / "standard_cells.lib")
