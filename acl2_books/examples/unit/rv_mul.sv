// The multiply-divide unit of an RV32 processor. A multiplication takes two edges of the clock.
// A division takes 34, and the next instruction cancels it.
package rv_mul_pkg;
  typedef enum logic [2:0] {MUL, MULH, MULHSU, MULHU, DIV, DIVU, REM, REMU} funct_e;
endpackage

module rv_mul
  import rv_mul_pkg::*;
(
    input  logic        clk,
    input  logic        rst_n,
    input  logic        stall,
    input  logic        issue,
    input  funct_e      funct,
    input  logic [31:0] rs1,
    input  logic [31:0] rs2,
    output logic        done,
    output logic [31:0] rd
);
  // Stage 1: Booth radix 4 rows, added without carrying.
  logic [63:0] multiplicand, row, negations, sum, carry;
  logic [34:0] digits;
  assign multiplicand = {{32{rs1[31] && funct inside {MULH, MULHSU}}}, rs1};
  assign digits = {{2{rs2[31] && funct == MULH}}, rs2, 1'b0};

  function automatic logic [127:0] compress(logic [63:0] x, y, z);
    return {x ^ y ^ z, (x & y | z & (x | y)) << 1};
  endfunction

  always_comb begin
    {sum, carry, negations} = '0;
    for (int k = 0; k < 34; k += 2) begin
      unique case (digits[k+:3])
        3'b000, 3'b111: row = '0;
        3'b011, 3'b100: row = multiplicand << 1;
        default:        row = multiplicand;
      endcase
      negations[k] = digits[k+2];
      {sum, carry} = compress(sum, carry, (row ^ {64{digits[k+2]}}) << k);
    end
    {sum, carry} = compress(sum, carry, negations);
  end

  // Stage 2: the carries are propagated, and a half is chosen.
  logic busy, high;
  logic [63:0] sum_q, carry_q, product;
  assign product = sum_q + carry_q;

  // The divider works on magnitudes, and finds one bit of the quotient in each cycle. It does not
  // restore: if the remainder has gone negative, the next cycle adds the divisor.
  logic divides, is_signed, negative_1, negative_2, wants_rest, negate;
  logic [5:0] steps;
  logic [31:0] divisor, quotient, magnitude;
  logic [32:0] rest, shifted, next_rest;
  assign divides = funct inside {DIV, DIVU, REM, REMU};
  assign is_signed = funct inside {DIV, REM};
  assign {negative_1, negative_2} = is_signed ? {rs1[31], rs2[31]} : 2'b00;
  assign shifted = {rest[31:0], quotient[31]};
  assign next_rest = rest[32] ? shifted + divisor : shifted - divisor;
  assign magnitude = !wants_rest ? quotient : rest[32] ? rest[31:0] + divisor : rest[31:0];

  always_ff @(posedge clk)
    if (!stall)
      if (issue) begin
        wants_rest <= funct inside {REM, REMU};
        negate <= funct == REM ? negative_1 : negative_1 != negative_2 && rs2 != 0;
        {rest, quotient} <= {33'b0, negative_1 ? -rs1 : rs1};
        divisor <= negative_2 ? -rs2 : rs2;
      end else {rest, quotient} <= {next_rest, quotient[30:0], !next_rest[32]};

  always_ff @(posedge clk or negedge rst_n)
    if (!rst_n) {busy, done, steps} <= '0;
    else if (!stall) begin
      {busy, done} <= {issue && !divides, busy || steps == 1};
      if (issue) steps <= divides ? 33 : 0;
      else if (steps != 0) steps <= steps - 1;
    end

  always_ff @(posedge clk)
    if (!stall) begin
      if (issue) {high, sum_q, carry_q} <= {funct != MUL, sum, carry};
      if (busy) rd <= high ? product[63:32] : product[31:0];
      else if (steps == 1) rd <= negate ? -magnitude : magnitude;
    end
endmodule
