// proved: --top nibbles --reset 'rst = 1' --latency 9 --when done --assume 'start@0 = 1' --spec 'p = a * b'
// proved: --top nibbles --latency 4 --when done --assume 'rst = 0' --assume 'left@0 = 0' --assume 'start@0 = 1' --spec 'p = a * b'
// not proved, saying done = 0x0 in cycles 1 to 3: --top nibbles --reset 'rst = 1' --latency 3 --when done --assume 'start@0 = 1' --spec 'p = a * b'
// not proved, saying left = 0x1 in cycle 3: --top nibbles --reset 'rst = 1' --latency 9 --when 'left < 2' --assume 'start@0 = 1' --spec 'p = a * b'
// not proved: --top nibbles --latency 9 --when done --assume 'rst = 0' --assume 'start@0 = 1' --spec 'p = a * b'
// proved: --top ones --latency 7 --when done --assume 'start@0 = 1' --assume 'start = 0' --spec 'count = a[0] + a[1] + a[2] + a[3] + a[4] + a[5]'
// not proved: --top ones --latency 6 --when done --assume 'start@0 = 1' --assume 'start = 0' --spec 'count <= 6'
// proved: --top ones --latency 8 --when 'done && taken' --assume 'start@0 = 1' --assume 'start = 0' --assume 'taken@8 = 1' --spec '(count == 0) == (a == 0)'
// not proved: --top ones --latency 8 --when 'done && taken' --assume 'start@0 = 1' --assume 'start = 0' --spec '(count == 0) == (a == 0)'
// not proved: --top ones --latency 8 --when 'count > 0' --assume 'start@0 = 1' --assume 'start = 0' --assume 'a@0 = 7' --spec 'count = 3'
// refused, saying reach the output result: --top ones --latency 7 --when 'count > 0' --assume 'start@0 = 1' --assume 'start = 0' --spec 'result = 1'
// proved: --top ones --latency 7 --when done --assume 'start@0 = 1' --assume 'start = 0' --spec 'result == count'
module nibbles(input clk, rst, start, input [11:0] a, b, output logic done, output logic [23:0] p);
  logic [1:0] left;
  logic [23:0] x;
  logic [11:0] y;
  always_ff @(posedge clk) begin
    done <= !rst && left == 1;
    if (rst) left <= 0;
    else if (left != 0) {left, p, x, y} <= {left - 2'd1, p + x * y[3:0], x << 4, y >> 4};
    else if (start) {left, p, x, y} <= {2'd3, 24'b0, 12'b0, a, b};
  end
endmodule

// It takes a cycle for each 1, so the operand decides when it is done. Until then, `result` is X.
module ones(input clk, start, taken, input [5:0] a, output done, output logic [2:0] count,
            output [2:0] result);
  logic [5:0] rest;
  assign done = rest == 0, result = done ? count : 'x;
  always_ff @(posedge clk)
    if (start) {rest, count} <= {a, 3'b0};
    else if (!done) {rest, count} <= {rest & rest - 6'd1, count + 3'd1};
endmodule
