// For odd a the output is Z.
module m(input [3:0] a, b, output [7:0] p);
  wire [7:0] t = a * b;
  assign p = {8'bz, t} >> {a[0], 3'b0};
endmodule
