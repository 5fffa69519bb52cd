// Exactly one of the four conditions holds, so row is always assigned, though there is no default.
module onehot(input [3:0] a, input [3:0] b, output [7:0] p);
  wire none = !b[1] && !b[0], once = !b[1] && b[0], twice = b[1] && !b[0], both = b[1] && b[0];
  reg [7:0] row;
  always @*
    case (1'b1)
      none: row = 0;
      once: row = a;
      twice: row = a << 1;
      both: row = a + (a << 1);
    endcase
  assign p = row + (a * b[3:2] << 2);
endmodule
