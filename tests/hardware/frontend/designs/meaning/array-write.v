// A write beyond the array does nothing.
module m(input [3:0] a, b, output reg [7:0] p);
  reg [3:0] t [0:1];
  always @* begin
    t[0] = 0; t[1] = 0;
    t[{a[3], 1'b1}] = a;
    p = t[1] * b;
  end
endmodule
