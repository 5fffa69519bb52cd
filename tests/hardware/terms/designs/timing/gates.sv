// proved: --top staged --latency 2 --assume 'load@0 = 1' --assume 'awake = 1'
// proved: --top staged --latency 4 --assume 'load@0 = 1' --assume 'load = 0' --assume 'awake = 1'
// not proved: --top staged --latency 4 --assume 'load@0 = 1' --assume 'awake = 1'
// not proved: --top staged --latency 2 --assume 'load@0 = 1' --spec 'p = a * b'
// proved: --top falling --latency 2 --assume 'on@0 = 1' --assume 'on = 0'
// not proved: --top falling --latency 2 --assume 'on = 0'
// proved: --top cleared --reset 'rst_n = 0' --latency 1 --assume 'on = 0' --spec 'p = 0'
// proved: --top scanned --latency 1 --assume 'on = 1' --assume 'scan = 0'
// refused, saying can glitch: --top scanned --latency 1 --assume 'on = 1' --assume 'scan@0 = 0'
// proved: --top paired --latency 2 --assume 'on = 1' --assume 'second = first'
// not proved: --top paired --latency 1 --assume 'on = 1' --assume 'second = first'
// refused, saying give --assume: --top paired --latency 2 --assume 'on = 1' --spec 'p = a * b'
module gate(input clk, on, output pulse);
  logic kept;
  always @(clk or on) if (clk == 0) kept <= on;
  assign pulse = kept && clk;
endmodule

// Each stage's gate is behind that of the whole unit.
module staged(input clk, awake, load, input [11:0] a, b, output logic [23:0] p);
  logic [11:0] x, y;
  logic loaded;
  gate whole(clk, awake, inner), front(inner, load, early), back(inner, loaded, late);
  always_ff @(posedge inner) loaded <= load;
  always_ff @(posedge early) {x, y} <= {a, b};
  always_ff @(posedge late) p <= x * y;
endmodule

module falling(input clk, on, input [11:0] a, b, output logic [23:0] p);
  logic off;
  always_latch if (clk) off = !on;
  wire pulse = clk | off;
  always_ff @(negedge pulse) p <= a * b;
endmodule

// An asynchronous reset needs no pulse.
module cleared(input clk, rst_n, on, input [11:0] a, b, output logic [23:0] p);
  gate g(clk, on, pulse);
  always_ff @(posedge pulse or negedge rst_n) p <= rst_n ? a * b : 0;
endmodule

module scanned(input clk, on, scan, input [11:0] a, b, output logic [23:0] p);
  logic kept;
  always_latch if (!clk) kept = on;
  wire pulse = clk & (kept | scan);
  always_ff @(posedge pulse) p <= a * b;
endmodule

module paired(input first, second, on, input [11:0] a, b, output logic [23:0] p);
  logic [23:0] early;
  gate g(second, on, pulse);
  always_ff @(posedge first) early <= a * b;
  always_ff @(posedge pulse) p <= early;
endmodule
