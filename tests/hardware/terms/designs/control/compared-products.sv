// proved: --top lanes --reference plain_lanes
// not proved: --top lanes --param SHIFT=11 --reference plain_lanes
// proved: --top q19 --reference plain_q19
// not proved: --top q19 --param LEAST=524289 --reference plain_q19

// Adds the rows from the last to the first, to a starting value.
module rows #(parameter W = 12) (input [2*W-1:0] x, y, start, output logic [2*W-1:0] sum);
  always_comb begin
    sum = start;
    for (int i = 2 * W - 1; i >= 0; i--) sum += (y & {2 * W{x[i]}}) << i;
  end
endmodule

// The operands are halves of ports, so the polynomial has to be interpolated.
module lanes #(parameter SHIFT = 12) (input [23:0] x, y, output [23:0] dot);
  wire [23:0] low;
  rows first(24'(x[11:0]), 24'(y[11:0]), 24'b0, low), second(x >> SHIFT, y >> 12, low, dot);
endmodule

module plain_lanes(input [23:0] x, y, output [23:0] dot);
  assign dot = x[23:12] * y[23:12] + x[11:0] * y[11:0];
endmodule

// It starts from the rounding constant, and knows that only -1 times -1 overflows.
module q19 #(parameter LEAST = 20'h80000) (input signed [19:0] x, y, output [19:0] q);
  wire [39:0] sum;
  rows #(20) all(40'(x), 40'(y), 40'h40000, sum);
  assign q = x == 20'h80000 && y == 20'(LEAST) ? 20'h7ffff : sum[38:19];
endmodule

module plain_q19(input signed [19:0] x, y, output [19:0] q);
  wire signed [40:0] rounded = x * y + 41'sh40000 >>> 19;
  assign q = rounded > 41'sh7ffff ? 20'h7ffff : rounded[19:0];
endmodule
