// Multipliers whose adders are not in plain sight.

// Each row picks 0 to 8 times a, inverts it for a negative digit, and adds the 1 elsewhere.
module hexa #(parameter N = 16)(input [N-1:0] a, b, output reg [2*N-1:0] p);
  wire [2*N-1:0] x1 = {{N{a[N-1]}}, a}, x3 = x1 + (x1 << 1), x5 = x1 + (x1 << 2), x7 = (x1 << 3) - x1;
  wire [N:0] digits = {b, 1'b0};
  reg [2*N-1:0] row;
  reg [3:0] low;
  always @* begin
    p = 0;
    for (int k = 0; k < N; k += 4) p[k] = digits[k+4];
    for (int k = 0; k < N; k += 4) begin
      low = digits[k +: 4] ^ {4{digits[k+4]}};
      case (low)
        0: row = 0;
        1, 2: row = x1;
        3, 4: row = x1 << 1;
        5, 6: row = x3;
        7, 8: row = x1 << 2;
        9, 10: row = x5;
        11, 12: row = x3 << 1;
        13, 14: row = x7;
        default: row = x1 << 3;
      endcase
      p = p + ((row ^ {2*N{digits[k+4]}}) << k);
    end
  end
endmodule

// The rows select from 3a, -a and -3a, each computed with its own carries.
module octal #(parameter N = 18)(input [N-1:0] a, b, output reg [2*N-1:0] p);
  wire [2*N-1:0] one = {{N{a[N-1]}}, a}, three = one + (one << 1);
  wire [N:0] digits = {b, 1'b0};
  reg [2*N-1:0] row;
  always @* begin
    p = 0;
    for (int k = 0; k < N; k += 3) begin
      case (digits[k +: 4])
        1, 2: row = one;
        3, 4: row = one << 1;
        5, 6: row = three;
        7: row = one << 2;
        8: row = -(one << 2);
        9, 10: row = -three;
        11, 12: row = -(one << 1);
        13, 14: row = -one;
        default: row = 0;
      endcase
      p = p + (row << k);
    end
  end
endmodule

// A tree of 4-to-2 compressors, then an adder that looks ahead between nibbles.
// Each row's first compressor has a carry-in of 0, so its sum is the very wire that steers its carry.
module squeeze #(parameter FROM = 0)(input [31:0] w, x, y, z, output [31:0] s, c);
  wire [32:0] side, up;
  assign side[FROM] = 0, up[0] = 0, c = up[31:0];
  for (genvar i = 0; i < 32; i++)
    if (i < FROM) begin  // z is 0 here
      assign s[i] = w[i] ^ x[i] ^ y[i];
      assign up[i+1] = w[i] & x[i] | y[i] & (w[i] | x[i]);
    end else begin
      wire differ = z[i] ^ y[i], odd = differ ^ (x[i] ^ w[i]);
      assign side[i+1] = differ & x[i] | ~differ & z[i];
      assign s[i] = odd ^ side[i];
      assign up[i+1] = odd & side[i] | ~odd & w[i];
    end
endmodule
module halves(input x, y, output g, t);
  assign g = x & y, t = x ^ y;
endmodule
module blocks(input [15:0] a, b, output [31:0] p);
  wire [31:0] row[0:29], c;
  for (genvar i = 0; i < 16; i++) assign row[i] = {16'b0, a & {16{b[i]}}} << i;
  for (genvar i = 0; i < 7; i++)
    squeeze #(i < 4 ? 4 * i + 3 : i < 6 ? 8 * i - 26 : 11)
      u(row[4*i], row[4*i+1], row[4*i+2], row[4*i+3], row[16+2*i], row[17+2*i]);
  wire [31:0] g, t;
  for (genvar i = 0; i < 32; i++) halves h(row[29][i], row[28][i], g[i], t[i]);
  wire [7:0] gg, tt;
  for (genvar k = 0; k < 32; k = k + 4) begin
    assign gg[k/4] = g[k+3] | t[k+3] & g[k+2] | t[k+3] & t[k+2] & g[k+1] | t[k+3] & t[k+2] & t[k+1] & g[k];
    assign tt[k/4] = &t[k +: 4];
  end
  assign c[0] = 0;
  for (genvar i = 1; i < 32; i++)
    if (i == 20) assign c[i] = gg[4] | tt[4] & gg[3] | tt[4] & tt[3] & gg[2] | tt[4] & tt[3] & tt[2] & gg[1];
    else if (i % 4 == 0) assign c[i] = gg[i/4-1] | tt[i/4-1] & c[i-4];
    else assign c[i] = g[i-1] | t[i-1] & c[i-1];
  assign p = t ^ c;
endmodule

module three_products #(parameter N = 16, H = N / 2)(input [N-1:0] a, b, output [2*N-1:0] p);
  wire [H:0] x = a[N-1:H] + a[H-1:0], y = b[N-1:H] + b[H-1:0];
  wire [N-1:0] low = a[H-1:0] * b[H-1:0], high = a[N-1:H] * b[N-1:H];
  wire [N+1:0] both = x * y, middle = both - low - high;
  assign p = {high, low} + {middle, {H{1'b0}}};
endmodule

// Four half-width products. The two carries are never 1 together, so an OR adds them.
module quarters #(parameter N = 16, H = N / 2)(input [N-1:0] a, b, output [2*N-1:0] p);
  wire [N-1:0] ll = a[H-1:0] * b[H-1:0], lh = a[H-1:0] * b[N-1:H];
  wire [N-1:0] hl = a[N-1:H] * b[H-1:0], hh = a[N-1:H] * b[N-1:H];
  wire [N:0] both = lh + hl, middle = both[N-1:0] + ll[N-1:H];
  wire [N-1:0] upper = hh + {both[N] | middle[N], middle[N-1:H]};
  assign p = {upper, middle[H-1:0], ll[H-1:0]};
endmodule

module magnitudes #(parameter N = 16)(input [N-1:0] a, b, output [2*N-1:0] p);
  wire [N-1:0] x = a[N-1] ? -a : a, y = b[N-1] ? -b : b;
  wire [2*N-1:0] size = x * y;
  assign p = a[N-1] ^ b[N-1] ? -size : size;
endmodule

// Wrong for one input in 2^32, deep in the design.
module trigger(input [15:0] a, b, output [31:0] p);
  wire [15:0] x = a ^ (a == 16'h3d91 && b == 16'h6a1b) << 9;
  assign p = x * b;
endmodule

// Right, but only because a product grows with its operand.
module product(input [15:0] x, y, output [31:0] z);
  assign z = x * y;
endmodule
module both(input [31:0] x, y, output [31:0] z);
  assign z = x & y;
endmodule
module cross_checked(input [15:0] a, b, output [31:0] p);
  wire [31:0] one, larger, agreed;
  product first(a, b, one), second(a | 16'h5555, b, larger);
  wire [31:0] other = one <= larger ? one : 0;
  both voter(one, other, agreed);
  assign p = agreed;
endmodule
