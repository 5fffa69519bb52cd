// The first matching item wins. With the pragma, synthesis may OR them.
module m(input [3:0] a, b, output reg [7:0] p);
  always @*
    casez (a[1:0]) // synopsys parallel_case
      2'b11:   p = 0;
      2'b1?:   p = a * b;
      default: p = a * b;
    endcase
endmodule
