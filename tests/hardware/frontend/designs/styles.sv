// Correct multipliers, written as different people write them.

module behavioural #(parameter W = 4) (input [W-1:0] a, b, output [2*W-1:0] p);
  assign p = a * b;
endmodule

module signed_mac (input signed [8:0] a, input signed [6:0] b, input signed [15:0] c,
                   output signed [17:0] p);
  assign p = a * b + c;
endmodule

module shift_and_add (input [7:0] a, input [8:0] b, output reg [16:0] p);
  integer i;
  always @* begin
    p = 0;
    for (i = 0; i < 9; i = i + 1)
      if (b[i]) p = p + (a << i);
  end
endmodule

module count (output co, input z, output s, input x, y);
  assign {co, s} = x + y + z;
endmodule

module product_cell (input a, b, sum_in, carry_in, output sum, carry);
  count add (.x(a & b), .y(sum_in), .z(carry_in), .s(sum), .co(carry));
endmodule

module cell_array #(parameter W = 8) (input [W-1:0] a, b, output [2*W-1:0] p);
  wire [W:0] sum [0:W];
  wire [W-1:0] carry [0:W];
  assign sum[0] = 0;
  assign carry[0] = 0;
  for (genvar i = 0; i < W; i++) begin : row
    for (genvar j = 0; j < W; j++) begin : column
      product_cell c (a[j], b[i], sum[i][j+1], carry[i][j], sum[i+1][j], carry[i+1][j]);
    end
    assign sum[i+1][W] = 0;
    assign p[i] = sum[i+1][0];
  end
  assign p[2*W-1:W] = sum[W][W:1] + carry[W];
endmodule

// A mirror adder: both outputs are inverted, and the sum is made from the carry.
module mirror (input x, y, z, output sn, cn);
  assign cn = ~(x & y | z & (x | y));
  assign sn = ~(x & y & z | cn & (x | y | z));
endmodule

module carry_skip #(parameter W = 4) (input [W-1:0] x, y, output [W-1:0] s);
  wire [W:0] c, ripple;
  wire [W-1:0] p = x ^ y;
  assign c[0] = 0;
  for (genvar i = 0; i < W; i++) begin
    assign ripple[i+1] = x[i] & y[i] | (x[i] | y[i]) & c[i];
    if (i % 4 == 3) assign c[i+1] = &p[i-:4] ? c[i-3] : ripple[i+1];
    else assign c[i+1] = ripple[i+1];
  end
  assign s = p ^ c[W-1:0];
endmodule

// Radix-4 Booth rows from a case statement, each sign-extended to the full width.
module extended_booth #(parameter W = 10, SKIP = 1) (input [W-1:0] a, b, output [2*W-1:0] p);
  localparam N = 2 * W;
  wire [W:0] digits = {b, 1'b0};
  wire [N-1:0] wide = {{W{a[W-1]}}, a};
  wire [N-1:0] sum [0:W/2], carry [0:W/2], ones;
  assign sum[0] = 0;
  assign carry[0] = ones;
  assign ones[N-1:W] = 0;
  for (genvar i = 0; i < W / 2; i++) begin : row
    reg [N-1:0] chosen;
    always @* begin
      chosen = 'x;
      case (digits[2*i+:3])
        0, 7: chosen = 0;
        1, 2: chosen = wide;
        3: chosen = wide << 1;
        default: if (digits[2*i+:2] == 0) chosen = ~(wide << 1); else chosen = ~wide;
      endcase
    end
    assign ones[2*i+:2] = {1'b0, digits[2*i+2] & ~&digits[2*i+:2]};
    wire [N-1:0] shifted = chosen << 2 * i;
    wire [N-1:0] sn, cn;
    mirror cells [N-1:0] (sum[i], carry[i], shifted, sn, cn);
    assign sum[i+1] = ~sn;
    assign carry[i+1] = ~cn << 1;
  end
  if (SKIP) carry_skip #(N) last (sum[W/2], carry[W/2], p);
  else assign p = sum[W/2] + carry[W/2];
endmodule

module quadrants (input [11:0] a, b, output [11:0] high, low);
  wire [11:0] ll, lh, hl, hh;
  behavioural #(6) q0 (a[5:0], b[5:0], ll), q1 (a[5:0], b[11:6], lh),
                   q2 (a[11:6], b[5:0], hl), q3 (a[11:6], b[11:6], hh);
  wire [12:0] middle = lh + hl;
  assign {high, low} = {hh, ll} + {middle, 6'b0};
endmodule

module widened_mac (input [7:0] a, b, input [19:0] c, output [19:0] p);
  wire [15:0] product;
  cell_array m (a, b, product);
  assign p = product + c;
endmodule

module odd_ranges (input [8:1] a, input [0:7] b, input clock, output [15:0] p, output reg unused);
  assign p = a * a - 3 * b[0:3] + 5;
  always @(posedge clock) unused <= a[1];
endmodule

// The products drop their top carries, and are then sign-extended.
module two_stage_dot (input [7:0] a, b, c, d, input [19:0] e, output [19:0] p);
  wire signed [15:0] first, second;
  extended_booth #(8, 0) m0 (a, b, first), m1 (c, d, second);
  assign p = first + second + $signed(e);
endmodule

// No multiplier: a sample of operators, to compare the translation with a simulator.
module operators (input signed [7:0] a, input [0:7] b, output [59:0] p);
  reg [3:0] first;
  always_comb
    casez (b)
      8'b1???_????: first = a[3:0];
      8'b01??_????: first = ~a[7:4];
      default: first = a[3:0] ~^ b[4:7];
    endcase
  wire signed [8:0] shifted = a >>> b[5:7];
  wire [9:0] difference = a - $signed(b);
  wire [15:0] square = -a * a;
  wire [1:0] counted;
  count adder (.co(counted[0]), .s(counted[1]), .x(a[0]), .y(1'b1), .z(b[0]));
  assign p = {first, shifted, difference, square, counted, b << a[1:0], a[b[0:2]], a < 0, a >= b,
              a[1:0] == b[0:1], ^a, ~&b[0:1], !a[2:0], a[3] && b[1] || a[4], a[5] ? a[2:0] : b[1:3]};
endmodule

// Rows that select from a, 2a and a computed 3a.
module hard_multiple (input [11:0] a, input [5:0] b, input on, output [17:0] p);
  wire [13:0] triple = a + 2 * a;
  wire [17:0] row [0:2];
  for (genvar i = 0; i < 3; i++)
    assign row[i] = (!on ? 0 : b[2*i+1] ? (b[2*i] ? triple : a << 1) : (b[2*i] ? a : 0)) << 2 * i;
  wire [17:0] carry = row[0] & row[1] | row[2] & (row[0] | row[1]);
  assign p = (row[0] ^ row[1] ^ row[2]) + (carry << 1);
endmodule
