// p gets the product of the inputs before these.
module m(input [3:0] a, b, output reg [7:0] p);
  reg [7:0] t;
  always @* begin
    p = t;
    t = a * b;
  end
endmodule
