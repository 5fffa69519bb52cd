// One undriven bit in an operand makes the whole sum X.
module m(input [3:0] a, b, output [7:0] p);
  wire [8:0] t;
  assign t[7:0] = a * b[1:0];
  assign p = t + (a * b[3:2] << 2);
endmodule
