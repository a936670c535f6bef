//! Notices when the user ends the program from outside: by Ctrl+C, by closing the terminal, or with
//! `kill`.

pub use platform::Signals;

#[cfg(unix)]
mod platform {
    use std::io::{self, IsTerminal};
    use std::sync::Arc;
    use std::sync::atomic::AtomicBool;

    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::{flag, iterator, low_level};

    pub struct Signals(iterator::Signals);

    impl Signals {
        /// From now on, the first of these signals no longer ends the program by itself.
        pub fn catch() -> io::Result<Self> {
            let mut signals = vec![SIGINT, SIGTERM];
            // Under `nohup` there is no terminal, and a hangup must stay ignored.
            if io::stderr().is_terminal() {
                signals.push(SIGHUP);
            }
            // A second Ctrl+C ends the program at once, in case a request is taking long.
            let was_interrupted = Arc::new(AtomicBool::new(false));
            flag::register_conditional_default(SIGINT, Arc::clone(&was_interrupted))?;
            flag::register(SIGINT, was_interrupted)?;
            iterator::Signals::new(signals).map(Self)
        }

        /// Waits for a signal, runs `last_work`, and then ends the program as that signal would.
        /// What `last_work` returns, such as a lock, is kept until the end.
        pub fn exit_after<T>(mut self, last_work: impl FnOnce() -> T) {
            if let Some(signal) = self.0.forever().next() {
                let _kept = last_work();
                // This only fails for a signal that it does not know.
                let _ = low_level::emulate_default_handler(signal);
            }
        }
    }
}

#[cfg(windows)]
mod platform {
    use std::task::{Context, Poll};
    use std::{future, io, process};

    use tokio::runtime::{Builder, Runtime};
    use tokio::signal::windows::{self, CtrlBreak, CtrlC, CtrlClose};

    /// `STATUS_CONTROL_C_EXIT`, with which Windows ends a program for each of these events.
    const INTERRUPTED: i32 = 0xC000_013A_u32.cast_signed();

    /// Windows ends a program as soon as its handler of a closed console returns. Tokio's handler
    /// does not return, which leaves a few seconds for the last work.
    pub struct Signals {
        runtime: Runtime,
        ctrl_c: CtrlC,
        ctrl_break: CtrlBreak,
        close: CtrlClose,
    }

    impl Signals {
        /// From now on, these events no longer end the program by themselves.
        pub fn catch() -> io::Result<Self> {
            let runtime = Builder::new_current_thread().enable_all().build()?;
            let entered = runtime.enter();
            let ctrl_c = windows::ctrl_c()?;
            let ctrl_break = windows::ctrl_break()?;
            let close = windows::ctrl_close()?;
            drop(entered);
            Ok(Self { runtime, ctrl_c, ctrl_break, close })
        }

        /// Waits for an event, runs `last_work`, and then ends the program as that event would.
        /// What `last_work` returns, such as a lock, is kept until the end.
        pub fn exit_after<T>(mut self, last_work: impl FnOnce() -> T) {
            let poll = |context: &mut Context<'_>| {
                let has_come = self.ctrl_c.poll_recv(context).is_ready()
                    || self.ctrl_break.poll_recv(context).is_ready()
                    || self.close.poll_recv(context).is_ready();
                if has_come { Poll::Ready(()) } else { Poll::Pending }
            };
            self.runtime.block_on(future::poll_fn(poll));
            let _kept = last_work();
            process::exit(INTERRUPTED);
        }
    }
}
