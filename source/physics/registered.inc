// A line for each physics: the namespace of its `make_physics`, and then its words for the key
// Physics/Problems. They are solved in this order, and the first word is the default.
PHYSICS(diffusion, "diffusion")
