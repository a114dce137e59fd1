module Geometry = struct
  type shape = Square of int | Rect of int * int
  module Units = struct let scale = 10 end
  let area = function Square s -> s * s | Rect (w, h) -> w * h
end
module G = Geometry
open Printf

let () =
  printf "%d %d %d\n" (G.area (G.Square 3)) Geometry.(area (Rect (2, 3)) * Units.scale)
    (let open List in length (rev [1]))
