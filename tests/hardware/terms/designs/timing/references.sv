// proved: --top split --latency 2 --reference model
// not proved, saying reference p: --top split --param CUT=1 --latency 2 --reference model
// not proved: --top split --latency 1 --reference model
// proved: --top split --latency 2 --reference registered --reference-latency 1 --map x=b --map y=a --map p=product
// not proved, saying reference.product: --top split --latency 2 --reference registered --map x=b --map y=a --map product=p
// proved: --top split --latency 2 --reference model --spec 'p[3:0] = reference.p[3:0]'
// not proved: --top drifting --latency 1 --reference drifting --reference-latency 1
// proved: --top drifting --reset 'rst = 1' --latency 1 --reference drifting --reference-latency 1
// refused, saying reference's output p: --top split --latency 2 --reference careless
// proved: --top split --latency 2 --reference careless --assume 'a != 0'
// refused, saying the input x of the reference: --top split --reference registered --map y=a
// refused, saying same edge: --top split --latency 2 --reference inverted --reference-latency 1
module model #(parameter W = 6) (input [W-1:0] a, b, output [2*W-1:0] p, output is_zero);
  assign p = a * b, is_zero = p == 0;
endmodule

module split #(parameter CUT = 0) (input clk, input [5:0] a, b, output logic [11:0] p,
                                          output logic is_zero);
  logic [8:0] low, high;
  logic has_zero;
  always_ff @(posedge clk) begin
    {low, high, has_zero} <= {9'(a) * b[2:0], 9'(a) * b[5:3] >> CUT << CUT, a == 0 || b == 0};
    {p, is_zero} <= {low + {high, 3'b0}, has_zero};
  end
endmodule

module registered(input clk, input [5:0] x, y, output logic [11:0] product);
  always_ff @(posedge clk) product <= x * y;
endmodule

module inverted(input clk, input [5:0] a, b, output logic [11:0] p);
  always_ff @(negedge clk) p <= a * b;
endmodule

module careless(input [5:0] a, b, output [11:0] p);
  assign p = a == 0 ? 'x : a * b;
endmodule

// Two of these do not start alike.
module drifting(input clk, rst, input [3:0] a, output logic [3:0] p);
  always_ff @(posedge clk) p <= rst ? 0 : p + a;
endmodule
