// proved: --top rounds --spec 'one == other'
// Two spellings of a mixing function, which agree round by round.
module rounds(input [15:0] a, b, output logic [15:0] one, other);
  logic [15:0] x, y, half;
  always_comb begin
    {one, x, other, y} = {a, b, a, b};
    for (int round = 0; round < 12; round++) begin
      one = {one[8:0], one[15:9]} + x;
      x = {x[13:0], x[15:14]} ^ one;
      half = {other[8:0], other[15:9]};
      other = (half | y) + (half & y);
      y = ({y[13:0], y[15:14]} | other) - ({y[13:0], y[15:14]} & other);
    end
  end
endmodule
