// An index beyond the array reads X.
module m(input [3:0] a, b, output [7:0] p);
  wire [3:0] row [0:1];
  assign row[0] = 0;
  assign row[1] = a;
  assign p = row[b[1:0]] + 2 * row[b[2:1]] + 4 * row[b[3:2]] + 8 * row[b[3]];
endmodule
