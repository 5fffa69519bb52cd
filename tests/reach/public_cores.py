"""Claims about public cores, each read from a checkout of its repository as it is."""

import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

from tests.reach.arguments import IBEX_EXECUTION, assuming, wrapper
from tests.reach.public_dividers import DIVIDERS, REDUCERS

SECONDS = 600


def rv32(result, a, b):
    """The specifications of MUL, MULH, MULHSU and MULHU, in the order of their function codes."""
    highs = [f"signed({a}) * signed({b})", f"signed({a}) * {b}", f"{a} * {b}"]
    specs = [f"{a} * {b}", *(f"({product}) >> 32" for product in highs)]
    names = "mul", "mulh", "mulhsu", "mulhu"
    return [(n, name, f"--spec '{result} = {specs[n]}'") for n, name in enumerate(names)]


def dot(width, sign_a, sign_b):
    lanes = [f"[{low + width - 1}:{low}]" for low in range(0, 32, width)]
    products = [f"{sign_a}(dot_op_a_i{lane}) * {sign_b}(dot_op_b_i{lane})" for lane in lanes]
    return f"--spec 'result_o = {' + '.join(products)} + dot_op_c_i'"


SIGNS = {0: ("unsigned", "unsigned"), 1: ("unsigned", "signed"), 3: ("signed", "signed")}
C906 = "C906_RTL_FACTORY/gen_rtl/iu/rtl"
CARRY_SAVE = "result_0[65:0] + result_1[65:0]"
C906_PRODUCT = "signed(multiplicand) * signed(multiplier)"
HAZARD3 = "-I hdl --assume 'rst_n = 1' --assume 'op_vld@0 = 1'"
HAZARD3_SERIAL = (
    "hdl/arith/hazard3_muldiv_seq.v --latency 34 --assume 'op = 3' --assume 'op_vld = 0'"
    " --assume 'op_kill = 0' --assume 'op_kill@0 = 1' --hold op_b"
)
# For each repository: the arguments of `mult` that its claims share, and those of each claim.
CORES = {
    "YosysHQ/picorv32": (
        "picorv32.v --top picorv32_pcpi_fast_mul --reset 'resetn = 0' --latency 2"
        " --assume 'pcpi_valid = 1'",
        {
            name: f"--assume 'pcpi_insn = {0x2000033 | code << 12}' {spec}"
            for code, name, spec in rv32("pcpi_rd", "pcpi_rs1", "pcpi_rs2")
        },
    ),
    "openhwgroup/cvw": (
        "src/mdu/mul.sv src/generic/flop/flopenrc.sv --top mul --param XLEN=64 --latency 1"
        " --assume 'reset = 0' --assume 'StallM = 0' --assume 'FlushM = 0'",
        {
            f"mode-{code}": f"--assume 'Funct3E = {code}'"
            f" --spec 'ProdM = {a}(ForwardedSrcAE) * {b}(ForwardedSrcBE)'"
            for code, a, b in [(1, *SIGNS[3]), (2, "signed", "unsigned"), (3, *SIGNS[0])]
        },
    ),
    "openhwgroup/cv32e40p": (
        "rtl/include/cv32e40p_pkg.sv rtl/cv32e40p_mult.sv --top cv32e40p_mult",
        {
            "mac": "--assume 'operator_i = MUL_MAC32' --spec 'result_o = op_c_i + op_a_i * op_b_i'",
            "msu": "--assume 'operator_i = MUL_MSU32' --spec 'result_o = op_c_i - op_a_i * op_b_i'",
            **{
                f"dot{width}-{mode}": f"--assume 'operator_i = MUL_DOT{width}'"
                f" --assume 'is_clpx_i = 0' --assume 'dot_signed_i = {mode}' {dot(width, *signs)}"
                for width in (8, 16)
                for mode, signs in SIGNS.items()
            },
        },
    ),
    "T-head-Semi/openc906": (
        f"{C906}/multiplier_33x33_partial.v {C906}/booth_code_33_bit.v",
        {
            "add": f"--assume 'mult_sub = 0' --spec '{CARRY_SAVE} = mult_round + {C906_PRODUCT}'",
            "subtract": f"--assume 'mult_sub = 1' --assume 'mult_round = 0'"
            f" --spec '{CARRY_SAVE} = 0 - {C906_PRODUCT}'",
        },
    ),
    "ultraembedded/biriscv": (
        "src/core/biriscv_multiplier.v --latency 2 --assume 'rst_i = 0' --assume 'hold_i = 0'"
        " --assume 'opcode_valid_i = 1'",
        {
            name: f"--assume 'opcode_opcode_i = {0x2000033 | code << 12}' {spec}"
            for code, name, spec in rv32(
                "writeback_value_o", "opcode_ra_operand_i", "opcode_rb_operand_i"
            )[:2]
        },
    ),
    "syntacore/scr1": (
        "src/core/pipeline/scr1_pipe_ialu.sv -I src/includes --top scr1_pipe_ialu"
        " --assume 'exu2ialu_rvm_cmd_vd_i = 1'",
        {
            name: f"--assume 'exu2ialu_cmd_i = SCR1_IALU_CMD_{name.upper()}' {spec}"
            for _, name, spec in rv32(
                "ialu2exu_main_res_o", "exu2ialu_main_op1_i", "exu2ialu_main_op2_i"
            )[:2]
        },
    ),
    "Wren6991/Hazard3": (
        HAZARD3,
        {
            **{
                f"fast-{name}": "hdl/arith/hazard3_mul_fast.v --param MUL_FAST=1"
                f" --param MULH_FAST=1 --latency 1 --assume 'op = {code}' {spec}"
                for code, name, spec in rv32("result", "op_a", "op_b")[:2]
            },
            "sequential-mulhu": f"{HAZARD3_SERIAL} --spec '{{result_h, result_l}} = op_a * op_b'",
            "sequential-high": f"{HAZARD3_SERIAL} --spec 'result_h = op_a * op_b >> 32'",
        },
    ),
}


def by_opcode(result, opcode, a, b, codes, name="{}"):
    """One claim for all the operations of an ALU that have a code."""
    meanings = {
        "ADD": f"{a} + {b}", "SUB": f"{a} - {b}",
        "AND": f"{a} & {b}", "OR": f"{a} | {b}", "XOR": f"{a} ^ {b}",
        "SLL": f"{a} << {b}[4:0]", "SRL": f"{a} >> {b}[4:0]", "SRA": f"signed({a}) >> {b}[4:0]",
        "SLT": f"signed({a}) < signed({b})", "SLTU": f"{a} < {b}",
        "MUL": f"{a} * {b}", "MULH": f"signed({a}) * signed({b}) >> 32",
        "MULHSU": f"signed({a}) * {b} >> 32", "MULHU": f"{a} * {b} >> 32",
    }  # fmt: skip
    tests = {kind: f"{opcode} == {name.format(code)}" for kind, code in codes.items()}
    choices = "".join(f"{test} ? {meanings[kind]} : " for kind, test in tests.items())
    return f"--assume '{' || '.join(tests.values())}' --spec '{result} = {choices}0'"


BASE = "ADD SUB AND OR XOR SLL SRL SRA SLT SLTU".split()
MULS = "MUL MULH MULHSU MULHU".split()
NAMED = {kind: kind for kind in BASE}
SCR1 = "ialu2exu_main_res_o", "exu2ialu_cmd_i", "exu2ialu_main_op1_i", "exu2ialu_main_op2_i"
PULP = "result_o", "operator_i", "operand_a_i", "operand_b_i"
# Claims with control logic, each with all its arguments.
CONTROL = {
    "lowRISC/ibex": {
        "alu": "rtl/ibex_pkg.sv rtl/ibex_alu.sv --top ibex_alu --assume 'multdiv_sel_i = 0' "
        "--assume 'instr_first_cycle_i = 1' " + by_opcode(*PULP, NAMED, "ALU_{}"),
    },
    "openhwgroup/cv32e40p": {
        "alu": "rtl/include/cv32e40p_pkg.sv rtl/cv32e40p_alu.sv rtl/cv32e40p_alu_div.sv"
        " rtl/cv32e40p_popcnt.sv rtl/cv32e40p_ff_one.sv --top cv32e40p_alu"
        " --assume 'vector_mode_i = 0' --assume 'bmask_b_i = 0' --assume 'is_clpx_i = 0'"
        " --assume 'is_subrot_i = 0' " + by_opcode(*PULP, NAMED | {"SLT": "SLTS"}, "ALU_{}"),
    },
    "syntacore/scr1": {
        "alu-and-mul": f"{CORES['syntacore/scr1'][0]} "
        + by_opcode(
            *SCR1,
            NAMED | {"SLT": "SUB_LT", "SLTU": "SUB_LTU"} | {kind: kind for kind in MULS},
            "SCR1_IALU_CMD_{}",
        ),
    },
    "ultraembedded/biriscv": {
        "alu": "src/core/biriscv_alu.v "
        + by_opcode(
            "alu_p_o", "alu_op_i", "alu_a_i", "alu_b_i",
            dict(zip(BASE, [4, 6, 7, 8, 9, 1, 2, 3, 11, 10], strict=True)),
        ),
    },
    "Wren6991/Hazard3": {
        "alu": "-I hdl hdl/arith/hazard3_alu.v hdl/arith/hazard3_shift_barrel.v"
        " hdl/arith/hazard3_priority_encode.v hdl/arith/hazard3_onehot_priority.v"
        " hdl/arith/hazard3_onehot_encode.v --top hazard3_alu "
        + by_opcode(
            "result", "aluop", "op_a", "op_b",
            dict(zip(BASE, [0, 1, 6, 7, 8, 11, 9, 10, 2, 4], strict=True)),
        ),
        "fast-all": f"{HAZARD3} hdl/arith/hazard3_mul_fast.v --param MUL_FAST=1 --param MULH_FAST=1"
        " --latency 1 "
        + by_opcode("result", "op", "op_a", "op_b", dict(zip(MULS, range(4), strict=True))),
    },
    "YosysHQ/picorv32": {
        "all": f"{CORES['YosysHQ/picorv32'][0]} --hold pcpi_insn"
        " --assume 'pcpi_insn[6:0] = 0x33' --assume 'pcpi_insn[31:25] = 1' "
        + by_opcode(
            "pcpi_rd", "pcpi_insn[14:12]", "pcpi_rs1", "pcpi_rs2",
            dict(zip(MULS, range(4), strict=True)),
        ),
    },
}  # fmt: skip


def by_signs(packet, result, a, b):
    """VeeR's operations have no code: fields of a structure say what they are."""
    return {
        name: assuming(
            f"{packet}.low@0 = {int(code == 0)}",
            f"{packet}.rs1_sign@0 = {int(code in (1, 2))}",
            f"{packet}.rs2_sign@0 = {int(code == 1)}",
        )
        + f" {spec}"
        for code, name, spec in rv32(result, a, b)
    }


C910 = "C910_RTL_FACTORY/gen_rtl"
C910_SOURCES = "signed(idu_iu_rf_pipe1_src0) * signed(idu_iu_rf_pipe1_src1_no_imm)"
CVA6_PACKAGES = "config cv64a6_imafdc_sv39_config riscv ariane build_config".split()
IBEX_MULH = assuming("op = MD_OP_MULH", "signs = 3") + f" {rv32('result', 'a', 'b')[1][2]}"
EL2_BIT_OPERATIONS = "mul_p[18:0]"
# Whole units, with their clock gates and handshakes, in the form of CORES.
UNITS = {
    # VeeR's headers come from `RV_ROOT=$PWD configs/veer.config -set=fpga_optimize=0`, which is
    # to be run in the checkout first. That is the configuration with clock gates.
    "chipsalliance/Cores-VeeR-EH1": (
        "snapshots/default/common_defines.vh design/include/veer_types.sv design/lib/beh_lib.sv"
        " design/exu/exu_mul_ctl.sv --top exu_mul_ctl --latency 3 "
        + assuming(
            "active_clk = clk", "rst_l = 1", "freeze = 0", "mp.valid@0 = 1",
            "mp.load_mul_rs1_bypass_e1@0 = 0", "mp.load_mul_rs2_bypass_e1@0 = 0",
        ),
        by_signs("mp", "out", "a", "b"),
    ),
    "chipsalliance/Cores-VeeR-EL2": (
        "-I snapshots/default snapshots/default/common_defines.vh design/include/el2_def.sv"
        " design/lib/beh_lib.sv design/exu/el2_exu_mul_ctl.sv --top el2_exu_mul_ctl --latency 1 "
        + assuming("rst_l = 1", "mul_p.valid@0 = 1", f"{EL2_BIT_OPERATIONS}@0 = 0"),
        by_signs("mul_p", "result_x", "rs1_in", "rs2_in"),
    ),
    "T-head-Semi/openc910": (
        f"{C910}/iu/rtl/ct_iu_mult.v {C910}/iu/rtl/multiplier_65x65_3_stage.v"
        f" {C910}/clk/rtl/gated_clk_cell.v {C910}/common/rtl/booth_code.v"
        f" {C910}/common/rtl/compressor_32.v {C910}/common/rtl/compressor_42.v"
        " --top ct_iu_mult --latency 4 "
        + assuming(
            "cpurst_b = 1", "rtu_yy_xx_flush = 0", "idu_iu_rf_mult_sel@0 = 1",
            "idu_iu_rf_mult_gateclk_sel@0 = 1", "idu_iu_rf_pipe1_mla_src2_vld@0 = 0",
        ),
        {
            name: assuming(f"idu_iu_rf_pipe1_mult_func@0 = {code}")
            + f" --spec 'mult_rbus_ex4_data = {C910_SOURCES} >> {64 * code}'".replace(" >> 0", "")
            for code, name in enumerate(["mul", "mulh"])
        },
    ),
    "openhwgroup/cva6": (
        " ".join(f"core/include/{name}_pkg.sv" for name in CVA6_PACKAGES)
        + " core/multiplier.sv --top multiplier --latency 1 --assume 'rst_ni = 1'"
        " --param 'CVA6Cfg=build_config_pkg::build_config(cva6_config_pkg::cva6_cfg)'",
        {
            "mulw": "--assume 'operation_i@0 = MULW'"
            " --spec 'result_o = signed((operand_a_i * operand_b_i)[31:0])'",
            "clmul": f"--assume 'operation_i@0 = CLMUL' --reference-file {wrapper('carryless.sv')}"
            " --map x=operand_a_i --map y=operand_b_i --map product=result_o",
        },
    ),
    "lowRISC/ibex": (
        IBEX_EXECUTION,
        {
            "fast-mulh": f"--latency 3 {IBEX_MULH}",
            "slow-mulh": f"--param RV32M=RV32MSlow --latency 32 {IBEX_MULH}",
            "slow-early-exit": "--param RV32M=RV32MSlow --latency 32 --spec 'result = a * b' "
            + assuming("op = MD_OP_MULL", "signs = 0", "fixed_time = 0"),
        },
    ),
    "openhwgroup/cv32e40x": (
        "rtl/include/cv32e40x_pkg.sv rtl/cv32e40x_mult.sv --reset 'rst_n = 0' --hold op_a_i"
        " --hold op_b_i --when valid_o --latency 4 "
        + assuming("valid_i = 1", "halt_i = 0", "kill_i = 0", "ready_i = 0"),
        {
            name: assuming(
                f"operator_i = {'MUL_H' if code else 'MUL_M32'}",
                f"signed_mode_i = {[0, 3, 1, 0][code]}",
            )
            + f" {spec}"
            for code, name, spec in rv32("result_o", "op_a_i", "op_b_i")
        },
    ),
    "YosysHQ/picorv32": (
        "picorv32.v --top picorv32_pcpi_mul --reset 'resetn = 0 for 3' --assume 'pcpi_valid = 1'"
        " --hold pcpi_rs1 --hold pcpi_rs2 --when pcpi_ready --latency 70",
        {
            f"slow-{name}": f"--assume 'pcpi_insn = {0x2000033 | code << 12}' {spec}"
            for code, name, spec in rv32("pcpi_rd", "pcpi_rs1", "pcpi_rs2")
        },
    ),
}  # fmt: skip


HARDFLOAT_PARTS = (
    "HardFloat_primitives HardFloat_rawFN RISCV/HardFloat_specialize isSigNaNRecFN".split()
)
HARDFLOAT_PARTS += "fNToRecFN recFNToFN addRecFN mulRecFN mulAddRecFN".split()
BASEJUMP_PARTS = "mul_add_unsigned dff_chain dff counting_leading_zeros priority_encode".split()
BASEJUMP_PARTS += "priority_encode_one_hot_out encode_one_hot scan".split()
FPNEW_PARTS = "pkg classifier rounding fma".split()


def ieee(call, result="r", flags="flags"):
    return f"--spec '{result} == {call} && {flags} == {call.replace('(', '_flags(', 1)}'"


# Floating-point units, in the form of CORES.
FLOATS = {
    # It needs a checkout of bespoke-silicon-group/basejump_stl within its own.
    "bsg-external/HardFloat": (
        " ".join(f"source/{name}.v" for name in HARDFLOAT_PARTS)
        + f" {wrapper('hardfloat.sv')} -I source -I source/RISCV --assume 'rm < 5'"
        " -I basejump_stl/bsg_misc "
        + " ".join(f"basejump_stl/bsg_misc/bsg_{name}.sv" for name in BASEJUMP_PARTS),
        {
            "fmul-32": f"--top ieee_multiply {ieee('fmul(a, b, rm)')}",
            "fmul-64": f"--top ieee_multiply --param E=11 --param P=53 {ieee('fmul(a, b, rm)')}",
            "fadd-32": f"--top ieee_add {ieee('fadd(a, b, rm)')}",
            "fma-16": f"--top ieee_fuse --param E=5 --param P=11 --effort 2 "
            f"{ieee('fma(a, b, c, rm)')}",
        },
    ),
    # It needs pulp-platform/common_cells in its submodule's folder.
    "openhwgroup/cvfpu": (
        "-I src/common_cells/include src/common_cells/src/cf_math_pkg.sv"
        " src/common_cells/src/lzc.sv "
        + " ".join(f"src/fpnew_{name}.sv" for name in FPNEW_PARTS)
        + " --top fpnew_fma "
        + assuming("op_i = MUL", "op_mod_i = 0", "is_boxed_i = 7", "rnd_mode_i < 5"),
        {
            "fmul-32": ieee(
                "fmul(operands_i[0][31:0], operands_i[1][31:0], rnd_mode_i)", "result_o", "status_o"
            ),
        },
    ),
}  # fmt: skip


TABLES = CORES, UNITS, FLOATS, DIVIDERS, REDUCERS


def claims_of(group):
    tables = [table.get(group, ("", {})) for table in TABLES]
    found = {name: f"{shared} {own}" for shared, claims in tables for name, own in claims.items()}
    return found | CONTROL.get(group, {})


@dataclass
class PublicCores:
    """A group is a repository. Its checkout has its name, without the owner's, under the folder."""

    NAME = "public-cores"
    folder: Path | None = None

    @property
    def GROUPS(self) -> list[str]:
        names = dict.fromkeys(name for table in (*TABLES, CONTROL) for name in table)
        return [name for name in names if self.folder is None or self._checkout(name).is_dir()]

    def _checkout(self, group: str) -> Path:
        return self.folder / group.partition("/")[2]

    def proved(self, group: str, only: list[str] | None) -> list[str]:
        claims = claims_of(group)
        names = [name for name in claims if only is None or name in only]
        return [name for name in names if self._is_proved(group, claims[name])]

    def _is_proved(self, group: str, arguments: str) -> bool:
        command = [sys.executable, "-m", "rp_bridge", "mult", "--timeout", str(SECONDS)]
        done = subprocess.run(
            [*command, *shlex.split(arguments)],
            cwd=self._checkout(group),
            capture_output=True,
            text=True,
        )
        if done.returncode:
            print(f"mult {arguments}\n{done.stdout}{done.stderr}", file=sys.stderr)
        return not done.returncode
