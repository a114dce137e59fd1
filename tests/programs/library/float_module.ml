let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
let int = string_of_int
let bool = string_of_bool
let exact = Printf.sprintf "%.17g"

let rounded x = if x <> x then "nan" else Printf.sprintf "%.10g" x
let at x fs = List.map (fun f -> rounded (f x)) fs
let samples = [ 2.0; -2.5; -0.0; infinity; Float.nan ]
let pairs = [ (1.0, 2.0); (2.0, 1.0); (0.0, -0.0); (-0.0, 0.0); (nan, 1.0); (1.0, nan); (nan, nan) ]
let on_pairs name to_text f = show name (List.map (fun (x, y) -> to_text (f x y)) pairs)
let both (x, y) = rounded x ^ " " ^ rounded y

let () =
  show "constants"
    (List.map exact
       [ Float.zero; Float.one; Float.minus_one; Float.pi; Float.infinity; Float.neg_infinity;
         Float.max_float; Float.min_float; Float.epsilon ]);
  show "binary"
    (List.map (fun op -> rounded (op (-7.5) 2.0))
       [ Float.add; Float.sub; Float.mul; Float.div; Float.rem; Float.pow; Float.hypot; Float.atan2;
         Float.copy_sign ]);
  show "fma rounds once" [ exact (Float.fma 0.1 10.0 (-1.0)); exact ((0.1 *. 10.0) -. 1.0) ];
  show "powers"
    (at 8.0
       [ Float.sqrt; Float.cbrt; Float.exp; Float.exp2; Float.expm1; Float.log; Float.log2;
         Float.log10; Float.log1p; Float.acosh ]);
  show "circular" (at 0.5 [ Float.sin; Float.cos; Float.tan; Float.asin; Float.acos; Float.atan ]);
  show "hyperbolic"
    (at 0.5
       [ Float.sinh; Float.cosh; Float.tanh; Float.asinh; Float.atanh; Float.erf; Float.erfc ]);
  List.iter
    (fun x -> show "rounding"
       (at x [ Float.floor; Float.ceil; Float.round; Float.trunc; Float.neg; Float.abs ]))
          [ 2.5; -0.5; 0.49999999999999994 ];
  show "neighbours"
    (List.map exact
       [ Float.succ 1.0; Float.pred 0.0; Float.succ max_float; Float.next_after 1.0 0.0 ]);
  List.iter (fun test -> show "tests" (List.map (fun x -> bool (test x)) samples))
    [ Float.is_nan; Float.is_finite; Float.is_infinite; Float.is_integer; Float.sign_bit ];
  show "parts"
    [ both (Float.modf 1.25); int (snd (Float.frexp 8.0)); exact (Float.ldexp 3.0 2);
      bool (Float.classify_float 0.0 = FP_zero) ];
  show "conversions"
    [ Float.to_string (Float.of_int 2); int (Float.to_int (Float.of_string "2.5"));
      bool (Float.of_string_opt "" = None) ];
  on_pairs "compare" int Float.compare;
  on_pairs "equal" bool Float.equal;
  on_pairs "min" rounded Float.min;
  on_pairs "max" rounded Float.max;
  on_pairs "min_num" rounded Float.min_num;
  on_pairs "max_num" rounded Float.max_num;
  on_pairs "min_max" both Float.min_max;
  on_pairs "min_max_num" both Float.min_max_num
