// proved: --top widened --spec 's = signed(x) * signed(y) - signed(z)'
// proved: --top halves --assume 'load@0 = 1' --assume 'load = 0' --hold x --hold y --latency 5 --spec 'top = signed(x) * signed(y) >> 24'
// not proved: --top halves --param SIGNED=0 --assume 'load@0 = 1' --assume 'load = 0' --hold x --hold y --latency 5 --spec 'top = signed(x) * signed(y) >> 24'
// proved: --top halfword --spec 'w = x[15:0] * y[15:0] - (x[15:0] * y[15:0] + 0x8000 >> 16 << 16)'
// not proved: --top halfword --spec 'w = x[15:0] * y[15:0] - (x[15:0] * y[15:0] + 0x7fff >> 16 << 16)'
// proved: --top recoded --assume 'load@0 = 1' --assume 'load = 0' --latency 11 --spec 'top = signed(x) * signed(y) >> 10'
// not proved: --top recoded --assume 'load@0 = 1' --assume 'load = 0' --latency 11 --spec 'top = signed(x) * y >> 10'

// The product is cut to its own width, and then extended.
module widened(input [11:0] x, y, input [27:0] z, output [29:0] s);
  wire [23:0] product = {{12{x[11]}}, x} * {{12{y[11]}}, y};
  assign s = {{6{product[23]}}, product} - {{2{z[27]}}, z};
endmodule

// It takes four products of halves. The sum sheds its low half twice, and its sign fills the top.
module halves #(parameter SIGNED = 1) (input clk, load, input [23:0] x, y, output [23:0] top);
  logic [3:0] turn;
  logic signed [25:0] sum;
  wire signed [12:0] left = turn[1] | turn[3] ? 13'(signed'(x[23:12])) : 13'(x[11:0]);
  wire signed [12:0] right = turn[2] | turn[3] ? 13'(signed'(y[23:12])) : 13'(y[11:0]);
  wire signed [25:0] kept = turn[2] ? sum : SIGNED ? sum >>> 12 : sum >> 12;
  always_ff @(posedge clk) begin
    turn <= load ? 4'd1 : turn << 1;
    sum <= load ? 26'sd0 : kept + left * right;
  end
  assign top = sum[23:0];
endmodule

// The claim names bits of the product that the design never computes.
module halfword(input [31:0] x, y, output [31:0] w);
  wire [15:0] low = x[15:0] * y[15:0];
  assign w = 32'(signed'(low));
endmodule

// Booth's own method. Each step chooses a sum, and throws its low bit away.
module recoded(input clk, load, input signed [9:0] x, y, output [9:0] top);
  logic signed [10:0] held, upper;
  logic [10:0] digits;
  wire signed [10:0] chosen =
    digits[1] == digits[0] ? upper : digits[1] ? upper - held : upper + held;
  always_ff @(posedge clk)
    if (load) {held, upper, digits} <= {11'(x), 11'b0, y, 1'b0};
    else {upper, digits} <= {chosen >>> 1, digits >> 1};
  assign top = upper[9:0];
endmodule
