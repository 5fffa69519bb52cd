// proved: --top compared --spec 'p = (a * b) >> 12'
// proved: --top lookahead --spec 'p = (a * b) >> 12'
// proved: --top lookahead --spec 'p[3:0] = (a * b) >> 12'
// proved: --top rounded_twice --spec 'p = (((signed(a) * signed(b)) >> 10) + 1) >> 1'
// proved: --top rounded_twice --spec 'p = (signed(a) * signed(b) + (1 << 10)) >> 11'
// proved: --top scaled --spec 'p = ((signed(a) * signed(b)) >> 4) + signed(c)'
// not proved: --top scaled --spec 'p = (signed(a) * signed(b) + signed(c)) >> 4'
// not proved: --top no_carry --spec 'p = (a * b) >> 12'
module rows(input [11:0] a, b, output reg [23:0] s, c);
  reg [23:0] row [0:31];
  always @* begin
    for (int k = 0; k < 12; k++) row[k] = {12'b0, a & {12{b[k]}}} << k;
    for (int k = 0; k < 10; k++) begin
      row[12 + 2 * k] = row[3 * k] ^ row[3 * k + 1] ^ row[3 * k + 2];
      row[13 + 2 * k] =
        (row[3 * k] & row[3 * k + 1] | row[3 * k + 2] & (row[3 * k] | row[3 * k + 1])) << 1;
    end
    {s, c} = {row[30], row[31]};
  end
endmodule

// The low sums are never computed: a comparison gives their carry.
module compared(input [11:0] a, b, output [11:0] p);
  wire [23:0] s, c;
  rows tree(a, b, s, c);
  assign p = s[23:12] + c[23:12] + (s[11:0] > ~c[11:0]);
endmodule

module lookahead(input [11:0] a, b, output [11:0] p);
  wire [23:0] s, c;
  rows tree(a, b, s, c);
  reg [23:0] g, t;
  always @* begin
    {g, t} = {s & c, s | c};
    for (int d = 1; d < 24; d *= 2) {g, t} = {g | t & g << d, t & t << d};
  end
  assign p = s[23:12] ^ c[23:12] ^ g[22:11];
endmodule

module no_carry(input [11:0] a, b, output [11:0] p);
  wire [23:0] s, c;
  rows tree(a, b, s, c);
  assign p = s[23:12] + c[23:12];
endmodule

module rounded_twice(input signed [11:0] a, b, output [12:0] p);
  wire signed [23:0] whole = a * b;
  wire [13:0] half = whole[23:10] + 14'd1;
  assign p = half[13:1];
endmodule

module scaled(input signed [11:0] a, b, input signed [19:0] c, output signed [21:0] p);
  wire signed [23:0] whole = a * b;
  assign p = (whole >>> 4) + c;
endmodule
