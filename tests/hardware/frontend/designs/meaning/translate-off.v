// A simulator sees a wrong product. The user must be told what was left out.
module m(input [3:0] a, b, output reg [7:0] p);
  always @* begin
    p = a * b;
    // synopsys translate_off
    if (a == 3) p = 0;
    // synopsys translate_on
  end
endmodule
