// proved: --top clipping --latency 2 --assume 'clear = 0' --spec 'p = min(255, (a * b + 8) >> 4)'
// not proved: --top clipping --latency 2 --assume 'clear@0 = 0' --assume 'clear@1 = 0' --spec 'p = min(255, (a * b + 8) >> 4)'
// proved: --top clipping --assume 'clear = 1' --spec 'p = 0'
// The reset acts at once, the clock falls, and a blocking assignment serves as a temporary.
module clipping(input clk, clear, input [7:0] a, b, output reg [7:0] p);
  reg [15:0] product;
  reg [11:0] near;
  initial product = 0;
  always @(negedge clk) begin
    product <= a * b;
  end
  always @(negedge clk, posedge clear)
    if (clear) p <= 0;
    else begin
      near = product[15:4] + product[3];
      p <= near > 255 ? 255 : near;
    end
endmodule
