// A constant that is written as an assignment pattern.
package settings;
  typedef struct packed { logic fast; logic [2:0] lanes; } setup_t;
  localparam setup_t Usual = '{fast: 1'b1, lanes: 3'd2};
endpackage
module patterned(input logic [3:0] a, b, output logic [7:0] p);
  assign p = a * b;
endmodule
