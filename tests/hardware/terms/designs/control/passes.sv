// proved: --top ranged --spec 'never = a * b > 4261478400'
// proved: --top moded --spec 'p = is_signed ? signed(a) * signed(b) : a * b'
// not proved: --top moded --spec 'p = is_signed ? signed(a) * b : a * b'
// proved: --top moded --assume 'a == b && is_signed > 0' --spec 'p = signed(a) * signed(a)'
// proved: --top bypassed --spec 'p = a * b'
// proved: --top summed --spec 'over = a + b + c + d + e + f + g + h > 99999'
// proved: --top guarded --assume 'a + b < 300' --spec 'p = a * b'

// The design counts on a product's never being above 0xfe01 << 16.
module ranged(input [23:0] a, input [7:0] b, output never);
  wire [31:0] p = a * b;
  assign never = p > 32'd4261478400 && p[31:24] != 8'hff;
endmodule

// One array serves both modes, so it holds neither product in all cases.
module moded(input is_signed, input [15:0] a, b, output [31:0] p);
  assign p = $signed({is_signed & a[15], a}) * $signed({is_signed & b[15], b});
endmodule

// The choice is right because of what the product is, which a cut forgets.
module bypassed(input [15:0] a, b, output [31:0] p);
  wire [31:0] whole = a * b;
  assign p = a == 0 ? 0 : b == 1 ? a : whole;
endmodule

// Another order of the addends is too much for the solver.
module summed(input [15:0] a, b, c, d, e, f, g, h, output over);
  wire [18:0] left = h + c, right = a + f, low = b + g, high = e + d;
  wire [18:0] upper = left + high, lower = low + right, total = upper + lower;
  assign over = total >= 100000;
endmodule

// The assumption rules the X out.
module guarded(input [11:0] a, b, output [23:0] p);
  wire [12:0] sum = a + b;
  assign p = sum < 400 ? a * b : 'x;
endmodule
