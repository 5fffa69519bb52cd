// tests/fixtures/sv/stored.lisp has what VL makes of these.

module enabled_register #(parameter W = 1) (
    input clk, en, input [W-1:0] d, output logic [W-1:0] q);
  always_ff @(posedge clk) if (en) q <= d;
endmodule

// Two stages. op: 0 unsigned, 1 signed, 2 unsigned plus c, 3 undefined.
module pipe (
    input clk, en, input [1:0] op, input [15:0] a, b, input [31:0] c,
    output logic [31:0] p, output logic valid);
  wire [31:0] wide_a = {{16{op[0] & a[15]}}, a};
  wire [31:0] wide_b = {{16{op[0] & b[15]}}, b};
  logic [31:0] low, high, addend;
  logic [1:0] late_op;
  logic busy;
  enabled_register #(32) low_part (clk, en, wide_a * wide_b[7:0], low);
  enabled_register #(32) high_part (clk, en, wide_a * wide_b[31:8], high);
  always_ff @(posedge clk) begin
    addend <= c;
    late_op <= op;
    busy <= en;
  end
  always_ff @(posedge clk) valid <= busy;
  always_ff @(posedge clk)
    case (late_op)
      2'd0, 2'd1: p <= low + (high << 8);
      2'd2: p <= low + (high << 8) + addend;
      default: p <= 'x;
    endcase
endmodule

// Signed, with radix-4 digits. No value reaches the default.
module booth (input signed [7:0] a, b, output logic signed [15:0] p);
  wire [8:0] digits = {b, 1'b0};
  logic signed [15:0] row[4];
  for (genvar i = 0; i < 4; i++)
    always_comb
      case (digits[2*i+:3])
        3'b000, 3'b111: row[i] = 0;
        3'b001, 3'b010: row[i] = a;
        3'b011: row[i] = a <<< 1;
        3'b100: row[i] = -(a <<< 1);
        3'b101, 3'b110: row[i] = -a;
        default: row[i] = 'x;
      endcase
  assign p = row[0] + (row[1] << 2) + (row[2] << 4) + (row[3] << 6);
endmodule

module fixed_point (input signed [7:0] a, b, output [7:0] high, output signed [7:0] rounded);
  wire [15:0] plain = $unsigned(a) * $unsigned(b);
  assign high = plain[15:8];
  wire signed [15:0] scaled = (a * b + 16'sd64) >>> 7;
  assign rounded = scaled > 127 ? 8'sd127 : scaled[7:0];
endmodule
