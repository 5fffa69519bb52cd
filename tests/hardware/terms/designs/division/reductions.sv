// proved: --top barrett --assume 'a < 8380417 && b < 8380417' --spec 'r = (a * b) % 8380417'
// not proved: --top barrett --param SHORT_BY=3 --assume 'a < 8380417 && b < 8380417' --spec 'r = (a * b) % 8380417'
// proved: --top montgomery --assume 'a < 4294955009 && b < 4294955009' --spec '(r << 32) % 4294955009 == (a * b) % 4294955009 && r < 4294955009'
// proved: --top montgomery --assume 'a < 4294955009 && b < 4294955009' --spec 'r = (a * b * 4143948208) % 4294955009'
// not proved: --top montgomery --assume 'a < 4294955009 && b < 4294955009' --spec 'r = (a * b) % 4294955009'
// proved: --top signed_montgomery --spec '(signed(r) * 65536 - signed(a) * signed(b)) % 3329 == 0'
// proved: --top by_words --assume 'a < 8380417 && b < 8380417' --spec 'r = (a * b * 1046529) % 8380417'
// proved: --top high_sum --assume 'a < 8380417 && b < 8380417' --spec '(r << 23) % 8380417 == (a * b) % 8380417 && r < 8380417'
// proved: --top high_difference --spec '((signed(r) << 32) - signed(a) * signed(b)) % 8380417 == 0'
// proved: --top tables --spec 'r = (a * b) % 12289'
// not proved: --top tables --param WRONG_ENTRY=9 --spec 'r = (a * b) % 12289'
// proved: --top mersenne --assume 'a < 0x7fffffff && b < 0x7fffffff' --spec 'r = (a * b) % 0x7fffffff'
// not proved: --top mersenne --param LAST_STEP=0 --assume 'a < 0x7fffffff && b < 0x7fffffff' --spec 'r = (a * b) % 0x7fffffff'
// proved: --top twice_folded --spec 'r = x % 0xffffffffffffffc5'
// proved: --top solinas --spec 'r = x % 0xffffffff00000001'
// proved: --top butterfly --assume 'a < 7681 && b < 7681 && c < 7681' --spec 'r = (c + 7681 * 8800 - a * b) % 7681'

// The estimate drops low bits before and after it multiplies.
module barrett #(parameter SHORT_BY = 0) (input [22:0] a, b, output [22:0] r);
  localparam logic [22:0] M = 8380417;
  wire [45:0] whole = a * b;
  wire [48:0] scaled = whole[45:21] * (25'd16793614 - SHORT_BY);
  wire [23:0] rest = whole - scaled[48:26] * M;
  wire [24:0] less = rest - M;
  assign r = less[24] ? rest : less;
endmodule

module montgomery(input [31:0] a, b, output [31:0] r);
  localparam logic [31:0] M = 32'd4294955009, NEGATED_INVERSE = 32'd4143960063;
  wire [63:0] whole = a * b;
  wire [31:0] multiple = whole[31:0] * NEGATED_INVERSE;
  wire [64:0] exact = whole + multiple * M;
  assign r = exact[64:32] >= M ? exact[64:32] - M : exact[64:32];
endmodule

// Its result is not reduced fully.
module signed_montgomery(input signed [15:0] a, input signed [11:0] b, output [15:0] r);
  wire signed [31:0] whole = a * b;
  wire signed [15:0] multiple = whole * -3327;
  wire signed [31:0] exact = whole - multiple * 3329;
  assign r = exact[31:16];
endmodule

// The modulus is 1023 * 2^13 + 1. A low word and its negation carry unless they are 0.
module by_words(input [22:0] a, b, output [22:0] r);
  logic [45:0] rest;
  logic [12:0] negated;
  always @* begin
    rest = a * b;
    repeat (2) begin
      negated = -rest[12:0];
      rest = rest[45:13] + negated * 1023 + |rest[12:0];
    end
  end
  assign r = rest[23:0] >= 8380417 ? rest - 8380417 : rest;
endmodule

// These two add no low halves, which would give 0.
module high_sum(input [22:0] a, b, output [22:0] r);
  wire [45:0] whole = a * b;
  wire [22:0] multiple = whole[22:0] * 8380415;
  wire [45:0] added = multiple * 8380417;
  wire [23:0] rest = whole[45:23] + added[45:23] + (whole[22:0] != 0);
  assign r = rest >= 8380417 ? rest - 8380417 : rest;
endmodule

module high_difference(input signed [31:0] a, input signed [23:0] b, output [31:0] r);
  wire signed [63:0] whole = a * b;
  wire signed [31:0] multiple = whole[31:0] * 58728449;
  wire signed [63:0] taken = multiple * 8380417;
  assign r = whole[63:32] - taken[63:32];
endmodule

// It looks up the residue of each five high bits. Only those entries keep the sum below 4 * 12289.
module tables #(parameter WRONG_ENTRY = -1) (input [13:0] a, b, output [13:0] r);
  function automatic [13:0] residue(input [4:0] bits, input int place);
    residue = 0;
    for (int k = 0; k < 32; k++) if (bits == k) residue = (k << place) % 12289 + (k == WRONG_ENTRY);
  endfunction
  wire [27:0] whole = a * b;
  wire [15:0] rest =
      whole[12:0] + residue(whole[17:13], 13) + residue(whole[22:18], 18) + residue(whole[27:23], 23);
  wire [15:0] less = rest >= 24578 ? rest - 24578 : rest;
  assign r = less >= 12289 ? less - 12289 : less;
endmodule

module mersenne #(parameter LAST_STEP = 1) (input [30:0] a, b, output [30:0] r);
  wire [61:0] whole = a * b;
  wire [31:0] folded = whole[30:0] + whole[61:31];
  assign r = LAST_STEP && folded >= 32'h7fffffff ? folded + 1 : folded;
endmodule

// Modulo 2^64 - 59.
module twice_folded(input [127:0] x, output [63:0] r);
  wire [69:0] once = x[63:0] + x[127:64] * 59;
  wire [64:0] twice = once[63:0] + once[69:64] * 59;
  wire [64:0] more = twice + 59;
  assign r = more[64] ? more : twice;
endmodule

// Modulo 2^64 - 2^32 + 1, with a correction after each step.
module solinas(input [127:0] x, output [63:0] r);
  localparam logic [63:0] M = 64'hffffffff00000001;
  wire [64:0] less = x[63:0] - x[127:96];
  wire [63:0] first = less[63:0] - {32{less[64]}};
  wire [63:0] middle = {x[95:64], 32'b0} - x[95:64];
  wire [64:0] more = first + middle;
  wire [63:0] second = more[63:0] + {32{more[64]}};
  assign r = second >= M ? second - M : second;
endmodule

module butterfly(input [12:0] a, b, c, output [12:0] r);
  wire [25:0] whole = a * b;
  wire [39:0] scaled = whole * 14'd8736;
  wire [13:0] rest = whole - scaled[39:26] * 13'd7681;
  wire [12:0] product = rest >= 7681 ? rest - 7681 : rest;
  wire [13:0] less = c - product;
  assign r = less[13] ? less + 7681 : less;
endmodule
