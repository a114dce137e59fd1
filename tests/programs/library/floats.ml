let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let int = string_of_int
let exact = Printf.sprintf "%.17g"

let rounded = Printf.sprintf "%.10g"
let at x fs = List.map (fun f -> rounded (f x)) fs

let kind x =
  match classify_float x with
  | FP_normal -> "normal"
  | FP_subnormal -> "subnormal"
  | FP_zero -> "zero"
  | FP_infinite -> "infinite"
  | FP_nan -> "nan"

let () =
  show "constants" (List.map exact [ infinity; neg_infinity; max_float; min_float; epsilon_float ]);
  show "operators"
    (List.map (fun op -> rounded (op 7.5 2.0))
       [ ( +. ); ( -. ); ( *. ); ( /. ); ( ** ); mod_float; atan2; hypot ]);
  show "signs"
    (at (-0.5) [ ( ~-. ); ( ~+. ); abs_float; floor; ceil; copysign 3.0; copysign (-0.0) ]);
  show "powers" (at 0.5 [ sqrt; exp; expm1; log; log10; log1p ]);
  show "circular" (at 0.5 [ sin; cos; tan; asin; acos; atan ]);
  show "hyperbolic" (at 0.5 [ sinh; cosh; tanh; asinh; atanh ] @ at 2.0 [ acosh ]);
  show "conversions"
    [ exact (float 3); exact (float_of_int (-3)); int (truncate 2.9); int (int_of_float (-2.9)) ];
  show "classify_float" (List.map kind [ 1.0; min_float; 5e-324; -0.0; neg_infinity; nan ]);
  show "modf"
    (List.map (fun x -> let f, w = modf x in exact f ^ " " ^ exact w)
       [ 2.75; -2.75; -0.5; -3.0; 1e300; neg_infinity ]);
  show "frexp"
    (List.map (fun x -> let f, n = frexp x in exact f ^ " " ^ int n)
       [ 8.0; -0.3; 0.0; max_float; 5e-324; infinity ]);
  show "ldexp"
    (List.map (fun (x, n) -> exact (ldexp x n))
       [ (0.75, 4); (1.0, 1024); (0.5, 1024); (1.0, -1074); (1.0, -1075); (1.5, -1074);
         (5e-324, 2097); (max_float, -2098); (1.0, 1000000); (-1.0, -1000000) ])
