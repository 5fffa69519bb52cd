// Products as a designer writes them, for Yosys to map to cells.

module plain #(parameter N = 16)(input [N-1:0] a, b, output [2*N-1:0] p);
  assign p = a * b;
endmodule

// Yosys extends the sign of each row.
module extended #(parameter N = 16)(input signed [N-1:0] a, b, output signed [2*N-1:0] p);
  assign p = a * b;
endmodule

// With s = 1, the top bit of each operand has two weights.
module moded #(parameter N = 16)(input [N-1:0] a, b, input s, output [2*N-1:0] p);
  wire signed [N:0] x = {s & a[N-1], a}, y = {s & b[N-1], b};
  wire signed [2*N+1:0] whole = x * y;
  assign p = whole[2*N-1:0];
endmodule

module magnitudes #(parameter N = 16)(input [N-1:0] a, b, output [2*N-1:0] p);
  wire [N-1:0] x = a[N-1] ? -a : a, y = b[N-1] ? -b : b;
  wire [2*N-1:0] size = x * y;
  assign p = a[N-1] ^ b[N-1] ? -size : size;
endmodule

module one_magnitude #(parameter N = 16)(input [N-1:0] a, b, output [2*N-1:0] p);
  wire [N-1:0] x = (a ^ {N{a[N-1]}}) + a[N-1];
  wire [2*N-1:0] size = x * b;
  assign p = (size ^ {2*N{a[N-1]}}) + a[N-1];
endmodule

// Only the carries of the low half are left.
module high #(parameter N = 16)(input [N-1:0] a, b, output [N-1:0] p);
  wire [2*N-1:0] whole = a * b;
  assign p = whole[2*N-1:N];
endmodule

module larger #(parameter N = 16)(input [N-1:0] a, b, input [2*N-1:0] c, output [2*N-1:0] p, q);
  wire [N-1:0] x = a[N-1] ? -a : a;
  wire [2*N-1:0] size = x * b;
  assign q = a[N-1] ? -size : size;
  assign p = $signed(q) > $signed(c) ? q : c;
endmodule

// Wrong for one input in 2^32, deep in the design.
module trigger #(parameter N = 16)(input [N-1:0] a, b, output [2*N-1:0] p);
  wire [N-1:0] x = a ^ (a == 'h3d91 && b == 'h6a1b) << 9;
  assign p = x * b;
endmodule

// Wrong only where the product is one number, which takes factoring to find.
module factoring #(parameter N = 16)(input [N-1:0] a, b, output [2*N-1:0] p);
  wire [2*N-1:0] right = a * b;
  assign p = right ^ (right == 32'd40009 * 32'd51001) << N;
endmodule
