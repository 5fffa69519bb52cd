// proved: --top multiply --assume 'rm < 5' --spec 'r == fmul(a, b, rm) && flags == fmul_flags(a, b, rm, before)'
// proved: --top multiply --param EARLY=0 --param E=8 --param F=7 --assume 'rm < 5' --spec 'r = fmul(a, b, rm, bfloat16)'
// proved: --top multiply --param EARLY=0 --param HIDDEN=0 --assume 'rm < 5' --spec 'r = fmul(a, b, rm)'
// proved: --top multiply --param EARLY=0 --param FUSED=1 --param E=8 --param F=23 --assume 'rm = 1' --spec 'r = fmul(a, b, 1)'
// proved: --top multiply --param EARLY=0 --param HIDDEN=0 --assume 'rm = 0' --assume 'isnormal(a) && isnormal(b)' --spec 'r = fmul(a, b, 0)'
// proved: --top multiply --param HIDDEN=2 --assume 'rm = 3' --spec 'isnan(fmul(a, b, 3)) ? isnan(r) : r == fmul(a, b, 3)'
// proved: --top add --param E=3 --param F=4 --assume 'fadd_flags(a, b, 0, float(3, 4)) == 0' --spec 'r = fadd(a, b, 4, float(3, 4))' --assume 'rm = 1'
// proved: --top unadded --assume 'min(a[14:10], b[14:10]) > 7 && max(a[14:10], b[14:10]) < 22' --spec 'r = fmul(a, b, 4)'
// proved: --top add --param E=4 --param F=5 --assume 'rm < 5' --spec 'r == fadd(a, b, rm, float(4, 5)) && flags == fadd_flags(a, b, rm, float(4, 5))'
// proved: --top fuse --assume 'rm < 5' --spec 'r == fma(a, b, c, rm, float(3, 2)) && flags == fma_flags(a, b, c, rm, before, float(3, 2))'
// proved: --top multiply --assume 'rm = 1' --assume 'b = 0x3c00' --spec 'isnan(a) ? isnan(r) : r == a && a == fmul(a, 0x3c00, 1)'
// not proved, saying differs in bit 1: --top multiply --assume 'rm < 5' --spec 'flags == fmul_flags(a, b, rm)'
// not proved, saying actual = sign: --top multiply --param LOST=1 --assume 'rm < 5' --spec 'r = fmul(a, b, rm)'
// not proved, saying actual = sign: --top multiply --param RARE=44739011 --param E=8 --param F=23 --assume 'rm = 0' --assume 'isnormal(a) && isnormal(b)' --spec 'r = fmul(a, b, 0)'
// not proved, saying expected = sign: --top add --assume 'rm = 0' --spec 'r = fadd(a, b, 4)'
// not proved, saying c = sign: --top fuse --assume 'rm = 0' --spec 'r = fadd(fmul(a, b, 0, float(3, 2)), c, 0, float(3, 2))'

module normalise #(parameter W = 1, E = 1) (
    input [W-1:0] x, input signed [E+3:0] top,
    output logic [W-1:0] significand, output logic signed [E+3:0] exponent);
  always_comb begin
    {significand, exponent} = {x, top};
    for (int step = 1 << $clog2(W) - 1; step > 0; step /= 2)
      if (significand >> W - step == 0) begin
        significand <<= step;
        exponent -= (E + 4)'(step);
      end
  end
endmodule

// With HIDDEN=0, an infinity or a NaN has no hidden bit. With HIDDEN=2, even a zero has one.
module unpack #(parameter E = 1, F = 1, EARLY = 0, HIDDEN = 1) (
    input [E+F:0] x, output [F:0] significand, output signed [E+3:0] exponent,
    output zero, infinite, nan, signalling);
  wire [E-1:0] field = x[F+:E];
  wire [F:0] plain = {~&(~field) && (HIDDEN || !(&field)), x[F-1:0]};
  wire [E+3:0] top = field == 0 ? 1 : field;
  assign {zero, infinite, nan} = {x[E+F-1:0] == 0, &field && x[F-1:0] == 0, &field && |x[F-1:0]};
  assign signalling = nan && !x[F-1];
  wire [F:0] shifted;
  if (EARLY) normalise #(F + 1, E) early(plain, top, shifted, exponent);
  else assign {shifted, exponent} = {plain, top};
  assign significand = {shifted[F] || HIDDEN == 2, shifted[F-1:0]};
endmodule

// Rounds by injection. The significand is normalised, and tininess is before rounding.
module pack #(parameter E = 1, F = 1, W = 1) (
    input sign, zero, infinite, nan, invalid, input [W-1:0] significand,
    input signed [E+3:0] exponent, input [2:0] rm, output [E+F:0] r, output [4:0] flags);
  localparam [E+F-1:0] INFINITY = {{E{1'b1}}, {F{1'b0}}};
  wire tiny = exponent < 1, nearest = rm == 0 || rm == 4, away = rm == (sign ? 2 : 3);
  wire [E+3:0] count = !tiny ? 0 : exponent < -F - 1 ? F + 2 : 1 - exponent;
  wire [W+F+1:0] shifted = {significand, {F + 2{1'b0}}} >> count;
  wire [F+2:0] kept = {shifted[W+:F+2], |shifted[W-1:0]};
  wire [E+3:0] field = tiny ? 0 : exponent - 1;
  wire [E+F+5:0] sum = {field, {F + 2{1'b0}}} + kept + {nearest || away, away};
  wire [E+F+3:0] rounded = {sum[E+F+5:3], sum[2] && !(rm == 0 && kept[1:0] == 2)};
  wire overflow = rounded >= INFINITY, inexact = overflow || kept[1:0] != 0;
  wire [E+F-1:0] finite = !overflow ? rounded[E+F-1:0] : nearest || away ? INFINITY : INFINITY - 1'b1;
  assign r = nan || invalid ? INFINITY | 1 << F - 1
           : {sign, infinite ? INFINITY : zero ? {E + F{1'b0}} : finite};
  assign flags = nan || invalid || infinite || zero ? {invalid, 4'b0}
               : {2'b0, overflow, tiny && inexact, inexact};
endmodule

// EARLY normalises the operands, and else the product. FUSED takes the product through the adder of
// a fused unit, with a zero. LOST drops one bit from the sticky bit, and RARE fails on one product.
module multiply #(parameter E = 5, F = 10, EARLY = 1, HIDDEN = 1, LOST = 0, RARE = 0, FUSED = 0)
    (input [E+F:0] a, b, input [2:0] rm, output [E+F:0] r, output [4:0] flags);
  localparam W = 2 * F + 2, BIAS = 2 ** (E - 1) - 1;
  wire [F:0] x, y;
  wire signed [E+3:0] ex, ey, exponent;
  wire [1:0] zero, infinite, nan, signalling;
  unpack #(E, F, EARLY, HIDDEN) first(a, x, ex, zero[0], infinite[0], nan[0], signalling[0]),
                                second(b, y, ey, zero[1], infinite[1], nan[1], signalling[1]);
  wire [W-1:0] exact = x * y, significand;
  wire sign = a[E+F] ^ b[E+F], subtract = FUSED && sign;
  wire [W:0] total = {1'b0, exact} + {W{subtract}} + subtract;
  wire borrow = subtract && !total[W], strikes = RARE && exact >> F - 1 == RARE;
  wire [W-1:0] product = (FUSED ? total : exact) & ~W'(LOST);
  wire signed [E+3:0] top = ex + ey - BIAS + 1;
  if (EARLY) assign {significand, exponent} = product[W-1] ? {product, top} : {product << 1, top - 1'b1};
  else normalise #(W, E) late(product, top, significand, exponent);
  pack #(E, F, W) last(sign ^ borrow ^ strikes, EARLY ? |zero : product == 0, |infinite, |nan,
                       |signalling || |zero && |infinite, significand, exponent, rm, r, flags);
endmodule

// For normal numbers, with ties away. Half a last place joins the carry-save pair, for each place
// that the leading 1 may have, so the product itself is never added up.
module unadded #(parameter E = 5, F = 10) (input [E+F:0] a, b, output [E+F:0] r);
  localparam W = 2 * F + 2;
  function automatic [2*W-1:0] compressed(input [W-1:0] x, y, z);
    return {x ^ y ^ z, W'((x & y | x & z | y & z) << 1)};
  endfunction
  wire [F:0] x = {1'b1, a[F-1:0]}, y = {1'b1, b[F-1:0]};
  logic [W-1:0] sum, carry, s, c, low, high;
  always_comb begin
    {sum, carry} = '0;
    for (int i = 0; i <= F; i++) {sum, carry} = compressed(sum, carry, W'(x & {F + 1{y[i]}}) << i);
    {s, c} = compressed(sum, carry, W'(1) << F - 1);
    low = s + c;
    {s, c} = compressed(sum, carry, W'(1) << F);
    high = s + c;
  end
  wire [E-1:0] exponent = a[F+:E] + b[F+:E] - E'(2 ** (E - 1) - 1) + low[W-1];
  assign r = {a[E+F] ^ b[E+F], exponent, low[W-1] ? high[F+1+:F] : low[F+:F]};
endmodule

// The smaller operand keeps a guard, a round and a sticky bit.
module add #(parameter E = 5, F = 10)
    (input [E+F:0] a, b, input [2:0] rm, output [E+F:0] r, output [4:0] flags);
  wire [E+F:0] larger, smaller;
  assign {larger, smaller} = a[E+F-1:0] < b[E+F-1:0] ? {b, a} : {a, b};
  wire [F:0] x, y;
  wire signed [E+3:0] ex, ey, exponent;
  wire [1:0] zero, infinite, nan, signalling;
  unpack #(E, F) first(larger, x, ex, zero[0], infinite[0], nan[0], signalling[0]),
                 second(smaller, y, ey, zero[1], infinite[1], nan[1], signalling[1]);
  wire subtract = a[E+F] ^ b[E+F];
  wire [2*F+5:0] shifted = {y, {F + 5{1'b0}}} >> (ex - ey > F + 3 ? F + 3 : ex - ey);
  wire [F+4:0] low = {shifted[F+3+:F+3], |shifted[F+2:0]}, high = {x, 3'b0};
  wire [F+4:0] sum = subtract ? high - low : high + low, significand;
  normalise #(F + 5, E) late(sum, ex + 1'b1, significand, exponent);
  pack #(E, F, F + 5) last(sum == 0 && subtract ? rm == 2 : larger[E+F], sum == 0, |infinite, |nan,
                           |signalling || &infinite && subtract, significand, exponent, rm, r, flags);
endmodule

// The sum is exact, in fixed point.
module fuse #(parameter E = 3, F = 2)
    (input [E+F:0] a, b, c, input [2:0] rm, output [E+F:0] r, output [4:0] flags);
  localparam BIAS = 2 ** (E - 1) - 1, W = 2 * (F + 2 ** E);
  wire [F:0] x, y, z;
  wire signed [E+3:0] ex, ey, ez, exponent;
  wire [2:0] zero, infinite, nan, signalling;
  unpack #(E, F) first(a, x, ex, zero[0], infinite[0], nan[0], signalling[0]),
                 second(b, y, ey, zero[1], infinite[1], nan[1], signalling[1]),
                 third(c, z, ez, zero[2], infinite[2], nan[2], signalling[2]);
  wire sign = a[E+F] ^ b[E+F], subtract = sign ^ c[E+F];
  wire [W-1:0] product = x * y << ex + ey - 2, addend = z << ez + BIAS + F - 2, significand;
  wire flips = subtract && product < addend;
  wire [W-1:0] sum = !subtract ? product + addend : flips ? addend - product : product - addend;
  normalise #(W, E) late(sum, (E + 4)'(W + 1 - BIAS - 2 * F), significand, exponent);
  wire negative = infinite[2] ? c[E+F] : |infinite ? sign : sum == 0 && subtract ? rm == 2 : sign ^ flips;
  wire invalid = |signalling || |infinite[1:0] && (|zero[1:0] || infinite[2] && subtract && !(|nan));
  pack #(E, F, W) last(negative, sum == 0, |infinite, |nan, invalid, significand, exponent, rm, r, flags);
endmodule
