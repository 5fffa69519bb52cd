// The block does not run when only b changes.
module m(input [3:0] a, b, output reg [7:0] p);
  always @(a) p = a * b;
endmodule
