// Registers whose behaviour is not that of one clock with plain resets.

module two_clocks (input fast, slow, input [1:0] a, b, output reg [3:0] p);
  reg [3:0] early;
  always @(posedge fast) early <= a * b;
  always @(posedge slow) p <= early;
endmodule

module both_edges (input clk, input [1:0] a, b, output reg [3:0] p);
  reg [3:0] early;
  wire inverse = ~clk;
  always @(posedge clk) early <= a * b;
  always @(posedge inverse) p <= early;
endmodule

module gated (input clk, on, input [1:0] a, b, output reg [3:0] p);
  wire gate = clk & on;
  always @(posedge gate) p <= a * b;
endmodule

module skewed (input clk, input [1:0] a, b, output reg [3:0] p);
  wire later;
  assign #1 later = clk;
  always @(posedge later) p <= a * b;
endmodule

module clock_as_data (input clk, input [1:0] a, b, output reg [3:0] p);
  always @(posedge clk) p <= a * b + clk;
endmodule

module racing (input clk, input [1:0] a, b, output reg [3:0] p);
  reg [3:0] early;
  always @(posedge clk) early = a * b;
  always @(posedge clk) p <= early;
endmodule

module latched (input clk, open, input [1:0] a, b, output reg [3:0] p);
  reg [3:0] held;
  always_latch if (open) held = a * b;
  always @(posedge clk) p <= held;
endmodule

module loaded (input clk, load, input [1:0] a, b, output reg [3:0] p);
  always @(posedge clk or posedge load)
    if (load) p <= a;
    else p <= a * b;
endmodule

module glitching (input clk, x, y, input [1:0] a, b, output reg [3:0] p);
  wire clear = x ^ y;
  always @(posedge clk or posedge clear)
    if (clear) p <= 0;
    else p <= a * b;
endmodule

module careless (input clk, input [1:0] op, a, b, output reg [3:0] p);
  always @(posedge clk) p <= op == 0 ? a * b : 'x;
endmodule

// The X is in no bit that p needs, but a simulator spreads it through the whole product.
module spreading (input clk, input [1:0] a, b, output [3:0] p);
  reg [4:0] x, y;
  always @(posedge clk) {x, y} <= {3'bx00, a, 3'b0, b};
  wire [4:0] whole = x * y;
  assign p = whole[3:0];
endmodule
