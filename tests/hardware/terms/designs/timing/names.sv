// proved: --top lanes --latency 1 --assume 'job.kind@0 = SCALE' --spec 'answer.words[1] = job.pairs[1].left * job.pairs[1].right'
// not proved: --top lanes --latency 1 --assume 'job.kind@0 = SCALE' --spec 'answer.words[0] = job.pairs[1].left * job.pairs[1].right'
// proved: --top lanes --latency 1 --spec 'answer.is_sum = job.kind != SCALE'
// proved: --top lanes --spec 'lane[1].unit.product = job.pairs[1].left * job.pairs[1].right'
// not proved: --top lanes --spec 'lane[0].unit.product = job.pairs[1].left * job.pairs[1].right'
// proved: --top lanes --spec 'lane[0].unit.lowest.half = job.pairs[0].left[0] ^ lane[0].unit.pair.right[0]'
// refused, saying found 'lane': --top lanes --spec 'lane[2].unit.product = 0'
typedef enum logic [1:0] {ADD = 1, SCALE = 2} kind_t;
typedef struct packed { logic [7:0] left, right; } pair_t;
typedef struct packed { kind_t kind; pair_t [1:0] pairs; } job_t;
typedef struct packed { logic is_sum; logic [1:0][15:0] words; } answer_t;

// The reader keeps such a module whole, unless a claim looks into it.
module adder(input x, y, z, output sum, carry);
  wire half = x ^ y;
  assign sum = half ^ z, carry = half ? z : x;
endmodule

module arithmetic(input kind_t kind, input pair_t pair, output [15:0] word);
  wire [15:0] product = pair.left * pair.right;
  wire [7:0] above = pair.left[7:1] + pair.right[7:1] + carry;
  wire sum, carry;
  adder lowest(pair.left[0], pair.right[0], kind[0], sum, carry);
  assign word = kind == SCALE ? product : 16'({above, sum});
endmodule

module lanes(input clk, input job_t job, output answer_t answer);
  wire [1:0][15:0] words;
  for (genvar n = 0; n < 2; n++) begin : lane
    arithmetic unit(job.kind, job.pairs[n], words[n]);
  end
  always_ff @(posedge clk) answer <= {job.kind != SCALE, words};
endmodule
