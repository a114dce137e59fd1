(* memory: 100 *)
(* engines: run build *)
let () =
  let b = Buffer.create 200_000_000 and bytes = Bytes.make 200_000_001 '\000' in
  for i = 1 to 100_000 do Buffer.add_string b (string_of_int i) done;
  Bytes.set bytes 100_000_000 'a';
  Printf.printf "%d %S %S\n" (Buffer.length b) (Bytes.sub_string bytes 99_999_999 3) (Bytes.sub_string bytes 199_999_999 2)
