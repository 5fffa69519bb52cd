module non_restoring #(parameter N = 16) (input [N-1:0] n, d, output logic [N-1:0] q);
  logic [N:0] rest;
  always @* begin
    rest = 0;
    for (int k = N - 1; k >= 0; k--) begin
      rest = {rest[N-1:0], n[k]} + ({1'b0, d} ^ {N + 1{!rest[N]}}) + !rest[N];
      q[k] = !rest[N];
    end
  end
endmodule

// SRT radix 4, with the digits -2 to 2 and a carry-save residual. The divisor has its top bit set.
module srt #(parameter N = 16) (input [2*N-3:0] n, input [N-1:0] d, output logic [N-1:0] q);
  localparam W = 2 * N + 3;
  // The least estimate for each digit, in sixteenths, by the three bits below the divisor's top one.
  localparam int LEAST[-1:2][8] = '{
      '{-13, -15, -16, -18, -20, -20, -22, -24},
      '{-4, -6, -6, -6, -8, -8, -8, -8},
      '{4, 4, 4, 4, 6, 6, 8, 8},
      '{12, 14, 15, 16, 18, 20, 20, 24}
  };
  logic [W-1:0] sum, carry, multiple, majority;
  logic signed [6:0] estimate;
  logic signed [2:0] digit;
  always @* begin
    {sum, carry, q} = {W'(n), W'(0), N'(0)};
    repeat (N / 2) begin
      {sum, carry} = {sum << 2, carry << 2};
      estimate = sum[W-1-:7] + carry[W-1-:7];
      digit = -2;
      for (int k = -1; k <= 2; k++) if (estimate >= 7'(LEAST[k][d[N-2-:3]])) digit = 3'(k);
      multiple = W'(d) << N + !digit[0];
      multiple = digit == 0 ? 0 : digit > 0 ? ~multiple : multiple;
      majority = sum & carry | multiple & (sum | carry);
      {sum, carry} = {sum ^ carry ^ multiple, majority[W-2:0], digit > 0};
      q = (q << 2) + N'(digit);
    end
    q -= 1'(W'(sum + carry) >> W - 1);
  end
endmodule
