// The assignment reaches into the instance.
module inner(input [3:0] a, b, output [7:0] p);
  wor stuck = 1'b0;
  assign p = a * b + stuck;
endmodule
module m(input [3:0] a, b, output [7:0] p);
  inner u(a, b, p);
  assign u.stuck = a[0];
endmodule
