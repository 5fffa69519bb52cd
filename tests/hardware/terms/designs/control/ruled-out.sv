// proved: --top bounded --latency 2 --assume 'x < 50000123' --spec 'high = x * y + 0x80000000 >> 32'

// Only the solver sees that the X is never taken.
module bounded(input clk, input [31:0] x, y, output logic [31:0] high);
  logic [31:0] left, right;
  always_ff @(posedge clk) begin
    left <= x < 32'd50000123 ? x : 'x;
    right <= y;
    high <= 64'(left) * right + 64'h80000000 >> 32;
  end
endmodule
