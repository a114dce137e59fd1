(* Complex numbers, as their two parts. *)

type t = { re : float; im : float }

let zero : t = { re = 0.0; im = 0.0 }
let one : t = { re = 1.0; im = 0.0 }
let i : t = { re = 0.0; im = 1.0 }
let neg (z : t) : t = { re = -.z.re; im = -.z.im }
let conj (z : t) : t = { z with im = -.z.im }
let add (a : t) (b : t) : t = { re = a.re +. b.re; im = a.im +. b.im }
let sub (a : t) (b : t) : t = { re = a.re -. b.re; im = a.im -. b.im }

let mul (a : t) (b : t) : t =
  { re = (a.re *. b.re) -. (a.im *. b.im); im = (a.re *. b.im) +. (a.im *. b.re) }

let _over (z : t) (x : float) : t = { re = z.re /. x; im = z.im /. x }

(* Smith's method: both sides are multiplied by the divisor's conjugate over its larger part, so
   that no square can overflow. *)
let div (a : t) (b : t) : t =
  let factor =
    if abs_float b.re < abs_float b.im then { re = b.re /. b.im; im = -1.0 }
    else { re = 1.0; im = -.(b.im /. b.re) }
  in
  _over (mul a factor) (mul b factor).re

let inv (z : t) : t = div one z
let norm2 (z : t) : float = (z.re *. z.re) +. (z.im *. z.im)
let norm (z : t) : float = hypot z.re z.im
let arg (z : t) : float = atan2 z.im z.re

let polar (length : float) (angle : float) : t =
  { re = length *. cos angle; im = length *. sin angle }

(* The root's larger part is that of the mean of `|re|` and the norm, where nothing cancels.
   Scaling by an even power of two keeps that sum from overflowing or losing digits. *)
let sqrt (z : t) : t =
  let across = abs_float z.re and up = abs_float z.im in
  (* The larger part is factored out, so that nothing overflows. *)
  let most = if across >= up then across else up in
  let ratio = (if across >= up then up else across) /. most in
  let real = if across >= up then 1.0 else ratio in
  let larger = sqrt most *. sqrt (0.5 *. (real +. sqrt (1.0 +. (ratio *. ratio)))) in
  let smaller = 0.5 *. z.im /. larger in
  if z.re = 0.0 && z.im = 0.0 then zero
  else if z.re >= 0.0 then { re = larger; im = smaller }
  else { re = abs_float smaller; im = (if z.im >= 0.0 then larger else -.larger) }

let exp (z : t) : t = polar (exp z.re) z.im
let log (z : t) : t = { re = log (norm z); im = arg z }
let pow (base : t) (power : t) : t = exp (mul power (log base))
