// The execute stage of a small processor, written to give SV's translation the usual things to
// do: packed structures, slices, generate loops, case statements and parameters that are constant.

typedef struct packed {
  logic [6:0] funct7;
  logic [4:0] rs2;
  logic [4:0] rs1;
  logic [2:0] funct3;
  logic [4:0] rd;
  logic [6:0] opcode;
} instruction_t;

module full_adder (input logic a, b, carry_in, output logic sum, carry_out);
  assign sum = a ^ b ^ carry_in;
  assign carry_out = (a & b) | (carry_in & (a ^ b));
endmodule

module lane_adder #(parameter WIDTH = 8, parameter SATURATE = 0)
  (input logic [WIDTH-1:0] a, b, input logic subtract, output logic [WIDTH-1:0] result);
  logic [WIDTH:0] carry;
  logic [WIDTH-1:0] addend, sum;
  assign addend = b ^ {WIDTH{subtract}};
  assign carry[0] = subtract;
  for (genvar i = 0; i < WIDTH; i++) begin : position
    full_adder adder (a[i], addend[i], carry[i], sum[i], carry[i+1]);
  end
  assign result = SATURATE && carry[WIDTH] != subtract ? {WIDTH{~subtract}} : sum;
endmodule

module rotator (input logic [31:0] value, input logic [4:0] amount, output logic [31:0] result);
  logic [31:0] by1, by2, by4, by8;
  assign by1 = amount[0] ? {value[0], value[31:1]} : value;
  assign by2 = amount[1] ? {by1[1:0], by1[31:2]} : by1;
  assign by4 = amount[2] ? {by2[3:0], by2[31:4]} : by2;
  assign by8 = amount[3] ? {by4[7:0], by4[31:8]} : by4;
  assign result = amount[4] ? {by8[15:0], by8[31:16]} : by8;
endmodule

module execute
  (input logic [31:0] word, x, y, loaded,
   output logic [31:0] result, address, output logic [3:0] byte_enable, output logic [4:0] target);
  instruction_t instruction;
  logic [31:0] immediate, operand, wrapped, saturated, rotated, aligned, load_value, alu;

  assign instruction = word;
  assign target = instruction.rd;
  assign immediate = instruction.opcode[5] ? {{20{word[31]}}, instruction.funct7, instruction.rd}
                                           : {{20{word[31]}}, instruction.funct7, instruction.rs2};
  assign operand = instruction.opcode[5] ? y : immediate;
  assign address = x + immediate;
  assign aligned = loaded >> {address[1:0], 3'b000};

  for (genvar i = 0; i < 4; i++) begin : lane
    lane_adder #(8, 0) wrapping
      (x[8*i +: 8], operand[8*i +: 8], instruction.funct7[5], wrapped[8*i +: 8]);
    lane_adder #(8, 1) saturating
      (x[8*i +: 8], operand[8*i +: 8], instruction.funct7[5], saturated[8*i +: 8]);
    assign byte_enable[i] = instruction.funct3[1] | (address[1:0] == i);
  end

  rotator rotate (x, operand[4:0], rotated);

  always_comb begin
    case (instruction.funct3)
      3'd0: load_value = {{24{aligned[7]}}, aligned[7:0]};
      3'd1: load_value = {{16{aligned[15]}}, aligned[15:0]};
      3'd4: load_value = {24'b0, aligned[7:0]};
      3'd5: load_value = {16'b0, aligned[15:0]};
      default: load_value = loaded;
    endcase
  end

  always_comb begin
    alu = 32'b0;
    case (instruction.funct3)
      3'd0: alu = wrapped;
      3'd1: alu = saturated;
      3'd2: alu[0] = x < operand;
      3'd3: alu = {x[7:0], x[15:8], x[23:16], x[31:24]};
      3'd4: alu = x ^ operand;
      3'd5: alu = rotated;
      3'd6: alu[15:0] = x[15:0] | operand[31:16];
      3'd7: alu = x & ~operand;
    endcase
  end

  assign result = instruction.opcode[4] ? alu : load_value;
endmodule
