// proved: --top pairs --latency 7 --when ready --assume 'load@0 = 1' --assume 'load = 0' --spec 'sum = x * y'
// not proved: --top pairs --param BLIND=1 --latency 7 --when ready --assume 'load@0 = 1' --assume 'load = 0' --spec 'sum = x * y'
// proved: --top signs --latency 13 --assume 'load@0 = 1' --assume 'load = 0' --spec 'sum = signed(x) * signed(y)'
// proved: --top short --latency 13 --when ready --assume 'load@0 = 1' --assume 'load = 0' --spec 'sum = x * y'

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

// From the top bit down. It starts halfway if the upper half of y is 0.
module short(input clk, load, input [11:0] x, y, output logic [23:0] sum, output ready);
  logic [11:0] row, digits;
  logic [3:0] left;
  assign ready = left == 0;
  always_ff @(posedge clk)
    if (load) {sum, row, digits, left} <= {24'b0, x, y, y[11:6] == 0 ? 4'd6 : 4'd12};
    else if (!ready) {sum, left} <= {(sum << 1) + 24'(row & {12{digits[left - 1]}}), left - 4'd1};
endmodule
