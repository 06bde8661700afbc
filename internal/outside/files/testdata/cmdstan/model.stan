parameters { vector[3] v; }
transformed parameters { vector[3] x = 2*v; }
model { profile("a") { v ~ std_normal(); } }
