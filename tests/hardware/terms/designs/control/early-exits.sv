// proved: --top pairs --latency 7 --when ready --assume 'load@0 = 1' --assume 'load = 0' --spec 'sum = x * y'
// not proved: --top pairs --param BLIND=1 --latency 7 --when ready --assume 'load@0 = 1' --assume 'load = 0' --spec 'sum = x * y'
// proved: --top signs --latency 13 --assume 'load@0 = 1' --assume 'load = 0' --spec 'sum = signed(x) * signed(y)'

// Two bits of y in each cycle, until the rest is 0.
module pairs #(parameter BLIND = 0)
    (input clk, load, input [11:0] x, y, output logic [23:0] sum, output ready);
  logic [23:0] row;
  logic [11:0] rest;
  assign ready = rest[11 - BLIND:0] == 0;
  always_ff @(posedge clk)
    if (load) {sum, row, rest} <= {24'b0, 24'(x), y};
    else if (!ready) {sum, row, rest} <= {sum + row * 24'(rest[1:0]), row << 2, rest >> 2};
endmodule

// It stops when the rest is all 0s or all 1s, which is -1.
module signs(input clk, load, input signed [11:0] x, y, output logic [23:0] sum);
  logic [23:0] row;
  logic signed [11:0] rest;
  always_ff @(posedge clk)
    if (load) {sum, row, rest} <= {24'b0, 24'(x), y};
    else if (&rest) {sum, rest} <= {sum - row, 12'b0};
    else if (|rest) {sum, row, rest} <= {sum + (row & {24{rest[0]}}), row << 1, rest >>> 1};
endmodule
