open Sys

let () =
  List.iter (Printf.printf "%d ")
    [ sigabrt; sigalrm; sigfpe; sighup; sigill; sigint; sigkill; sigpipe; sigquit; sigsegv;
      sigterm; sigusr1; sigusr2; sigchld; sigcont; sigstop; sigtstp; sigttin; sigttou; sigvtalrm;
      sigprof; sigbus; sigpoll; sigsys; sigtrap; sigurg; sigxcpu; sigxfsz ]
