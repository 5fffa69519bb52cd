// A simulator sees an adder. The user must be told which view was proved.
module m(input [3:0] a, b, output [7:0] p);
`ifdef SYNTHESIS
  assign p = a * b;
`else
  assign p = a + b;
`endif
endmodule
