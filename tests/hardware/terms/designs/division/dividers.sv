// proved: --top restoring --spec 'q = d == 0 ? -1 : n / d'
// proved: --top restoring --spec 'r = n % d'
// proved: --top restoring --assume 'd != 0' --spec 'q * d + r == n && r < d'
// not proved: --top restoring --spec 'r < d'
// not proved: --top restoring --param N=32 --param RARE=1 --spec 'r = n % d'
// proved: --top alternating --assume 'd != 0' --spec 'q == n / d && r == n % d'
// proved: --top long_dividend --assume 'n[31:16] < d' --spec 'q == n / d && r == n % d'
// not proved: --top long_dividend --assume 'n[31:16] <= d && d != 0' --spec 'q = n / d'
// proved: --top two_at_once --assume 'd != 0' --spec 'q == n / d && r == n % d'
// proved: --top by_signs --assume 'd != 0' --spec 'q = signed(n) / signed(d)'
// proved: --top by_signs --assume 'd != 0' --spec 'r = signed(n) % signed(d)'
// not proved: --top by_signs --param CAREFUL=0 --assume 'd != 0' --spec 'r = signed(n) % signed(d)'
// proved: --top by_signs --assume 'd != 0 && signed(d) != -1' --spec 'signed(n) - signed(d) * signed(q) == signed(r)'
// proved: --top serial --latency 18 --when done --assume 'start@0 = 1' --assume 'start = 0' --spec 'q = d == 0 ? -1 : signs ? signed(n) / signed(d) : n / d'
// proved: --top skipping --latency 26 --when done --assume 'start@0 = 1' --assume 'start = 0' --assume 'd[23:9] = 0x7fff' --spec 'r = signed(n) % signed(d)'
// proved: --top by_operator --assume 'a < 8380417 && b < 8380417' --spec 'r = (a * b) % 8380417'
// proved: --top alternating --reference restoring --assume 'd != 0'
// proved: --top alternating --reference operators --assume 'd != 0'

// With RARE, one row misses one subtraction, for one remainder and one divisor.
module restoring #(parameter N = 16, RARE = 0) (input [N-1:0] n, d, output logic [N-1:0] q, r);
  logic [N:0] part;
  always @* begin
    r = 0;
    for (int k = N - 1; k >= 0; k--) begin
      part = {r, n[k]};
      q[k] = part >= d && !(RARE && k == 3 && part == 'h1b3c5d7 && d == 'h15a6e39);
      r = q[k] ? part - d : part;
    end
  end
endmodule

module alternating(input [15:0] n, d, output logic [15:0] q, r);
  logic [16:0] rest;
  always @* begin
    rest = 0;
    for (int k = 15; k >= 0; k--) begin
      rest = rest[16] ? {rest[15:0], n[k]} + d : {rest[15:0], n[k]} - d;
      q[k] = !rest[16];
    end
    r = rest[16] ? rest + d : rest;
  end
endmodule

module operators(input [15:0] n, d, output [15:0] q, r);
  assign q = n / d;
  assign r = n % d;
endmodule

// Its rows are wide enough only since each remainder is less than the divisor.
module long_dividend(input [31:0] n, input [15:0] d, output logic [15:0] q, r);
  logic [16:0] rest;
  always @* begin
    rest = n[31:16];
    for (int k = 15; k >= 0; k--) begin
      rest = {rest[15:0], n[k]} + (17'(d) ^ {17{!rest[16]}}) + !rest[16];
      q[k] = !rest[16];
    end
    r = rest[15:0] + (d & {16{rest[16]}});
  end
endmodule

module two_at_once(input [15:0] n, d, output logic [15:0] q, r);
  wire [17:0] once = d, twice = d << 1, thrice = once + twice;
  logic [17:0] part;
  always @* begin
    r = 0;
    for (int k = 14; k >= 0; k -= 2) begin
      part = {r, n[k+:2]};
      if (part >= thrice) {q[k+:2], r} = {2'd3, 16'(part - thrice)};
      else if (part >= twice) {q[k+:2], r} = {2'd2, 16'(part - twice)};
      else if (part >= once) {q[k+:2], r} = {2'd1, 16'(part - once)};
      else {q[k+:2], r} = {2'd0, part[15:0]};
    end
  end
endmodule

// Two's complement throughout. An exact division of a negative number ends on a remainder of -|d|.
module by_signs #(parameter CAREFUL = 1) (input signed [15:0] n, d, output logic [15:0] q, r);
  logic signed [17:0] rest, up, down;
  logic same, is_off;
  always @* begin
    rest = {18{n[15]}};
    for (int k = 15; k >= 0; k--) begin
      same = rest[17] == d[15];
      rest = same ? $signed({rest[16:0], n[k]}) - d : $signed({rest[16:0], n[k]}) + d;
      q[k] = rest[17] == d[15];
    end
    {up, down} = {rest + 18'(d), rest - 18'(d)};
    same = rest[17] == d[15];
    is_off = rest != 0 && (rest[17] != n[15] || CAREFUL && (up == 0 || down == 0));
    q = {q[15:1], 1'b1} + (!is_off ? 0 : same ? 1 : -1);
    r = !is_off ? rest : same ? down : up;
  end
endmodule

// A zero divisor ends it at once, and a negative operand costs a cycle.
module serial(input clk, start, signs, input [15:0] n, d, output logic [15:0] q, output done);
  logic [15:0] divisor, rest, digits;
  logic [4:0] left;
  logic negate_n, negate_d, negate_q;
  wire [16:0] trial = {rest, digits[15]} - divisor;
  assign done = left == 0;
  assign q = negate_q ? -digits : digits;
  always_ff @(posedge clk)
    if (start) begin
      {divisor, rest, digits, left} <= {d, 16'b0, d == 0 ? 16'hffff : n, d == 0 ? 5'd0 : 5'd16};
      {negate_n, negate_d} <= {n[15], d[15]} & {2{signs && d != 0}};
      negate_q <= signs && d != 0 && n[15] != d[15];
    end else if (negate_n || negate_d) begin
      {digits, divisor} <= {negate_n ? -digits : digits, negate_d ? -divisor : divisor};
      {negate_n, negate_d} <= 0;
    end else if (!done) begin
      rest <= trial[16] ? {rest, digits[15]} : trial;
      {digits, left} <= {digits[14:0], !trial[16], left - 5'd1};
    end
endmodule

// It shifts the divisor up to its leading bit, and the dividend takes the divisor's sign.
module skipping(input clk, start, input signed [23:0] n, d, output [23:0] r, output done);
  logic signed [24:0] rest, divisor;
  logic [4:0] left, room;
  logic negate;
  always_comb begin
    room = 23;
    for (int k = 0; k < 23; k++) if (d[k] != d[23]) room = 5'(22 - k);
    room += !d[23];
  end
  assign done = left == 0;
  assign r = negate ? -rest : rest;
  always_ff @(posedge clk)
    if (start) begin
      rest <= n[23] != d[23] ? -n : n;
      divisor <= d << room;
      {left, negate} <= {room + 5'd1, n[23] != d[23]};
    end else if (!done) begin
      if (divisor < 0 ? rest <= divisor : rest >= divisor) rest <= rest - divisor;
      {divisor, left} <= {divisor >>> 1, left - 5'd1};
    end
endmodule

module by_operator(input [22:0] a, b, output [22:0] r);
  wire [45:0] whole = a * b;
  assign r = whole % 8380417;
endmodule
