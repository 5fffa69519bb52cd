// Ibex keeps its multiplier's intermediate values in the decode stage.  This has those registers.
module ibex_execution import ibex_pkg::*; #(parameter rv32m_e RV32M = RV32MFast) (
    input clk, rst_n, go, accept, fixed_time,
    input md_op_e op,
    input [1:0] signs,
    input [31:0] a, b,
    output valid,
    output [31:0] result
);
  wire divides = op inside {MD_OP_DIV, MD_OP_REM};
  logic [1:0] write;
  logic [33:0] offered[2], kept[2];

  for (genvar n = 0; n < 2; n++)
    always_ff @(posedge clk or negedge rst_n)
      if (!rst_n) kept[n] <= 0;
      else if (write[n]) kept[n] <= offered[n];

  ibex_ex_block #(.RV32M(RV32M)) block (
      .clk_i(clk), .rst_ni(rst_n),
      .alu_operator_i(ALU_ADD), .alu_operand_a_i(a), .alu_operand_b_i(b),
      .alu_instr_first_cycle_i(1'b0), .bt_a_operand_i(a), .bt_b_operand_i(b),
      .multdiv_operator_i(op), .multdiv_signed_mode_i(signs),
      .multdiv_operand_a_i(a), .multdiv_operand_b_i(b),
      .mult_en_i(go && !divides), .mult_sel_i(go && !divides),
      .div_en_i(go && divides), .div_sel_i(go && divides),
      .multdiv_ready_id_i(accept), .data_ind_timing_i(fixed_time),
      .imd_val_we_o(write), .imd_val_d_o(offered), .imd_val_q_i(kept),
      .result_ex_o(result), .ex_valid_o(valid),
      .alu_adder_result_ex_o(), .branch_target_o(), .branch_decision_o()
  );
endmodule
