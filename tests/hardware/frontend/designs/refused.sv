// In each module something that is not two-valued logic can reach the output.

module latch (input [1:0] a, b, output [3:0] p);
  reg [1:0] held;
  always @* if (b[0]) held = a;
  assign p = held * b;
endmodule

module loop (input [1:0] a, b, output [3:0] p);
  wire around = a[0] & (around | b[0]);
  assign p = {a[1], b[1], 1'b0, around};
endmodule

module rare_unknown (input [23:0] a, b, output [3:0] p);
  wire poison = {a, b} == 48'h123456789abc ? 1'bx : 1'b0;
  assign p = a * b + poison;
endmodule

module floating (input [1:0] a, b, output [3:0] p);
  wire [1:0] bus = b[0] ? a : 2'bzz;
  assign p = bus * b;
endmodule

module pass (input x, output y);
  assign y = x;
endmodule

module unconnected (input [1:0] a, b, output [3:0] p);
  wire y;
  pass inner (.y(y));
  assign p = a * b + y;
endmodule

module undriven (input [1:0] a, b, output [3:0] p);
  assign p[2:0] = a * b;
endmodule

module two_drivers (input [1:0] a, b, output [3:0] p);
  wire fought;
  assign fought = 0;
  assign fought = 1;
  assign p = a * b + fought;
endmodule

module out_of_range (input [2:0] a, input [1:0] b, output p);
  wire picked = a[b];
  assign p = picked;
endmodule

module division (input [1:0] a, b, output [3:0] p);
  wire [3:0] quotient = a / b;
  assign p = quotient;
endmodule
