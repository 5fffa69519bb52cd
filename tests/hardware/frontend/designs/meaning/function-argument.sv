// A function's arguments are inputs unless they say otherwise.
module called(input logic [3:0] a, b, output logic [7:0] p);
  function automatic [7:0] times([3:0] x, [3:0] y);
    times = x * y;
  endfunction
  assign p = times(a, b);
endmodule
