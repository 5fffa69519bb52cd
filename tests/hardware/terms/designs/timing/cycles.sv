// proved: --top filter --latency 3 --hold k --spec 'y = k * x@2 + 3 * x@1 - x@0'
// not proved: --top filter --latency 3 --spec 'y = k * x@2 + 3 * x@1 - x@0'
// proved: --top filter --spec 'y@4 = k@3 * x@3 + 3 * x@2 - x@1'
// not proved, saying cycle 3: --top filter --spec 'y@3 = k@3 * x@3 + 3 * x@2 - x@1'
// proved: --top filter --spec 'total@2 = total@1 + y@1'
// not proved: --top filter --spec 'total@2 = total@1 + y@2'
// proved: --top filter --spec 'older@2 == x && newer@2 == x@1'
// not proved: --top filter --spec 'y@1 = x@2'
// proved: --top drained --reset 'rst = 1 for 3' --spec 'busy = 0'
// not proved, saying cycles -2 to -1: --top drained --reset 'rst = 1 for 2 cycles' --spec 'busy = 0'
module filter(input clk, input [7:0] k, x, output logic [17:0] y, total);
  logic [7:0] newer, older;
  always_ff @(posedge clk) begin
    {older, newer} <= {newer, x};
    y <= k * x + 3 * newer - older;
    total <= total + y;
  end
endmodule

// Only the first stage has a reset.
module drained(input clk, rst, output busy);
  logic [2:0] stages;
  always_ff @(posedge clk) stages <= {stages[1:0], !rst};
  assign busy = stages != 0;
endmodule
