// proved: --top wide --latency 3 --assume 'source@0 = 2' --spec 'r = a * b + c'
// refused, saying the signal chosen: --top wide --latency 3 --assume 'source@0 = 0' --spec 'r = a * b + c'
// refused, saying may start as X: --top wide --latency 2 --assume 'source = 2' --spec 'r = a * b + c'
// proved: --top bounded --latency 2 --assume 'a < 3000' --spec 'p = a * b'
// refused, saying the signal x: --top bounded --latency 2 --assume 'a <= 3000' --spec 'p = a * b'
// proved: --top bounded --latency 2 --spec 'a >= 3000 || p == a * b'
// More bits can be X than the reader asks about one by one, and no digit reaches its default.
module wide(input clk, input [1:0] source, input [5:0] a, b, input [399:0] c, output [399:0] r);
  logic [399:0] chosen, first, second, third;
  logic [11:0] row, sum, early, late, last;
  always_comb begin
    chosen = source == 2 ? c : source == 1 ? ~c : 'x;
    sum = 0;
    for (int place = 0; place < 6; place += 2) begin
      case (b[place +: 2])
        2'b11: row = a * 3;
        2'b10: row = a << 1;
        2'b01: row = a;
        2'b00: row = 0;
        default: row = 'x;
      endcase
      sum += row << place;
    end
  end
  always_ff @(posedge clk) {third, second, first} <= {second, first, chosen};
  always_ff @(posedge clk) {last, late, early} <= {late, early, sum};
  assign r = third + last;
endmodule

module bounded(input clk, input [11:0] a, b, output logic [23:0] p);
  logic [11:0] x, y;
  always_ff @(posedge clk) begin
    x <= a < 3000 ? a : 'x;
    y <= b;
    p <= x * y;
  end
endmodule
