// The multiply unit of an RV32 processor. An instruction takes two edges of the clock.
package rv_mul_pkg;
  typedef enum logic [1:0] {MUL, MULH, MULHSU, MULHU} funct_e;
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

  always_ff @(posedge clk or negedge rst_n)
    if (!rst_n) {busy, done} <= '0;
    else if (!stall) {busy, done} <= {issue, busy};

  always_ff @(posedge clk)
    if (!stall) begin
      if (issue) {high, sum_q, carry_q} <= {funct != MUL, sum, carry};
      if (busy) rd <= high ? product[63:32] : product[31:0];
    end
endmodule
