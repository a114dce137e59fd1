(* The clock, the calendar and sleeping. *)

type error =
  | E2BIG | EACCES | EAGAIN | EBADF | EBUSY | ECHILD | EDEADLK | EDOM | EEXIST | EFAULT | EFBIG
  | EINTR | EINVAL | EIO | EISDIR | EMFILE | EMLINK | ENAMETOOLONG | ENFILE | ENODEV | ENOENT
  | ENOEXEC | ENOLCK | ENOMEM | ENOSPC | ENOSYS | ENOTDIR | ENOTEMPTY | ENOTTY | ENXIO | EPERM
  | EPIPE | ERANGE | EROFS | ESPIPE | ESRCH | EXDEV | EWOULDBLOCK | EINPROGRESS | EALREADY
  | ENOTSOCK | EDESTADDRREQ | EMSGSIZE | EPROTOTYPE | ENOPROTOOPT | EPROTONOSUPPORT
  | ESOCKTNOSUPPORT | EOPNOTSUPP | EPFNOSUPPORT | EAFNOSUPPORT | EADDRINUSE | EADDRNOTAVAIL
  | ENETDOWN | ENETUNREACH | ENETRESET | ECONNABORTED | ECONNRESET | ENOBUFS | EISCONN | ENOTCONN
  | ESHUTDOWN | ETOOMANYREFS | ETIMEDOUT | ECONNREFUSED | EHOSTDOWN | EHOSTUNREACH | ELOOP
  | EOVERFLOW | EUNKNOWNERR of int

exception Unix_error of error * string * string

let _name (error : error) : string =
  match error with
  | E2BIG -> "E2BIG" | EACCES -> "EACCES" | EAGAIN -> "EAGAIN" | EBADF -> "EBADF"
  | EBUSY -> "EBUSY" | ECHILD -> "ECHILD" | EDEADLK -> "EDEADLK" | EDOM -> "EDOM"
  | EEXIST -> "EEXIST" | EFAULT -> "EFAULT" | EFBIG -> "EFBIG" | EINTR -> "EINTR"
  | EINVAL -> "EINVAL" | EIO -> "EIO" | EISDIR -> "EISDIR" | EMFILE -> "EMFILE"
  | EMLINK -> "EMLINK" | ENAMETOOLONG -> "ENAMETOOLONG" | ENFILE -> "ENFILE" | ENODEV -> "ENODEV"
  | ENOENT -> "ENOENT" | ENOEXEC -> "ENOEXEC" | ENOLCK -> "ENOLCK" | ENOMEM -> "ENOMEM"
  | ENOSPC -> "ENOSPC" | ENOSYS -> "ENOSYS" | ENOTDIR -> "ENOTDIR" | ENOTEMPTY -> "ENOTEMPTY"
  | ENOTTY -> "ENOTTY" | ENXIO -> "ENXIO" | EPERM -> "EPERM" | EPIPE -> "EPIPE"
  | ERANGE -> "ERANGE" | EROFS -> "EROFS" | ESPIPE -> "ESPIPE" | ESRCH -> "ESRCH"
  | EXDEV -> "EXDEV" | EWOULDBLOCK -> "EWOULDBLOCK" | EINPROGRESS -> "EINPROGRESS"
  | EALREADY -> "EALREADY" | ENOTSOCK -> "ENOTSOCK" | EDESTADDRREQ -> "EDESTADDRREQ"
  | EMSGSIZE -> "EMSGSIZE" | EPROTOTYPE -> "EPROTOTYPE" | ENOPROTOOPT -> "ENOPROTOOPT"
  | EPROTONOSUPPORT -> "EPROTONOSUPPORT" | ESOCKTNOSUPPORT -> "ESOCKTNOSUPPORT"
  | EOPNOTSUPP -> "EOPNOTSUPP" | EPFNOSUPPORT -> "EPFNOSUPPORT" | EAFNOSUPPORT -> "EAFNOSUPPORT"
  | EADDRINUSE -> "EADDRINUSE" | EADDRNOTAVAIL -> "EADDRNOTAVAIL" | ENETDOWN -> "ENETDOWN"
  | ENETUNREACH -> "ENETUNREACH" | ENETRESET -> "ENETRESET" | ECONNABORTED -> "ECONNABORTED"
  | ECONNRESET -> "ECONNRESET" | ENOBUFS -> "ENOBUFS" | EISCONN -> "EISCONN"
  | ENOTCONN -> "ENOTCONN" | ESHUTDOWN -> "ESHUTDOWN" | ETOOMANYREFS -> "ETOOMANYREFS"
  | ETIMEDOUT -> "ETIMEDOUT" | ECONNREFUSED -> "ECONNREFUSED" | EHOSTDOWN -> "EHOSTDOWN"
  | EHOSTUNREACH -> "EHOSTUNREACH" | ELOOP -> "ELOOP" | EOVERFLOW -> "EOVERFLOW"
  | EUNKNOWNERR code -> "EUNKNOWNERR " ^ string_of_int code

type process_times =
  { tms_utime : float; tms_stime : float; tms_cutime : float; tms_cstime : float }

type tm = {
  tm_sec : int;
  tm_min : int;
  tm_hour : int;
  tm_mday : int;
  tm_mon : int;
  tm_year : int;
  tm_wday : int;
  tm_yday : int;
  tm_isdst : bool;
}

external _zone : int -> int = "time_zone"
external _pause : int -> unit = "pause"

let gettimeofday () : float = Sys._clock 1
let time () : float = floor (gettimeofday ())

let times () : process_times =
  { tms_utime = Sys._clock 3; tms_stime = Sys._clock 4;
    tms_cutime = Sys._clock 5; tms_cstime = Sys._clock 6 }

(* In short pauses, between which the REPL can be interrupted. *)
let sleepf (seconds : float) : unit =
  let deadline = Sys._clock 2 +. seconds in
  let rec wait left =
    if left > 0.0 then begin
      _pause (int_of_float (ceil (1e6 *. min left 0.1)));
      wait (deadline -. Sys._clock 2)
    end
  in
  wait seconds

let sleep (seconds : int) : unit = sleepf (float seconds)

(* The Gregorian calendar. Days count from the first of 1970, and months from 0. *)

let _day : int = 86400
let _floor_div (n : int) (d : int) : int = if n mod d < 0 then (n / d) - 1 else n / d
let _floor_mod (n : int) (d : int) : int = n - (d * _floor_div n d)

(* With years that begin in March, a leap day is the last of its year, and every five months have
   153 days. The month may lie outside the year. *)
let _first_day (year : int) (month : int) : int =
  let year = year + _floor_div (month - 2) 12 and month = _floor_mod (month - 2) 12 in
  let leap_days = _floor_div year 4 - _floor_div year 100 + _floor_div year 400 in
  (365 * year) + leap_days + (((153 * month) + 2) / 5) - 719468

(* The last number from `guess` down whose `start` is not after the day. *)
let rec _holding (day : int) (start : int -> int) (guess : int) : int =
  if start guess <= day then guess else _holding day start (guess - 1)

let _date (seconds : int) (tm_isdst : bool) : tm =
  let day = _floor_div seconds _day and rest = _floor_mod seconds _day in
  let year = _holding day (fun year -> _first_day year 0) (1971 + _floor_div (400 * day) 146097) in
  let tm_mon = _holding day (_first_day year) 11 in
  { tm_sec = rest mod 60; tm_min = rest / 60 mod 60; tm_hour = rest / 3600;
    tm_mday = day - _first_day year tm_mon + 1; tm_mon; tm_year = year - 1900;
    tm_wday = _floor_mod (day + 4) 7; tm_yday = day - _first_day year 0; tm_isdst }

let _offset (seconds : int) : int = _zone seconds asr 1
let _local_date (seconds : int) : tm = _date (seconds + _offset seconds) (_zone seconds land 1 = 1)

(* As in C, each field has 32 bits. *)
let _fits (n : int) : bool = n >= -0x8000_0000 && n <= 0x7fff_ffff

let _convert (caller : string) (date : int -> tm) (time : float) : tm =
  let refuse () = raise (Unix_error (EINVAL, caller, "")) in
  let tm = if abs_float time < 1e17 then date (int_of_float time) else refuse () in
  if _fits tm.tm_year then tm else refuse ()

let gmtime (time : float) : tm = _convert "gmtime" (fun seconds -> _date seconds false) time
let localtime (time : float) : tm = _convert "localtime" _local_date time

(* A time that the clocks skip or repeat is read by the offset from before they change. *)
let mktime (tm : tm) : float * tm =
  let refuse () = raise (Unix_error (ERANGE, "mktime", "")) in
  let fields = [ tm.tm_sec; tm.tm_min; tm.tm_hour; tm.tm_mday; tm.tm_mon; tm.tm_year ] in
  if not (List.for_all _fits fields) then refuse ();
  let day = _first_day (tm.tm_year + 1900) tm.tm_mon + tm.tm_mday - 1 in
  let shown = (_day * day) + (3600 * tm.tm_hour) + (60 * tm.tm_min) + tm.tm_sec in
  let before = _offset (shown - _day) and after = _offset (shown + _day) in
  let holds offset = _offset (shown - offset) = offset in
  let seconds = shown - if holds before || not (holds after) then before else after in
  let date = _local_date seconds in
  if _fits date.tm_year then (float seconds, date) else refuse ()
