// Wally's divider takes the whole core's configuration as one structure. It reads two fields.
module wally_divider import cvw::*; #(parameter XLEN = 64) (
    input clk, reset, start, is_signed,
    input [XLEN-1:0] a, b,
    output busy,
    output [XLEN-1:0] quotient, remainder
);
  localparam cvw_t P = '{XLEN: XLEN, IDIV_BITSPERCYCLE: 4, default: 0};

  div #(P) divider (
      .clk, .reset, .StallM(1'b0), .FlushE(1'b0), .IntDivE(start), .DivSignedE(is_signed),
      .W64E(1'b0), .ForwardedSrcAE(a), .ForwardedSrcBE(b), .DivBusyE(busy),
      .QuotM(quotient), .RemM(remainder)
  );
endmodule
