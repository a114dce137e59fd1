let ( || ) = Stdlib.( + )
