"""Claims about public dividers and modular multipliers, in the form of `public_cores.CORES`."""

from tests.reach.arguments import IBEX_EXECUTION, assuming, wrapper

KYBER, DILITHIUM = 3329, 8380417


def rv32(quotient, remainder, a, b):
    """The function codes, names and specifications of DIV, DIVU, REM and REMU."""
    specs = {
        "div": f"{quotient} = {b} == 0 ? -1 : signed({a}) / signed({b})",
        "divu": f"{quotient} = {b} == 0 ? -1 : {a} / {b}",
        "rem": f"{remainder} = signed({a}) % signed({b})",
        "remu": f"{remainder} = {a} % {b}",
    }
    return [(code, name, f"--spec '{specs[name]}'") for code, name in enumerate(specs, 4)]


BIRISCV = "writeback_value_o", "opcode_ra_operand_i", "opcode_rb_operand_i"
SCR1 = "ialu2exu_main_res_o", "exu2ialu_main_op1_i", "exu2ialu_main_op2_i"
DIVIDERS = {
    "YosysHQ/picorv32": (
        "picorv32.v --top picorv32_pcpi_div --reset 'resetn = 0' --latency 36"
        " --assume 'pcpi_valid = 1' --hold pcpi_rs1 --hold pcpi_rs2 --when pcpi_ready",
        {
            name: f"--assume 'pcpi_insn = {0x2000033 | code << 12}' {spec}"
            for code, name, spec in rv32("pcpi_rd", "pcpi_rd", "pcpi_rs1", "pcpi_rs2")
        },
    ),
    "ultraembedded/biriscv": (
        "src/core/biriscv_divider.v --reset 'rst_i = 1' --latency 34 "
        + assuming("opcode_valid_i@0 = 1", "opcode_valid_i = 0"),
        {
            name: f"--assume 'opcode_opcode_i = {0x2000033 | code << 12}' {spec}"
            for code, name, spec in rv32(BIRISCV[0], *BIRISCV)
        },
    ),
    "Wren6991/Hazard3": (
        "-I hdl hdl/arith/hazard3_muldiv_seq.v --reset 'rst_n = 0' --latency 36 --hold op_b"
        " --when result_vld " + assuming("op_vld@0 = 1", "op_vld = 0", "op_kill = 0"),
        {
            name: f"--assume 'op = {code}' {spec}"
            for code, name, spec in rv32("result_l", "result_h", "op_a", "op_b")
        },
    ),
    "syntacore/scr1": (
        "src/core/pipeline/scr1_pipe_ialu.sv -I src/includes --top scr1_pipe_ialu"
        f" --reset 'rst_n = 0' --latency 34 --hold {SCR1[1]} --hold {SCR1[2]}"
        " --when ialu2exu_rvm_res_rdy_o "
        + assuming("exu2ialu_rvm_cmd_vd_i = 1"),
        {
            name: f"--assume 'exu2ialu_cmd_i = SCR1_IALU_CMD_{name.upper()}' {spec}"
            for _, name, spec in rv32(SCR1[0], *SCR1)
        },
    ),
    "lowRISC/ibex": (
        f"{IBEX_EXECUTION} --latency 37 --assume 'fixed_time = 0'",
        {
            name: assuming(f"op = MD_OP_{name[:3].upper()}", f"signs = {0 if code % 2 else 3}")
            + f" {spec}"
            for code, name, spec in rv32("result", "result", "a", "b")
        },
    ),
    "openhwgroup/cvw": (
        "-I config/shared src/cvw.sv src/mdu/div.sv src/mdu/divstep.sv src/generic/neg.sv"
        " src/generic/mux.sv src/generic/flop/flopen.sv src/generic/adder.sv"
        f" {wrapper('wally_divider.sv')} --top wally_divider --reset 'reset = 1' --latency 17"
        " --when '!busy' "
        + assuming("start@0 = 1", "start = 0"),
        {
            name: f"--assume 'is_signed = {1 - code % 2}' {spec}"
            for code, name, spec in rv32("quotient", "remainder", "a", "b")
        },
    ),
    "liangkangnan/tinyriscv": (
        "-I rtl/core rtl/core/div.v --reset 'rst = 0' --latency 35 --when ready_o"
        " --assume 'start_i = 1'",
        {
            name: f"--assume 'op_i = {code}' {spec}"
            for code, name, spec in rv32("result_o", "result_o", "dividend_i", "divisor_i")
        },
    ),
    "freecores/divider": (
        "-I bench/verilog rtl/verilog/div_uu.v --param z_width=64 --latency 33 "
        + assuming("ena = 1", "z[63:32]@0 < d@0"),
        {"pipelined": "--spec 'q == z / d && s == z % d'"},
    ),
    # It shifts the divisor up to its leading 1, and so has fewer rows for a large one.
    "openhwgroup/cv32e40p": (
        "rtl/include/cv32e40p_pkg.sv rtl/cv32e40p_alu.sv rtl/cv32e40p_alu_div.sv"
        " rtl/cv32e40p_popcnt.sv rtl/cv32e40p_ff_one.sv --top cv32e40p_alu --latency 35"
        " --reset 'rst_n = 0' --when ready_o --hold operand_a_i "
        + assuming("enable_i@0 = 1", "enable_i = 0", "ex_ready_i = 0", "vector_mode_i = 0")
        + " " + assuming("bmask_b_i = 0", "is_clpx_i = 0", "is_subrot_i = 0"),
        {
            name: f"--assume 'operator_i = ALU_{name.upper()}' --effort 3 {spec}"
            for _, name, spec in rv32("result_o", "result_o", "operand_b_i", "operand_a_i")[::3]
        },
    ),
}  # fmt: skip


def product(result, a, b, modulus, factor=1):
    """Of reduced operands. A Montgomery product has a factor."""
    times = f" * {factor}" * (factor != 1)
    return assuming(f"{a} < {modulus} && {b} < {modulus}") + (
        f" --spec '{result} = ({a} * {b}{times}) % {modulus}'"
    )


def signed_reduction(folder, name, bits, modulus):
    """PQCUARK's results lie on both sides of 0."""
    bound = (modulus << bits) // 2
    return (
        f"rtl/pqcuark-ntt/rtl/{folder}_reduction/{name}.sv "
        + assuming(f"-{bound} < signed(src_i) && signed(src_i) < {bound}") * bool(bits)
        + f" --spec '((signed(result_o) << {bits}) - signed(src_i)) % {modulus} == 0'"
    )


TINY_NTT = "mod_mult barrett_mult barrett_reduction montgomery_reduction".split()
REDUCERS = {
    "acmert/kyber-polmul-hw": (
        "--top modmul --latency 1 --assume 'rst = 0' " + product("R", "A", "B", KYBER),
        {
            "modmul": " ".join(
                f"pe1/{name}.v" for name in "modmul modred intmul dt0 dt1 dt2 dt3 FA HA".split()
            ),
        },
    ),
    "acmert/parametric-ntt": (
        "ModMult.v ModRed.v ModRed_sub.v intMult.v CSA.v FA.v --top ModMult --latency 8 "
        + assuming("reset = 0", "q = 12289"),
        {"by-words": product("C", "A", "B", 12289, pow(1 << 20, -1, 12289))},
    ),
    "awongng/PE-IBEX": (
        " ".join(f"pqvalue_rtl/{x}.sv" for x in "mod_mul red_d red_k subtractor_n".split())
        + " pqvalue_rtl/subtractor.sv pqvalue_rtl/half_sub.sv --top mod_mul",
        {
            "dilithium": "--assume 'select_i = 0' " + product("c_o", "a_i", "b_i", DILITHIUM),
            "kyber": "--assume 'select_i = 1' " + product("c_o", "a_i", "b_i", KYBER),
        },
    ),
    "bsc-loca/PQCUARK": (
        "",
        {
            "barrett": signed_reduction("barrett", "barrett_reduce", 0, KYBER),
            "kyber": signed_reduction("mont", "montgomery_kyber", 16, KYBER),
            "dilithium": signed_reduction("mont", "montgomery_dilithium", 32, DILITHIUM),
        },
    ),
    "chipsalliance/adams-bridge": (
        "src/barrett_reduction/rtl/barrett_reduction.sv",
        {
            "remainder": f"--spec 'r = x % {KYBER}'",
            "quotient": f"--spec 'inv = x / {KYBER}'",
        },
    ),
    "GMUCERG/Dilithium": (
        "rtl_src/Barrett_8380417.v --top Barrett --latency 3 --assume 'reset = 0' "
        + assuming("io_in_valid = 1", "io_out_ready = 1", f"io_in_bits < {DILITHIUM**2}"),
        {"remainder": f"--spec 'io_out_bits_remainder = io_in_bits % {DILITHIUM}'"},
    ),
    "orhosko/tiny-ntt": (
        " ".join(f"rtl/{name}.v" for name in TINY_NTT) + " --top mod_mult --assume 'rst_n = 1'",
        {
            name: f"--param REDUCTION_TYPE={code} " + product("result", "a", "b", DILITHIUM)
            for code, name in enumerate(["operator", "barrett"])
        },
    ),
}
