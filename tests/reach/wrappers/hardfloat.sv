// HardFloat's operations between its own converters, so that the ports have IEEE's formats.
// P is the precision. A control of 1 detects tininess after rounding.
module ieee_multiply #(parameter E = 8, P = 24)
    (input [E+P-1:0] a, b, input [2:0] rm, output [E+P-1:0] r, output [4:0] flags);
  wire [E+P:0] x, y, result;
  fNToRecFN #(E, P) first(a, x), second(b, y);
  mulRecFN #(E, P) unit(
      .control(1'b1), .a(x), .b(y), .roundingMode(rm), .out(result), .exceptionFlags(flags));
  recFNToFN #(E, P) back(result, r);
endmodule

module ieee_add #(parameter E = 8, P = 24)
    (input [E+P-1:0] a, b, input [2:0] rm, output [E+P-1:0] r, output [4:0] flags);
  wire [E+P:0] x, y, result;
  fNToRecFN #(E, P) first(a, x), second(b, y);
  addRecFN #(E, P) unit(
      .control(1'b1), .subOp(1'b0), .a(x), .b(y), .roundingMode(rm), .out(result),
      .exceptionFlags(flags));
  recFNToFN #(E, P) back(result, r);
endmodule

module ieee_fuse #(parameter E = 8, P = 24)
    (input [E+P-1:0] a, b, c, input [2:0] rm, output [E+P-1:0] r, output [4:0] flags);
  wire [E+P:0] x, y, z, result;
  fNToRecFN #(E, P) first(a, x), second(b, y), third(c, z);
  mulAddRecFN #(E, P) unit(
      .clock(1'b0), .control(1'b1), .op(3'b0), .a(x), .b(y), .c(z), .roundingMode(rm),
      .out(result), .exceptionFlags(flags), .out_imul());
  recFNToFN #(E, P) back(result, r);
endmodule
