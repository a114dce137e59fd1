(* env: TZ=CET-1CEST,M3.5.0,M10.5.0/3 *)
let show name parts = print_endline (name ^ ": " ^ String.concat " | " parts)
open Unix

let bool = string_of_bool

let text t =
  Printf.sprintf "%d-%d-%d %d:%d:%d %d %d %b"
    t.tm_year t.tm_mon t.tm_mday t.tm_hour t.tm_min t.tm_sec
    t.tm_wday t.tm_yday t.tm_isdst

let made tm = let seconds, date = Unix.mktime tm in Printf.sprintf "%.0f %s" seconds (text date)

let refusal f =
  match f () with
  | _ -> "no exception"
  | exception Unix_error (EINVAL, call, _) -> "invalid " ^ call
  | exception Unix_error (ERANGE, call, _) -> "range " ^ call

let () =
  List.iter
    (fun t ->
      show (string_of_float t) [ text (Unix.gmtime t); text (Unix.localtime t);
      made (Unix.localtime t) ])
    [ 0.; -0.5; -86401.; 951782400.; 951868799.9; 1711846799.; 1711846800.; 1719792000.;
      1735689599.;
      4107542400.; -62167219201.; 1e13 ];
  let digest = ref 0 in
  for i = -300 to 300 do
    let t = Unix.gmtime (float (i * 86399 * 367)) in
    digest := ((!digest * 31) + t.tm_year + (7 * t.tm_mon) + t.tm_mday + t.tm_yday) mod 1_000_003
  done;
  show "six centuries" [ string_of_int !digest ];
  let base = { (Unix.gmtime 0.) with tm_year = 124 } in
  List.iter (fun tm -> print_endline (made tm))
    [ { base with tm_mon = 9; tm_mday = 40 }; { base with tm_mon = -14; tm_sec = -1 };
      { base with tm_mon = 2; tm_mday = 31; tm_hour = 2; tm_min = 30 } ];
  show "refused"
    [ refusal (fun () -> Unix.gmtime 1e30); refusal (fun () -> Unix.localtime nan);
      refusal (fun () -> Unix.mktime { base with tm_year = 0x7fff_ffff; tm_mon = 100 }) ];
  let whole = Unix.time () in
  let start = Unix.gettimeofday () in
  Unix.sleepf 0.02;
  Unix.sleep 0;
  Unix.sleepf (-1.);
  let t = Unix.times () in
  show "clocks"
    [ bool (whole = floor whole && whole <= start && whole > 1e9);
      bool (Unix.gettimeofday () -. start >= 0.019); bool (t.tms_utime +. t.tms_stime > 0.);
      bool (t.tms_cutime >= 0. && t.tms_cstime >= 0.) ]
