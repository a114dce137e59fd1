val count : Leaf.t list -> int
