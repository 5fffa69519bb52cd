// The top module is the one that nothing instantiates.
package styles;
  typedef enum logic [1:0] {Doubled, Plain} style_e;
endpackage
module styled #(parameter styles::style_e STYLE = styles::Doubled)
    (input logic [`WIDTH-1:0] a, b, output logic [2*`WIDTH-1:0] p);
  assign p = STYLE == styles::Plain ? a * b : 2 * a * b;
endmodule
