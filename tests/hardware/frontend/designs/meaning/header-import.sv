package sizes;
  localparam int N = 4;
endpackage
module importing import sizes::*; (input logic [N-1:0] a, b, output logic [2*N-1:0] p);
  assign p = a * b;
endmodule
