// proved: --top wide --spec 'p = max(-32768, min(32767, (signed(a) * signed(b) + signed(c)) >> 4))'
// proved: --top by_signs --spec 'p = min(0x7fffff, max(signed(a) * signed(b) + signed(c), -0x800000))'
// not proved: --top by_signs --spec 'p = min(0x7fffff, signed(a) * signed(b) + signed(c))'
// proved: --top by_or --spec 'p = min(a * b, 4095)'
// not proved: --top by_or --spec 'p = min(a * b, 4094)'
// proved: --top floored --spec 'p = max(0, c - a * b)'
module wide(input signed [11:0] a, b, input signed [23:0] c, output [15:0] p);
  wire signed [25:0] sum = (a * b + c) >>> 4;
  assign p = sum > 32767 ? 16'h7fff : sum < -32768 ? 16'h8000 : sum[15:0];
endmodule

// No wire holds the sum's true sign.
module by_signs(input signed [11:0] a, b, input signed [23:0] c, output [23:0] p);
  wire signed [23:0] product = a * b, sum = product + c;
  wire overflow = product[23] == c[23] && sum[23] != c[23];
  assign p = overflow ? {c[23], {23{!c[23]}}} : sum;
endmodule

module by_or(input [11:0] a, b, output [11:0] p);
  wire [23:0] product = a * b;
  assign p = product[11:0] | {12{|product[23:12]}};
endmodule

module floored(input [7:0] a, b, input [15:0] c, output [15:0] p);
  wire [15:0] product = a * b;
  assign p = product > c ? 0 : c - product;
endmodule
