// The low half of a product of polynomials over GF(2), column by column.
module carryless(input [63:0] x, y, output logic [63:0] product);
  always_comb
    for (int column = 0; column < 64; column++) begin
      product[column] = 0;
      for (int row = 0; row <= column; row++) product[column] ^= x[column - row] & y[row];
    end
endmodule
