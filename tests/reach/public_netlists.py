"""Public netlists as they are, and products that Yosys maps to public libraries of cells."""

import gzip
import shlex
import shutil

from tests.reach.public_cores import PublicCores
from tests.support.multiplier_designs import VERILOG
from tests.support.paths import ROOT
from tests.support.synthesis import synthesised_module

FOLDER = ROOT / "build" / "flows"
SIGNED = "--spec 'p = signed(a) * signed(b)'"
REVSCA = "BP-AR-BL BP-CT-BK BP-WT-CL SP-WT-CL".split()
# For each repository, the arguments of `mult` for each claim.
NETLISTS = {
    "amahzoon/RevSCA-2.0": {
        **{f"signed-{x}": f"Benchmarks/signed_multipliers/64bit-{x}.aig {SIGNED}" for x in REVSCA},
        "unsigned-BP-WT-CL": "Benchmarks/unsigned_multipliers/64bit-BP-WT-CL.aig",
    },
    "lsils/benchmarks": {
        "multiplier": "arithmetic/multiplier.aig",
        "square": "arithmetic/square.aig --spec 'asquared = a * a'",
    },
}
# Its examples have these libraries.
WITH_LIBRARIES = "The-OpenROAD-Project/OpenSTA"
LIBRARIES = {"sky130": "sky130hd_tt", "nangate45": "nangate45_typ"}
# Modules of products.sv, which are mapped to each at 32 bits.
MAPPED = {
    "plain": "",
    "extended": SIGNED,
    "magnitudes": SIGNED,
    "high": "--spec 'p = a * b >> 32'",
}


class PublicNetlists(PublicCores):
    NAME = "public-netlists"

    @property
    def GROUPS(self) -> list[str]:
        names = [*NETLISTS, WITH_LIBRARIES]
        return [name for name in names if self.folder is None or self._checkout(name).is_dir()]

    def proved(self, group: str, only: list[str] | None) -> list[str]:
        claims = NETLISTS.get(group, {})
        names = claims or [f"{library}-{top}" for library in LIBRARIES for top in MAPPED]
        return [
            name
            for name in names
            if (only is None or name in only)
            and self._is_proved(group, claims.get(name) or self._mapped(name))
        ]

    def _mapped(self, name: str) -> str:
        library, top = name.split("-")
        FOLDER.mkdir(parents=True, exist_ok=True)
        cells = FOLDER / f"{library}.lib"
        packed = self._checkout(WITH_LIBRARIES) / "examples" / f"{LIBRARIES[library]}.lib.gz"
        with gzip.open(packed) as source, cells.open("wb") as target:
            shutil.copyfileobj(source, target)
        netlist = synthesised_module(VERILOG / "products.sv", top, 32, FOLDER / f"{name}.v", cells)
        return f"{shlex.join([str(netlist), '--liberty', str(cells)])} {MAPPED[top]}"
